"""A sweep: the optimum along a row of problems, and where its set-ups change."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from .._internal.errors import InfeasibleError
from ..plan import joint_setup_cost
from ..problem import Problem
from .solution import Solution

Solver = Callable[[Problem], Solution]


def sweep(problems: Sequence[Problem], solver: Solver) -> Iterator[tuple[Solution | None, bool]]:
    """Each problem's solution (None: infeasible), and whether its set-ups had to change.

    They need not if one pattern of set-ups is as good at every point since the last change.
    """
    stretch: list[Solution] = []  # the points since the last change
    pattern: np.ndarray = np.zeros(0)
    for problem in problems:
        try:
            now = solver(problem)
        except InfeasibleError:
            stretch = []
            yield None, False
            continue
        own, changed = now.plan.production > 0, False
        if not stretch or not _is_as_good(pattern, now, solver):
            changed = not all(_is_as_good(own, before, solver) for before in reversed(stretch))
            pattern, stretch = own, [] if changed else stretch
        stretch.append(now)
        yield now, changed


def _is_as_good(pattern: np.ndarray, solution: Solution, solver: Solver) -> bool:
    """Whether paying for just these set-ups can cost as little as the solution does."""
    problem = solution.plan.problem
    if (pattern == (solution.plan.production > 0)).all():
        return True
    paid, facilities = joint_setup_cost(problem, pattern), []
    for f, allowed in zip(problem.facilities, pattern):
        paid += float(allowed @ np.array(f.setup_cost))
        facilities.append(replace(f, capacity=np.where(allowed, f.capacity, 0), setup_cost=0))
    try:
        rest = solver(replace(problem, facilities=facilities, joint_setups=())).cost
    except InfeasibleError:
        return False
    return paid + rest <= solution.cost + 1e-9 * abs(solution.cost)
