"""Lesson 07b's map of where the construction fails: the gap between D¹ and the optimum."""

import math
import time
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import permutations, product
from typing import Any

import ipywidgets as w

from .. import examples
from .._internal import checks
from .._internal.errors import TooLargeError
from ..plots.column_layout import columns_for
from ..plots.data_table import block_height, draw_block
from ..plots.gap_map import Axis, Cell, draw_map
from ..plots.scene import Scene
from ..plots.sheet import LINE, blank_sheet, write_across
from ..plots.two_plans import draw_heading, draw_two, height_of_two
from ..problem import Problem, refuse_resources
from ..solvers.gaps import Outcome, outcome
from . import verdicts
from .data import Data, Values
from .explorer import NO_PLAN, Caption, Explorer
from .ruler import Ruler
from .tabled import HEIGHT, Tabled

ACROSS, UP = 17, 9  # the map's cells
LEAST_HEIGHT = 250  # of the map itself
MOST_QUANTITIES = 24  # facilities × periods, for a map
MAP_SECONDS = 10  # after this, the remaining cells wait for a click
ZOOMS, MOST_ZOOM = {"Zoom in": -1, "Zoom out": 1}, 6

Outcomes = dict[Cell, Outcome | None]  # None for a cell that has not been computed


def gap_map(problem: Problem | None = None) -> Explorer:
    """The best of D¹ minus the optimum, over any two capacities, demands or costs."""
    problem = problem or examples.paper_example()
    checks.instance(problem, Problem)
    refuse_resources(problem)
    if problem.demand.size > MOST_QUANTITIES:
        raise TooLargeError(
            f"A map suits up to {MOST_QUANTITIES} quantities (facilities × periods), not "
            f"{problem.demand.size}: it solves the problem {ACROSS * UP} times"
        )
    return GapMap(problem).explorer()


class GapMap:
    """The chosen cell is the one with the table's data. Besides the data, its values are:

    across, up: the numbers on the axes, named as in `data.py`.
    zoom, firsts: their ranges, as in `ruler.py`.

    The picture asks for a `cell`, and `adjust` turns that into data.
    """

    def __init__(self, problem: Problem):
        self.data = Data(problem)
        self.known = lru_cache(maxsize=16)(lambda *other_data: Outcomes())

    def explorer(self) -> Explorer:
        given, name, options = self.data.given, self.data.name, []
        for j, facility in enumerate(given.facilities):
            periods = range(given.periods)
            names = [name("capacity", j, i) for i in (None, *periods[facility.lead_time :])]
            names += [name("demand", j, i) for i in periods]
            if not any(map(callable, facility.holding_cost)):
                names.append(name("holding", j))
            options += [(self.data.words(each), each) for each in (*names, name("setup", j))]
        limited = (j for j in given.order if given.capacity[j].max() < math.inf)
        up, across = (
            name("capacity", next(limited, given.order[0])),
            name("holding", given.order[-1]),
        )
        if across not in dict(options).values():
            across = name("demand", given.order[-1], given.periods - 1)
        controls = {
            "up": w.Dropdown(description="Rows", options=options, value=up),
            "across": w.Dropdown(description="Columns", options=options, value=across),
        }
        for one, other in permutations(controls.values()):
            one.observe(partial(_keep_apart, other), "value")
        held = {"zoom": 0, "firsts": {}, "costs": True}
        advice = "Or click on a cell of the map."
        return Tabled(self.draw, self.data, advice, held, list(ZOOMS), self.adjust, controls)

    def rulers(self, values: Values) -> tuple[Ruler, Ruler]:
        across = Ruler(self.data, values["across"], ACROSS, values["zoom"])
        return across, Ruler(self.data, values["up"], UP, values["zoom"])

    def changes(self, values: Values, cell: Cell) -> dict[str, Any]:
        """Those that give the data of this cell."""
        across, up = self.rulers(values)
        return across.changes(values, cell[0]) | up.changes(values, cell[1])

    def adjust(self, changes: Values, values: Values) -> Values:
        if "cell" not in changes:
            return changes
        x, y = (math.inf if each is None else each for each in changes["cell"])
        firsts = {ruler.name: ruler.first(values) for ruler in self.rulers(values)}
        return self.changes(values, (x, y)) | {"firsts": firsts}

    def outcomes(self, values: Values, across: Axis, up: Axis) -> Outcomes:
        """The cells nearest to the chosen one come first, in case the time runs out."""
        origin = {**values, **self.changes(values, (0, 0))}
        known = self.known(*(origin[name] for name in ("across", "up", *self.data.start)))
        xs, ys, chosen = across.values, up.values, (across.chosen, up.chosen)

        def distance(cell: Cell) -> float:
            x, y = cell
            return math.hypot(xs.index(x) - xs.index(chosen[0]), ys.index(y) - ys.index(chosen[1]))

        if known.get(chosen) is None:
            known[chosen] = _outcome(self.data.problem(values))
        until = time.monotonic() + MAP_SECONDS
        for cell in sorted(set(product(xs, ys)) - known.keys(), key=distance):
            known[cell] = None
            if time.monotonic() < until:
                known[cell] = _outcome(self.data.problem({**values, **self.changes(values, cell)}))
        return {cell: known[cell] for cell in product(xs, ys)}

    def draw(self, scene: Scene, **values: Any) -> Caption:
        problem, page = self.data.problem(values), scene.page
        layout, rows = columns_for(self.data.given, page, has_lists=False), problem.order[::-1]
        layout = layout.widened(problem)
        lines = math.ceil(len(rows) / layout.across)  # of facilities, side by side
        has_table = not (page.is_slide or page.is_narrow)
        blocks = [self.data.block(j, values) for j in rows] if has_table else []
        top = max((block_height(block, layout.grid) for block in blocks), default=0)
        with_stock = page.is_narrow or has_table and lines <= 2
        plans = LINE + 2 + height_of_two(with_stock) if lines == 1 or not page.is_slide else 0
        scene.steady_height = max(HEIGHT, LEAST_HEIGHT + top + lines * plans) / 100
        sheet = blank_sheet(scene)
        bottom, (one, other) = sheet.frame.y[0] - lines * plans, self.rulers(values)
        # The table has one line of facilities. Those on the axes have the first claim to it.
        in_view = sorted(rows, key=lambda j: j not in (one.j, other.j))[: layout.across]
        for k, block in enumerate(block for j, block in zip(rows, blocks) if j in in_view):
            draw_block(sheet, block, layout.place(k), 0)

        if one.overlaps(other):
            scene.alt = "The map needs two different axes."
            write_across(sheet, (top + bottom) / 2, scene.alt)
            both = f"Both axes change this: {self.data.words(max(one.name, other.name))}."
            return Caption(["Choose two different axes", both], True)
        across, up = one.axis(values), other.axis(values)
        outcomes = self.outcomes(values, across, up)
        at_start = self.data.problem({**values, **self.changes(values, (across.start, up.start))})
        if at_start != self.data.given:  # other data have changed, so no cell is the start
            across = across._replace(start=math.nan)
        draw_map(sheet, across, up, outcomes, top, bottom)
        scene.alt = f"A map of the construction's gap, over {up.words} and {across.words}."
        found = outcomes[across.chosen, up.chosen]
        if plans and found and found.best and found.solution:
            two = verdicts.named("best D¹", found.best, found.solution)
            for k, j in enumerate(rows):
                grid, start = layout.place(k), bottom + k // layout.across * plans
                draw_heading(sheet, problem, j, grid, start)
                draw_two(sheet, two, j, grid, start + LINE, with_stock)
        clicks: dict[Hashable, dict[str, Any]] = {
            ("cell", *cell): {"cell": [each if each < math.inf else None for each in cell]}
            for cell in outcomes
        }
        buttons = {
            text: {"zoom": values["zoom"] + by, "firsts": {}}
            for text, by in ZOOMS.items()
            if abs(values["zoom"] + by) <= MOST_ZOOM
        }
        return replace(_caption(problem, found, outcomes), clicks=clicks, buttons=buttons)


def _keep_apart(other: w.Dropdown, change: Any) -> None:
    """Choosing what the other axis has swaps the two."""
    if other.value == change.new:
        other.value = change.old


def _outcome(problem: Problem) -> Outcome | None:
    with suppress(TooLargeError):
        return outcome(problem)
    return None


def _caption(
    problem: Problem, found: Outcome | None, outcomes: Mapping[Cell, Outcome | None]
) -> Caption:
    if found is None:
        return Caption(["Too large", "This case has too many branches to count."], True)
    if found.kind == "empty":
        return Caption(["D¹ is empty", "There is a feasible plan, but it is not in D¹."], True)
    if not (found.best and found.solution):
        return Caption([NO_PLAN, f"{verdicts.why_infeasible(problem)}."], True)
    lines = verdicts.against_the_optimum(problem, found.size, found.best.cost, found.solution)
    if found.gap:
        lines.append(verdicts.savings(found.best, found.solution))
    elif problem.links and not any(each and each.gap for each in outcomes.values()):
        lines.append("No cell shows a gap. Try a supplier's capacity as an axis, or zoom out.")
    return Caption(lines)
