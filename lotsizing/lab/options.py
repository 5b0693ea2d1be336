"""The controls that belong to the views: what to draw, what to compare with, what to sweep."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import ipywidgets as w

from .._internal.fields import Shape
from ..facilities import fields_of
from ..plots.network import MOST_FACILITIES as MOST_IN_A_NETWORK
from ..plots.plans import MOST_FACILITIES
from ..problem import Problem, named
from ..widgets.screen import button, refill, row
from .controls import Listener, choice, offer, reveal
from .scenario import Choices, Scenario, Swept
from .sweep import usual_range

FEW = 4  # facilities fit on a small screen, under the grid


class Picker(Listener):
    """The facilities to draw: a list to add one from, and a button to take each away."""

    def __init__(self, update: Callable[[], None]):
        super().__init__()
        self._update = update
        self.picked: list[str] = []  # by the user. If none of them exists, the lab picks.
        self.drawn: tuple[str, ...] = ()
        self.add, self.buttons = choice("draw"), row()
        self.box = row(self.add, self.buttons).add_class("lotsizing-picker")
        self.on(self.add, lambda name: self._pick([*self.drawn[1 - MOST_FACILITIES :], name]))

    def _pick(self, names: Sequence[str]) -> None:
        self.picked = list(names)
        self._update()

    def show(self, problem: Problem) -> None:
        picked = [name for name in self.picked if name in problem.names]
        drawn = tuple(picked if picked and len(problem.names) > FEW else _usual(problem))
        if drawn != self.drawn:
            self.drawn = drawn
            refill(self.buttons, [self._button(name) for name in drawn])
        with self.quietly():
            others = {name: name for name in problem.names if name not in drawn}
            offer(self.add, {"add a facility…": ""} | others)
            self.add.value = ""

    def _button(self, name: str) -> w.Button:
        made = button(f"{name} ✕", partial(self._pick, [n for n in self.drawn if n != name]))
        made.tooltip, made.disabled = f"Do not draw {name}", len(self.drawn) == 1
        return made


def _usual(problem: Problem) -> Sequence[str]:
    """All of a small network. Of a large one, those that sell most, or else the last ones."""
    if len(problem.names) <= 2 * FEW:
        return problem.names
    rows = sorted(problem.order, key=lambda j: problem.demand[j].sum())
    return [problem.names[j] for j in sorted(rows[-FEW:])]


class Options(Listener):
    """A change of any control in its `box` calls `update`."""

    def __init__(self, update: Callable[[], None]):
        super().__init__()
        self.picker = Picker(update)
        self.item, self.against = choice("item"), choice("compare with")
        self.owner, self.field, self.period = choice("sweep"), choice("quantity"), choice("in")
        self.low, self.high = (
            w.FloatText(description=text, layout={"width": "130px"}) for text in ("from", "to")
        )
        self.by_period = choice("raise each", [("in every period", False), ("in one period", True)])
        self._rows = {
            "MRP record": row(self.item),
            "Compare": row(self.against),
            "Sweep": row(self.owner, self.field, self.period, self.low, self.high),
            "Capacity": row(self.by_period),
        }
        self.box = row(*self._rows.values(), self.picker.box)
        self._centred_on: tuple[object, ...] = ()
        self.controls = [control for line in self._rows.values() for control in line.children]
        for control in self.controls:
            self.on(control, lambda _: update())

    @property
    def swept(self) -> Swept:
        period = self.period.value or None
        return Swept(self.owner.value, self.field.value, period, self.low.value, self.high.value)

    @property
    def choices(self) -> Choices:
        against = self._others[self.against.value]
        return Choices(
            self.picker.drawn, self.item.value, against, self.swept, self.by_period.value
        )

    def show(self, problem: Problem, others: Mapping[str, Scenario]) -> None:
        """Offer this problem's choices. The range is centred again on a new swept number."""
        self._others = others
        self.picker.show(problem)
        with self.quietly():
            offer(self.against, {name: name for name in others})
            last = problem.names[problem.order[-1]]
            offer(self.item, {name: name for name in problem.names}, last)
            resources = [resource.name for resource in problem.resources]
            limited = (f.name for f in problem.facilities if min(f.capacity) < math.inf)
            owners = {name: name for name in [*problem.names, *resources]}
            offer(self.owner, owners, next(limited, resources[0] if resources else None))
            fields = fields_of(named(problem, self.owner.value)).items()
            numbers = {f.words: key for key, f in fields if f.shape is not Shape.BY_FACILITY}
            offer(self.field, numbers, "capacity")
            periods = {f"period {label}": i for i, label in enumerate(problem.labels, 1)}
            offer(self.period, {"all periods": 0} | periods)
            usual = usual_range(problem, self.swept)
            if (target := (self.swept.target, usual)) != self._centred_on:
                self._centred_on = target
                self.low.value, self.high.value = usual

    def show_for(self, view: str, problem: Problem) -> None:
        """Show only the controls that matter to this view."""
        for name, line in self._rows.items():
            reveal(line, name == view)
        draws_some = view in ("Plan", "Load", "Costs", "Best of D¹", "Compare")
        draws_some |= view == "Network" and len(problem.names) > MOST_IN_A_NETWORK
        reveal(self.picker.box, draws_some and len(problem.names) > FEW)
