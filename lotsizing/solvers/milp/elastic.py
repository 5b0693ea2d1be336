"""The plan that comes nearest to fitting: it may borrow hours and storage, as little as it can."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._internal.progress import OutOfTime, Progress, seconds_left, within
from ...facilities import CURVES, most_hours
from ...plan import Plan, evaluate
from ...problem import Problem
from .formulation import Formulation
from .highs import Solver
from .readout import polished, read_plan

SECONDS_FOR_THE_LEAST = 2  # after this, any amount that is proved to be above zero will do
ANY_POSITIVE_BOUND = 0.99  # as a gap between the best plan and the bound
CLOSE_TO_THE_LEAST = 1.001  # times the bound
NOTHING = 1e-6  # hours or units


class Nearest(NamedTuple):
    """What the search has found."""

    plan: Plan | None  # None if there was no time
    must_borrow: bool  # it is proved that every plan borrows
    is_cut_short: bool  # a longer search may find a plan that borrows less


class NoPlanFits(Exception):
    """Ends a solve: it is proved that every plan borrows. The `nearest` one shows how much."""

    def __init__(self, nearest: Plan | None, is_cut_short: bool):
        self.nearest, self.is_cut_short = nearest, is_cut_short


def nearest_plan(latest: Plan, whole_units: bool) -> Nearest:
    """Look for the least borrowing, and then for any plan or proof that settles the question."""
    problem = latest.problem
    plan, must_borrow, is_cut_short = None, False, True
    with Progress("Looking for any plan") as progress, suppress(OutOfTime):
        progress.update("copying the problem")
        free = _free(problem)
        progress.update("writing the model")
        model = Formulation(evaluate(free, latest), {}, whole_units, 0, progress)
        _lend_storage(model, problem)
        with within(min(SECONDS_FOR_THE_LEAST, seconds_left() / 3)):
            start = _best_cycle(model, latest, progress)
        for seconds, gap in ((SECONDS_FOR_THE_LEAST, 0), (math.inf, ANY_POSITIVE_BOUND)):
            solver = Solver(model.program, mip_feasibility_tolerance=1e-9)
            with within(seconds):
                values = solver.branch(start, progress, _news, gap)
            must_borrow = must_borrow or solver.bound > NOTHING
            if values is not None:
                plan = evaluate(problem, read_plan(model, polished(model, values)))
                start = model.setups_of(plan)
                is_cut_short = values @ model.program.cost > solver.bound * CLOSE_TO_THE_LEAST
            if (plan and (plan.feasible or must_borrow)) or not seconds_left():
                break
    return Nearest(plan, must_borrow, is_cut_short)


def _best_cycle(model: Formulation, latest: Plan, progress: Progress) -> dict[int, float]:
    """Set-ups to start from: the facilities take turns, each every second period, or third, …

    On a large model, HiGHS alone hardly moves away from the set-ups of the `latest` plan.
    """
    best, least = model.setups_of(latest), math.inf
    j, i = np.indices(model.y.shape)
    is_first_lot = (latest.production > 0) & (model.made[:, :-1] == 0)
    has_started = model.made[:, 1:] > 0
    with suppress(OutOfTime):
        progress.update("starting HiGHS")
        solver = Solver(model.program, presolve="off")
        for cycle in range(1, model.problem.periods):
            progress.update(f"a set-up every {cycle} periods")
            has_turn = (i + j) % cycle == 0 if cycle > 1 else latest.production > 0
            pattern = (is_first_lot | (has_started & has_turn & (model.largest > 0))).ravel()
            solver.restrict(model.y.ravel(), pattern, pattern)
            if solver.relax(progress) is None or solver.bound >= least:
                break
            best, least = dict(zip(model.y.flat, pattern.astype(float))), solver.bound
    return best


def _news(borrowed: float, bound: float) -> str:
    if math.isinf(borrowed):
        return "none is near yet"
    return f"the nearest lacks about {borrowed:.3g} hours or units of storage"


def _lend_storage(model: Formulation, problem: Problem) -> None:
    """Give the model the problem's storage limits, and let it pass them at a price."""
    price = _prices(problem.periods)
    for j, f in enumerate(problem.facilities):
        for i in np.flatnonzero(np.isfinite(f.storage)).tolist():
            borrowed = model.program.column(price[i], math.inf, model.unit[j])
            terms = [(model.stock[j, i], 1), (borrowed, -1)]
            model.program.row(terms, high=f.storage[i], unit=model.unit[j])


def _prices(periods: int) -> list[float]:
    """The price of borrowing falls a little with time, so that it is done where it is needed."""
    return [1 + 0.01 * (1 - i / periods) for i in range(periods)]


def _free(problem: Problem) -> Problem:
    """The problem without its costs and storage limits, and with unlimited overtime."""
    costs: dict[str, Any] = dict.fromkeys(("setup_cost", *CURVES), 0)
    price = _prices(problem.periods)
    return Problem(
        problem.periods,
        [replace(f, storage=None, **costs) for f in problem.facilities],
        problem.links,
        resources=[
            replace(r, capacity=most_hours(r), overtime_cost=price, overtime_limit=None)
            for r in problem.resources
        ],
    )
