"""A good first plan, so that HiGHS has a cost to beat from its first branch."""

import math
from contextlib import suppress

import numpy as np

from ..._internal.progress import OutOfTime, Progress, seconds_left, within
from ...feasibility import capacity_can_bind
from .elastic import NoPlanFits, nearest_plan
from .highs import Solver
from .incumbent import Incumbent
from .neighbours import fix_the_certain, free_in_turn, free_the_doubtful, is_decided, probe
from .patterns import search_patterns

FRACTION = 1e-9  # a set-up this close to 0 is none
# With fewer set-ups than this, HiGHS finishes sooner than a search would.
FEWEST_SETUPS_WITH_CAPACITY = 30
FEWEST_SETUPS_WITHOUT = 100
DIVE_STEPS = 10
MOST_PROBED = 1000  # set-ups; each takes a linear program
# After probing, the pattern search still pays if it is quick, or if the plan is far from the bound.
FEW_SETUPS, WIDE_GAP = 100, 0.05


def find_start(best: Incumbent, solver: Solver, relaxed: np.ndarray, progress: Progress) -> None:
    """Offer plans made from the `relaxed` values in `solver`, the cheapest ideas first."""
    model, problem, setups = best.model, best.model.problem, relaxed[best.model.y]
    capacitated = bool(problem.resources) or any(
        capacity_can_bind(problem, j) for j in problem.order
    )
    rounded = relaxed if capacitated else dive(best, solver, relaxed, progress)
    if is_decided(rounded[model.y]).all():
        best.offer(rounded)
    if best.is_proved():
        return
    price = Pricer(best, progress)
    price(setups > FRACTION)
    fewest = FEWEST_SETUPS_WITH_CAPACITY if capacitated else FEWEST_SETUPS_WITHOUT
    if setups.size < fewest or best.is_proved():
        return
    # Without links the relaxation is close to the optimum, and a good guide to it.
    bounds = None
    if problem.resources and not problem.links and setups.size <= MOST_PROBED:
        with suppress(OutOfTime), within(seconds_left() / 2):
            bounds = probe(best, solver, setups, progress)
            free_the_doubtful(best, setups, bounds, progress)
    if bounds is None or setups.size <= FEW_SETUPS or best.gap() > WIDE_GAP:
        with suppress(OutOfTime), within(seconds_left() / 2):
            search_patterns(model, setups, price, progress)
    if not best.plan.feasible:
        find_any_start(best, seconds_left() / 2)
        price(best.plan.production > 0)
    if problem.resources and best.plan.feasible:
        with suppress(OutOfTime), within(seconds_left() * 0.9):
            free_in_turn(best, progress)
    if bounds is not None:
        fix_the_certain(best, setups, bounds)


def find_any_start(best: Incumbent, seconds: float) -> None:
    """Without the costs, it is easier to find a plan. Raises NoPlanFits if there is none."""
    with within(seconds):
        nearest, must_borrow, is_cut_short = nearest_plan(best.model.latest, best.model.whole_units)
    if nearest and nearest.feasible:
        best.plan = nearest
    elif must_borrow:
        raise NoPlanFits(nearest, is_cut_short)


def dive(best: Incumbent, solver: Solver, values: np.ndarray, progress: Progress) -> np.ndarray:
    """Round the largest fractional set-up the cheaper way and solve again, a few times.

    Without capacities the cuts leave few fractions, and this often gives the optimum at once.
    """
    columns = best.model.y.ravel()
    for _ in range(DIVE_STEPS):
        fractional = columns[~is_decided(values[columns])]
        if not fractional.size:
            break
        chosen, tries = [fractional[values[fractional].argmax()]], []
        for setting in (1, 0):
            solver.restrict(chosen, setting, setting)
            if (rounded := solver.relax(progress)) is not None:
                tries.append((solver.bound, setting, rounded))
        if not tries:
            break
        _, setting, values = min(tries, key=lambda tried: tried[0])
        solver.restrict(chosen, setting, setting)
    return values


class Pricer:
    """Costs a pattern of set-ups exactly, by a linear program over the lots."""

    def __init__(self, best: Incumbent, progress: Progress):
        self.best, self.progress, model = best, progress, best.model
        programs = [model.program]
        if model.whole_units and model.problem.resources:
            programs.append(model.with_room_for_rounding())
        self.solvers = [Solver(program, presolve="off") for program in programs]
        for solver in self.solvers:  # with the set-ups fixed, X ≤ M·y and the cuts say nothing
            solver.drop([*model.setup_rows, *range(model.first_cut, len(model.program.rows))])

    def __call__(self, pattern: np.ndarray) -> float:
        """Offer the cheapest plan that sets up only where the pattern allows; return its cost."""
        best, model = self.best, self.best.model
        allowed = (pattern & (model.largest > 0)).astype(float)
        for solver in self.solvers:  # the second, if rounded lots of the first do not fit
            self.progress.update(best.news())
            solver.restrict(model.y.ravel(), allowed.ravel(), allowed.ravel())
            solver.restrict(model.X.ravel(), 0, (allowed * model.largest).ravel())
            values = solver.relax(self.progress)
            if values is None:
                return math.inf
            unused = model.y[pattern & (values[model.X] <= 0)]
            saving = sum(model.program.cost[k] * values[k] for k in unused)
            cost = solver.bound + model.offset - saving
            if cost >= best.cost or best.offer(values).feasible:
                break
        return cost
