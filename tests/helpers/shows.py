"""Giving a lecture in real JupyterLab."""

import json

from helpers.jupyter_lab import PANEL, command, expect
from helpers.notebook_runs import read
from lotsizing.widgets.story import MIME

SHOW = "body[data-jp-deck-mode='presenting']"
STORY = ".jp-deck-mod-visible .lotsizing-story"
PLACE = f"[{PANEL}.content.activeCellIndex, document.querySelector('{STORY}')?.dataset.step ?? '']"


def stories(path):
    """The saved stories of a deck, by the number of their cell."""
    return {
        k: json.loads(output.data[MIME])
        for k, cell in enumerate(read(path).cells)
        for output in cell.get("outputs", [])
        if MIME in output.get("data", {})
    }


def stops(path):
    """Where a show stops: the cell of each slide or answer, with each step of its story."""
    found, saved = [], stories(path)
    for k, cell in enumerate(read(path).cells):
        if k + 1 in saved:
            count = len(saved[k + 1]["steps"])
            found += [[k, f"{step}/{count}"] for step in range(1, count + 1)]
        elif cell.metadata.get("slideshow", {}).get("slide_type") in ("slide", "fragment"):
            found.append([k, ""])
    return found


def start(page, cell=0):
    page.locator(".jp-Notebook .jp-Cell").nth(cell).locator(":is(h1, h2)").click()
    command(page, "deck:start")
    expect(page.locator(SHOW)).to_have_count(1)
    page.locator(".jp-Deck .jp-deck-mod-visible").first.wait_for()


def press(page, key, stop):
    page.keyboard.press(key)
    page.wait_for_function(f"(stop) => String({PLACE}) == String(stop)", arg=stop, timeout=10_000)
