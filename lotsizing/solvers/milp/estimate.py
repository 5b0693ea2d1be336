"""A quick estimate of what a pattern of set-ups costs, for many patterns at once.

It costs the latest plan that the pattern allows, up to a constant. It ignores backlog and stores,
and flattens curves. In the arrays here, j is a facility, i a period, and k a pattern.
"""

import networkx as nx
import numpy as np

from ...costs import charge
from ...facilities import allowed_overtime, hours_of, most_hours
from .formulation import Formulation

NEARLY_ZERO = 1e-9  # stands in for 0 where we divide
PENALTY = 2  # a shortage is charged this many times the highest cost of making it


class CostEstimate:
    """Call it with a population of patterns, an M×N×K array."""

    def __init__(self, model: Formulation):
        self.problem = problem = model.problem
        self.largest = model.largest
        self.customers = [model.customers(j) for j in range(len(problem.names))]
        initial_stock = [[f.initial_stock] for f in problem.facilities]
        self.market_so_far = problem.demand.cumsum(axis=1) - initial_stock + model.least_stock
        self.setup = np.array([f.setup_cost for f in problem.facilities])

        full_lot = np.maximum(model.largest.max(axis=1), NEARLY_ZERO).tolist()
        unit, holding = self._rates("unit_cost", full_lot), self._rates("holding_cost", full_lot)
        held_to_the_end = holding[:, ::-1].cumsum(axis=1)[:, ::-1]
        self.rate = self._echelon_rates(unit, held_to_the_end)
        highest_rate, highest_setup = (unit + held_to_the_end).max(axis=1), self.setup.max(axis=1)
        self.penalty_per_unit = PENALTY * highest_rate + highest_setup / full_lot
        self.penalty_per_shortage = PENALTY * highest_setup

        self.unit_time, self.setup_time = np.zeros((2, len(problem.resources), len(problem.names)))
        for r, resource in enumerate(problem.resources):
            for j, name in enumerate(problem.names):
                self.unit_time[r, j], self.setup_time[r, j] = hours_of(resource, name)
        self.order = self._order_of_planning(holding)

    def _rates(self, field: str, full_lot: list[float]) -> np.ndarray:
        """This cost by facility and period, for each unit of a full lot."""
        rates = np.zeros(self.problem.demand.shape)
        for j, facility in enumerate(self.problem.facilities):
            rates[j] = [
                charge(cost, full_lot[j]) / full_lot[j] for cost in getattr(facility, field)
            ]
        return rates

    def _echelon_rates(self, unit: np.ndarray, held_to_the_end: np.ndarray) -> np.ndarray:
        """A unit adds to its facility's stock, and takes from its suppliers', until the end."""
        rates = unit + held_to_the_end
        for j, customers in enumerate(self.customers):
            for customer, units, lead_time in customers:
                starts = max(0, self.problem.periods - lead_time)
                rates[customer, lead_time:] -= units * held_to_the_end[j, :starts]
        return rates

    def _order_of_planning(self, holding: np.ndarray) -> list[int]:
        """Customers go before their suppliers.

        Among the rest, what costs most to hold for an hour of a resource gets the late hours.
        """
        problem = self.problem
        per_hour = holding.mean(axis=1) / np.maximum(self.unit_time.sum(axis=0), NEARLY_ZERO)
        names = nx.lexicographical_topological_sort(
            problem.network.reverse(), key=lambda name: -per_hour[problem.index(name)]
        )
        return [problem.index(name) for name in names]

    def __call__(self, patterns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The costs, with a penalty for each shortage, and the set-ups that are really used."""
        made = self._latest_plans(patterns)
        lots, shortage = np.diff(made, axis=1), made[:, 0]
        used = lots > 0
        costs = np.einsum("ji,jik->k", self.rate, lots)
        costs += np.einsum("ji,jik->k", self.setup, used.astype(float))
        costs += self.penalty_per_unit @ shortage + self.penalty_per_shortage @ (shortage > 0)
        costs += self._overtime_costs(lots, used)
        used[:, 0] |= shortage > 0  # a set-up in the first period may cure it
        return costs, used

    def _latest_plans(self, patterns: np.ndarray) -> np.ndarray:
        """What each facility has made after 0, 1, …, N periods.

        Anything that it would need to have made after 0 periods is a shortage.
        """
        m, n, count = patterns.shape
        made = np.zeros((m, n + 1, count))
        hours_left = [
            most_hours(resource)[:, None] - np.tensordot(setup_time, patterns, 1)
            for resource, setup_time in zip(self.problem.resources, self.setup_time)
        ]
        for j in self.order:
            capacity = patterns[j] * self.largest[j, :, None]
            machines = np.flatnonzero(self.unit_time[:, j])
            for r in machines:
                capacity = np.minimum(capacity, hours_left[r].clip(min=0) / self.unit_time[r, j])
            made[j, 1:] = self._demand_so_far(j, made)
            for i in reversed(range(n)):  # what does not fit in a period is made earlier
                np.maximum(made[j, i], made[j, i + 1] - capacity[i], out=made[j, i])
            for r in machines:
                hours_left[r] -= self.unit_time[r, j] * np.diff(made[j], axis=0)
        return made

    def _demand_so_far(self, j: int, made: np.ndarray) -> np.ndarray:
        """What facility j must have made by each period, for the market and for its customers."""
        needed = self.market_so_far[j, :, None]
        for customer, units, lead_time in self.customers[j]:
            completed_in = np.arange(1, self.problem.periods + 1) + lead_time
            needed = needed + units * made[customer].take(completed_in, axis=0, mode="clip")
        return np.maximum(needed, 0)

    def _overtime_costs(self, lots: np.ndarray, used: np.ndarray) -> np.ndarray:
        costs = np.zeros(lots.shape[2])
        for r, resource in enumerate(self.problem.resources):
            is_allowed = allowed_overtime(resource) > 0
            if is_allowed.any():
                load = np.tensordot(self.unit_time[r], lots, 1)
                load += np.tensordot(self.setup_time[r], used, 1)
                overtime = (load - np.array(resource.capacity)[:, None]).clip(min=0)
                costs += np.array(resource.overtime_cost)[is_allowed] @ overtime[is_allowed]
        return costs
