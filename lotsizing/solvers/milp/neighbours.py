"""Improving a plan by "fix and optimise": keep most set-ups, and let HiGHS choose the rest.

Facilities that share a resource must give way to each other, which the pattern search judges
only roughly. A small model with a few set-ups left free gets that right.
"""

from typing import Any

import numpy as np

from ...support.progress import Progress, seconds_left
from .highs import WARM_OPTIONS, Solver
from .incumbent import Incumbent

QUICK: dict[str, Any] = WARM_OPTIONS | {
    "mip_max_nodes": 300,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
}
FREE_SETUPS = (60, 90)  # in one small model: first few, and more when that stops helping
IDLE_ROUNDS = 12
CLOSE = 0.003  # with a gap this small, HiGHS finishes sooner by itself


def is_close(best: Incumbent) -> bool:
    """Whether looking for a better first plan would be a waste of time."""
    return best.plan.feasible and best.cost - best.bound <= CLOSE * (best.cost - best.model.offset)


def near_relaxation(
    best: Incumbent, relaxed: np.ndarray, pattern: np.ndarray, progress: Progress
) -> None:
    """Keep the set-ups on which the pattern and the `relaxed` values agree."""
    _optimise(best, pattern, np.abs(relaxed - pattern) > 1e-6, progress)


def free_in_turn(best: Incumbent, progress: Progress) -> None:
    """Free a few facilities of the best plan at a time, until that no longer helps."""
    (m, n), random = best.model.y.shape, np.random.default_rng(0)
    for size in FREE_SETUPS if m * n > max(FREE_SETUPS) else ():
        rows = min(m, max(2, size // n))
        width, idle = size // rows, 0
        while idle < IDLE_ROUNDS and seconds_left() and not is_close(best):
            free, before = np.zeros((m, n), dtype=bool), best.cost
            first = random.integers(max(1, n - width + 1))
            free[random.choice(m, rows, replace=False), first : first + width] = True
            _optimise(best, best.plan.production > 0, free, progress)
            idle = 0 if best.cost < before else idle + 1


def _optimise(best: Incumbent, pattern: np.ndarray, free: np.ndarray, progress: Progress) -> None:
    model, setups = best.model, pattern.astype(float)
    solver = Solver(model.program, **QUICK)
    solver.restrict(model.y[~free], setups[~free], setups[~free])
    news = f"best plan {best.cost:.2f}, lower bound {best.bound:.2f}"  # not the small model's
    progress.say(news)
    start = dict(zip(model.y.flat, setups.flat))
    values = solver.branch(start, progress, model.offset)
    if values is not None:
        best.offer(values)
