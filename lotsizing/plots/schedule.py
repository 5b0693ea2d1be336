"""Theorem 1, live: one facility's lots over its stock, cut into sequences.

The bars stand under the periods of the data table, so both use one `Grid`.
"""

from typing import Any, NamedTuple

import numpy as np

from .._internal.display import number
from ..plan import ABOUT_STOCK, Plan
from ..sequences import (
    ProductionSequence,
    period_kinds,
    production_sequences,
    regeneration_points,
    stock_with_bounds,
)
from .axes import Box, Frame
from .marks import Panel
from .regeneration import between
from .scene import CAPACITY_DASHES, LIMIT_DOTS
from .sheet import SMALL, SMALLEST, Grid, figures, first_that_fits, length, write
from .style import FAINT, GREY, INK, PAPER, PINK, RED, Tint, colours, roomy

BRACKETS, KINDS, KEY = 30, 20, 18  # the heights of the lines of words
LOOSE = Tint(PINK, 0.55)  # the partial lots that keep a schedule from being a corner


class Panels(NamedTuple):
    lots: Panel
    stock: Panel


def panels_for(plan: Plan, grid: Grid, top: float, bottom: float, reach: float) -> Panels:
    """The two panels, between these heights on the sheet. The lots' axis goes up to `reach`."""
    left, width = grid.x(-0.5) / 100, grid.periods * grid.cell / 100
    room = bottom - top - BRACKETS - KINDS - KEY
    across, stock = (0.5, grid.periods + 0.5), plan.inventory[0]
    limits = [lowest for _, lowest, _ in stock_with_bounds(plan, 0)]
    opening = plan.problem.facilities[0].initial_stock
    high = max(reach / 2, roomy(max(stock.max(), opening)))
    low = max(0.2 * high, roomy(-min(stock.min(), *limits)))
    lowest_lot = min(0, plan.production.min())
    upper = Box(left, (top + BRACKETS) / 100, width, 0.58 * room / 100)
    lower = Box(left, upper.top + upper.height + KINDS / 100, width, 0.42 * room / 100)
    return Panels(
        Panel(Frame(across, (lowest_lot, 1.08 * reach)), upper),
        Panel(Frame(across, (-1.15 * low, 1.3 * high)), lower),
    )


def draw_schedule(sheet: Panel, panels: Panels, plan: Plan, grid: Grid) -> None:
    """The keys are ("lot", 0, i), ("market", 0, i) and ("capacity", 0, i), for period i from 0."""
    sequences = production_sequences(plan)
    loose = [s.partial for s in sequences if plan.feasible and not s.capacity_constrained]
    for sequence in sequences:
        for panel in panels:
            low, high = panel.frame.y
            left, breadth = sequence.first - 0.47, sequence.last - sequence.first + 0.94
            panel.tile(left, low, breadth, high - low, Tint(FAINT, 0.28))
        _draw_bracket(sheet, plan, sequence, grid, 100 * panels.lots.box.top - 4)
    _draw_lots(panels.lots, plan, {period for periods in loose for period in periods})
    _draw_stock(panels.stock, plan, {sequence.last for sequence in sequences})
    _draw_words(sheet, panels, plan, grid)


def _draw_bracket(
    sheet: Panel, plan: Plan, sequence: ProductionSequence, grid: Grid, y: float
) -> None:
    left, right = grid.x(sequence.first - 1.46), grid.x(sequence.last - 0.54)
    count, is_loose = len(sequence.partial), plan.feasible and not sequence.capacity_constrained
    colour, width = (PINK, 3) if is_loose else (GREY, 1.3)
    sheet.line([left, left, right, right], [y + 1, y - 4, y - 4, y + 1], colour, width)
    if plan.feasible:
        texts = [f"✓ {count or 'no'} partial lot", f"✓ {count} partial", "✓"]
        if is_loose:
            texts = [f"{count} partial lots: too many", f"{count} partial lots", f"{count} partial"]
            texts.append(str(count))
        words = first_that_fits(texts, (right - left) / (1.15 if is_loose else 1))
        write(sheet, (left + right) / 2, y - 14, words, right - left, 0.5, bold=is_loose)


def _draw_lots(panel: Panel, plan: Plan, loose: set[int]) -> None:
    problem, top = plan.problem, panel.frame.y[1]
    [colour], cell = colours(problem.names), 100 * panel.box.width / problem.periods
    broken = {v.period for v in plan.violations if v.kind not in ABOUT_STOCK}
    panel.line(panel.frame.x, [0, 0], GREY, 1)
    for i, (lot, kind) in enumerate(zip(plan.production[0], period_kinds(plan))):
        face, edge = (colour if kind == "full" else Tint(colour, 0.4)), colour
        tip = f"Period {problem.labels[i]}: makes {number(lot)} ({kind})"
        if i + 1 in broken:
            face, edge, tip = Tint(RED, 0.6), RED, tip.replace(f"({kind})", "(not allowed)")
        elif i + 1 in loose:
            face, edge = LOOSE, PINK
        about: dict[str, Any] = {"tip": tip, "key": ("lot", 0, i), "margin": 10}
        panel.bar(i + 1, lot, face, 0.44, edge=edge, width=1.5, **about)
        size = min(7.5, cell / 4)
        if (capacity := problem.capacity[0, i]) <= top:
            tip, ends = (
                f"Period {problem.labels[i]}: capacity {number(capacity)}",
                [i + 0.62, i + 1.44],
            )
            about = {"tip": tip, "key": ("capacity line", 0, i)}
            panel.line(ends, [capacity] * 2, INK, 1.4, CAPACITY_DASHES, **about)
            panel.dot(ends[0], capacity, ">", size + 1, PAPER, tip=tip, key=("capacity", 0, i))
        wanted = plan.demand[0, i]
        tip = f"Period {problem.labels[i]}: demand {number(wanted)}"
        panel.dot(i + 1.36, wanted, "D", size, INK, PAPER, 0.8, tip=tip, key=("market", 0, i))


def _draw_stock(panel: Panel, plan: Plan, ends: set[int]) -> None:
    problem = plan.problem
    [colour], [facility] = colours(problem.names), problem.facilities
    stock = np.append(facility.initial_stock, plan.inventory[0])
    x, zero, shift = np.arange(len(stock)) + 0.5, np.zeros(len(stock)), np.array([0.5, 0])
    panel.area(between(stock, zero) + shift, Tint(colour, 0.3))
    if stock.min() < 0:
        face = PAPER if facility.backlog_periods else Tint(RED, 0.35)
        panel.area(between(zero, stock) + shift, face, colour, 0, hatched=face == PAPER)
    panel.line(panel.frame.x, [0, 0], GREY, 1)
    _, lowest, highest = np.transpose(stock_with_bounds(plan, 0))
    for limit, words in ((lowest, "least allowed"), (highest, "most allowed")):
        if limit[:-1].any() and np.isfinite(limit).any():
            panel.line(x[1:-1], limit[:-1], INK, 1.5, LIMIT_DOTS, tip=f"The {words}")
            if panel.frame.y[0] < limit[-2] < panel.frame.y[1] and limit[-2]:
                room = 100 * panel.box.width / problem.periods + 20
                words = first_that_fits([words, "limit", ""], room)
                panel.label(x[-2], limit[-2], words, (6, 0), 0, SMALLEST, GREY)
    panel.line(x, stock, colour, 2.5)
    short_in = {v.period for v in plan.violations if v.kind in ABOUT_STOCK}
    points, cell = regeneration_points(plan), 100 * panel.box.width / problem.periods
    for i, level in enumerate(stock.tolist()):
        tip = f"After period {i}: stock {number(level)}"
        if i in short_in:
            panel.dot(x[i], level, "X", 11, RED, PAPER, tip=f"{tip}, which is not allowed")
        elif i in points:
            panel.dot(x[i], level, "o", 10, PAPER, INK, 1.8, tip=f"{tip}: a regeneration point")
        elif i in ends:
            panel.dot(x[i], level, "s", 8, PAPER, INK, 1.8, tip=f"{tip}: it is at its limit")
        else:
            panel.dot(x[i], level, "o", 4, colour, colour, tip=tip)
        if level and cell > 24:
            panel.label(x[i], level, figures(level, cell), (0, 12), size=SMALL, backed=level < 0)


def _draw_words(sheet: Panel, panels: Panels, plan: Plan, grid: Grid) -> None:
    """What each panel shows, each lot's kind, and a key to the markers."""
    lots, stock = (Box(*(100 * each for each in panel.box)) for panel in panels)
    write(sheet, grid.left, lots.top - 18, "sequence", grid.label - 2, colour=GREY)
    write(sheet, grid.left, lots.top + lots.height / 2, "lots", grid.label, bold=True)
    write(sheet, grid.left, stock.top + stock.height / 2, "stock", grid.label, bold=True)
    too_large = {v.period for v in plan.violations if v.kind not in ABOUT_STOCK}
    for i, kind in enumerate(period_kinds(plan)):
        if length("partial", 9) < grid.cell:
            y, kind = lots.top + lots.height + KINDS / 2, "too big" if i + 1 in too_large else kind
            write(sheet, grid.x(i), y, kind, grid.cell, 0.5, colour=GREY)
    keys = {"o": "regeneration point", "D": "demand", ">": "capacity"}
    if any(mark.marker == "s" for mark in panels.stock.marks):
        keys["s"] = "at its limit"
    x, y = grid.left + 8, stock.top + stock.height + KEY / 2 + 1
    for marker, words in keys.items():
        if x + 12 + length(words) > grid.right:
            break
        sheet.dot(x, y, marker, 6.5 if marker == "D" else 8, INK if marker == "D" else PAPER)
        write(sheet, x + 12, y, words, grid.width, colour=GREY)
        x += length(words) + 36
