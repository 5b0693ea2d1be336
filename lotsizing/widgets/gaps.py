"""Where the construction fails: lesson 07b's explorers of the gap between D¹ and the optimum."""

import math
import time
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache, partial
from itertools import permutations, product
from typing import Any

import ipywidgets as w

from .. import examples
from .._internal import checks
from .._internal.display import number
from .._internal.errors import ProblemError, TooLargeError
from ..costs import charge
from ..plots.column_layout import columns_for
from ..plots.gap_map import Axis, Cell, draw_map
from ..plots.plan_layout import Look
from ..plots.plans import draw_plans
from ..plots.scene import Scene
from ..plots.sheet import LINE, blank_sheet, write_across
from ..plots.style import colours, roomy
from ..plots.two_plans import draw_heading, draw_two, height_of_two
from ..problem import Problem, refuse_resources
from ..solvers.branches import Tree
from ..solvers.gaps import Outcome, optimum, outcome
from . import verdicts
from .data import Data
from .explorer import NO_PLAN, Caption, Explorer, columns, slider, values_of
from .screen import row
from .tabled import HEIGHT

FIELDS = {"capacity": "capacity", "demand": "demand", "holding": "holding_cost"}
ACROSS, UP = 17, 9  # the map's cells
MOST_QUANTITIES = 24  # facilities × periods, for a map
MAP_SECONDS = 10  # after this, the remaining cells wait for a click


def gap_map(problem: Problem | None = None) -> Explorer:
    """The best of D¹ minus the optimum, over any two capacities, demands or holding costs."""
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
    """Its values `across` and `up` name the axes, as in `data.py`. `x` and `y` choose a cell."""

    def __init__(self, problem: Problem):
        self.data = Data(problem)
        self.outcomes, self.axis = lru_cache(maxsize=8)(self._outcomes), cache(self._axis)

    def explorer(self) -> Explorer:
        given, options = self.data.given, []
        for j, facility in enumerate(given.facilities):
            periods = range(given.periods)
            names = [
                self.data.name("capacity", j, i) for i in (None, *periods[facility.lead_time :])
            ]
            names += [self.data.name("demand", j, i) for i in periods]
            if not any(map(callable, facility.holding_cost)):
                names.append(self.data.name("holding", j))
            options += [(self.data.words(name), name) for name in names]
        limited = (j for j in given.order if given.capacity[j].max() < math.inf)
        up = self.data.name("capacity", next(limited, given.order[0]))
        across = self.data.name("holding", given.order[-1])
        if across not in dict(options).values():
            across = self.data.name("demand", given.order[-1], given.periods - 1)
        controls = {
            "up": w.Dropdown(description="Rows", options=options, value=up),
            "across": w.Dropdown(description="Columns", options=options, value=across),
        }
        for one, other in permutations(controls.values()):
            one.observe(partial(_keep_apart, other), "value")
        advice, held = "Click on a cell to see its two plans.", {"x": None, "y": None}
        rows = [row(*controls.values())]
        explorer = Explorer(self.draw, controls, rows, advice, held=held, problem=self.problem)
        for axis, value in (("up", "y"), ("across", "x")):  # a new axis starts at the given data
            controls[axis].observe(lambda _, value=value: explorer.set(**{value: None}), "value")
        return explorer.add_class("lotsizing-tabled")

    def _axis(self, name: str, count: int) -> Axis:
        """Round values near the given one. Data that vary by period get an amount added to each."""
        data, (kind, j, period) = self.data, self.data.named[name]
        given = getattr(data.given.facilities[j], FIELDS[kind])
        given = given if period is None else [given[period]]
        words, start = data.words(name), given[0]
        size = max(
            (each for each in given if each < math.inf), default=data.grip(name, data.start).value
        )
        step, lowest = max(data.step(name), _round_step(size / 20)), 0.0
        if kind == "holding":  # the columns pass the cost of the parts, where value is added
            parts = sum(
                charge(data.given.facilities[s].holding_cost[0], float(a))
                for s, a in data.given.counted.inputs[j]
            )
            step = _round_step(max(parts + 2 * _round_step(parts / 15), 1.8 * size) / ACROSS or 1)
            lowest = min(step, start)
        if len(set(given)) > 1:
            words, start, lowest = f"{words}, added in each period", 0, -min(given)
        middle = min(start, size)
        low = middle - step * min(3 * count // UP, math.floor((middle - lowest) / step + 1e-9))
        if kind == "holding" and count == ACROSS:
            low = middle - step * math.floor((middle - lowest) / step + 1e-9)
        if start == math.inf:  # it comes last, after capacities that can bind
            step = max(step, _round_step(size / count))
            low = max(step, step * (math.ceil(size / step) - count + 1))
        values = [round(low + k * step, 9) + 0.0 for k in range(count)]
        values[-1 if start == math.inf else round((start - low) / step)] = start
        return Axis(words, tuple(values), start)

    def chosen(self, across: str, up: str, x: float | None, y: float | None) -> Cell:
        """The chosen cell if these axes have it, and otherwise that of the given data."""

        def on(axis: Axis, value: float | None) -> float:
            return value if value is not None and value in axis.values else axis.start

        return on(self.axis(across, ACROSS), x), on(self.axis(up, UP), y)

    def problem(self, across: str, up: str, x: float | None, y: float | None) -> Problem:
        return self._at(across, up, self.chosen(across, up, x, y))

    def _at(self, across: str, up: str, cell: Cell) -> Problem:
        """A capacity for one period is set after one for all."""
        problem, settings = (
            self.data.given,
            zip(map(self.data.named.__getitem__, (across, up)), cell),
        )
        for (kind, j, period), value in sorted(
            settings, key=lambda each: each[0].period is not None
        ):
            row: Any = getattr(problem.facilities[j], FIELDS[kind])
            if period is not None:
                row = [*row[:period], value, *row[period + 1 :]]
            else:
                row = [round(each + value, 9) for each in row] if len(set(row)) > 1 else value
            problem = problem.what_if(problem.names[j], period=None, **{FIELDS[kind]: row})
        return problem

    def _outcomes(self, across: str, up: str) -> dict[Cell, Outcome]:
        """The cells nearest to the given data come first, in case the time runs out."""
        xs, ys = self.axis(across, ACROSS).values, self.axis(up, UP).values
        x0, y0 = self.chosen(across, up, None, None)

        def distance(cell: Cell) -> float:
            return math.hypot(xs.index(cell[0]) - xs.index(x0), ys.index(cell[1]) - ys.index(y0))

        found, until = {}, time.monotonic() + MAP_SECONDS
        for cell in sorted(product(xs, ys), key=distance):
            if time.monotonic() > until:
                break
            with suppress(TooLargeError):
                found[cell] = outcome(self._at(across, up, cell))
        return found

    def draw(self, scene: Scene, across: str, up: str, x: float | None, y: float | None) -> Caption:
        given, page = self.data.given, scene.page
        layout = columns_for(given, page)
        block = LINE + 2 + height_of_two(with_stock=not page.is_slide)
        below = block * math.ceil(len(given.names) / layout.across)
        scene.steady_height = max(HEIGHT - 20, 300 + below) / 100
        sheet = blank_sheet(scene)
        if across == up:
            scene.alt = "The map needs two different axes."
            write_across(sheet, sheet.frame.y[0] / 2, scene.alt)
            return Caption(["Choose two different axes", f"Both are {self.data.words(up)}."], True)
        has_room = not page.is_slide or below < sheet.frame.y[0] / 3
        bottom = sheet.frame.y[0] - (below if has_room else 0)
        cell, outcomes = self.chosen(across, up, x, y), self.outcomes(across, up)
        problem, axes = self._at(across, up, cell), (self.axis(across, ACROSS), self.axis(up, UP))
        if cell not in outcomes:
            with suppress(TooLargeError):
                outcomes[cell] = outcome(problem)
        draw_map(sheet, *axes, outcomes, cell, bottom)
        scene.alt = f"A map of the construction's gap, over {axes[1].words} and {axes[0].words}."
        where = "; ".join(f"{a.words} {number(v)}" for a, v in zip(axes[::-1], cell[::-1]))
        clicks: dict[Hashable, dict[str, Any]] = {
            ("cell", a, b): {"x": a if a < math.inf else None, "y": b if b < math.inf else None}
            for a, b in product(axes[0].values, axes[1].values)
        }
        caption = _caption(problem, outcomes.get(cell))
        if has_room and (found := outcomes.get(cell)) and found.best and found.solution:
            plans = verdicts.named("best D¹", found.best, found.solution)
            for k, j in enumerate(reversed(problem.order)):
                grid, top = layout.place(k), bottom + k // layout.across * block
                draw_heading(sheet, problem, j, grid, top)
                draw_two(sheet, plans, j, grid, top + LINE, not page.is_slide)
        return replace(
            caption, lines=[f"{caption.lines[0]} ({where})", *caption.lines[1:]], clicks=clicks
        )


def _keep_apart(other: w.Dropdown, change: Any) -> None:
    """Choosing what the other axis has swaps the two."""
    if other.value == change.new:
        other.value = change.old


def _caption(problem: Problem, found: Outcome | None) -> Caption:
    if found is None:
        return Caption(["Too large", "This case has too many branches to count."], True)
    if found.best and found.solution:
        first, second = verdicts.against_the_optimum(
            problem, found.size, found.best.cost, found.solution
        )
        return Caption([first, second + verdicts.savings(found.best, found.solution)])
    if found.kind == "empty":
        return Caption(["D¹ is empty", "There is a feasible plan, but it is not in D¹."], True)
    return Caption([NO_PLAN, f"{verdicts.why_infeasible(problem)}."], True)


def _round_step(size: float) -> float:
    """The least of 1, 2, 5, 10, 20, …, or of 0.5, 0.2, …, that is no smaller than `size`."""
    if size <= 0:
        return 0
    power = 10.0 ** math.floor(math.log10(size))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= size * (1 - 1e-9))


def value_added(problem: Problem | None = None) -> Explorer:
    """The best plan of D¹ beside the true optimum, under any holding costs."""
    problem = problem or examples.paper_example()
    rates = [charge(f.holding_cost[0], 1) for f in problem.facilities]
    controls = {
        f"holding{j}": slider("holding", rate, 0, roomy(2 * max(*rates, 1)), owner=name)
        for j, (name, rate) in enumerate(zip(problem.names, rates), 1)
    }
    start = values_of(controls)  # until its slider moves, a cost may vary by period, or be a curve

    def problem_of(**values: float) -> Problem:
        facilities = [
            f if values[name] == start[name] else replace(f, holding_cost=values[name])
            for f, name in zip(problem.facilities, controls)
        ]
        return replace(problem, facilities=facilities)

    def draw(scene: Scene, **values: float) -> Caption:
        changed, rate_of = problem_of(**values), dict(zip(problem.names, values.values()))
        solution, tree = optimum(changed), Tree(changed)
        tests = []
        for name, rate in rate_of.items():
            if links := [link for link in problem.links if link.customer == name]:
                parts = sum(link.units * rate_of[link.supplier] for link in links)
                sign = "≥" if rate >= parts else "<"
                tests.append(f"{name}: {number(rate)} {sign} {number(parts)}")
        if not tree.sizes[-1]:
            raise ProblemError("D¹ is empty: it has no plan within the storage limits")
        plans = {"best of D¹": tree.plan(tree.best()), verdicts.name_of(solution): solution.plan}
        draw_plans(scene, plans, Look())
        lines = verdicts.against_the_optimum(changed, tree.sizes[-1], tree.cheapest, solution)
        if tests:
            lines.append(f"Is a unit as costly to hold as its parts? {'; '.join(tests)}.")
        return Caption(lines)

    groups = {name: [control] for name, control in zip(problem.names, controls.values())}
    box, reverse = columns(groups, colours(problem.names)), dict(zip(controls, rates[::-1]))
    advice, presets = "Point at a bar to see its numbers.", {"Reverse": reverse}
    return Explorer(draw, controls, [box], advice, presets=presets, problem=problem_of)
