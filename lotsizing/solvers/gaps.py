"""The best plan of D¹ against the optimum, quickly enough for an explorer."""

from dataclasses import replace
from typing import NamedTuple

from .._internal.errors import InfeasibleError
from .._internal.progress import briefly
from ..plan import Plan
from ..problem import Problem
from ..repairs import construction_is_exact
from .branches import Tree
from .solution import Solution
from .solving import solve

SECONDS = 2  # for one solve
TINY = 9  # quantities; up to here, cuts and a warm start only add to the wait


class Outcome(NamedTuple):
    """`kind` is "infeasible", "exact" (by a theorem), "compared", "empty" (D¹) or "unsettled".

    Where there are both, it has the `best` plan of D¹, which has this `size`, and the `solution`.
    """

    kind: str
    gap: float = 0
    size: int = 0
    best: Plan | None = None
    solution: Solution | None = None


def optimum(problem: Problem) -> Solution:
    """As `solve`, but it starts no thread, and gives up its proof after a short time."""
    is_tiny = len(problem.names) > 1 and problem.demand.size <= TINY and not problem.joint_cost
    with briefly(SECONDS):
        return solve(problem, "textbook" if is_tiny else "auto")


def within_d1(solution: Solution, tree: Tree) -> Solution:
    """Of plans that cost the same, prefer one of D¹: then the two differ only if there is a gap."""
    if tree.cheapest > solution.cost + 1e-6:
        return solution
    return replace(solution, plan=tree.plan(tree.best()))


def outcome(problem: Problem) -> Outcome:
    """By how much the best of D¹ costs more than the optimum.

    >>> from lotsizing.examples import paper_example
    >>> outcome(paper_example()).gap
    31.5
    """
    try:
        solution = optimum(problem)
    except InfeasibleError:
        return Outcome("infeasible")
    tree = Tree(problem)
    if not tree.sizes[-1]:
        return Outcome("empty")
    kind = "compared" if solution.optimal else "unsettled"
    if construction_is_exact(problem):
        kind = "exact"
    gap = max(0, round(tree.cheapest - solution.cost, 6)) if solution.optimal else 0
    return Outcome(kind, gap, tree.sizes[-1], tree.plan(tree.best()), within_d1(solution, tree))
