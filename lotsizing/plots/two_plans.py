"""Two plans in the facilities' columns: what each makes, what it holds, and what that costs."""

from collections.abc import Iterable, Mapping

from .._internal.display import money
from ..plan import Plan
from ..problem import Problem
from .marks import Panel
from .sheet import Grid, first_that_fits, write, write_cells
from .style import FAINT, GAP, GREY, Tint, colours

LINE = 16


def height_of_two(with_stock: bool) -> float:
    return LINE * (4 if with_stock else 2) + 8


def draw_heading(sheet: Panel, problem: Problem, j: int, grid: Grid, top: float) -> None:
    """The facility and the periods, where no table above says them."""
    y = top + LINE / 2 + 1
    write(sheet, grid.left + 1, y, problem.names[j], grid.label, bold=True)
    for i, label in enumerate(problem.labels):
        write(sheet, grid.x(i), y, label, grid.cell - 2, 0.5, colour=GREY)


def draw_two(
    sheet: Panel, plans: Mapping[str, Plan], j: int, grid: Grid, top: float, with_stock: bool = True
) -> None:
    """Facility j's part of both. A bar behind each number shows its size."""
    first, second = plans.values()
    colour = colours(first.problem.names)[j]
    most_lot = max(plan.production[j].max() for plan in plans.values()) or 1
    most_stock = max(abs(plan.inventory).max() for plan in plans.values()) or 1
    sheet.line([grid.left, grid.right], [top + 2, top + 2], FAINT, 1)
    y, room = top + 4 + LINE / 2, grid.rest - 6
    for (name, plan), other in zip(plans.items(), (second, first)):
        _draw_bars(sheet, grid, y, plan.production[j] / most_lot, Tint(colour, 0.35))
        write(sheet, grid.left + 1, y, name, grid.label, bold=True)
        write_cells(sheet, grid, y, plan.production[j].tolist())
        cost = sum(table[j].sum() for table in plan.costs.values())
        write(sheet, grid.right - 4, y, first_that_fits([f"cost {money(cost)}", ""], room), room, 1)
        y += LINE
        if with_stock:
            _draw_bars(sheet, grid, y, abs(plan.inventory[j]) / most_stock, Tint(GREY, 0.35))
            write(sheet, grid.left + 9, y, "stock", grid.label, colour=GREY)
            write_cells(sheet, grid, y, plan.inventory[j].tolist(), colour=GREY)
            held, rival = (each.costs["holding"][j].sum() for each in (plan, other))
            words = first_that_fits([f"holding {money(held)}", money(held)], room)
            ink = GAP if plan is first and held > rival + 1e-9 else GREY
            write(sheet, grid.right - 4, y, words, room, 1, colour=ink if held else GREY)
            y += LINE


def _draw_bars(sheet: Panel, grid: Grid, y: float, shares: Iterable[float], face: Tint) -> None:
    base, outline = y + LINE / 2 - 1, []
    for i, share in enumerate(shares):
        left, right, top = grid.x(i - 0.46), grid.x(i + 0.46), base - share * (LINE - 2)
        outline += [(left, base), (left, top), (right, top), (right, base)]
    sheet.area(outline, face)
