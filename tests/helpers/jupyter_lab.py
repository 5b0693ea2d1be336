"""A real JupyterLab on a copy of the course, and a Chromium page to drive it."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("LOTSIZING_CHROMIUM") or next(
    filter(None, map(shutil.which, BROWSERS)), None
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--disable-software-rasterizer",
]
ONLY_THIS_MACHINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def free_port():
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        return spare.getsockname()[1]


def give_up(reason):
    """Skip a test whose tools are missing, unless they are required."""
    (pytest.fail if os.environ.get("LOTSIZING_REQUIRE_BROWSER") else pytest.skip)(reason)


@contextmanager
def serve(folder):
    """Start `lotsizing lab` in a scratch folder, and yield a Site."""
    for name, values in SETTINGS.items():
        path = folder / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    port, token = free_port(), secrets.token_hex(16)
    places = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
    places |= {"JUPYTER_DATA_DIR": "data", "JUPYTER_CONFIG_DIR": "config"}
    environment = os.environ | {key: str(folder / name) for key, name in places.items()}
    command = [
        sys.executable,
        "-m",
        "lotsizing",
        "lab",
        folder / "course",
        "--no-browser",
        f"--port={port}",
    ]
    command += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    with open(folder / "log", "w") as log:
        server = subprocess.Popen(
            command, env=environment | {"JUPYTER_TOKEN": token}, stdout=log, stderr=log
        )
    try:
        for _ in range(600):
            if "is running at" in (folder / "log").read_text() or server.poll() is not None:
                break
            time.sleep(0.1)
        assert server.poll() is None, (folder / "log").read_text()
        from playwright.sync_api import sync_playwright

        with sync_playwright() as playwright:
            # With a profile, each page after the first finds JupyterLab's scripts ready compiled.
            browser = playwright.chromium.launch_persistent_context(
                folder / "profile", executable_path=CHROMIUM, args=[*QUIET, ONLY_THIS_MACHINE]
            )
            yield Site(browser, f"http://127.0.0.1:{port}", token, folder / "course")
            browser.close()
    finally:
        server.terminate()
        server.wait(30)


class Site:
    def __init__(self, browser, address, token, course):
        self.browser, self.address, self.token, self.course = browser, address, token, course
        self.outside = []  # what pages tried to fetch from anywhere else
        self._spare = None
        browser.set_default_timeout(30_000)
        browser.on("request", self._note)

    @contextmanager
    def open(
        self,
        name,
        run=True,
        width=1280,
        height=720,
        reduced_motion="no-preference",
        has_touch=False,
        permissions=(),
        fresh=False,
    ):
        """A page that shows a notebook, after Run All. It can reach no other machine.

        Loading JupyterLab takes longer than most tests. So a page that a test leaves in good order
        serves the next, with a new kernel, unless that asks for a `fresh` one.
        """
        page, self._spare = self._spare, None
        if page and (fresh or has_touch):
            page.close()
        if not page or page.is_closed():
            page = self.browser.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(reduced_motion=reduced_motion)
        self.browser.clear_permissions()
        if permissions:
            self.browser.grant_permissions(permissions)
        if has_touch:
            devtools = self.browser.new_cdp_session(page)
            devtools.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
        try:
            self._show(page, name)
            if run:
                command(page, "notebook:run-all-cells")
                assert not page.locator(
                    "[data-mime-type='application/vnd.jupyter.stderr']"
                ).all_inner_texts()
            yield page
            page.evaluate("() => jupyterapp.serviceManager.sessions.shutdownAll()")
            if not (has_touch or page.locator(UNFINISHED).count()):
                page.evaluate(CLOSE_ALL)
                self._spare = page
        finally:
            if not self._spare:
                page.close()

    def _show(self, page, name):
        if page.url.startswith(self.address):
            command(page, "docmanager:open", path=name)
        else:
            workspace = secrets.token_hex(4)
            page.goto(f"{self.address}/lab/workspaces/{workspace}/tree/{name}?token={self.token}")
        page.wait_for_function(f"() => {PANEL}?.sessionContext?.session?.kernel?.status == 'idle'")

    def write(self, name, *sources):
        """Add a notebook with these code cells, and return its name."""
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), self.course / name)
        return name

    def _note(self, request):
        if request.url.startswith("http") and not request.url.startswith(self.address):
            self.outside.append(request.url)


PANEL = "window.jupyterapp?.shell?.currentWidget"
KERNEL = f"{PANEL}.sessionContext.session.kernel"
UNFINISHED = ".jp-Dialog, .lm-Menu, body[data-jp-deck-mode='presenting']"
CLOSE_ALL = "() => [...jupyterapp.shell.widgets('main')].forEach((widget) => widget.dispose())"


def run(page, code):
    """Run code in the notebook's kernel, and wait until the kernel has dealt with it."""
    reply = page.evaluate(f"code => {KERNEL}.requestExecute({{code}}).done", code)["content"]
    assert reply["status"] == "ok", reply


def command(page, name, **arguments):
    """Run a JupyterLab command to its end."""
    page.evaluate(
        "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }",
        [name, arguments],
    )


def expect(locator):
    from playwright.sync_api import expect

    expect.set_options(timeout=15_000)
    return expect(locator)


def says(screen, words):
    """Wait until the status line of an explorer or a lab has these words."""
    expect(screen.get_by_role("status")).to_contain_text(words)


def drawn(page):
    """Wait until the browser has drawn what changed: the next frame begins, and then ends."""
    for _ in range(2):
        page.evaluate("() => new Promise(requestAnimationFrame)")


def middle(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def touch(page, x, y, down):
    """Put a finger on this point, move it down, and lift it."""
    session = page.context.new_cdp_session(page)
    for kind, share in ("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None):
        points = [] if share is None else [{"x": x, "y": y + share * down}]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def press(lab, name):
    lab.get_by_role("button", name=name, exact=True).click()


def cell(lab, words):
    return lab.get_by_role("textbox", name=words, exact=True)


def upload(page, lab, path):
    press(lab, "Files")
    with page.expect_file_chooser() as chooser:
        lab.locator(".widget-upload").click()
    chooser.value.set_files(path)
