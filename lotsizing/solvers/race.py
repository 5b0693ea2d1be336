"""Timing the methods against each other as a problem grows."""

import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._internal import checks
from .._internal.errors import ProblemError
from .._internal.progress import Progress
from ..problem import Problem
from . import solve
from .solving import METHODS


class Lap(NamedTuple):
    """One method on one size. `excess` is the per cent above the best plan that any found."""

    size: int
    seconds: float
    excess: float
    optimal: bool


def race(
    problems: Mapping[int, Problem], methods: Sequence[str], seconds: float
) -> dict[str, list[Lap]]:
    """Each method's laps. One that runs out of time, or refuses a problem, drops out for good."""
    for method in methods:
        if method not in METHODS:
            raise ProblemError(checks.unknown("method", method, METHODS))
    laps: dict[str, list[Lap]] = {method: [] for method in methods}
    running = list(methods)
    with Progress("Racing") as progress:
        for size, problem in sorted(problems.items()):
            finished = {}
            for method in running:
                progress.update(f"{method} on size {size}")
                start = time.perf_counter()
                try:
                    solution = solve(problem, method, time_limit=seconds)
                except ProblemError:
                    continue
                if (taken := time.perf_counter() - start) < seconds:
                    finished[method] = taken, solution
            running = list(finished)
            for method, (taken, solution) in finished.items():
                best = min(other.cost for _, other in finished.values())
                excess = 100 * (solution.cost - best) / (abs(best) or 1)
                laps[method].append(Lap(size, taken, excess, solution.optimal))
    return laps
