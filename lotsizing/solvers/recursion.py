"""The recursion over cumulative production, after Florian, Lenstra and Rinnooy Kan.

F[i](q), the least cost of having made q by the end of period i, is the least of
F[i−1](q − x) + cost of making x, plus the cost of the inventory that q leaves. An optimum lies
on a grid of the data's greatest common divisor, so the work grows with the quantities.
"""

import numpy as np

from .._internal.errors import TooLargeError
from .._internal.progress import Progress, seconds_left
from ..costs import Cost, charge
from ..plan import Plan, evaluate
from ..problem import Problem
from .levels import Levels
from .needs import require

LIMIT = 100_000_000
POINTS_PER_REPORT = 20_000  # a report of progress takes about as long as a hundredth of these
POINTS_PER_SECOND = 10_000_000  # on a slow day. We look at the clock only between periods.


def recursion(problem: Problem) -> Plan:
    """An optimal plan for one facility, with any concave costs and backlog."""
    require("recursion", problem)
    grid = Levels(problem)
    if grid.work > LIMIT:
        raise TooLargeError(
            f"The recursion's grid is past the limit of {LIMIT:,} points. Use rounder "
            "quantities, or call solve(problem), which chooses a method that needs no grid"
        )
    if grid.work / problem.periods > POINTS_PER_SECOND * (seconds_left() + 0.5):
        raise TooLargeError("One period of the recursion's grid is too large for this time_limit")
    table = _LeastCosts(problem, grid)
    every = 1 + POINTS_PER_REPORT * problem.periods // (grid.work + 1)
    with Progress("Recursion") as progress:
        for i in range(problem.periods):
            if i % every == 0:
                progress.update(f"period {i + 1} of {problem.periods}")
            table.add_period(i)
    return evaluate(problem, [x * grid.step / problem.counted.scale for x in table.best_lots()])


class _LeastCosts:
    """F, an array for each period that starts at q = low[i]; and where making a lot won."""

    def __init__(self, problem: Problem, grid: Levels):
        self.facility, self.grid = problem.facilities[0], grid
        steps = np.arange(grid.low[-1] - grid.zero[0] + max(grid.capacity) + 1)
        self.quantities = steps * (grid.step / problem.counted.scale)
        self.F = [np.zeros(1)]
        self.produces: list[np.ndarray] = []

    def add_period(self, i: int) -> None:
        """Work out F at the end of period i (from 0)."""
        grid, most = self.grid, self.grid.capacity[i]
        low, high = grid.low[i + 1], grid.high[i + 1]
        # The last period's costs, laid out from q = low − most to high.
        before, start = np.empty(high - low + 1 + most), grid.low[i] - low + most
        before.fill(np.inf)
        before[start : start + len(self.F[i])] = self.F[i]
        idle, made = before[most:], self._after_a_lot(i, before)
        self.produces.append(made < idle)
        costs = np.minimum(idle, made)
        self._add_inventory_costs(i, costs, low - grid.zero[i + 1], high - grid.zero[i + 1])
        self.F.append(costs)

    def _after_a_lot(self, i: int, before: np.ndarray) -> np.ndarray:
        """For each q, the least before[q − x] + cost of making x, over all x above 0."""
        most, unit_cost = self.grid.capacity[i], self.facility.unit_cost[i]
        if callable(unit_cost) or not most:
            made = np.full(len(before) - most, np.inf)
            for x, cost in enumerate(self._price(unit_cost, 1, most), 1):
                np.minimum(made, before[most - x : -x] + cost, out=made)
        elif unit_cost:  # rate × x = rate × q − rate × (q − x), and the first term is fixed
            ramp = self._price(unit_cost, 0, len(before) - 1)
            made = _running_minimum((before - ramp)[:-1], most) + ramp[most:]
        else:
            made = _running_minimum(before[:-1], most)
        return made + self.facility.setup_cost[i]

    def _add_inventory_costs(self, i: int, costs: np.ndarray, first: int, last: int) -> None:
        """Charge for each inventory from first to last. The negative ones are owed."""
        if first < 0:
            owed = self._price(self.facility.backlog_cost[i], max(-last, 1), -first)
            costs[: len(owed)] += owed[::-1]
            costs, first = costs[len(owed) :], 0
        if last >= 0:
            costs += self._price(self.facility.holding_cost[i], first, last)

    def _price(self, cost: Cost, first: int, last: int) -> np.ndarray:
        """The charge for each number of grid steps from first to last."""
        quantities = self.quantities[first : last + 1]
        if callable(cost):
            return np.array([charge(cost, q) for q in quantities.tolist()])
        return cost * quantities

    def best_lots(self) -> list[int]:
        """Read the cheapest schedule back, from the last period to the first."""
        low, high, capacity = self.grid.low, self.grid.high, self.grid.capacity
        lots, q = [0] * len(capacity), low[-1]
        for i in reversed(range(len(lots))):
            if self.produces[i][q - low[i + 1]]:
                least, most = max(1, q - high[i]), min(capacity[i], q - low[i])
                earlier = self.F[i][q - most - low[i] : q - least - low[i] + 1][::-1]
                cost = earlier + self._price(self.facility.unit_cost[i], least, most)
                lots[i] = least + int(cost.argmin())
                q -= lots[i]
        return lots


def _running_minimum(values: np.ndarray, width: int) -> np.ndarray:
    """The least of each `width` neighbouring values. Each pass doubles the width covered."""
    covered = 1
    while 2 * covered < width:
        values = np.minimum(values[covered:], values[:-covered])
        covered *= 2
    rest = width - covered
    return np.minimum(values[rest:], values[:-rest]) if rest else values
