"""Why a problem has no feasible plan.

In the paper's model the latest plan settles this. A store or a resource can force a plan to be
earlier than that, and then it takes a search.
"""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from .._internal import checks
from .._internal.display import number, pluralize
from .._internal.errors import InfeasibleError, ProblemError
from .._internal.fields import called
from .._internal.progress import seconds_left, within
from ..facilities import hours_of, most_hours
from ..feasibility import latest_ignoring_limits
from ..plan import HOURS_ROUNDING, Plan
from ..problem import Problem

MOST_PERIODS_NAMED = 12  # for one resource or store
ROUGH_ADVICE = (
    ". The search for these amounts was cut short, so less may be enough. If you use them, add a "
    "few percent to the limits of every period: solve may not find a plan that only just fits"
)


class Unsettled(ProblemError):
    """A search has ended with neither a plan nor a proof that there is none."""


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
            any_plan(latest_ignoring_limits(problem, whole_units), whole_units)
    except InfeasibleError as error:
        return str(error)
    return None


def any_plan(latest: Plan, whole_units: bool) -> Plan:
    """A feasible plan: the `latest` one, if it fits. Raises InfeasibleError or Unsettled."""
    if latest.feasible:
        return latest
    from .milp.elastic import nearest_plan  # HiGHS is loaded on first use

    nearest, must_borrow, is_cut_short = nearest_plan(latest, whole_units)
    if nearest and nearest.feasible:
        return nearest
    if must_borrow or too_few_hours(latest):
        raise why_no_plan_fits(latest, nearest, is_cut_short)
    raise no_plan_yet(nearest)


def why_no_plan_fits(latest: Plan, nearest: Plan | None, is_cut_short: bool) -> InfeasibleError:
    """The cause and a remedy, once it is proved that the stores or resources allow no plan."""
    if nearest and not borrowed(nearest):  # it fails only by rounding, and so explains nothing
        nearest = None
    if error := too_few_hours(latest):
        opening = (
            "The shortage counts only the work that is due by then, with one set-up for each "
            "facility. With every period and set-up counted, a plan exists"
        )
    else:
        error, opening = _does_not_fit(nearest), "A plan exists"
    # The cause is kept without the remedy, for whoever offers one of their own.
    mistakes = islice(_likely_mistakes(latest.problem, error.facility), 3)
    error.cause = ". ".join([str(error), *mistakes])
    remedy = f"{opening} with {'; '.join(borrowed(nearest or latest))}"
    error.args = (f"{error.cause}. {remedy}{ROUGH_ADVICE if is_cut_short else ''}",)
    return error


def no_plan_yet(nearest: Plan | None = None) -> Unsettled:
    """The refusal, in words that depend on whether the time is up."""
    if seconds_left():
        return Unsettled(
            "No plan was found, but none was ruled out: the limits are met or missed by less than "
            "the solver can tell. Round the hours and the storage limits"
        )
    message = (
        "The time ran out before any plan was found. That does not mean that there is none: "
        "allow more time"
    )
    if nearest and borrowed(nearest):
        message += f". So far: {_does_not_fit(nearest)}"
    return Unsettled(message)


def _likely_mistakes(problem: Problem, name: str) -> Iterator[str]:
    """Values of this store or resource that contradict each other, each as a sentence."""
    for f in problem.facilities:
        if f.name == name:
            # What period 1 takes of the initial stock needs no room. A customer may take it all.
            may_be_taken = math.inf if problem.network.out_degree(name) else f.demand[0]
            for stock, amount, taken, room in (
                ("an initial stock", f.initial_stock, may_be_taken, f.storage[0]),
                ("a safety stock", f.safety_stock, 0, min(f.storage)),
                ("a final stock", f.final_stock, 0, f.storage[-1]),
            ):
                if amount - taken > room:
                    yield f"It has {stock} of {number(amount)}, and storage for {number(room)}"
    for r in problem.resources:
        if r.name == name:
            if min(r.overtime_cost) == math.inf and 0 < max(r.overtime_limit) < math.inf:
                yield "Its overtime limit is not used, because it has no overtime cost"
            for facility, total in zip(problem.names, problem.total_production):
                if total and hours_of(r, facility).setup > most_hours(r).max():
                    yield f"One set-up of {facility} takes more hours than any period has"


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
    """The cause, from the limit that the nearest plan passes by the most."""
    if nearest is None:
        return InfeasibleError("No plan keeps within the resources and the storage limits")
    name, excess = next(iter(excess_of(nearest).items()))
    periods = (np.flatnonzero(excess) + 1).tolist()
    if name in nearest.problem.names:
        short, period = float(excess[periods[0] - 1]), periods[0]
        words = f"{called(name)} is {pluralize(short, 'unit')} of storage short in period"
    else:
        short, period = float(excess.sum()), periods[-1]
        words = f"Resource {name} is {pluralize(short, 'hour')} short by period"
    error = InfeasibleError(f"{words} {period}, in the nearest plan found", name, period, short)
    for resource, load in zip(nearest.problem.resources, nearest.load):
        if resource.name == name:
            error.needed = tuple(load.cumsum().tolist())
            error.possible = tuple((load - excess).cumsum().tolist())
    return error


def excess_of(plan: Plan) -> dict[str, np.ndarray]:
    """By how much each store and each resource is too small in each period, the worst first."""
    problem = plan.problem
    over = {f.name: stock - f.storage for f, stock in zip(problem.facilities, plan.inventory)}
    over |= {r.name: load - most_hours(r) for r, load in zip(problem.resources, plan.load)}
    excess = {name: np.zeros(problem.periods) for name in over}
    for fault in plan.violations:
        if fault.kind in ("storage", "resource"):
            excess[fault.facility][fault.period - 1] = _rounded_up(
                over[fault.facility][fault.period - 1]
            )
    return dict(sorted(excess.items(), key=lambda item: item[1].sum(), reverse=True))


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
        # In a long list, only the largest amounts are named. The next one serves all the others.
        common = np.sort(row)[-MOST_PERIODS_NAMED - 1] if len(periods) > MOST_PERIODS_NAMED else 0
        amounts = {f"period {i}": row[i - 1] for i in periods if row[i - 1] > common}
        if common:
            each = "each of the other periods" if amounts else "each of the periods"
            amounts[f"{each} {periods[0]} to {periods[-1]}"] = common
        for when, amount in amounts.items():
            if name in plan.problem.names:
                changes.append(f"{number(amount)} more storage at {name} in {when}")
            else:
                changes.append(f"{pluralize(amount, 'more hour')} of {name} in {when}")
    return changes
