"""The live site against a bare JupyterLite site that shows one slider, in Chromium."""

import hashlib
import json
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import nbformat
import psutil
from helpers.jupyter_lab import PANEL, command
from helpers.live_site import hosting, is_saved, open_lesson, visitor
from helpers.problems import ROOT

from benchmarks.redrawing import BARE, PRESSES, lap, presses
from benchmarks.timing import Delay

VISITS = 3
LESSON = "06-numerical-example.ipynb"
ONLY_OURS = ("anywidget", "charset", "contourpy", "networkx", "numpy", "openpyxl", "psygnal")
ONLY_OURS += ("python_dateutil", "jupyterlab_widgets")


class Visit(NamedTuple):
    seconds: float
    change: float
    unforeseen: float
    megabytes: float
    memory: float


def build_both(folder, scratch):
    """The bare site loads what JupyterLite's kernel needs, and ipywidgets, as wheels in one go."""
    sys.path.insert(0, str(ROOT / "docs" / "book"))
    import fetching
    import live

    live.build_live(folder / "ours" / "live", scratch)
    fetched = fetching.Fetched(scratch / "npm", scratch / "tools", scratch / "libraries")
    (lite := scratch / "bare" / "files").mkdir(parents=True)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)])
    notebook.metadata.kernelspec = live.KERNELSPEC
    nbformat.write(notebook, lite / "bare.ipynb")
    python = shutil.copytree(fetched.npm / "pyodide", scratch / "pyodide")
    fetching.pip("download", "--dest", python, *fetching.for_the_browser(), "jedi==0.19.2", "parso")
    for name in ("ipykernel", "piplite", "pyodide_kernel"):
        shutil.copy(next(fetched.tools.rglob(f"{name}-*.whl")), python)
    wheels = [path for path in python.glob("*.whl") if not path.name.startswith(ONLY_OURS)]
    packages = {entry["name"]: entry for entry in map(lock_entry, wheels)}
    lock = json.loads((python / "pyodide-lock.json").read_text("utf-8"))
    (python / "pyodide-lock.json").write_text(json.dumps(lock | {"packages": packages}))
    kernel = {
        "pyodideUrl": "./static/pyodide/pyodide.mjs",
        "loadPyodideOptions": {"packages": list(packages)},
    }
    settings = {"exposeAppInBrowser": True, "litePluginSettings": {live.KERNEL: kernel}}
    live.jupyter_lite(fetched, lite.parent, settings, [], folder / "bare" / "live")
    shutil.copytree(python, folder / "bare" / "live" / "static" / "pyodide")


def lock_entry(wheel):
    name, version, *_ = wheel.name.split("-")
    return {
        "name": name.replace("_", "-").lower(),
        "version": version,
        "file_name": wheel.name,
        "sha256": hashlib.sha256(wheel.read_bytes()).hexdigest(),
        "install_dir": "site",
        "package_type": "package",
        "depends": [],
        "imports": [],
    }


def to_the_slider(page, address):
    open_lesson(page, f"{address}/bare", "bare.ipynb")
    page.wait_for_function(f"() => {PANEL}.sessionContext.session?.kernel")
    command(page, "notebook:run-all-cells")
    box = page.locator(".bare")
    box.get_by_role("slider").wait_for()
    keys = [(box.get_by_role("slider"), key) for key in ["ArrowRight", "ArrowLeft"]]
    return box, lambda _: keys * (PRESSES // 2)


def to_the_explorer(page, address):
    """As from the book's link. Every cell above the explorer runs first."""
    cells = nbformat.read(ROOT / "notebooks" / LESSON, 4).cells
    [name] = [cell.id for cell in cells if cell.source.startswith("widgets.paper_sliders")]
    open_lesson(page, f"{address}/ours", LESSON, f"#cell-{name}")
    box = page.locator(".lotsizing-tabled")
    box.get_by_role("slider").first.wait_for()
    return box, lambda kind: presses(kind, box)


def memory_of_the_tab(profile):
    """The largest of this browser's page processes, in MB. Python's worker is part of it."""
    ours = [p for p in psutil.Process().children(True) if str(profile) in " ".join(p.cmdline())]
    pages = [p for p in ours if "--type=renderer" in " ".join(p.cmdline())]
    return max(p.memory_info().rss for p in pages) / 1e6


def visit(playwright, host, profile, arrive):
    with visitor(playwright, profile) as browser:
        page, start = browser.new_page(), time.perf_counter()
        host.sent.clear()
        box, keys = arrive(page, host.address)
        seconds = time.perf_counter() - start
        page.wait_for_timeout(3000)  # for the rest of the lesson
        changes = []
        for kind in ("paper_sliders", "unforeseen"):
            changes.append(statistics.median(lap(page, box, *press) for press in keys(kind)) / 1000)
            if arrive is to_the_explorer:
                box.get_by_role("button", name="Reset").click()
                page.wait_for_timeout(1000)
        if arrive is to_the_explorer:
            is_saved(page)
        megabytes = sum(size for _, size in host.sent) / 1e6
        return Visit(seconds, *changes, megabytes, memory_of_the_tab(profile))


def site():
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "scratch").mkdir()
        build_both(folder / "www", folder / "scratch")
        with hosting(folder / "www") as host, sync_playwright() as playwright:
            for occasion in ("first", "second"):
                rounds = [
                    [
                        visit(playwright, host, folder / f"{arrive.__name__}-{k}", arrive)
                        for arrive in (to_the_slider, to_the_explorer)  # the two take turns
                    ]
                    for k in range(VISITS)
                ]
                bare, ours = (Visit(*map(statistics.median, zip(*each))) for each in zip(*rounds))
                yield Delay(
                    f"{occasion} visit", bare.seconds, ours.seconds, f"live/{occasion}-visit"
                )
                yield f"transferred: bare {bare.megabytes:.2f} MB, ours {ours.megabytes:.2f} MB"
                yield f"memory of the tab: bare {bare.memory:.0f} MB, ours {ours.memory:.0f} MB"
            yield Delay("a change", bare.change, ours.change, "live/change")
            yield Delay("unforeseen", bare.unforeseen, ours.unforeseen, "live/unforeseen")
