"""The best plan and the best lower bound so far, and the test of whether they have met."""

import math

import numpy as np

from ..._internal.display import money
from ...plan import Plan
from ...problem import Problem, has_functions
from .formulation import Formulation, unavoidable_cost
from .readout import read_plan

GAP = 1e-9  # of the cost that a plan can change: as close as HiGHS's bounds can be relied on
FLOAT_NOISE = 1e-13  # of the whole cost: what adding up a few hundred floats can lose
HIGHS_NOISE = 1e-11  # of the unit in which HiGHS is given costs: its own rounding near zero


def bound_without_a_solver(problem: Problem) -> float:
    """What every plan must pay. A Python function may be negative, and then we know nothing."""
    return -math.inf if has_functions(problem) else unavoidable_cost(problem)


class Incumbent:
    """A `plan`, a `bound` below every feasible plan, and the `model` that gave them.

    The plan is feasible, unless no feasible one has been found yet.
    """

    def __init__(self, model: Formulation, plan: Plan):
        self.model, self.plan = model, plan
        self.floor = bound_without_a_solver(plan.problem)
        self.bound = self.floor

    @property
    def cost(self) -> float:
        """The cost to beat."""
        return self.plan.cost if self.plan.feasible else math.inf

    def offer(self, values: np.ndarray) -> Plan:
        """Read a plan off a solution of the model; keep it if it is feasible and the best yet."""
        plan = read_plan(self.model, values)
        if plan.feasible and plan.cost < self.cost:
            self.plan = plan
        return plan

    def setups(self) -> dict[int, float]:
        """The best plan's set-ups, if it is a plan worth starting from."""
        return self.model.setups_of(self.plan) if self.plan.feasible else {}

    def raise_bound(self, objective: float) -> None:
        """Take note of a lower bound on the model's objective."""
        self.bound = max(self.bound, objective + self.model.offset)

    def news(self, objective: float = math.inf, bound: float = -math.inf) -> str:
        """A line of progress, with what HiGHS has reached in the model meanwhile."""
        cost = min(self.cost, objective + self.model.offset)
        bound = max(self.bound, bound + self.model.offset)
        return f"best plan {money(cost)}, lower bound {money(bound)}"

    def gap(self) -> float:
        """How far the bound is from the cost, as a share of the cost that a plan can change."""
        stake = abs(self.cost - self.model.offset)
        return (self.cost - self.bound) / stake if 0 < stake < math.inf else math.inf

    def is_out_of_scale(self) -> bool:
        """Whether the model was scaled for plans so much costlier that its bound is only noise."""
        stake = abs(self.cost - self.model.offset)
        has_shrunk = stake < self.model.stake / 2
        is_small_to_highs = stake / self.model.program.cost_unit < self.model.least_stake / 10
        return has_shrunk and is_small_to_highs and stake > FLOAT_NOISE * abs(self.plan.cost)

    def is_proved(self) -> bool:
        """Whether the bound shows that no plan is cheaper."""
        cost = self.plan.cost
        noise = FLOAT_NOISE * abs(cost) + HIGHS_NOISE * self.model.program.cost_unit
        allowance = GAP * abs(cost - self.model.offset) + noise
        return self.cost - self.bound <= allowance and not self.is_out_of_scale()

    def reliable_bound(self) -> float:
        """The bound to report: the plan's own cost if that is proved."""
        if self.is_proved():
            return self.plan.cost
        return self.floor if self.is_out_of_scale() else self.bound
