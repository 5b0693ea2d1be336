"""Sliders for a problem's capacities and demands, in a column for each facility."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w

from .._internal.display import subscript
from .._internal.errors import ProblemError, TooLargeError
from ..plots.style import colours, roomy
from ..problem import Problem
from .explorer import columns, slider, values_of

MOST_QUANTITIES = 30
REST = 0.1  # the seconds without a move after which a slider is at rest


def refuse_large(problem: Problem) -> None:
    if problem.demand.size > MOST_QUANTITIES:
        raise TooLargeError(
            f"An explorer suits up to {MOST_QUANTITIES} quantities; use what_if_lab(problem)"
        )


class DataSliders:
    """The `controls` by name, and their `box`. Once moved, a slider sets all the periods."""

    def __init__(self, problem: Problem, holding: bool):
        refuse_large(problem)
        self._problem = problem
        groups = {name: self._sliders(j, holding) for j, name in enumerate(problem.names)}
        self.controls = {key: each for group in groups.values() for key, each in group.items()}
        self._start = values_of(self.controls)
        listed = {name: list(group.values()) for name, group in groups.items()}
        self.box = columns(listed, colours(problem.names))

    def _sliders(self, j: int, holding: bool) -> dict[str, w.FloatSlider]:
        f, total = self._problem.facilities[j], math.ceil(self._problem.total_production[j])
        capacity = total if math.isinf(max(f.capacity)) else max(f.capacity)
        group = {f"capacity{j + 1}": slider("capacity", capacity, 0, max(total, 1), owner=f.name)}
        for i, r in enumerate(f.demand, 1):
            control = slider(f"R{subscript(i)}", r, 0, roomy(2 * max(*f.demand, 2)))
            control.tooltip = f"{f.name}: the market's demand in period {i}"
            group[f"demand{j + 1}_{i}"] = control
        if holding and not callable(rate := f.holding_cost[0]):
            most = roomy(max(2 * rate, 10))
            group[f"holding{j + 1}"] = slider("holding", rate, 0, most, owner=f.name)
        return group

    def look_ahead(self, cached: Callable[..., object]) -> None:
        """When a slider rests after one step, compute its next step in the background."""

        def work(values: dict[str, float], following: dict[str, float]) -> None:
            if values_of(self.controls) == values:  # otherwise a slider has moved since
                with suppress(ProblemError):
                    cached(**following)

        def on_move(name: str, change: Any) -> None:
            step = round(change.new - change.old, 6)
            if abs(step) == change.owner.step:
                values = values_of(self.controls)
                following = values | {name: values[name] + step}
                threading.Timer(REST, work, [values, following]).start()

        for name, control in self.controls.items():
            control.observe(partial(on_move, name), "value")

    def problem(self, **values: float) -> Problem:
        """The problem that these values of the sliders describe."""
        facilities = []
        for j, f in enumerate(self._problem.facilities, 1):
            demand = [values[f"demand{j}_{i}"] for i in range(1, self._problem.periods + 1)]
            changes: dict[str, Any] = {"demand": demand}
            for field, name in (("capacity", f"capacity{j}"), ("holding_cost", f"holding{j}")):
                if values.get(name) != self._start.get(name):
                    changes[field] = values[name]
            facilities.append(replace(f, **changes))
        return replace(self._problem, facilities=facilities)
