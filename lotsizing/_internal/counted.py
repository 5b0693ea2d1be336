"""A problem's quantities as whole numbers, for the solvers and the fast listing."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, chain
from typing import Any

from .exact import Exact, exact


class Counted:
    """A problem's quantities, counted in steps of 1/`scale`; `Problem.counted` builds it.

    `demand[j]` and `capacity[j]` are tuples by period, `stock[j]` and `total[j]` (all that
    facility j must make) are numbers, and `inputs[h]` lists h's (supplier, units) pairs.
    Capacity is 0 during the lead time, and an unlimited one is larger than the total.
    `storage[j]` is like that too, and `safety[j]` and `closing[j]` are the least stocks allowed.
    """

    def __init__(
        self,
        facilities: Sequence[Any],
        capacity: Sequence[Sequence[float]],
        links: Iterable[tuple[int, int, float]],
        order: Sequence[int],
    ):
        """`links` are (supplier's row, customer's row, units); `order` has suppliers first."""
        demand, storage = [f.demand for f in facilities], [f.storage for f in facilities]
        stock, safety = [f.initial_stock for f in facilities], [f.safety_stock for f in facilities]
        closing = [max(f.safety_stock, f.final_stock) for f in facilities]
        self.lead_time = [f.lead_time for f in facilities]
        self._backlog_periods = [f.backlog_periods for f in facilities]
        self.inputs: list[list[tuple[int, Exact]]] = [[] for _ in facilities]
        for j, h, a in links:
            if a:
                self.inputs[h].append((j, exact(a)))
        # A supplier needs finer steps than its customer when a link's units are fractional.
        finer = [1] * len(order)
        for h in reversed(order):
            for j, units in self.inputs[h]:
                finer[j] = math.lcm(finer[j], finer[h] * units.denominator)
        quantities = chain(*demand, *capacity, *storage, stock, safety, closing)
        self.scale = _denominator(quantities) * math.lcm(*finer)
        self.demand = tuple(_scaled(row, self.scale) for row in demand)
        self.stock, self.safety, self.closing = (
            _scaled(row, self.scale) for row in (stock, safety, closing)
        )
        self.total = [
            sum(row) + end - start for row, start, end in zip(self.demand, self.stock, self.closing)
        ]
        for h in reversed(order):
            self.total[h] = max(0, self.total[h])
            for j, units in self.inputs[h]:
                self.total[j] += int(units * self.total[h])
        self.capacity = [
            _scaled(row, self.scale, total + self.scale) for row, total in zip(capacity, self.total)
        ]
        self.storage = [
            _scaled(row, self.scale, total + stock + self.scale)
            for row, total, stock in zip(storage, self.total, self.stock)
        ]

    def in_units(self, steps: tuple[int, ...]) -> tuple[Exact, ...]:
        return steps if self.scale == 1 else tuple(Fraction(x, self.scale) for x in steps)

    def due(self, j: int, demand: Sequence[int]) -> list[int]:
        """The least cumulative production allowed at the end of each period.

        The backlog limit says that all demand up to α periods ago has been met; by the last
        period, all of it has. The safety stock and the final stock come on top.
        """
        cumulative = [*[0] * min(self._backlog_periods[j], len(demand)), *accumulate(demand)]
        spare, last = self.stock[j] - self.safety[j], cumulative[-1] + self.closing[j]
        due = [y - spare if y > spare else 0 for y in cumulative[: len(demand) - 1]]
        return [*due, max(0, last - self.stock[j])]

    def room(self, j: int, demand: Sequence[int]) -> list[int]:
        """The most cumulative production that the store allows at the end of each period."""
        return [y + most - self.stock[j] for y, most in zip(accumulate(demand), self.storage[j])]

    def order_inputs(
        self, demand: tuple[tuple[int, ...], ...], h: int, schedule: Sequence[int]
    ) -> tuple[tuple[int, ...], ...]:
        """The demand table, after facility h's schedule has become its suppliers' demand."""
        started = (*schedule[self.lead_time[h] :], *[0] * min(self.lead_time[h], len(schedule)))
        rows = list(demand)
        for j, units in self.inputs[h]:
            times, over = units.numerator, units.denominator
            rows[j] = tuple([y + x * times // over for y, x in zip(rows[j], started)])
        return tuple(rows)


def _denominator(values: Iterable[float]) -> int:
    """The least number that makes all the finite values whole."""
    return math.lcm(*(exact(v).denominator for v in set(values) if math.isfinite(v)))


def _scaled(values: Iterable[float], scale: int, unlimited: int = 0) -> tuple[int, ...]:
    """The values counted in steps of 1/scale, with `unlimited` standing in for infinity."""
    values = list(values)
    steps = {v: int(exact(v) * scale) if math.isfinite(v) else unlimited for v in set(values)}
    return tuple(steps[v] for v in values)
