"""A problem's data as an explorer's values, which the reader changes in a small table.

The names are `capacity2` (all periods), `capacity2_3` (period 3), `demand2_3`, `setup2`, `unit2`,
`power2`, `holding2`, `backlog2` and `limit2` (α), for facility 2. An explorer of one facility
leaves its number out: `capacity`, `capacity_3`, `demand3`, `holding`.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from .._internal.display import number
from .._internal.errors import TooLargeError
from ..costs import Power
from ..facilities import FACILITY_FIELDS, Facility
from ..plots.data_table import Block, Number, Row
from ..plots.marks import Grip
from ..plots.style import inches
from ..problem import Problem, summary

MOST_PERIODS, MOST_FACILITIES = 30, 12
LARGEST = 1e9  # that can be typed
UNSET = ""  # for all periods: as the problem has it. For one period: as for all periods
COSTS = {"setup": "set-up", "unit": "unit", "power": "exponent", "holding": "holding"}
COSTS |= {"backlog": "backlog"}
WORDS = {
    "capacity": "capacity",
    "demand": "demand",
    "setup": "set-up cost",
    "unit": "unit cost",
    "power": "exponent of the unit cost",
    "holding": "holding cost",
    "backlog": "backlog cost",
    "limit": "backlog limit α, in periods",
}
FIELDS = {kind: f"{kind}_cost" for kind in COSTS} | {"power": "unit_cost"}  # of a Facility
FIELDS |= {"capacity": "capacity", "demand": "demand", "limit": "backlog_periods"}
FIXED = ("lead_time", "initial_stock", "safety_stock", "final_stock", "storage")

Values = Mapping[str, Any]


class Datum(NamedTuple):
    """What a value stands for: this `kind` of data in row j, in one period (from 0) or in all."""

    kind: str
    j: int
    period: int | None = None


def _fixed_data(facility: Facility) -> str:
    told = {FACILITY_FIELDS[key].words: summary(getattr(facility, key)) for key in FIXED}
    return ", ".join(f"{words} {value}" for words, value in told.items() if value not in ("0", "∞"))


class Data:
    """`start` has the values of the `given` problem. An unlimited capacity is None.

    A cost may also be a tuple, with a number for each period.
    """

    def __init__(self, given: Problem, numbered: bool = True, with_backlog: bool = False):
        if given.periods > MOST_PERIODS or len(given.names) > MOST_FACILITIES:
            raise TooLargeError(
                f"An explorer suits up to {MOST_FACILITIES} facilities and {MOST_PERIODS} periods; "
                "use what_if_lab(problem)"
            )
        self.given, self._numbered, self._with_backlog = given, numbered, with_backlog
        rows, periods = range(len(given.names)), range(given.periods)
        data = [Datum(kind, j, i) for j in rows for kind in ("capacity", "demand") for i in periods]
        data += [Datum(kind, j) for j in rows for kind in ("capacity", *COSTS, "limit")]
        self.named = {self.name(*datum): datum for datum in data}
        self.start = {name: self._given(datum) for name, datum in self.named.items()}
        self._steps = {name: self._step(name) for name in self.named}
        self._words = {name: self._in_words(datum) for name, datum in self.named.items()}
        self._notes = list(map(_fixed_data, given.facilities))
        self._changed = lru_cache(maxsize=8)(self._problem_with)

    def name(self, kind: str, j: int, period: int | None = None) -> str:
        stem = f"{kind}{j + 1}" if self._numbered else kind
        if period is None:
            return stem
        return f"{stem}{period + 1}" if stem == "demand" else f"{stem}_{period + 1}"

    def completed(self, changes: Values) -> dict[str, Any]:
        """These changes, and what follows: a capacity for all periods overrules each period's."""
        cleared: dict[str, Any] = {}
        for j in range(len(self.given.names)):
            if self.name("capacity", j) in changes:
                cleared |= {self.name("capacity", j, i): UNSET for i in range(self.given.periods)}
        return cleared | {k: None if v == math.inf else v for k, v in changes.items()}

    def problem(self, values: Values) -> Problem:
        """The problem that these values describe."""
        changes = tuple((k, values[k]) for k, start in self.start.items() if values[k] != start)
        return self._changed(changes) if changes else self.given

    def current(self, name: str, values: Values) -> float | None:
        """The number that a value now stands for. None if that is a curve, or varies by period."""
        kind, j, period = self.named[name]
        if kind == "capacity":
            if period is not None:
                return self._capacity(j, period, values)
            first, *rest = self._capacities(j, values)
            return first if all(each == first for each in rest) else None
        return None if values[name] == UNSET or isinstance(values[name], tuple) else values[name]

    def words(self, name: str) -> str:
        return self._words[name]

    def _in_words(self, datum: Datum) -> str:
        kind, j, period = datum
        when = "" if period is None else f" in period {self.given.labels[period]}"
        return f"{self.given.names[j]}: {WORDS[kind]}{when}"

    def step(self, name: str) -> float:
        return self._steps[name]

    def grip(self, name: str, values: Values, high: float = LARGEST) -> Grip:
        """Dragging a mark that stands for this value, no higher than the picture's axis."""
        kind, j, _ = self.named[name]
        value, low = self.current(name, values), 0.0
        if kind == "capacity" and value in (None, math.inf):  # a drag has to start somewhere
            limited = [each for each in self._capacities(j, values) if each < math.inf]
            value = max(limited, default=math.ceil(self.given.total_production[j]))
        if kind == "power":
            low, high = 0.1, 1
        elif kind == "limit":
            high = self.given.periods - 1
        value, words = value or 0, self.words(name)
        limits = min(low, value), max(high, value), self.step(name)
        return Grip(
            name,
            words,
            value,
            *limits,
            is_whole=kind == "limit",
            may_be_unlimited=kind == "capacity",
            why="An exponent above 1 would not give a concave cost." if kind == "power" else "",
        )

    def grips(self, values: Values) -> dict[Hashable, Sequence[Grip]]:
        """Those of the table's numbers."""
        return {("number", name): [self.grip(name, values)] for name in self.named}

    def shows_costs(self, values: Values) -> bool:
        """They are folded away until the reader asks for them, or a story changes one."""
        if values["costs"] is not None:
            return bool(values["costs"])
        costs = (name for name, datum in self.named.items() if datum.kind in COSTS)
        return any(values[name] != self.start[name] for name in costs)

    def block(self, j: int, values: Values) -> Block:
        """Facility j's part of the table."""
        f, periods = self.given.facilities[j], range(self.given.periods)

        def cell(kind: str, period: int | None = None) -> Number:
            return self._number(self.name(kind, j, period), values)

        capacities = [cell("capacity", i) if i >= f.lead_time else None for i in periods]
        rows = [
            Row("capacity", capacities, cell("capacity")),
            Row("market" if self.given.links else "demand", [cell("demand", i) for i in periods]),
        ]
        may_owe = (self._with_backlog or f.backlog_periods) and not f.safety_stock
        limits = [("backlog limit α", cell("limit"))] if may_owe else []
        costs = []
        if self.shows_costs(values):
            power = self.start[self.name("power", j)]
            has_power = power != UNSET and (power != 1 or not self._numbered)
            hidden = {"power": not has_power, "backlog": not may_owe}
            costs = [(text, cell(kind)) for kind, text in COSTS.items() if not hidden.get(kind)]
        return Block(
            f.name,
            max(self.given.names, key=inches),
            self.given.labels,
            rows,
            limits,
            costs,
            self._notes[j],
        )

    def _number(self, name: str, values: Values) -> Number:
        now, before = self.current(name, values), self.current(name, self.start)
        kind, j, period = self.named[name]
        words = self.words(name) + (
            " in all periods" if (kind, period) == ("capacity", None) else ""
        )
        if now is None and kind != "capacity":
            given = summary(getattr(self.problem(values).facilities[j], FIELDS[kind]))
            words += f" is {given}. A number replaces that"
        elif now is not None and before is not None and now != before:
            words += f" (at the start, {number(before)})"
        return Number(name, now, now != before and now is not None, words)

    def _given(self, datum: Datum) -> Any:
        kind, j, period = datum
        f = self.given.facilities[j]
        if period is not None:
            return f.demand[period] if kind == "demand" else UNSET
        if kind == "limit":
            return f.backlog_periods
        first, *rest = getattr(f, FIELDS[kind])
        if any(each != first for each in rest):
            return UNSET
        if isinstance(first, Power) and kind in ("unit", "power"):
            return first.coefficient if kind == "unit" else first.exponent
        if callable(first):
            return UNSET
        return 1 if kind == "power" else None if first == math.inf else first

    def _step(self, name: str) -> float:
        """A round step, which suits the size of the numbers."""
        kind, j, _ = self.named[name]
        if kind in ("power", "limit"):
            return 0.1 if kind == "power" else 1
        if kind in COSTS:
            size = self.start[name] or 1
            if 0.5 <= size <= 5 and kind in ("holding", "backlog"):
                return 0.5
        else:
            size = self.given.total_production[j] / self.given.periods or 1
        power = math.floor(math.log10(size))
        return 10.0 ** (power if power <= 0 else power - 1)

    def _capacities(self, j: int, values: Values) -> list[float]:
        return [self._capacity(j, i, values) for i in range(self.given.periods)]

    def _capacity(self, j: int, i: int, values: Values) -> float:
        for name in (self.name("capacity", j, i), self.name("capacity", j)):
            if values[name] != UNSET:
                return math.inf if values[name] is None else values[name]
        return self.given.facilities[j].capacity[i]

    def _problem_with(self, changes: tuple[tuple[str, Any], ...]) -> Problem:
        values, facilities = self.start | dict(changes), list(self.given.facilities)
        for kind, j in {self.named[name][:2] for name, _ in changes}:
            fields: dict[str, Any]
            if kind == "capacity":
                fields = {kind: self._capacities(j, values)}
            elif kind == "demand":
                fields = {kind: [values[self.name(kind, j, i)] for i in range(self.given.periods)]}
            elif kind in ("unit", "power"):
                rate, power = (values[self.name(each, j)] for each in ("unit", "power"))
                fields = {"unit_cost": rate if power in (1, UNSET) else Power(rate, power)}
            else:
                fields = {FIELDS[kind]: values[self.name(kind, j)]}
            facilities[j] = replace(facilities[j], **fields)
        return replace(self.given, facilities=facilities)
