"""The construction D^M → … → D² → D¹: the paper's section 3, after Zangwill (1966). Lesson 05.

Facilities are numbered 1 to M so that a supplier comes before its customers. The last facility
faces only the market, so its schedules are D[R^M]. Each of those puts a demand on the facility
before it, which has its own corners for that demand, and so on back to facility 1.

A partial plan Z = (Xᵇ, Xᵇ⁺¹, …, X^M) is a tuple of schedules, so here X is one facility's row.
A user may list the facilities in any order, and Python counts from 0. So facility number b is in
row `problem.order[b - 1]` of the problem's tables, and `facility_numbered` finds it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from ..model.exact import Exact, exact
from ..model.parts import CheckedFacility
from ..model.plan import Plan, evaluate_rows
from ..model.problem import Problem
from .schedules import Schedule, corners

PartialPlan: TypeAlias = tuple[Schedule, ...]
CornerFinder: TypeAlias = Callable[[Sequence[Exact], CheckedFacility], Iterable[Schedule]]


def partial_plans(
    problem: Problem, b: int, find_corners: CornerFinder = corners
) -> Iterator[PartialPlan]:
    """Dᵇ = {(Xᵇ, Z) : Z ∈ Dᵇ⁺¹, Xᵇ ∈ D[Yᵇ(Z)]}, the paper's partial dominant set.

    A Z that facility b cannot supply is a dead end: it has no corners, so it adds nothing.
    `find_corners` gives D[r]. For a long horizon, a faster function takes the place of `corners`.

    >>> from lotsizing.examples import counterexample
    >>> list(partial_plans(counterexample(), 1))
    [((2, 3), (1, 4)), ((3, 2), (1, 4))]
    """
    if b > len(problem.facilities):
        yield ()  # one partial plan, with no schedules yet
        return
    facility = facility_numbered(problem, b)
    for Z in partial_plans(problem, b + 1, find_corners):
        Y = demand_on(problem, b, Z)
        for X in find_corners(Y, facility):
            yield (X, *Z)


def demand_on(problem: Problem, b: int, Z: PartialPlan) -> list[Exact]:
    """Yᵇ(Z), the total demand on facility b when the facilities after it follow Z.

    Yᵇ[i] = Rᵇ[i] + Σₘ aᵇᵐ · Xᵐ[i + λₘ], over the customers m. This is one row of `total_demand`,
    without rounding.

    >>> from lotsizing.examples import paper_example
    >>> demand_on(paper_example(), 2, ((7, 0, 5),))  # the market takes (1, 2, 3) of facility 2
    [8, 2, 8]
    """
    supplier = facility_numbered(problem, b)
    later = [problem.facilities[row] for row in problem.order[b:]]
    Y = [exact(R) for R in supplier.demand]
    for customer, X in zip(later, Z):
        if problem.network.has_edge(supplier.name, customer.name):
            a = exact(problem.network.edges[supplier.name, customer.name]["units"])
            for i, lot in enumerate(X[customer.lead_time :]):
                Y[i] += a * lot
    return Y


def cheapest(problem: Problem, b: int) -> PartialPlan:
    """The paper's last step: cost every member of Dᵇ, and take the cheapest. Dᵇ must have one.

    >>> from lotsizing.examples import paper_example
    >>> cheapest(paper_example(), 1)
    ((11, 14, 14), (4, 8, 6), (3, 4, 5))
    """
    return min(partial_plans(problem, b), key=lambda Z: as_plan(problem, Z).cost)


def facility_numbered(problem: Problem, b: int) -> CheckedFacility:
    """The paper's facility b, counted from 1."""
    return problem.facilities[problem.order[b - 1]]


def as_plan(problem: Problem, Z: PartialPlan, parent: Plan | None = None) -> Plan:
    """A partial plan with its inventories and its cost. The other facilities' rows are zero.

    `parent` is the plan of Z[1:], which Z extends. It is only stored, for the lessons' pictures.
    """
    rows = list(problem.order[-len(Z) :])
    production = np.zeros(problem.demand.shape)
    production[rows] = Z
    return evaluate_rows(problem, production, rows, parent)
