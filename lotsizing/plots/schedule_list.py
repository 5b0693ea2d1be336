"""A list of schedules to choose from: each with its numbers, tiny bars, and a note. It scrolls."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from .._internal.display import money, vector
from ..plan import Plan
from ..problem import Problem
from .marks import Grip, Panel
from .sheet import (
    LARGE,
    SMALL,
    SMALLEST,
    Grid,
    cell_width,
    figures,
    first_that_fits,
    length,
    write,
    write_cells,
)
from .style import CHANGED, FAINT, GOLD, GREY, INK, PAPER, RED, SILVER, Tint, colours

ROW, TALL_ROW = 22, 34  # a tall row has its note under its numbers
NOTE = 104  # the least room for a note beside the numbers
COST = 84  # and for a note that is only a cost
BAR = 5  # the scroll bar's breadth
MOST_COVERED = 4  # periods; a lot for more than these has a bar of full height
FOLLOW = -1  # as a list's first row: whichever keeps the chosen row in view


class Entry(NamedTuple):
    """A row. It ends with its `plans` and `cost`, or else with the longest `excuse` that fits.

    `state` is "best", "dead end" or nothing. `change` is "new", "gone" or nothing.
    """

    lots: Sequence[float]
    tip: str
    cost: float = 0
    plans: int = 0
    excuse: Sequence[str] = ()
    state: str = ""
    change: str = ""


class Style(NamedTuple):
    """How a list's tiny bars are drawn."""

    colour: str
    capacity: Sequence[float]
    tallest: float  # the lot that fills their height


def style_of(problem: Problem, j: int) -> Style:
    capacity, total = problem.capacity[j].tolist(), problem.total_production[j]
    tallest = min(max(capacity), total, MOST_COVERED * total / problem.periods) or 1
    return Style(colours(problem.names)[j], capacity, tallest)


class Listing(NamedTuple):
    """`entry(k)` gives row k of `size`. Clicking on it is the key (`name`, k).

    The value `name` is also the first row that shows, which is now `first`.
    """

    name: str
    size: int
    entry: Callable[[int], Entry]
    chosen: int | None
    first: int
    style: Style


def row_height(grid: Grid) -> float:
    return ROW if grid.rest >= NOTE else TALL_ROW


def rows_in_view(listing: Listing, rows: int) -> range:
    first = listing.first
    if first == FOLLOW:
        is_in_view = listing.chosen is None or listing.chosen < rows
        first = 0 if is_in_view else (listing.chosen or 0) - rows // 2
    first = max(0, min(int(first), listing.size - rows))
    return range(first, min(first + rows, listing.size))


def draw_list(
    sheet: Panel,
    listing: Listing,
    grid: Grid,
    top: float,
    rows: int,
    height: float = ROW,
) -> range:
    """As many rows as there is room for. It returns their numbers."""
    shown = rows_in_view(listing, rows)
    scrolls = listing.size > rows
    inner = grid._replace(width=grid.width - (BAR + 3) * scrolls)
    entries = {k: listing.entry(k) for k in shown}
    longest = max((money(entry.cost) for entry in entries.values()), key=len, default="")
    for k, entry in entries.items():
        y = top + height * (k - shown.start)
        key: Hashable = None if entry.change == "gone" else (listing.name, k)
        face = Tint(listing.style.colour, 0.2) if k == listing.chosen else PAPER
        edge = listing.style.colour if k == listing.chosen else None
        sheet.tile(
            grid.left, y + 0.5, inner.width, height - 1, face, edge=edge, tip=entry.tip, key=key
        )
        if height == TALL_ROW and listing.chosen not in (k, k + 1):
            sheet.line([grid.left, inner.right], [y + height] * 2, FAINT, 0.6)
        draw_row(sheet, entry, listing.style, inner, y, height, k == listing.chosen)
        if entry.plans and height != TALL_ROW:
            left = inner.x(grid.periods - 0.5) + 2
            end = count_ends(left, inner.right - 4, longest)
            count = first_that_fits(
                [f"{entry.plans:,}", figures(entry.plans, end - left)], end - left
            )
            room = max(end - left, length(count, SMALLEST))
            write(sheet, end, y + height / 2, count, room, 1, colour=GREY)
    if scrolls:
        _draw_scroll_bar(sheet, listing, grid, top, rows * height, shown)
    return shown


def draw_row(
    sheet: Panel,
    entry: Entry,
    style: Style,
    grid: Grid,
    top: float,
    height: float,
    is_chosen: bool = False,
) -> None:
    is_tall = height == TALL_ROW
    y = top + (ROW if is_tall else height) / 2
    if entry.change == "new":
        sheet.tile(grid.x(-0.5), y - 8, grid.periods * grid.cell, 16, CHANGED)
    if grid.label > 30:
        tall = min(20, height - 7)
        box = (grid.left + 5, top + (height + tall) / 2, grid.label - 14, tall)
        faded = style._replace(colour=SILVER)
        _draw_bars(sheet, entry.lots, faded if entry.change == "gone" else style, box)
    _draw_numbers(sheet, entry, grid, y, is_chosen)
    left = grid.x(-0.5) if is_tall else grid.x(grid.periods - 0.5) + 2
    _draw_note(sheet, entry, left, grid.right - 4, y + 14 * is_tall, is_tall)


def _draw_numbers(sheet: Panel, entry: Entry, grid: Grid, y: float, is_chosen: bool) -> None:
    is_gone = entry.change == "gone"
    write_cells(sheet, grid, y, entry.lots, colour=GREY if is_gone else INK, bold=is_chosen)
    if is_gone:
        sheet.line([grid.x(-0.4), grid.x(grid.periods - 0.6)], [y, y], GREY, 1)


def _draw_note(
    sheet: Panel, entry: Entry, left: float, right: float, y: float, in_words: bool
) -> None:
    """Its last place is kept for a star or a cross. Under the lots, bare numbers would confuse."""
    end, is_dead = right - 15, entry.state == "dead end"
    if entry.state == "best":
        sheet.dot(right - 5, y, "*", 11, GOLD, INK, 0.8)
    elif is_dead:
        sheet.dot(right - 5, y, "X", 7.5, RED, RED, 0)
    if entry.excuse:
        end = end if is_dead else right
        words = first_that_fits(entry.excuse, end - left)
        write(sheet, end, y, words, end - left, 1, colour=RED if is_dead else GREY)
        return
    cost = money(entry.cost)
    if in_words:
        words = f"{entry.plans:,} in D¹, best" if entry.plans else "cost"
        words = f"{words} {cost}"  # it may reach under the tiny bars
        room = max(end - left, length(words, SMALLEST))
        write(sheet, end - 2, y, words, room, 1, SMALLEST + 0.5, GREY)
        return
    if length(cost, SMALLEST) > end - left:  # a number is rounded, and never cut
        cost = figures(entry.cost, end - left)
    is_bold = entry.state == "best" and length(cost, SMALLEST, True) <= end - left
    write(sheet, end, y, cost, max(end - left, length(cost, SMALLEST)), 1, bold=is_bold)


def count_ends(left: float, right: float, cost: str = "") -> float:
    """Where the column of counts ends, in a note that runs from `left` to `right`."""
    return right - max(min(72, 0.62 * (right - left)), length(cost, SMALL, True) + 19)


def _draw_bars(
    sheet: Panel, lots: Sequence[float], style: Style, box: tuple[float, float, float, float]
) -> None:
    """Full lots are solid and partial lots pale. `box` is (left, base, width, height)."""
    (left, base, width, height), (colour, capacity, tallest) = box, style
    pitch = min(16, width / len(lots))
    outlines: dict[bool, list[tuple[float, float]]] = {True: [], False: []}
    for i, (lot, most) in enumerate(zip(lots, capacity)):
        if lot > 0:
            x0, x1 = left + (i + 0.08) * pitch, left + (i + 0.92) * pitch
            y = base - max(1, height * min(1, lot / tallest))
            outlines[lot >= most - 1e-9] += [(x0, base), (x0, y), (x1, y), (x1, base)]
    for is_full, outline in outlines.items():
        if outline:
            sheet.area(outline, colour if is_full else Tint(colour, 0.45))
    sheet.line([left, left + len(lots) * pitch], [base, base], GREY, 0.6)


def _draw_scroll_bar(
    sheet: Panel, listing: Listing, grid: Grid, top: float, height: float, shown: range
) -> None:
    hidden = listing.size - len(shown)
    thumb = max(18, height * len(shown) / listing.size)
    per_row, zone = (height - thumb) / hidden, (grid.left, top, grid.width, height)
    grip = Grip(listing.name, "scroll the list", shown.start, 0, hidden, 1, "y", per_row, zone=zone)
    tip = f"Rows {shown.start + 1:,} to {shown.stop:,} of {listing.size:,}"
    sheet.tile(grid.right - BAR, top, BAR, height, Tint(FAINT, 0.6))
    y = top + per_row * shown.start
    sheet.tile(grid.right - BAR, y, BAR, thumb, GREY, tip=tip, key=listing.name, grips=(grip,))


def cell_for(problem: Problem) -> float:
    """The width that its demands and its lots need."""
    largest = min(problem.total_production.max(), problem.capacity.max())
    return cell_width(max(largest, problem.demand.max(), 10), problem.counted.scale == 1)


def corner_grid(problem: Problem, widest: float) -> Grid:
    """A grid for a list of whole plans and their costs. It loses its tiny bars if it must."""
    lots = problem.demand.size
    cell = max(cell_for(problem), min(36, 140 / lots))
    bars = 52 if 52 + lots * cell + COST <= widest else 2
    cell = min(cell, (widest - bars - COST) / lots)
    return Grid(0, max(min(250, widest), bars + lots * cell + COST), bars, cell, lots)


def draw_corners(
    sheet: Panel,
    title: str,
    corners: Sequence[tuple[Sequence[float], float]],
    own: Plan | None,
    problem: Problem,
    grid: Grid,
    heights: tuple[float, float],
    first: int,
) -> range:
    """Each corner's lots and cost, between two `heights`. Row k is the key ("scroll", k).

    If the reader's `own` plan is among them, it is the chosen row.
    """
    (top, bottom), n = heights, problem.periods
    least = min((cost for _, cost in corners), default=0)
    heading = f"{title}: {len(corners):,} corner{'' if len(corners) == 1 else 's'}"
    write(sheet, grid.left, top + 10, heading, grid.width - 50, size=LARGE, bold=True)
    if corners:
        write(sheet, grid.right - 20, top + 11, "cost", 40, 1, colour=GREY)

    def entry(k: int) -> Entry:
        lots, cost = corners[k]
        tip = f"{vector(lots[at : at + n] for at in range(0, len(lots), n))}: cost {money(cost)}"
        return Entry(lots, tip, cost, state="best" if cost <= least + 1e-7 else "")

    mine = own.production.round(6).ravel().tolist() if own else [-1]
    near = (k for k, (lots, _) in enumerate(corners) if abs(lots[0] - mine[0]) < 1e-5)
    chosen = next((k for k in near if np.allclose(corners[k][0], mine)), None)
    capacity = problem.capacity.ravel().tolist()
    tallest = min(max(capacity), problem.total_production.max()) or 1
    colour = colours(problem.names)[0] if len(problem.names) == 1 else GREY
    style = Style(colour, capacity, tallest)
    listing = Listing("scroll", len(corners), entry, chosen, first, style)
    shown = draw_list(sheet, listing, grid, top + ROW, max(1, int((bottom - top) / ROW) - 1))
    is_crowded, ends = grid.cell < cell_for(problem), [top + ROW, top + ROW * (1 + len(shown))]
    for at in range(1, grid.periods):
        if at % n == 0 or is_crowded:  # between two facilities' schedules, or numbers that touch
            sheet.line([grid.x(at - 0.5)] * 2, ends, FAINT if at % n else GREY, 0.8)
    return shown
