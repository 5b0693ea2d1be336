"""Writing on the page itself, as on a sheet of paper: for tables and lists.

A sheet's coordinates are hundredths of an inch, from the top left corner of the page.
"""

import textwrap
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from .axes import Box, Frame
from .marks import Panel
from .scene import Scene
from .style import GREY, INK, Colour, inches, short

LINE = 17  # from one line of a table to the next
MARGIN, GUTTER = 3, 14  # at the sides of the page, and between two columns
SMALL, USUAL, LARGE = 10, 10.5, 12  # sizes of text, in points
SMALLEST = 9  # a text that does not fit shrinks to this, and is then cut short
SPACE = 4  # between two numbers
BOLD_WIDTH = 1.13  # times that of plain text


class Grid(NamedTuple):
    """A column of a sheet: room for a `label`, then a `cell` for each period, then the rest."""

    left: float
    width: float
    label: float
    cell: float
    periods: int

    def x(self, i: float) -> float:
        """The middle of the cell of period i, counted from 0."""
        return self.left + self.label + (i + 0.5) * self.cell

    @property
    def rest(self) -> float:
        """The width after the cells."""
        return self.width - self.label - self.periods * self.cell

    @property
    def right(self) -> float:
        return self.left + self.width


def new_sheet(scene: Scene) -> Panel:
    """A sheet on top of what the scene has."""
    width, height = scene.page.width, scene.height
    sheet = Panel(Frame((0, 100 * width), (100 * height, 0)), Box(0, 0, width, height))
    sheet.glides = False
    scene.panels.append(sheet)
    return sheet


def blank_sheet(scene: Scene) -> Panel:
    """Start a scene that is only a sheet, as high as its page or its `steady_height`."""
    scene.height = scene.page.height or scene.steady_height
    scene.panels, scene.legend_rows = [], []
    return new_sheet(scene)


@lru_cache(maxsize=4096)
def length(text: str, size: float = SMALL, bold: bool = False) -> float:
    return 100 * inches(text, size) * (BOLD_WIDTH if bold else 1)


def first_that_fits(texts: Sequence[str], room: float) -> str:
    """Of several ways to say one thing. If none fits, the last."""
    return next((text for text in texts if length(text, SMALLEST + 0.5) <= room), texts[-1])


def write(
    sheet: Panel,
    x: float,
    y: float,
    text: str,
    room: float,
    align: float = 0,
    size: float = SMALL,
    colour: Colour = INK,
    **more: Any,
) -> None:
    """One line of text that keeps within its `room`."""
    needed = length(text, size, more.get("bold", False))
    if needed > room:
        shrunk = max(SMALLEST, size * room / needed)
        if (excess := needed * shrunk / size / max(room, 1)) > 1.03:
            more.setdefault("tip", text)
            kept = max(2, int(len(text) / excess) - 1)  # names often differ only at their ends
            text = f"{text[: kept - kept // 3]}…{text[len(text) - kept // 3 :]}"
        size = shrunk
    sheet.label(x, y, text, align=align, size=size, colour=colour, **more)


def write_across(sheet: Panel, y: float, text: str) -> None:
    """A remark in the middle of the page, in place of a picture."""
    width = sheet.frame.x[1]
    for k, line in enumerate(textwrap.wrap(text, int(width / length("0", LARGE)))):
        write(sheet, width / 2, y + 1.3 * LINE * k, line, width, 0.5, LARGE, GREY)


@lru_cache(maxsize=4096)
def figures(value: float, room: float) -> str:
    """A number, with no more digits than fit. It starts with ≈ if it has lost many."""
    exact = "∞" if value == float("inf") else short(value)
    if length(exact, SMALLEST) + SPACE <= room or value == float("inf"):
        return exact
    if 1000 <= abs(value) < 999_500:
        texts = [f"{value / 1000:.3g}k", f"≈{value / 1000:.0f}k"]
    else:  # a third may lose another digit unmarked, but 14.25 must not pass for 14.2
        is_cut = value != round(value, 2)
        texts = [short(round(value, 1)) if is_cut else exact, f"≈{short(round(value))}"]
    return next((text for text in texts if length(text, SMALLEST) <= room), min(texts, key=len))


def write_cells(sheet: Panel, grid: Grid, y: float, values: Sequence[float], **look: Any) -> None:
    """A number for each period. One that is too long is never cut, so it may touch the next."""
    texts, bold = [figures(value, grid.cell) for value in values], look.get("bold", False)
    longest = max(length(text, USUAL, bold) for text in texts)
    size = max(SMALLEST, min(USUAL, USUAL * (0.9 * grid.cell - 2) / longest))
    for i, text in enumerate(texts):
        sheet.label(grid.x(i), y, text, size=size, **look)


def cell_width(largest: float, is_whole: bool) -> float:
    """The least width of a cell for numbers up to this one."""
    return max(22, length(short(round(largest)) + ("" if is_whole else ".5"), USUAL) + 8)
