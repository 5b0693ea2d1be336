"""One axis of the map: round values for one number of the data table."""

import math
from typing import Any

from ..costs import charge
from ..plots.gap_map import Axis
from .data import FIELDS, Data, Values


def round_step(size: float) -> float:
    """The least of 1, 2, 5, 10, 20, …, or of 0.5, 0.2, …, that is no smaller than `size`."""
    if size <= 0:
        return 0
    power = 10.0 ** math.floor(math.log10(size))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= size * (1 - 1e-9))


class Ruler:
    """`count` values for the number with this `name`. A step of `zoom` about doubles their range.

    Data that vary by period move together, and the ruler shows the lowest of them.
    """

    def __init__(self, data: Data, name: str, count: int, zoom: int):
        self.data, self.name, self.count = data, name, count
        self.kind, self.j, self.period = data.named[name]
        self.start = min(self.row(data.start))
        self.step = self._usual_step()
        for _ in range(abs(zoom)):
            self.step = round_step(self.step * (1.5 if zoom > 0 else 0.35))

    def row(self, values: Values) -> list[float]:
        """The data that it moves."""
        row = getattr(self.data.problem(values).facilities[self.j], FIELDS[self.kind])
        return list(row) if self.period is None else [row[self.period]]

    def overlaps(self, other: "Ruler") -> bool:
        is_apart = None not in (self.period, other.period) and self.period != other.period
        return (self.kind, self.j) == (other.kind, other.j) and not is_apart

    def changes(self, values: Values, to: float) -> dict[str, Any]:
        """Those that move the data to this value."""
        row = self.row(values)
        if len(set(row)) == 1 or to == math.inf:
            return self.data.completed({self.name: to})
        moved = [round(each - min(row) + to, 9) for each in row]
        if self.kind != "capacity":
            return {self.name: tuple(moved)}
        each = {self.data.name(self.kind, self.j, i): value for i, value in enumerate(moved)}
        return self.data.completed(each)

    def first(self, values: Values) -> int:
        """The axis starts at so many steps. It stays still while it has the present value."""
        now = min(self.row(values))
        has_unlimited = math.inf in (now, self.start)
        firsts = [values["firsts"].get(self.name), self._first_for(self.start)]
        for first in (each for each in firsts if each is not None):
            if now == math.inf or 0 <= round(now / self.step) - first < self.count - has_unlimited:
                return first
        return self._first_for(now)

    def axis(self, values: Values) -> Axis:
        """The given value and the present one replace the round values nearest to them."""
        row, first = self.row(values), self.first(values)
        ticks = [round((first + k) * self.step, 9) for k in range(self.count)]
        for value in (self.start, min(row)):
            k = self.count - 1 if value == math.inf else round(value / self.step) - first
            if 0 <= k < self.count:
                ticks[k] = value
        shape = ", in its lowest period (the others move with it)" if len(set(row)) > 1 else ""
        return Axis(self.data.words(self.name) + shape, tuple(ticks), self.start, min(row))

    def _first_for(self, value: float) -> int:
        """More capacity and lower costs make the construction exact, so they get more room."""
        if value == math.inf:  # it comes last, after capacities that can bind
            total = self.data.given.total_production[self.j]
            return max(1, math.ceil(total / self.step) - self.count + 1)
        before = self.count // 3 * (1 if self.kind in ("capacity", "demand") else 2)
        steps = round(value / self.step)
        return max(steps - before, min(steps, 1 if self.kind == "holding" else 0))

    def _usual_step(self) -> float:
        given = self.data.given
        rates = [charge(facility.holding_cost[0], 1) for facility in given.facilities]
        total = given.total_production.item(self.j)
        if self.kind == "holding":  # 17 columns pass the cost of the parts, where value is added
            parts = sum(rates[s] * float(units) for s, units in given.counted.inputs[self.j])
            return round_step(max(parts + 2 * round_step(parts / 15), 1.8 * self.start) / 17 or 1)
        if self.kind == "setup":  # without one, the scale is the cost of holding all for a period
            return round_step((self.start or rates[self.j] * total) / 10 or 1)
        size = total / self.count if self.start == math.inf else self.start / 20
        return max(self.data.step(self.name), round_step(size))
