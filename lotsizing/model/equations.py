"""The paper's model (its section 2, and lesson 01): from the lots X to the cost F.

X, Y and I are tables with a row for each facility j and a column for each period i. The code
counts both from 0.

    X[j, i]  the lot that facility j completes in period i
    Y[j, i]  the total demand on it: the market's demand R, and what its customers draw
    I[j, i]  its inventory at the end of the period; a negative inventory is a backlog

`evaluate`, in `plan.py`, calls these functions in turn.
"""

from typing import NamedTuple

import numpy as np

from .costs import charge
from .parts import CheckedFacility
from .problem import Problem


def total_demand(problem: Problem, X: np.ndarray) -> np.ndarray:
    """Y[j, i] = R[j, i] + Σₘ a[j, m] · X[m, i + λₘ], over the customers m of facility j.

    A customer draws a[j, m] units of j for each unit of a lot. It draws them when the lot starts,
    which is its lead time λₘ before the lot is complete.

    >>> from lotsizing.examples import counterexample
    >>> total_demand(counterexample(), np.array([[3, 2], [2, 3]])).tolist()
    [[2.0, 3.0], [1.0, 4.0]]
    """
    Y = problem.demand.copy()
    for link in problem.links:
        j, m = problem.index(link.supplier), problem.index(link.customer)
        started = X[m, problem.facilities[m].lead_time :]
        Y[j, : len(started)] += link.units * started
    return Y


def inventory(problem: Problem, X: np.ndarray, Y: np.ndarray) -> np.ndarray:
    """I[j, i] = initial stock + all that j has made so far − all its demand so far."""
    initial_stock = np.array([[facility.initial_stock] for facility in problem.facilities])
    return initial_stock + np.cumsum(X - Y, axis=1)


def allowed_backlog(Y: np.ndarray, alpha: int) -> np.ndarray:
    """The most that one facility may owe after each period: its last α periods of demand.

    >>> allowed_backlog(np.array([3, 4, 5]), alpha=2).tolist()
    [3, 7, 9]
    """
    demand_so_far = np.cumsum(Y)
    already_due = np.zeros_like(demand_so_far)
    already_due[alpha:] = demand_so_far[: max(0, len(Y) - alpha)]
    return demand_so_far - already_due


class Costs(NamedTuple):
    """What one facility pays in one period. The paper's P is the first two, and H the last two."""

    setup: float
    unit: float
    holding: float
    backlog: float


def period_costs(facility: CheckedFacility, i: int, lot: float, stock: float) -> Costs:
    """What it costs to complete this `lot` in period i, and to end the period with this `stock`.

    `charge` applies a rate or a concave curve. It gives 0 unless the quantity is positive.
    F, the cost of a plan, is the sum of these over the facilities and periods, plus any joint cost.

    >>> from lotsizing.examples import paper_example
    >>> period_costs(paper_example().facilities[0], 0, lot=14, stock=1)
    Costs(setup=3.0, unit=70.0, holding=9.0, backlog=0.0)
    """
    setup = facility.setup_cost[i] if lot > 0 else 0.0
    unit = charge(facility.unit_cost[i], lot)
    holding = charge(facility.holding_cost[i], stock)
    backlog = charge(facility.backlog_cost[i], -stock)
    return Costs(setup, unit, holding, backlog)


def joint_setup_cost(problem: Problem, X: np.ndarray) -> float:
    """Each joint set-up is paid once in a period where any of its facilities completes a lot."""
    cost = 0.0
    for joint in problem.joint_setups:
        rows = [problem.index(name) for name in joint.facilities]
        is_used = (X[rows] > 0).any(axis=0)
        cost += float(np.sum(joint.cost, where=is_used))
    return cost
