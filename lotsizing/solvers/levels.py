"""The levels of cumulative production that the recursion has to look at."""

import math
from bisect import bisect_right
from itertools import accumulate

from ..feasibility import as_late_as_possible
from ..problem import Problem
from .needs import NO_CURVES, NO_STORE

# A curve is called from Python for each value, and a rate is not. Measured in points of a rate:
POINTS_PER_CALL = 60  # one call of a holding or backlog curve
POINTS_PER_LOT = 200  # one size of lot under a unit-cost curve, besides a tenth of its row
FIXED_POINT = 2.0**64  # times a rate, this is a whole number with all its digits


class Levels:
    """After i periods, the levels from low[i], the latest plan's, to high[i] can be optimal.

    At the level zero[i] the inventory is zero. These and the capacities count in grid steps, each
    `step` of the steps of `problem.counted`. `work` is about how many points the recursion visits.
    """

    def __init__(self, problem: Problem):
        data, f = problem.counted, problem.facilities[0]
        binding = [c for c in data.capacity[0] if c < data.total[0]]
        room = [] if NO_STORE.is_met(problem) else data.room(0, data.demand[0])
        stocks = [data.stock[0], data.safety[0], data.closing[0]]
        stocks += [q for q in room if q < data.total[0]]
        self.step = step = math.gcd(*data.demand[0], *binding, *stocks) or 1
        self.zero = [y // step for y in accumulate(data.demand[0], initial=-data.stock[0])]
        latest = as_late_as_possible(data.due(0, data.demand[0]), data.capacity[0])
        self.low = [0, *(q // step for q in latest)]
        total, curved = self.low[-1], not NO_CURVES.is_met(problem)
        self.capacity = [min(c // step, total) for c in data.capacity[0]]
        self.high = [min(q, total) for q in accumulate(self.capacity, initial=0)]
        for i in reversed(range(len(room))):  # what is made stays made, so a later store limits too
            self.high[i + 1] = min(*self.high[i + 1 : i + 3], room[i] // step)
        setups_never_rise = f.setup_cost == tuple(sorted(f.setup_cost, reverse=True))
        if len(set(f.capacity)) == 1 and setups_never_rise and not (curved or f.backlog_periods):
            self._stay_near_the_latest_plan(problem)
        self.work = sum(self.high) - sum(self.low) + total - self.zero[0]
        if curved:
            row = self.work // problem.periods
            if any(map(callable, f.holding_cost + f.backlog_cost)):
                self.work *= POINTS_PER_CALL
            lots = sum(c for c, cost in zip(self.capacity, f.unit_cost) if callable(cost))
            self.work += lots * (row // 10 + POINTS_PER_LOT)

    def _stay_near_the_latest_plan(self, problem: Problem) -> None:
        """Lower `high`. Let t be the last period in which a unit costs more than one held from s.

        A plan that after its lot in s is a full lot ahead of low[t] can put that lot off, to the
        first period after t that is not full, at no extra cost. So some optimum is never there.
        """
        lot, low, high, furthest = self.capacity[-1], self.low, self.high, 0
        for s, t in enumerate(_last_costlier_periods(problem), 1):
            furthest = max(furthest, s, t)
            high[s] = min(high[s], low[furthest] + lot)


def _last_costlier_periods(problem: Problem) -> list[int]:
    """For each period, the last (from 1) where a unit held to the end costs more; 0 if none."""
    f = problem.facilities[0]
    # As integers, so that one prohibitive rate cannot round the others away.
    unit, holding = (
        [int(rate * FIXED_POINT) for rate in row if not callable(rate)]
        for row in (f.unit_cost, f.holding_cost)
    )
    costs = [c - held for c, held in zip(unit, accumulate(holding, initial=0))]
    highest_in_the_last = list(accumulate(reversed(costs), max))
    return [len(costs) - bisect_right(highest_in_the_last, cost) for cost in costs]
