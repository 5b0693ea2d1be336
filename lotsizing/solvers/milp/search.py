"""Solving the mixed-integer model: as the textbook has it, or strengthened first.

HiGHS works to tolerances, so its answer is only a proposal. The plan is read off with the
set-ups fixed and is costed again by `evaluate`; it is optimal only if that meets the bound.
If it does not, the model is built again: with closer secants, a new scale or a new tolerance.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..._internal.progress import OutOfTime, Progress, seconds_left, within
from ...facilities import curves_of
from ...feasibility import latest_ignoring_limits
from ...plan import Plan, is_whole
from .cuts import Separator
from .elastic import NoPlanFits
from .formulation import Formulation, Knots, add_knots
from .highs import WARM_OPTIONS, Solver
from .incumbent import Incumbent, bound_without_a_solver
from .pooled import PooledSeparator
from .readout import polished
from .relaxation import CUT_ROUNDS, relax
from .start import FEWEST_SETUPS_WITH_CAPACITY, find_any_start, find_start

LARGEST_SURE_INTEGER = 1e5  # past this, HiGHS's tolerance no longer tells whole numbers apart
LOTS_COSTED_PER_SECOND = 100_000  # each search costs the latest plan, whatever the time limit
WIDE_RANGE = 1e4  # largest lot ÷ smallest demand, past which a lot can slip by without its set-up
TINY = 9  # set-ups; up to here, HiGHS's heuristics take longer than the whole search
MANY_SETUPS = 100  # from here on it pays HiGHS to try each branch twice before it trusts its guess


def mixed_integer(
    latest: Plan, whole_units: bool, strong: bool, starts: Sequence[Plan] = ()
) -> tuple[Plan, float]:
    """The best plan found, and a lower bound that equals its cost if it is proved optimal.

    `latest` is the problem's latest plan, which may break a store or a resource. If no plan was
    found, the one that comes back is not feasible. If the search happens to prove that there is
    none, it raises NoPlanFits.
    """
    problem, bound = latest.problem, -math.inf
    has_time_for_two = seconds_left() > problem.demand.size / LOTS_COSTED_PER_SECOND
    if whole_units and has_time_for_two and problem.total_production.max() > LARGEST_SURE_INTEGER:
        # The real optimum is often whole anyway. If there is none, the advice is for whole units.
        with suppress(NoPlanFits), within(seconds_left() / 2):
            plan, bound = mixed_integer(latest_ignoring_limits(problem), False, strong, starts)
            if plan.feasible and is_whole(plan) and bound >= plan.cost:
                return plan, bound
            starts = [*starts, plan]
    usable = [plan for plan in starts if is_whole(plan) or not whole_units]
    first = min([latest, *usable], key=lambda plan: (not plan.feasible, plan.cost))
    with Progress("Solving") as progress:
        try:
            best = Incumbent(Formulation(latest, {}, whole_units, first.cost, progress), first)
        except OutOfTime:
            return first, max(bound, bound_without_a_solver(problem))
        with suppress(OutOfTime):
            _close_the_gap(best, strong, progress)
    return best.plan, max(bound, best.reliable_bound())


def relaxed_cost(latest: Plan, strong: bool) -> float | None:
    """The optimum of the linear relaxation, with or without the cuts. None if it is not solved."""
    with Progress("Relaxing") as progress, suppress(OutOfTime):
        best = Incumbent(Formulation(latest, {}, False, latest.cost, progress), latest)
        solver = Solver(best.model.program, presolve="off")
        separator = PooledSeparator(best.model, progress)
        if relax(best, solver, separator, CUT_ROUNDS if strong else 0) is not None:
            return best.bound
    return None


def _close_the_gap(best: Incumbent, strong: bool, progress: Progress) -> None:
    """Solve and rebuild the model until the plan is proved, or nothing is left to try."""
    tolerances = _tolerances(best.model)
    knots: Knots = best.model.knots
    while not best.is_proved():
        proposal = None
        if strong:
            _strengthen(best, progress)
        if not (strong and (best.is_proved() or best.is_out_of_scale())):
            proposal = _branch(best, strong, tolerances[0], progress)
        if best.is_proved() or not seconds_left():
            return
        secants_moved = add_knots(knots, [best.plan, proposal or best.plan])
        if best.is_out_of_scale():
            best.bound = best.floor
        elif not secants_moved:
            del tolerances[0]
            if not tolerances:
                return
        latest, whole_units = best.model.latest, best.model.whole_units
        best.model = Formulation(latest, knots, whole_units, best.plan.cost, progress)


def _tolerances(model: Formulation) -> list[float]:
    """HiGHS's tolerances, to be tried in turn. X ≤ M·y lets M × tolerance through unpaid."""
    demand = model.problem.demand
    smallest = np.minimum(np.where(demand > 0, demand, np.inf).min(axis=1), 1)
    is_wide = (model.largest.max(axis=1) > WIDE_RANGE * smallest).any()
    return [1e-9, 1e-7, 1e-6] if is_wide else [1e-6, 1e-9]


def _strengthen(best: Incumbent, progress: Progress) -> None:
    """Raise the bound with cuts, and lower the best cost with a warm start."""
    separator = Separator(best.model, progress)
    if best.model.problem.resources:
        separator.add_short()
    solver = Solver(best.model.program, presolve="off")
    with within(seconds_left() / 3):
        relaxed = relax(best, solver, separator)
    if relaxed is not None:
        find_start(best, solver, relaxed, progress)
    elif not best.plan.feasible:
        is_hopeless = solver.bound == math.inf  # even the relaxation has no solution
        find_any_start(best, seconds_left() if is_hopeless else seconds_left() / 2)


def _branch(best: Incumbent, warm: bool, tolerance: float, progress: Progress) -> Plan | None:
    """Let HiGHS branch, and return the plan that it proposes."""
    model = best.model
    options: dict[str, Any] = {"mip_feasibility_tolerance": tolerance}
    start = best.setups() if warm else {}
    if start and _start_is_reliable(model):
        options |= WARM_OPTIONS
        options["mip_pscost_minreliable"] = 1 if model.y.size < MANY_SETUPS else 2
        if model.problem.resources:
            options["mip_pool_soft_limit"] = 1
    if model.y.size <= TINY and not warm:
        options |= WARM_OPTIONS
    progress.update("starting HiGHS")
    solver = Solver(model.program, **options)
    values = solver.branch(start, progress, best.news)
    best.raise_bound(solver.bound)
    return None if values is None else best.offer(polished(model, values))


def _start_is_reliable(model: Formulation) -> bool:
    """Whether the problem has nothing that the pattern search overlooks."""
    problem = model.problem
    if model.whole_units or any(map(curves_of, problem.facilities)):
        return False
    if problem.resources and model.y.size >= FEWEST_SETUPS_WITH_CAPACITY:
        return True  # the start was improved on the model itself
    return not (problem.joint_setups or any(f.backlog_periods for f in problem.facilities))
