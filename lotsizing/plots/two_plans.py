"""Two plans in the facilities' columns: what each makes, what it holds, and what that costs."""

from collections.abc import Mapping

import numpy as np

from .._internal.display import money
from ..plan import Plan
from ..problem import Problem
from .marks import Panel
from .sheet import SMALLEST, Grid, first_that_fits, length, write, write_cells
from .style import GAP, GREY, Tint, colours

LINE = 16


def height_of_two(with_stock: bool) -> float:
    return 4 * LINE + 15 if with_stock else 2 * LINE + 10


def draw_heading(sheet: Panel, problem: Problem, j: int, grid: Grid, top: float) -> None:
    """The facility and the periods, where no table above says them."""
    y = top + LINE / 2 + 1
    is_long = max(length(name, SMALLEST, bold=True) for name in problem.names) > grid.label
    write(
        sheet, grid.left + 1, y, problem.names[j], grid.width if is_long else grid.label, bold=True
    )
    for i, label in enumerate(() if is_long else problem.labels):
        write(sheet, grid.x(i), y, label, grid.cell - 2, 0.5, colour=GREY)


def draw_two(
    sheet: Panel, plans: Mapping[str, Plan], j: int, grid: Grid, top: float, with_stock: bool = True
) -> None:
    """Facility j's part of both. The lots that differ are tinted, and so is any stock."""
    first, second = plans.values()
    colour = colours(first.problem.names)[j]
    differs = abs(first.production[j] - second.production[j]) > 1e-6
    sheet.line([grid.left, grid.right], [top + 3, top + 3], GREY, 0.8)
    y, room = top + 6 + LINE / 2, grid.rest - 6
    for (name, plan), other in zip(plans.items(), (second, first)):
        _tint(sheet, grid, y, differs, Tint(colour, 0.3))
        write(sheet, grid.left + 1, y, name, grid.label)
        write_cells(sheet, grid, y, plan.production[j].tolist())
        cost = money(sum(table[j].sum() for table in plan.costs.values()))
        write(
            sheet,
            grid.right - 4,
            y,
            first_that_fits([f"cost {cost}", cost] if room > 55 else [""], room),
            room,
            1,
        )
        y += LINE
        if with_stock:
            _tint(sheet, grid, y, plan.inventory[j] != 0, Tint(GREY, 0.22))
            write(sheet, grid.left + 12, y, "stock", grid.label, colour=GREY)
            write_cells(sheet, grid, y, plan.inventory[j].tolist(), colour=GREY)
            held, rival = (each.costs["holding"][j].sum() for each in (plan, other))
            words = first_that_fits([f"holding {money(held)}", f"hold {money(held)}", ""], room)
            ink = GAP if plan is first and held > rival + 1e-9 else GREY
            write(sheet, grid.right - 4, y, words, room, 1, colour=ink)
            y += LINE + 3


def _tint(sheet: Panel, grid: Grid, y: float, cells: np.ndarray, face: Tint) -> None:
    for i in np.flatnonzero(cells).tolist():
        sheet.tile(grid.x(i - 0.48), y - LINE / 2 + 0.5, 0.96 * grid.cell, LINE - 1, face)
