"""A good first plan, so that HiGHS has a cost to beat from its first branch."""

import math
from contextlib import suppress

import numpy as np

from ...support.progress import OutOfTime, Progress, seconds_left, within
from ..needs import NO_CAPACITY
from .cuts import Separator
from .highs import Solver
from .incumbent import Incumbent
from .neighbours import free_in_turn, is_close, near_relaxation
from .patterns import search_patterns

FRACTION = 1e-9  # a set-up this close to 0 or 1 is whole
# Without capacities the cuts leave only a few fractions, and rounding them often ends the search.
# With capacities they leave many, and rounding is wasted.
DIVE_STEPS = 10
# With fewer set-ups than this, HiGHS finishes sooner than the pattern search would.
FEWEST_SETUPS_WITH_CAPACITY = 30
FEWEST_SETUPS_WITHOUT = 100


def find_start(best: Incumbent, solver: Solver, relaxed: np.ndarray, progress: Progress) -> None:
    """Offer plans made from the `relaxed` values in `solver`, the cheapest ideas first."""
    model = best.model
    capacitated = bool(model.problem.resources) or not NO_CAPACITY.is_met(model.problem)
    _dive(best, solver, relaxed, steps=0 if capacitated else DIVE_STEPS)
    if best.is_proved():
        return
    price = Pricer(best, progress)
    price(relaxed[model.y] > FRACTION)
    fewest = FEWEST_SETUPS_WITH_CAPACITY if capacitated else FEWEST_SETUPS_WITHOUT
    if model.y.size < fewest or best.is_proved():
        return
    setups, shared = relaxed[model.y], bool(model.problem.resources)
    if shared:
        with suppress(OutOfTime), within(seconds_left() / 4):
            near_relaxation(best, setups, setups > FRACTION, progress)
        if is_close(best):
            return
    with suppress(OutOfTime), within(seconds_left() / 2):
        search_patterns(model, setups, price, progress)
    if shared and best.plan.feasible:
        with suppress(OutOfTime), within(seconds_left() * 0.9):
            near_relaxation(best, setups, best.plan.production > 0, progress)
            Separator(model).add_short()
            free_in_turn(best, progress)


def _dive(best: Incumbent, solver: Solver, values: np.ndarray, steps: int) -> None:
    """Round the largest fractional set-up the cheaper way, until none is left."""
    columns = best.model.y.ravel()
    for steps_left in range(steps, -1, -1):
        fractions = np.where(values[columns] < 1 - FRACTION, values[columns], 0)
        if fractions.max() < FRACTION:
            best.offer(values)
            return
        if not steps_left:
            return
        chosen, before, tries = [columns[fractions.argmax()]], solver.bound, []
        for setting in (1, 0):
            solver.restrict(chosen, setting, setting)
            if (rounded := solver.relax()) is not None:
                tries.append((solver.bound, setting, rounded))
                if math.isclose(solver.bound, before):
                    break
        if not tries:
            return
        solver.bound, setting, values = min(tries, key=lambda tried: tried[0])
        solver.restrict(chosen, setting, setting)


class Pricer:
    """Costs a pattern of set-ups exactly, by a linear program over the lots."""

    def __init__(self, best: Incumbent, progress: Progress):
        self.best, self.progress, model = best, progress, best.model
        self.solver = Solver(model.program, presolve="off")
        # With the set-ups fixed, neither X ≤ M·y nor any cut has anything to say.
        self.solver.drop([*model.setup_rows, *range(model.first_cut, len(model.program.rows))])

    def __call__(self, pattern: np.ndarray) -> float:
        """Offer the cheapest plan that sets up only where the pattern allows; return its cost."""
        best, model, solver = self.best, self.best.model, self.solver
        self.progress.update(f"best plan {best.cost:.2f}")
        allowed = (pattern & (model.largest > 0)).astype(float)
        solver.restrict(model.y.ravel(), allowed.ravel(), allowed.ravel())
        solver.restrict(model.X.ravel(), 0, (allowed * model.largest).ravel())
        values = solver.relax(self.progress)
        if values is None:
            return math.inf
        unused = model.y[pattern & (values[model.X] <= 0)]
        cost = solver.bound + model.offset - sum(model.program.cost[k] * values[k] for k in unused)
        if cost < best.cost:
            best.offer(values)
        return cost
