"""From HiGHS's values, which are right only to its tolerances, to a plan that breaks no rule."""

from fractions import Fraction

import numpy as np

from ..._internal.progress import seconds_left
from ...plan import Plan, allowed_backlog, evaluate, total_demand
from ...problem import Problem
from .formulation import Formulation
from .highs import Solver

LARGEST_DENOMINATOR = 1000  # corners are simple fractions of the data's step
POLISH_SECONDS = 0.3  # allowed even after a time limit, so that the last plan is not lost
ALMOST_WHOLE = 1e-4  # of a unit
NEAR = 1e-10  # of a facility's total: the tolerance to which the lots were solved


def polished(model: Formulation, values: np.ndarray) -> np.ndarray:
    """The values solved again to a finer tolerance, with their whole numbers fixed."""
    exact = Solver(model.program, primal_feasibility_tolerance=1e-10)
    choices = values[model.program.whole].round()
    exact.restrict(model.program.whole, choices, choices)
    better = exact.relax(seconds=seconds_left() + POLISH_SECONDS)
    return values if better is None else better


def read_plan(model: Formulation, values: np.ndarray) -> Plan:
    """The first feasible reading of the values; if there is none, the last one tried."""
    problem, lots = model.problem, values[model.X].clip(min=0)
    if model.whole_units:
        plan = evaluate(problem, lots.round())
        if not plan.feasible:  # with whole data, rounding the totals so far down meets every demand
            so_far = np.floor(lots.cumsum(axis=1) + ALMOST_WHOLE)
            plan = evaluate(problem, np.diff(so_far, prepend=0))
        return plan
    plan = evaluate(problem, _tidied(lots, problem))
    if not plan.feasible:
        plan = evaluate(problem, lots)
    if not plan.feasible:
        plan = evaluate(problem, _topped_up(lots, problem))
    return plan


def _tidied(lots: np.ndarray, problem: Problem) -> np.ndarray:
    """The lots with rounding noise removed."""
    scale, tidy = problem.counted.scale, lots.copy()
    for (j, i), lot in np.ndenumerate(lots):
        if not lot.is_integer():
            near = float((Fraction(lot) * scale).limit_denominator(LARGEST_DENOMINATOR) / scale)
            if abs(near - lot) <= NEAR * problem.total_production[j]:
                tidy[j, i] = near
    return tidy


def _topped_up(lots: np.ndarray, problem: Problem) -> np.ndarray:
    """The lots, raised to cover demands that are too small for HiGHS to see.

    A shortage goes to the latest period that is set up and has room, and failing that to the
    latest that has room.
    """
    lots = lots.copy()
    for j in reversed(problem.order):
        facility, row = problem.facilities[j], lots[j]
        demand = total_demand(problem, lots)[j]
        due = demand.cumsum() - allowed_backlog(demand, facility.backlog_periods)
        due[-1] = demand.sum() + max(0, facility.final_stock - facility.safety_stock)
        for i, needed in enumerate(due + facility.safety_stock - facility.initial_stock):
            short = needed - row[: i + 1].sum()
            if short <= 0:
                continue
            for t in sorted(range(i + 1), key=lambda t: (row[t] == 0, -t)):
                more = min(short, max(0, problem.capacity[j, t] - row[t]))
                row[t], short = row[t] + more, short - more
        surplus = row.sum() - problem.total_production[j]
        row[len(row) - 1 - np.argmax(row[::-1] > 0)] -= surplus  # the last lot gives it back
    return lots
