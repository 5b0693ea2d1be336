"""Why a problem has no feasible plan.

In the paper's model the latest plan settles this. A store or a resource can force a plan to be
earlier than that, and then it takes a search.
"""

import math

import numpy as np

from ..model.feasibility import latest_ignoring_limits
from ..model.parts import called
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.resources import hours_of, most_hours
from ..model.violations import HOURS_ROUNDING
from ..support import checks
from ..support.display import number, pluralize
from ..support.errors import InfeasibleError, ProblemError
from ..support.progress import seconds_left, within

MOST_PERIODS_NAMED = 12  # for one resource or store; past this, one amount serves them all


def diagnose(
    problem: Problem, whole_units: bool = False, time_limit: float | None = None
) -> str | None:
    """Why the problem has no feasible plan, or None if it has one.

    With set-up times the search can be long. If `time_limit` seconds pass without an answer, a
    ProblemError says so.

    >>> from lotsizing.examples import paper_example
    >>> diagnose(paper_example().what_if("F2", capacity=5))
    'Facility F2 is 3 units short by period 3: it needs 18 by then and can make 15'
    """
    try:
        with within(checks.ceiling(time_limit, "time_limit")):
            any_plan(problem, whole_units)
    except InfeasibleError as error:
        return str(error)
    return None


def any_plan(problem: Problem, whole_units: bool) -> Plan:
    """A feasible plan. Raises InfeasibleError if there is none, or ProblemError if unsure."""
    latest = latest_ignoring_limits(problem, whole_units)
    if latest.feasible:
        return latest
    from .milp.elastic import nearest_plan  # HiGHS is loaded on first use

    error = too_few_hours(latest)
    nearest, must_borrow = nearest_plan(problem, whole_units)
    if nearest and nearest.feasible:
        return nearest
    if error is None and not must_borrow:
        raise no_plan_yet()
    if error is None:
        raise _with_a_remedy(_does_not_fit(nearest), "A plan exists", nearest)
    why_more = (
        "That counts only the work that is due by then, with one set-up for each facility. "
        "With every period and set-up counted, a plan exists"
    )
    raise _with_a_remedy(error, why_more, nearest or latest)


def _with_a_remedy(error: InfeasibleError, opening: str, nearest: Plan | None) -> InfeasibleError:
    """The error's `cause` stays as it was, for whoever offers a remedy of their own."""
    error.cause = str(error)
    if nearest:
        error.args = (f"{error}. {opening} with {'; '.join(borrowed(nearest))}",)
    return error


def no_plan_yet() -> ProblemError:
    """The refusal when a search ends with neither a plan nor a proof that there is none."""
    if seconds_left():
        return ProblemError(
            "No plan was found, but none was ruled out: the limits are met or missed by less than "
            "the solver can tell. Round the hours and the storage limits"
        )
    return ProblemError(
        "The time ran out before any plan was found. That does not mean that there is none: "
        "allow more time"
    )


def too_few_hours(latest: Plan) -> InfeasibleError | None:
    """A quick proof: the hours so far, against what even the latest plan needs with one set-up."""
    problem = latest.problem
    for resource in problem.resources:
        needed = np.zeros(problem.periods)
        for f, made in zip(problem.facilities, latest.production.cumsum(axis=1)):
            started = made.take(np.arange(problem.periods) + f.lead_time, mode="clip")
            takes = hours_of(resource, f.name)
            needed += takes.unit * started + takes.setup * (started > 0)
        possible = most_hours(resource).cumsum()
        is_short = needed * (1 - HOURS_ROUNDING) > possible
        if is_short.any():
            i = int(is_short.argmax())
            short = float(needed[i] - possible[i])
            error = InfeasibleError(
                f"Resource {resource.name} is {pluralize(short, 'hour')} short by period {i + 1}: "
                f"it needs at least {number(needed[i])} by then and has {number(possible[i])}",
                resource.name,
                i + 1,
                short,
            )
            error.needed, error.possible = tuple(needed.tolist()), tuple(possible.tolist())
            return error
    return None


def _does_not_fit(nearest: Plan | None) -> InfeasibleError:
    """The cause, from the first limit that the nearest plan breaks."""
    if nearest is None:
        return InfeasibleError("No plan keeps within the resources and the storage limits")
    problem, first = nearest.problem, min(nearest.violations, key=lambda fault: fault.period)
    excess = excess_of(nearest)[first.facility]
    if first.kind == "storage":
        short, period = float(excess[first.period - 1]), first.period
        words = f"{called(first.facility)} is {pluralize(short, 'unit')} of storage short in period"
    else:
        short, period = float(excess.sum()), int(np.flatnonzero(excess)[-1]) + 1
        words = f"Resource {first.facility} is {pluralize(short, 'hour')} short by period"
    error = InfeasibleError(
        f"{words} {period}, in the nearest plan found", first.facility, period, short
    )
    for resource, load in zip(problem.resources, nearest.load):
        if resource.name == first.facility:
            error.needed = tuple(load.cumsum().tolist())
            error.possible = tuple((load - excess).cumsum().tolist())
    return error


def excess_of(plan: Plan) -> dict[str, np.ndarray]:
    """By how much each store and each resource is too small for this plan, in each period."""
    problem = plan.problem
    over = {f.name: stock - f.storage for f, stock in zip(problem.facilities, plan.inventory)}
    over |= {r.name: load - most_hours(r) for r, load in zip(problem.resources, plan.load)}
    excess = {name: np.zeros(problem.periods) for name in over}
    for fault in plan.violations:
        if fault.kind in ("storage", "resource"):
            excess[fault.facility][fault.period - 1] = _rounded_up(
                over[fault.facility][fault.period - 1]
            )
    return excess


def _rounded_up(amount: float) -> float:
    """To at most four figures, all of which `number` shows. Noise is not rounded up."""
    step = 10.0 ** (math.floor(math.log10(amount)) - 3)
    while number(1000 * step + step) == number(1000 * step):  # such a step would not be shown
        step *= 10
    return float(f"{math.ceil(amount / step * (1 - 1e-13)) * step:.5g}")


def borrowed(plan: Plan) -> list[str]:
    """All the further hours and storage that this plan would need, in words."""
    changes = []
    for name, row in excess_of(plan).items():
        periods = np.flatnonzero(row) + 1
        amounts = {f"period {i}": row[i - 1] for i in periods}
        if len(periods) > MOST_PERIODS_NAMED:
            amounts = {f"each of the periods {periods[0]} to {periods[-1]}": row.max()}
        for when, amount in amounts.items():
            if name in plan.problem.names:
                changes.append(f"{number(amount)} more storage at {name} in {when}")
            else:
                changes.append(f"{pluralize(amount, 'more hour')} of {name} in {when}")
    return changes
