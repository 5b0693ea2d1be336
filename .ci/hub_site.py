"""A real JupyterHub in a scratch folder, and students who use it in Chromium."""

import json
import os
import secrets
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from helpers.jupyter_lab import CHROMIUM, PANEL, QUIET, command
from playwright.sync_api import Browser, Page, sync_playwright

CHECKOUT = Path(__file__).resolve().parents[1]
COURSE = "lotsizing-course"
# Keeps Chromium on this machine. A Playwright route would do that too, but turns the cache off.
NO_NAMES = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


@dataclass
class Hub:
    process: psutil.Process
    browser: Browser
    address: str
    password: str
    scratch: Path


@contextmanager
def serve(scratch: Path) -> Iterator[Hub]:
    """Run the hub that is installed in scratch/env. After a failure, print the end of its log."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    urls, password, log = _spare_urls(3), secrets.token_hex(16), scratch / "log"
    test = {
        "manual": str(CHECKOUT / "docs/hub/jupyterhub_config.py"),
        "password": password,
        "homes": str(scratch / "home"),
        "urls": urls,
    }
    path = f"{scratch}/proxy/bin:{os.environ['PATH']}"
    environment = {"HUB_TEST": json.dumps(test), "PATH": path}
    start = [scratch / "env/bin/jupyterhub", "-f", CHECKOUT / ".ci/hub_config.py"]
    with open(log, "w") as out:
        hub = psutil.Popen(start, cwd=scratch, env=environment, stdout=out, stderr=out)
    try:
        deadline = time.monotonic() + 300
        while "JupyterHub is now running" not in log.read_text():
            assert hub.poll() is None and time.monotonic() < deadline, "the hub did not start"
            time.sleep(0.1)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=CHROMIUM, args=[*QUIET, NO_NAMES, "--disable-gpu"]
            )
            yield Hub(hub, browser, urls[0], password, scratch)
    except Exception:
        print(*log.read_text().splitlines()[-60:], sep="\n", file=sys.stderr)
        raise
    finally:
        _stop(hub)


def _spare_urls(count: int) -> list[str]:
    with ExitStack() as stack:
        spares = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [f"http://127.0.0.1:{spare.getsockname()[1]}" for spare in spares]


def _stop(hub: psutil.Popen) -> None:
    if hub.poll() is not None:
        return
    family = [hub, *hub.children(recursive=True)]
    hub.terminate()
    with suppress(psutil.TimeoutExpired):
        hub.wait(30)
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.kill()


class Student:
    """One person's browser, logged in."""

    def __init__(self, hub: Hub, name: str, link: str = "/"):
        self.hub, self.name, self.home = hub, name, hub.scratch / "home" / name
        context = hub.browser.new_context(
            base_url=hub.address, viewport={"width": 1280, "height": 720}
        )
        context.set_default_timeout(120_000)
        self.page = context.new_page()
        self.page.on("dialog", lambda dialog: dialog.accept())  # "Leave this page?"
        self.page.goto(link)
        self.page.get_by_label("Username").fill(name)
        self.page.get_by_label("Password").fill(hub.password)
        self.page.get_by_role("button", name="Sign in").click()

    def sees(self, path: str) -> Page:
        """Wait until this notebook is in front, and its kernel is ready."""
        self.page.wait_for_function(
            f"path => {PANEL}?.context?.path == path"
            f" && {PANEL}.sessionContext.session?.kernel?.status == 'idle'",
            arg=path,
        )
        return self.page

    def open(self, name: str, interface: str = "lab") -> Page:
        """Open a notebook of the course, alone in its window, in "lab" or "notebooks"."""
        if interface == "lab":
            interface = f"lab/workspaces/{secrets.token_hex(4)}/tree"
        self.page.goto(f"/user/{self.name}/{interface}/{COURSE}/{name}")
        return self.sees(f"{COURSE}/{name}")

    def stop_server(self) -> None:
        before = self.processes()
        self.page.goto("/hub/home")
        self.page.get_by_role("button", name="Stop My Server").click()
        self.page.get_by_role("button", name="Start My Server").wait_for()
        assert not psutil.wait_procs(before, timeout=60)[1], "the server or a kernel still runs"

    def start_server(self) -> Page:
        self.page.get_by_role("button", name="Start My Server").click()
        return self.sees(f"{COURSE}/00-start-here.ipynb")

    def processes(self) -> list[psutil.Process]:
        """The student's server, and everything that it started."""
        children = self.hub.process.children()
        [server] = [p for p in children if p.environ().get("JUPYTERHUB_USER") == self.name]
        return [server, *server.children(recursive=True)]

    def memory(self) -> tuple[int, int]:
        """The PSS and the RSS of those processes, in MB."""
        sizes = []
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                sizes.append(process.memory_full_info())
        return sum(size.pss for size in sizes) // 10**6, sum(size.rss for size in sizes) // 10**6


def run_all(page: Page) -> None:
    """Run every cell, and see that none of them fails."""
    command(page, "notebook:run-all-cells")
    errors = page.evaluate(
        f"{PANEL}.content.model.toJSON().cells.flatMap(cell => cell.outputs ?? [])"
        ".map(output => output.evalue ?? null).filter(error => error !== null)"
    )
    assert not errors, errors
