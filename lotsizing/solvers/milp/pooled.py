"""(l, S) inequalities for the stock of several facilities together.

They raise the bound that `relaxation_bound` reports. `solve` leaves them out, because they make it
no faster.
"""

from collections.abc import Iterator

import numpy as np

from .cuts import ROUNDING, VIOLATION, Separator

MOST_POOLS = 8  # for each facility


class PooledSeparator(Separator):
    """A *pool* is a facility with some of those after it, whose capacities let stock out slowly."""

    def add_violated(self, values: np.ndarray) -> bool:
        rows, before = self.model.program.rows, len(self.model.program.rows)
        super().add_violated(values)
        for j in range(len(self.model.problem.names)):
            for units, drained in self._pools(j):
                self._add_pooled(j, units, drained, values)
        return len(rows) > before

    def _add_pooled(
        self, j: int, units: np.ndarray, drained: np.ndarray, values: np.ndarray
    ) -> None:
        """What a lot of j adds, beyond what can leave the pool by period l, is still in stock."""
        model, t = self.model, self.t
        size = np.minimum(model.largest[j][t], drained[1:, None] - drained[t])
        excess = (values[model.X[j]][t] - size * values[model.y[j]][t]) * self.real
        in_S = excess > ROUNDING * model.unit[j]
        stock = units @ values[model.stock] + VIOLATION * model.largest[j].max()
        for l in np.flatnonzero(((excess * in_S).sum(axis=1) > stock) & in_S.any(axis=1)):
            terms = [(model.stock[m, l], units[m]) for m in np.flatnonzero(units)]
            for period, most in zip(t[l, in_S[l]], size[l, in_S[l]]):
                terms += [(model.X[j, period], -1), (model.y[j, period], most)]
            model.program.row(terms, low=0, unit=model.unit[j])

    def _pools(self, j: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Larger and larger pools that start at j, up to the first backlog or lead time.

        Each gives the units of j in each member's product, and the most that can have left the
        pool by each period.
        """
        problem, found = self.model.problem, 0
        inside, outside = np.zeros((2, len(problem.names)))  # units of j, by facility
        outside[j] = 1
        for m in (m for m in problem.order if outside[m]):
            has_lead_time = any(lead_time for _, _, lead_time in self.customers[m])
            if problem.facilities[m].backlog_periods or has_lead_time or found == MOST_POOLS:
                return
            inside[m], outside[m] = outside[m], 0
            for customer, units, _ in self.customers[m]:
                outside[customer] += inside[m] * units
            if outside.any() and np.isfinite(problem.capacity[outside > 0]).all():
                outflow = inside @ problem.demand + outside @ self.model.largest
                found += 1
                yield inside.copy(), np.append(0, outflow.cumsum())
