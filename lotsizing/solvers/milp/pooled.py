"""(l, S) inequalities for the stock of several facilities together.

They raise the bound that `relaxation_bound` reports. `solve` leaves them out, because they make it
no faster.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .cuts import VIOLATION, Separator

MOST_POOLS = 8  # for each facility


class Pool(NamedTuple):
    """Facility j with some of those after it, whose customers' capacities let stock out slowly."""

    j: int
    units: np.ndarray  # of j, in each member's product
    drained: np.ndarray  # the most that can have left the pool after 0, 1, 2, … periods


class PooledSeparator(Separator):
    """What a lot adds, beyond what can leave a pool by period l, is still in the pool's stock."""

    def add_violated(self, values: np.ndarray) -> bool:
        model, before = self.model, len(self.model.program.rows)
        super().add_violated(values)
        for j, units, drained in self._pools:
            stock = units @ values[model.stock] + VIOLATION * model.largest[j].max()
            for l, S in self._violated(j, values[model.X[j]], values[model.y[j]], drained, stock):
                terms = [(model.stock[m, l], units[m]) for m in np.flatnonzero(units)]
                for t, most in S.items():
                    terms += [(model.X[j, t], -1), (model.y[j, t], most)]
                model.program.row(terms, low=0, unit=model.unit[j])
        return len(model.program.rows) > before

    @cached_property
    def _pools(self) -> list[Pool]:
        return [pool for j in range(len(self.customers)) for pool in self._pools_from(j)]

    def _pools_from(self, j: int) -> list[Pool]:
        """Larger and larger pools that start at j, up to the first backlog or lead time."""
        problem = self.model.problem
        pools: list[Pool] = []
        inside, outside = np.zeros((2, len(problem.names)))  # units of j, by facility
        outside[j] = 1
        for m in problem.order:
            if not outside[m]:
                continue
            has_lead_time = any(lead_time for _, _, lead_time in self.customers[m])
            if problem.facilities[m].backlog_periods or has_lead_time or len(pools) == MOST_POOLS:
                break
            inside[m], outside[m] = outside[m], 0
            for customer, units, _ in self.customers[m]:
                outside[customer] += inside[m] * units
            if outside.any() and np.isfinite(problem.capacity[outside > 0]).all():
                outflow = inside @ problem.demand + outside @ self.model.largest
                pools.append(Pool(j, inside.copy(), np.append(0, outflow.cumsum())))
        return pools
