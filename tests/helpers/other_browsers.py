"""Firefox and WebKit, driven by the few WebDriver commands that a short check needs."""

import base64
import json
import os
import shutil
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection

from helpers.jupyter_lab import free_port, give_up

PATIENCE = 60  # seconds
ELEMENT = "element-6066-11e4-a52e-4f735466cecf"  # WebDriver's key for one
KEYS = {"ArrowUp": "\ue013", "ArrowRight": "\ue014"}
NEEDS = {"firefox": ["geckodriver", "firefox-esr"], "webkit": ["WebKitWebDriver", "Xvfb"]}


class Browser:
    def __init__(self, port, capabilities):
        self.port, self.session = port, ""
        for _ in range(100):
            with suppress(ConnectionError):
                self.ask("GET", "/status")
                break
            time.sleep(0.1)
        made = self.ask("POST", "/session", capabilities={"alwaysMatch": capabilities})
        self.session = f"/session/{made['sessionId']}"
        self.ask("POST", "/window/rect", width=1366, height=850)

    def ask(self, method, path, **body):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, self.session + path, json.dumps(body) if body else "{}")
            reply = connection.getresponse()
            value = json.loads(reply.read())["value"]
        finally:
            connection.close()
        assert reply.status == 200, value
        return value

    def goto(self, url):
        self.ask("POST", "/url", url=url)

    def value(self, expression):
        return self.ask("POST", "/execute/sync", script=f"return ({expression})", args=[])

    def wait_for(self, expression):
        until = time.monotonic() + PATIENCE
        while not (found := self.value(expression)):
            assert time.monotonic() < until, expression
            time.sleep(0.2)
        return found

    def wait_for_text(self, selector, words):
        nodes = f"[...document.querySelectorAll({selector!r})]"
        return self.wait_for(f"{nodes}.find((node) => node.textContent.includes({words!r}))")

    def click(self, element):
        self.ask("POST", f"/element/{element[ELEMENT]}/click")

    def press(self, key):
        presses = [{"type": kind, "value": KEYS[key]} for kind in ("keyDown", "keyUp")]
        self.ask("POST", "/actions", actions=[{"type": "key", "id": "keys", "actions": presses}])

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.ask("GET", "/screenshot")))


@contextmanager
def running(*command, **options):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet | options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def other_browser(name):
    if missing := [program for program in NEEDS[name] if not shutil.which(program)]:
        give_up(f"needs {' and '.join(missing)} on the PATH")
    port = free_port()
    with ExitStack() as stack:
        if name == "firefox":
            stack.enter_context(running("geckodriver", f"--port={port}", "--websocket-port=0"))
            options = {"binary": shutil.which("firefox-esr"), "args": ["-headless"]}
            browser = Browser(port, {"moz:firefoxOptions": options})
        else:
            screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24"]
            display = stack.enter_context(running(*screen, stdout=subprocess.PIPE, text=True))
            environment = os.environ | {"DISPLAY": f":{display.stdout.readline().strip()}"}
            stack.enter_context(running("WebKitWebDriver", f"--port={port}", env=environment))
            browser = Browser(port, {})
        try:
            yield browser
        finally:
            browser.ask("DELETE", "")
