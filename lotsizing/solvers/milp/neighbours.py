"""Small models, in which most set-ups are fixed and HiGHS chooses the rest.

Facilities that share a resource must give way to each other. The pattern search estimates that
only roughly, and a small model gets it right.
"""

import numpy as np

from ..._internal.progress import Progress, seconds_left
from .highs import WARM_OPTIONS, Solver
from .incumbent import Incumbent

FRACTION = 1e-6  # a set-up this close to 0 or 1 is whole
MARGIN = 1e-6  # of the stake: a bound must pass the best cost by this much to rule a choice out
# Two small models: how many whole set-ups are freed beside the fractional ones, and HiGHS's nodes.
KERNELS = ((10, 300), (60, 1500))
FREE_SETUPS = (60, 90)  # for `free_in_turn`: first few, and more when that stops helping
IDLE_ROUNDS = 12
NODES = 300
CLOSE_ENOUGH = 0.02  # below this gap, branching finds the better plans sooner


def probe(best: Incumbent, solver: Solver, relaxed: np.ndarray, progress: Progress) -> np.ndarray:
    """For each set-up, a lower bound on the plans that decide it unlike the `relaxed` values."""
    model = best.model
    bounds = np.where(model.largest > 0, best.bound, np.inf)
    for j, i in np.argwhere(is_decided(relaxed) & (model.largest > 0)):
        column, opposite = [model.y[j, i]], 1 - round(relaxed[j, i])
        solver.restrict(column, opposite, opposite)
        solver.relax(progress)
        progress.update(best.news())
        bounds[j, i] = max(best.bound, solver.bound + model.offset)
        solver.restrict(column, 0, 1)
    return bounds


def is_decided(relaxed: np.ndarray) -> np.ndarray:
    """Where the relaxation has made a set-up 0 or 1."""
    return np.abs(relaxed - relaxed.round()) < FRACTION


def free_the_doubtful(
    best: Incumbent, relaxed: np.ndarray, bounds: np.ndarray, progress: Progress
) -> None:
    """Keep the set-ups that `probe` found costly to change, and choose the others afresh."""
    fractional = ~is_decided(relaxed)
    most_doubtful_first = np.where(fractional, -np.inf, bounds).argsort(axis=None)
    for more, nodes in KERNELS:
        free = np.zeros(relaxed.shape, dtype=bool)
        free.flat[most_doubtful_first[: fractional.sum() + more]] = True
        if free.sum() >= (bounds <= best.cost).sum():
            return  # the whole search is no larger
        _optimise(best, relaxed.round(), free, nodes, progress)


def fix_the_certain(best: Incumbent, relaxed: np.ndarray, bounds: np.ndarray) -> None:
    """Fix for good each set-up that no plan can change and still beat the best."""
    model = best.model
    for j, i in np.argwhere(bounds > best.cost + MARGIN * model.stake):
        column = model.y[j, i]
        model.program.lower[column] = model.program.upper[column] = round(relaxed[j, i])


def free_in_turn(best: Incumbent, progress: Progress) -> None:
    """Free a few facilities of the best plan at a time, until that no longer helps."""
    (m, n), random = best.model.y.shape, np.random.default_rng(0)
    if m * n <= max(FREE_SETUPS):
        return
    for size in FREE_SETUPS:
        rows = min(m, max(2, size // n))
        width, idle = size // rows, 0
        while idle < IDLE_ROUNDS and seconds_left() and best.gap() > CLOSE_ENOUGH:
            free, before = np.zeros((m, n), dtype=bool), best.cost
            first = random.integers(max(1, n - width + 1))
            free[random.choice(m, rows, replace=False), first : first + width] = True
            _optimise(best, best.plan.production > 0, free, NODES, progress)
            idle = 0 if best.cost < before else idle + 1


def _optimise(
    best: Incumbent, pattern: np.ndarray, free: np.ndarray, nodes: int, progress: Progress
) -> None:
    """Offer the best plan that HiGHS finds when only the `free` set-ups may leave the pattern."""
    progress.update(best.news())
    options = {"mip_pscost_minreliable": 2, "mip_pool_soft_limit": 1, "mip_max_nodes": nodes}
    solver, kept = Solver(best.model.program, **WARM_OPTIONS | options), pattern[~free]
    solver.restrict(best.model.y[~free], kept, kept)
    # This model's bound holds only for its own plans, so the news leaves it out.
    values = solver.branch(best.setups(), progress, lambda cost, _: best.news(cost))
    if values is not None:
        best.offer(values)
