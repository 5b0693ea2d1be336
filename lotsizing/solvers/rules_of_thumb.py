"""Rules that plan one facility at a time, customers first. None of them proves anything."""

from collections.abc import Callable

import numpy as np

from ..model.costs import charge
from ..model.editing import alone
from ..model.equations import total_demand
from ..model.feasibility import bottleneck, latest_ignoring_limits
from ..model.plan import Plan, evaluate, tolerance
from ..model.problem import Problem
from ..support.errors import InfeasibleError, ProblemError
from ..support.progress import OutOfTime, Progress, seconds_left


def in_turn(problem: Problem, method: str, rule: Callable[[Problem], Plan]) -> Plan:
    """Apply a single-facility rule to each facility, given what its customers have decided."""
    production = np.zeros(problem.demand.shape)
    for j in reversed(problem.order):
        if not seconds_left():
            raise OutOfTime
        single = alone(problem, j, total_demand(problem, production)[j])
        try:
            production[j] = rule(single).production[0]
        except InfeasibleError as error:
            raise ProblemError(
                f"The {method} method needs each supplier to be able to feed the lots that its "
                f"customers chose, but here it reaches a dead end. {error}"
            ) from None
    plan = evaluate(problem, production)
    if not plan.feasible:
        raise ProblemError(
            f"The {method} method takes no notice of resources or of storage limits, and here its "
            f"plan does not fit. {plan.violations[0]}"
        )
    return plan


def lot_for_lot(single: Problem) -> Plan:
    """Make each period's demand in that period. What does not fit moves to an earlier one.

    Backlog is used only where the demand cannot be met without it, and then as little as will do.
    """
    name, limit = single.names[0], single.facilities[0].backlog_periods
    for periods in range(min(limit, single.periods)):
        punctual = single.what_if(name, backlog_periods=periods)
        if bottleneck(punctual) is None:
            return evaluate(single, latest_ignoring_limits(punctual))
    return latest_ignoring_limits(single)


def silver_meal(single: Problem) -> Plan:
    """Let a lot take in the next period's while that fits and the cost per period does not rise."""
    facility, lots = single.facilities[0], lot_for_lot(single).production[0].copy()
    room = single.capacity[0] + tolerance(single)[0]

    def per_period(u: int, v: int) -> float:
        """The set-up and holding cost of making the lots of periods u to v in u."""
        stock = lots[v:u:-1].cumsum()[::-1].tolist()
        held = sum(map(charge, facility.holding_cost[u:v], stock))
        return (facility.setup_cost[u] + held) / (v - u + 1)

    with Progress("Silver-Meal") as progress:
        for u in range(single.periods):
            v, cost = u, per_period(u, u)
            while lots[u] and v + 1 < single.periods and lots[u : v + 2].sum() <= room[u]:
                progress.update(f"period {v + 1} of {single.periods}")
                if (longer := per_period(u, v + 1)) > cost * (1 + 1e-12):
                    break
                v, cost = v + 1, longer
            lots[u], lots[u + 1 : v + 1] = lots[u : v + 1].sum(), 0
    return evaluate(single, lots)
