"""The plan that comes nearest to fitting: it may borrow hours and storage, as little as it can."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...model.feasibility import latest_ignoring_limits
from ...model.fields import CURVES
from ...model.plan import Plan, evaluate
from ...model.problem import Problem
from ...model.resources import most_hours
from ...support.progress import OutOfTime, Progress, seconds_left, within
from .formulation import Formulation
from .highs import Solver
from .readout import polished, read_plan

SECONDS_FOR_THE_LEAST = 2  # after this, any amount that is proved to be above zero will do
ANY_POSITIVE_BOUND = 0.99  # as a gap between the best plan and the bound
NOTHING = 1e-6  # hours or units


class Nearest(NamedTuple):
    """That `plan`, if one was found in time; and whether it is proved that every plan borrows."""

    plan: Plan | None
    must_borrow: bool


def nearest_plan(problem: Problem, whole_units: bool) -> Nearest:
    """Look for the least borrowing, and then for any plan or proof that settles the question."""
    plan, must_borrow = None, False
    with Progress("Looking for any plan") as progress, suppress(OutOfTime):
        latest = latest_ignoring_limits(_free(problem), whole_units)
        model = Formulation(latest, {}, whole_units, 0, progress)
        _lend_storage(model, problem)
        for seconds, gap in ((SECONDS_FOR_THE_LEAST, 0), (math.inf, ANY_POSITIVE_BOUND)):
            solver = Solver(model.program, mip_feasibility_tolerance=1e-9)
            with within(seconds):
                values = solver.branch(model.setups_of(plan or latest), progress, _news, gap)
            must_borrow = must_borrow or solver.bound > NOTHING
            if values is not None:
                plan = evaluate(problem, read_plan(model, polished(model, values)))
            if (plan and (plan.feasible or must_borrow)) or not seconds_left():
                break
    return Nearest(plan, must_borrow)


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
