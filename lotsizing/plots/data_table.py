"""The small table of capacities and demands, whose numbers are an explorer's controls."""

from collections.abc import Sequence
from typing import NamedTuple

from .marks import Panel
from .sheet import LINE, SMALLEST, USUAL, Grid, figures, length, write
from .style import CHANGED, GREY

ALL = 32  # the width of the cell that stands for all periods
SLOT = 38  # and that of a number which follows its own label
BESIDE = 450  # a block with this much room after its periods has its single numbers there


class Number(NamedTuple):
    """One of the explorer's values. It has no `value` if it stands for several that differ."""

    name: str
    value: float | None
    is_changed: bool
    words: str


class Row(NamedTuple):
    label: str
    cells: Sequence[Number | None]
    for_all: Number | None = None


class Block(NamedTuple):
    """One facility's part of the table. Its `limits` and `costs` are numbers with no period."""

    name: str
    longest_name: str  # of all the blocks, which must line up
    periods: Sequence[str]
    rows: Sequence[Row]
    limits: Sequence[tuple[str, Number]]
    costs: Sequence[tuple[str, Number]]
    note: str  # the data that count, but cannot be changed here


def block_height(block: Block, grid: Grid) -> float:
    lines = max(0, 1 + max((line for _, line in _places(block, grid)), default=-1))
    return LINE * (_name_lines(block, grid) + len(block.rows) + lines + bool(block.note)) + 3


def _name_lines(block: Block, grid: Grid) -> int:
    """A long name has a line to itself, above that of the periods."""
    return 1 if length(block.longest_name, SMALLEST, bold=True) <= grid.label + 4 else 2


def draw_block(sheet: Panel, block: Block, grid: Grid, top: float) -> None:
    """The facility's name and the periods, a line for each row, and then the single numbers."""
    y, room = top + LINE / 2 + 1, grid.label - 2
    is_long = _name_lines(block, grid) == 2
    write(
        sheet, grid.left, y, block.name, grid.width if is_long else room + 6, size=USUAL, bold=True
    )
    y += LINE * is_long
    every = 1 + int(max(length(label, SMALLEST) for label in block.periods) > 1.6 * grid.cell)
    for i in range(0, grid.periods, every):
        write(sheet, grid.x(i), y, block.periods[i], every * grid.cell - 2, 0.5, colour=GREY)
    x_of_all = grid.x(grid.periods - 0.5) + ALL / 2 + min(8, grid.rest - ALL)
    write(sheet, x_of_all, y, "all", ALL, 0.5, colour=GREY)
    for row in block.rows:
        y += LINE
        write(sheet, grid.left, y, row.label, room)
        for i, cell in enumerate(row.cells):
            if cell:
                draw_number(sheet, cell, grid.x(i), y, grid.cell)
        if row.for_all:
            draw_number(sheet, row.for_all, x_of_all, y, ALL)
    for (label, single), (x, line) in zip([*block.limits, *block.costs], _places(block, grid)):
        at = y + LINE * (1 + line)
        align = 0 if x == grid.left else 1  # the label's true length is known only roughly
        write(sheet, x + align * length(label), at, label, grid.width, align)
        draw_number(sheet, single, x + length(label) + SLOT / 2 - 1, at, SLOT - 6)
    last = top + block_height(block, grid) - LINE / 2 - 2
    write(sheet, grid.left, last, block.note, grid.width, colour=GREY)


def draw_number(sheet: Panel, number: Number, x: float, y: float, room: float) -> None:
    text = "…" if number.value is None else figures(number.value, room)
    size = max(SMALLEST, min(USUAL, USUAL * (0.9 * room - 2) / length(text, USUAL)))
    if number.is_changed:
        breadth = max(length(text, size) + 4, 23)
        sheet.tile(x - breadth / 2, y - LINE / 2 + 0.5, breadth, LINE - 1, CHANGED)
    key = ("number", number.name)
    sheet.label(x, y, text, size=size, tip=number.words, key=key)


def _places(block: Block, grid: Grid) -> list[tuple[float, int]]:
    """Where each single number's label starts, and on which line after the rows.

    A wide block has them beside its rows, where the lines are negative.
    """
    start, line = grid.left, 0
    if grid.rest > BESIDE:
        start, line = grid.x(grid.periods) + 2 * ALL, -len(block.rows)
    places, x = [], start
    for k, (label, _) in enumerate([*block.limits, *block.costs]):
        needed = length(label) + SLOT
        if (x + needed > grid.right + 6 or k == len(block.limits)) and x > start:
            x, line = start, line + 1
        places.append((x, line))
        x += needed + 3
    return places
