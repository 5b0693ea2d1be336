"""The recursion over cumulative production, after Florian, Lenstra and Rinnooy Kan.

F[i](q), the least cost of having made q by the end of period i, is the least of
F[i−1](q − x) + cost of making x, plus the cost of the inventory that q leaves. An optimum lies
on the grid of the data's greatest common divisor, so the work grows with the quantities.
"""

import math
from itertools import accumulate

import numpy as np

from ..costs import Cost, charge
from ..errors import TooLargeError
from ..feasibility import latest_lots
from ..model import Problem
from ..plan import Plan, evaluate
from ..progress import Progress
from .preconditions import one_facility, require

LIMIT = 100_000_000


class Grid:
    """F[i] is needed for q from low[i] to high[i]: between the latest plan and the earliest.

    These and the capacities count in grid steps, each `step` of the steps of `problem.counted`.
    `work` is about how many points the recursion visits; a curve counts for more than a rate.
    """

    def __init__(self, problem: Problem):
        data, f = problem.counted, problem.facilities[0]
        binding = (c for c in data.capacity[0] if c < data.total[0])
        self.step = step = math.gcd(*data.demand[0], *binding, data.stock[0]) or 1
        self.low = [q // step for q in accumulate(latest_lots(problem)[0], initial=0)]
        self.capacity = [min(c // step, self.low[-1]) for c in data.capacity[0]]
        self.high = [min(q, self.low[-1]) for q in accumulate(self.capacity, initial=0)]
        self.work = 0
        for i, capacity in enumerate(self.capacity):
            points = self.high[i + 1] - self.low[i] + 1
            curved = callable(f.holding_cost[i]) or callable(f.backlog_cost[i])
            self.work += points * (60 if curved else 1)
            self.work += capacity * (points // 10 + 200) if callable(f.unit_cost[i]) else 0


def recursion(problem: Problem) -> Plan:
    """An optimal plan for one facility, with any concave costs and backlog."""
    require(problem, "recursion", one_facility)
    grid = Grid(problem)
    if grid.work > LIMIT:
        raise TooLargeError(
            f"The recursion's grid is past the limit of {LIMIT:,} points. Use rounder "
            "quantities, or call solve(problem), which chooses a method that needs no grid"
        )
    facility, data, step = problem.facilities[0], problem.counted, grid.step
    capacity, low, high, size = grid.capacity, grid.low, grid.high, step / data.scale
    zero = [y // step for y in accumulate(data.demand[0], initial=-data.stock[0])]

    def price(cost: Cost, first: int, last: int) -> np.ndarray:
        """The charge for each number of grid steps from first to last."""
        if callable(cost):
            return np.array([charge(cost, k * size) for k in range(first, last + 1)])
        return np.arange(first, last + 1) * (cost * size)

    F = [np.zeros(1)]
    with Progress("Recursion") as progress:
        for i in range(problem.periods):
            progress.update(f"period {i + 1} of {problem.periods}")
            before = np.full(high[i + 1] - low[i] + 1, np.inf)
            before[: len(F[i])] = F[i]
            if callable(facility.unit_cost[i]):
                made = before.copy()
                for x, cost in enumerate(price(facility.unit_cost[i], 1, capacity[i]), 1):
                    np.minimum(made[x:], before[:-x] + cost, out=made[x:])
            else:
                slope = price(facility.unit_cost[i], 0, len(before) - 1)
                made = _window_minimum(before - slope, capacity[i] + 1) + slope
            after = np.minimum(before, made + facility.setup_cost[i])[low[i + 1] - low[i] :]
            first, last = low[i + 1] - zero[i + 1], high[i + 1] - zero[i + 1]  # inventories
            owing = min(max(0, -first), len(after))
            after[owing:] += price(facility.holding_cost[i], first + owing, last)
            if owing:
                after[:owing] += price(facility.backlog_cost[i], 1 - first - owing, -first)[::-1]
            F.append(after)

    lots, q = [0.0] * problem.periods, low[-1]
    for i in reversed(range(problem.periods)):  # retrace the choices
        least, most = max(0, q - high[i]), min(capacity[i], q - low[i])
        cost = F[i][q - most - low[i] : q - least - low[i] + 1][::-1]
        cost = cost + price(facility.unit_cost[i], least, most)
        cost[0 if least else 1 :] += facility.setup_cost[i]
        x = least + int(cost.argmin())
        lots[i], q = x * step / data.scale, q - x
    return evaluate(problem, lots)


def _window_minimum(values: np.ndarray, width: int) -> np.ndarray:
    """The least of each value and the width − 1 before it, by doubling the window in place."""
    covered = 1
    while covered < min(width, len(values)):
        shift = min(covered, width - covered)
        values[shift:] = np.minimum(values[shift:], values[:-shift])
        covered += shift
    return values
