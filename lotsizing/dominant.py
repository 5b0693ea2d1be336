"""D, the true dominant set: every extreme point of every basic set (lessons 02 and 07).

The construction finds only some of them. So we start from the definition: the plans are the
points that satisfy the `constraints` of each facility, and D is the corners of that shape.
The paper's Theorem 2 says that D¹ = D, and `theorem_2_obstacles` says when that is guaranteed.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ._internal import checks
from ._internal.double_description import Polytope
from ._internal.errors import TooLargeError
from ._internal.fields import called
from ._internal.progress import Progress
from .basic_sets import Kind, basic_sets_of, constraints, read_pattern
from .construction import PlanSet
from .feasibility import capacity_can_bind, storage_can_bind
from .plan import Plan, evaluate
from .problem import Problem, refuse_resources

LIMIT = 20_000  # corners
MOST_CELLS = 60  # facilities × periods


class DominantSet(PlanSet):
    """D, or the extreme points of one basic set."""

    def __init__(self, problem: Problem, name: str, tables: list[np.ndarray]):
        self.problem, self.name, self._tables = problem, name, tables

    def __len__(self) -> int:
        return len(self._tables)

    def __iter__(self) -> Iterator[Plan]:
        return (evaluate(self.problem, X) for X in self._tables)


def dominant_set(problem: Problem, basic_set: Any = None, *, limit: int = LIMIT) -> DominantSet:
    """D, which holds an optimum for any concave costs; or the corners of one `basic_set` k.

    More than `limit` corners, at the end or on the way, are refused with a TooLargeError, and so
    is a search that must compare more than 25 × `limit` pairs of corners.

    >>> from lotsizing.examples import paper_example
    >>> d = dominant_set(paper_example())
    >>> len(d), d.best().cost
    (50, 616.5)
    """
    checks.instance(problem, Problem)
    refuse_resources(problem)
    if problem.demand.size > MOST_CELLS:
        raise TooLargeError(
            f"The dominant set is listed for up to {MOST_CELLS} quantities (facilities × periods), "
            f"not {problem.demand.size}. Use a smaller problem, or {_instead_of_listing(problem)}"
        )
    limit = checks.whole(limit, "limit")
    if basic_set is None:
        return DominantSet(problem, "D", _corners(problem, None, limit))
    k = read_pattern(problem, basic_set)
    tables = _corners(problem, k, limit)
    # The last period's inventory is the same in every plan, so one plan shows whether k allows it.
    if tables and k not in basic_sets_of(evaluate(problem, tables[0])):
        tables = []
    return DominantSet(problem, "E[Bₖ]", tables)


def _corners(problem: Problem, k: np.ndarray | None, limit: int) -> list[np.ndarray]:
    """The production table of each corner: of the basic set k, or of all basic sets."""
    with Progress("Listing the dominant set") as progress:
        polytope = Polytope(problem.counted, limit, _instead_of_listing(problem), progress)
        for j in reversed(problem.order):
            polytope.add_facility(j)  # with its fixed total, and no other rule yet
            # Without backlog, the plane I = 0 is the constraint on the least stock.
            sign_plane = Kind.SIGN if problem.facilities[j].backlog_periods else Kind.LEAST_STOCK
            for constraint in constraints(problem, j):
                if constraint.kind is not Kind.TOTAL:
                    polytope.cut(constraint.row, keep_both=constraint.kind is Kind.SIGN)
                if k is not None and constraint.kind is sign_plane:
                    # Of the plane just cut, k = 0 keeps the side I ≥ 0, and k = 1 the side I ≤ 0.
                    polytope.keep_side(-1 if k[j, constraint.period] else 1)
    return polytope.tables()


def _instead_of_listing(problem: Problem) -> str:
    """Advice for a problem whose dominant set is too large."""
    if problem.joint_cost is not None:
        return "write the joint_cost as joint set-ups, so that solve(problem) need not list it"
    return "call solve(problem), which does not list it"


def theorem_2_obstacles(problem: Problem) -> list[str]:
    """What stands in the way of D¹ = D. If the list is empty, Theorem 2 is guaranteed.

    It is when no supplier has initial stock, a storage limit, or a capacity below all that it ever
    makes; and when no resource is shared.

    >>> from lotsizing.examples import counterexample
    >>> theorem_2_obstacles(counterexample())
    ['Facility Parts is a supplier with a capacity']
    """
    checks.instance(problem, Problem)
    obstacles = [f"Resource {resource.name} is shared" for resource in problem.resources]
    suppliers = {link.supplier for link in problem.links if link.units}
    for j, facility in enumerate(problem.facilities):
        if facility.name not in suppliers:
            continue
        if capacity_can_bind(problem, j):
            obstacles.append(f"{called(facility.name)} is a supplier with a capacity")
        if facility.initial_stock:
            obstacles.append(f"{called(facility.name)} is a supplier with initial stock")
        if storage_can_bind(problem, j):
            obstacles.append(f"{called(facility.name)} is a supplier with a storage limit")
    return obstacles
