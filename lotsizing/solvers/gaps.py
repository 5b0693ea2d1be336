"""The best plan of D¹ against the optimum, quickly enough for an explorer."""

from typing import NamedTuple

from .._internal.errors import InfeasibleError
from .._internal.progress import briefly
from ..feasibility import bottleneck
from ..problem import Problem
from ..repairs import construction_is_exact
from .branches import Tree
from .solution import Solution
from .solving import solve

SECONDS = 2  # for one solve
TINY = 9  # quantities; up to here, cuts and a warm start only add to the wait


class Outcome(NamedTuple):
    """`kind` is "infeasible", "exact" (by a theorem), "compared", "empty" (D¹) or "unsettled"."""

    kind: str
    gap: float = 0


def optimum(problem: Problem) -> Solution:
    """As `solve`, but it starts no thread, and gives up its proof after a short time."""
    is_tiny = len(problem.names) > 1 and problem.demand.size <= TINY and not problem.joint_cost
    with briefly(SECONDS):
        return solve(problem, "textbook" if is_tiny else "auto")


def outcome(problem: Problem) -> Outcome:
    """By how much the best of D¹ costs more than the optimum.

    >>> from lotsizing.examples import paper_example
    >>> outcome(paper_example())
    Outcome(kind='compared', gap=31.5)
    """
    if bottleneck(problem):
        return Outcome("infeasible")
    tree = Tree(problem)
    if tree.sizes[-1] and construction_is_exact(problem):
        return Outcome("exact")
    try:
        solution = optimum(problem)
    except InfeasibleError:  # because of a store
        return Outcome("infeasible")
    if not tree.sizes[-1]:
        return Outcome("empty")
    if not solution.optimal:
        return Outcome("unsettled")
    return Outcome("compared", max(0, round(tree.cheapest - solution.cost, 6)))
