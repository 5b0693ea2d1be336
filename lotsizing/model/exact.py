"""Quantities as fractions or as integers, so that "is the inventory zero?" has an exact answer."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, chain
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from .problem import Problem

Exact: TypeAlias = int | Fraction
FLOAT_ERROR = 4e-15  # of a value: what a few operations on floats can lose


def exact(value: float) -> Exact:
    """The fraction that a float stands for: a short decimal or a simple ratio, if one is at hand.

    >>> exact(3 * 0.1), exact(1 / 3)
    (Fraction(3, 10), Fraction(1, 3))
    """
    value = float(value)
    if value.is_integer():
        return int(value)
    short_decimal = f"{value:.12g}"
    if math.isclose(float(short_decimal), value, rel_tol=FLOAT_ERROR):
        return Fraction(short_decimal)
    ratio = Fraction(value).limit_denominator(1000)
    return ratio if math.isclose(ratio, value, rel_tol=FLOAT_ERROR) else Fraction(repr(value))


def denominator(values: Iterable[float]) -> int:
    """The least number that makes all the finite values whole."""
    return math.lcm(*(exact(v).denominator for v in set(values) if math.isfinite(v)))


def scaled(values: Iterable[float], scale: int, unlimited: int = 0) -> tuple[int, ...]:
    """The values counted in steps of 1/scale, with `unlimited` standing in for infinity."""
    values = list(values)
    steps = {v: int(exact(v) * scale) if math.isfinite(v) else unlimited for v in set(values)}
    return tuple(steps[v] for v in values)


class Counted:
    """A problem's quantities, counted in steps of 1/`scale`; `Problem.counted` builds it.

    `demand[j]` and `capacity[j]` are tuples by period, `stock[j]` and `total[j]` (all that
    facility j must make) are numbers, and `inputs[h]` lists h's (supplier, units) pairs.
    Capacity is 0 during the lead time, and an unlimited one is larger than the total.
    `storage[j]` is like that too, and `safety[j]` and `closing[j]` are the least stocks allowed.
    """

    def __init__(self, problem: "Problem"):
        facilities, capacity, order = problem.facilities, problem.capacity.tolist(), problem.order
        demand, storage = [f.demand for f in facilities], [f.storage for f in facilities]
        stock, safety = [f.initial_stock for f in facilities], [f.safety_stock for f in facilities]
        closing = [max(f.safety_stock, f.final_stock) for f in facilities]
        self.lead_time = [f.lead_time for f in facilities]
        self._backlog_periods = [f.backlog_periods for f in facilities]
        self.inputs: list[list[tuple[int, Exact]]] = [[] for _ in facilities]
        for link in problem.links:
            if link.units:
                j, h = problem.index(link.supplier), problem.index(link.customer)
                self.inputs[h].append((j, exact(link.units)))
        # A supplier needs finer steps than its customer when a link's units are fractional.
        finer = [1] * len(order)
        for h in reversed(order):
            for j, units in self.inputs[h]:
                finer[j] = math.lcm(finer[j], finer[h] * units.denominator)
        quantities = chain(*demand, *capacity, *storage, stock, safety, closing)
        self.scale = denominator(quantities) * math.lcm(*finer)
        self.demand = tuple(scaled(row, self.scale) for row in demand)
        self.stock, self.safety, self.closing = (
            scaled(row, self.scale) for row in (stock, safety, closing)
        )
        self.total = [
            sum(row) + end - start for row, start, end in zip(self.demand, self.stock, self.closing)
        ]
        for h in reversed(order):
            self.total[h] = max(0, self.total[h])
            for j, units in self.inputs[h]:
                self.total[j] += int(units * self.total[h])
        self.capacity = [
            scaled(row, self.scale, total + self.scale) for row, total in zip(capacity, self.total)
        ]
        self.storage = [
            scaled(row, self.scale, total + stock + self.scale)
            for row, total, stock in zip(storage, self.total, self.stock)
        ]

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
