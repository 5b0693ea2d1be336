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
from .preconditions import early_never_pays, linear_costs, one_facility, require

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
        curved = linear_costs(problem)  # it names a curve, if there is one
        steady = len(set(f.capacity)) == 1 and f.setup_cost == tuple(sorted(f.setup_cost)[::-1])
        if steady and not (curved or f.backlog_periods or early_never_pays(problem)):
            # A plan that is a full lot ahead of the latest could put off a lot at no extra cost.
            lot = self.capacity[-1]
            self.high = [min(q, least + lot) for q, least in zip(self.high, self.low)]
        self.work = sum(self.high) - sum(self.low) + self.low[-1] + data.stock[0] // step
        if curved:
            points = self.work // problem.periods
            self.work *= 60 if any(map(callable, f.holding_cost + f.backlog_cost)) else 1
            lots = sum(c for c, cost in zip(self.capacity, f.unit_cost) if callable(cost))
            self.work += lots * (points // 10 + 200)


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

    quantities = np.arange(low[-1] - zero[0] + 1) * size

    def price(cost: Cost, first: int, last: int) -> np.ndarray:
        """The charge for each number of grid steps from first to last."""
        if callable(cost):
            return np.array([charge(cost, q) for q in quantities[first : last + 1].tolist()])
        return cost * quantities[first : last + 1]

    F = [np.zeros(1)]
    with Progress("Recursion") as progress:
        for i, most in enumerate(capacity):
            progress.update(f"period {i + 1} of {problem.periods}")
            # The last period's costs, laid out from q = low[i + 1] − most to high[i + 1].
            count, start = high[i + 1] - low[i + 1] + 1, low[i] - low[i + 1] + most
            before = np.full(count + most, np.inf)
            before[start : start + len(F[i])] = F[i]
            unit_cost = facility.unit_cost[i]
            if callable(unit_cost):
                made = np.full(count, np.inf)
                for x, cost in enumerate(price(unit_cost, 1, most), 1):
                    np.minimum(made, before[most - x : -x] + cost, out=made)
            else:
                made = _cheapest_lots(before, most, unit_cost * size)
            after = np.minimum(before[most:], made + facility.setup_cost[i])
            first, last = low[i + 1] - zero[i + 1], high[i + 1] - zero[i + 1]  # inventories
            owing = min(max(0, -first), count)
            if owing < count:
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


def _cheapest_lots(values: np.ndarray, most: int, rate: float) -> np.ndarray:
    """For each q, the least values[q − x] + rate × x over 0 ≤ x ≤ most, by doubling x's range."""
    covered = 1
    while covered <= most:
        shift = min(covered, most + 1 - covered)
        earlier = values[:-shift]
        values = np.minimum(values[shift:], earlier + rate * shift if rate else earlier)
        covered += shift
    return values
