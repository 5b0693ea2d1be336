"""What `solve` returns."""

from dataclasses import dataclass

from .._internal.display import Shown, Table, number
from ..plan import Plan


@dataclass(frozen=True, repr=False)
class Solution(Shown):
    """A feasible `plan`, a `lower_bound` on every feasible plan's cost, and the `method` used."""

    plan: Plan
    lower_bound: float
    method: str

    @property
    def cost(self) -> float:
        """The plan's cost, as `evaluate` gives it."""
        return self.plan.cost

    @property
    def optimal(self) -> bool:
        """True only when it is proved that no plan is cheaper."""
        return self.lower_bound >= self.cost

    @property
    def gap(self) -> float:
        """The most by which the cost can exceed the optimum, as a share of the cost."""
        return 0.0 if self.optimal else (self.cost - self.lower_bound) / (abs(self.cost) or 1)

    def _table(self) -> Table:
        table = self.plan._table()
        if self.optimal:
            table.title = f"Optimal plan, cost {number(self.cost)} (method: {self.method})"
        else:
            table.title += f" (method: {self.method}; not proved optimal"
            table.title += f", lower bound {number(self.lower_bound)})"
        return table
