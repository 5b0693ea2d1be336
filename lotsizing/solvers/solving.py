"""`solve`: one call for every method."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from .._internal import checks
from .._internal.errors import InfeasibleError, ProblemError, TooLargeError
from .._internal.progress import OutOfTime, seconds_left, within
from ..construction import partial_dominant_set
from ..dominant import dominant_set
from ..feasibility import latest_ignoring_limits, latest_lots
from ..plan import Plan, evaluate, is_whole
from ..problem import Problem, has_functions
from ..repairs import construction_is_exact
from . import rules_of_thumb
from .baker import baker
from .diagnosis import Unsettled, any_plan, no_plan_yet, too_few_hours, why_no_plan_fits
from .fastest import candidates
from .florian_klein import florian_klein
from .needs import NO_BACKLOG, NO_STORE, applies, require
from .recursion import recursion
from .solution import Solution
from .wagner_whitin import wagner_whitin

EXACT: dict[str, Callable[[Problem], Plan]] = {
    "wagner-whitin": wagner_whitin,
    "florian-klein": florian_klein,
    "baker": baker,
    "recursion": recursion,
    "dominant-set": lambda problem: dominant_set(problem).best(),
}
RULES: dict[str, Callable[[Problem], Plan]] = {
    "lot-for-lot": rules_of_thumb.lot_for_lot,
    "economic-order-quantity": rules_of_thumb.economic_order_quantity,
    "period-order-quantity": rules_of_thumb.period_order_quantity,
    "least-unit-cost": rules_of_thumb.least_unit_cost,
    "part-period": rules_of_thumb.part_period,
    "silver-meal": rules_of_thumb.silver_meal,
    "facility-by-facility": lambda single: solve(single).plan,
}
MIXED_INTEGER = ("strong", "textbook")
METHODS = ("auto", *MIXED_INTEGER, *EXACT, "construction", *RULES)
SECONDS_BEFORE_A_REFUSAL = 1
LOTS_COPIED_PER_SECOND = 75_000  # a copy of a problem is checked again, which cannot be cut short
FEWEST_LOTS_FOR_A_FALLBACK = 30  # a smaller network is solved before any sensible time limit


def solve(
    problem: Problem,
    method: str = "auto",
    whole_units: bool = False,
    time_limit: float | None = None,
) -> Solution:
    """Find a plan, by default a proved optimum. Raises InfeasibleError if there is none.

    Args:
        problem: the problem.
        method: "auto" takes the fastest exact method that applies. Exact for networks:
            "strong", "textbook", "dominant-set". Exact for one facility: "wagner-whitin",
            "florian-klein", "baker", "recursion". Exact where value is added or Theorem 2
            is guaranteed: "construction". Rules of thumb: "lot-for-lot",
            "economic-order-quantity", "period-order-quantity", "least-unit-cost",
            "part-period", "silver-meal", "facility-by-facility".
        whole_units: whether every lot must be a whole number.
        time_limit: seconds, after which the best plan so far comes back with a lower bound.
            If a resource or a store has left no plan by then, a ProblemError says so.

    >>> from lotsizing.examples import paper_example
    >>> solution = solve(paper_example())
    >>> print(solution.plan, solution.cost, solution.optimal)
    (11, 14, 14 / 5, 6.5, 6.5 / 4, 4.5, 3.5) 616.5 True
    """
    checks.instance(problem, Problem)
    if method not in METHODS:
        raise ProblemError(checks.unknown("method", method, METHODS))
    with within(checks.ceiling(time_limit, "time_limit")):
        task = Task(problem, whole_units)
        if (problem.resources or not NO_STORE.is_met(problem)) and not task.latest.feasible:
            _rule_out_infeasibility(task, method)  # an earlier plan may fit
        return _automatic(task) if method == "auto" else _run(task, method)


class Task:
    """A problem whose capacities allow a plan. Making a Task is the one test of that."""

    def __init__(self, problem: Problem, whole_units: bool):
        self.problem, self.whole_units = problem, whole_units
        self._lots = latest_lots(problem, whole_units)  # or else an InfeasibleError

    @cached_property
    def latest(self) -> Plan:
        """The latest plan, which may break a store or a resource. Quick methods never cost it."""
        return evaluate(self.problem, self._lots)


def _rule_out_infeasibility(task: Task, method: str) -> None:
    """Raise InfeasibleError if a search finds that no plan fits the stores and resources.

    That search can take as long as a solve. So if HiGHS is to solve, it is left to find out.
    """
    problem, latest, whole_units = task.problem, task.latest, task.whole_units
    by_highs = method in MIXED_INTEGER or (method == "auto" and problem.resources)
    if not applies(method, problem):
        # The method will refuse. "No plan exists" says more, but is not worth a long wait.
        with suppress(Unsettled), within(SECONDS_BEFORE_A_REFUSAL):
            any_plan(latest, whole_units)
    elif not by_highs or too_few_hours(latest):
        any_plan(latest, whole_units)


def _automatic(task: Task) -> Solution:
    """The answer of the first candidate that is not too large."""
    problem, whole_units = task.problem, task.whole_units
    *hopeful, last = candidates(problem, whole_units)
    for method in hopeful:
        with suppress(TooLargeError):
            return _run(task, method)
    try:
        solution = _run(task, last)
    except TooLargeError as error:
        if problem.joint_cost is None:
            raise
        raise TooLargeError(
            "A joint_cost function can be minimised only over the dominant set, which is too "
            "large here. Write it as joint set-ups, use fewer periods, or call "
            "dominant_set(problem, limit=...).best() with a larger limit"
        ) from error
    if not solution.optimal and seconds_left() and not (whole_units or problem.resources):
        # The numbers were too far apart in size for HiGHS. Exact arithmetic does not mind.
        with suppress(TooLargeError):
            exact = _run(task, "dominant-set")
            return exact if exact.optimal else solution
    return solution


def _run(task: Task, method: str) -> Solution:
    """One method's answer. If its time runs out before it has a plan, the latest plan stands in."""
    problem, whole_units, bound = task.problem, task.whole_units, -math.inf
    try:
        if method in MIXED_INTEGER:
            plan, bound = _by_highs(task, method)
        elif method in EXACT:
            plan = EXACT[method](problem)
            bound = plan.cost
        elif method == "construction":
            plan = partial_dominant_set(problem).best()
            bound = plan.cost if construction_is_exact(problem) else bound
        else:
            plan = _by_rule(problem, method)
    except OutOfTime:
        plan, method = task.latest, "latest plan"
    if not plan.feasible:  # HiGHS found none: say why, or else fall back on any plan
        if not seconds_left():
            raise no_plan_yet()
        plan, bound = any_plan(task.latest, whole_units), -math.inf
    if whole_units and not is_whole(plan):
        advice = 'use method="strong"'
        if problem.joint_cost is not None:
            advice = "a joint_cost rules out the rest"
        raise ProblemError(f"The {method} method cannot keep to whole units here; {advice}")
    if bound < 0 and not has_functions(problem):
        bound = 0.0
    return Solution(plan, min(bound, plan.cost), method)


def _by_highs(task: Task, method: str) -> tuple[Plan, float]:
    """The best plan that the mixed-integer model finds, and its lower bound."""
    from .milp.elastic import NoPlanFits  # HiGHS is loaded on first use
    from .milp.search import mixed_integer

    require(method, task.problem)
    latest = task.latest  # costed before the quick plans, which share the time that is left
    starts = _quick_plans(task.problem) if method == "strong" else []
    try:
        return mixed_integer(latest, task.whole_units, method == "strong", starts)
    except NoPlanFits as proof:
        raise why_no_plan_fits(latest, proof.nearest, proof.is_cut_short) from None


def _by_rule(problem: Problem, rule: str) -> Plan:
    return rules_of_thumb.in_turn(problem, rule, RULES[rule])


def _quick_plans(problem: Problem) -> list[Plan]:
    """Under a time limit, decent plans to fall back on."""
    if problem.demand.size < FEWEST_LOTS_FOR_A_FALLBACK or math.isinf(seconds_left()):
        return []
    plans = [_latest_without_backlog(problem), _by_the_better_rule(problem)]
    return [plan for plan in plans if plan is not None]


def _latest_without_backlog(problem: Problem) -> Plan | None:
    """The latest plan owes all that it may, which is costly. This one owes nothing."""
    can_be_copied = problem.demand.size <= LOTS_COPIED_PER_SECOND * (seconds_left() + 0.5)
    if can_be_copied and not NO_BACKLOG.is_met(problem):
        punctual = [replace(f, backlog_periods=0) for f in problem.facilities]
        with suppress(InfeasibleError):
            lots = latest_ignoring_limits(replace(problem, facilities=punctual)).production
            return evaluate(problem, lots)
    return None


def _by_the_better_rule(problem: Problem) -> Plan | None:
    """Facility by facility if there is time for it, and otherwise Silver-Meal."""
    if len(problem.names) > 1:
        with suppress(ProblemError, OutOfTime), within(seconds_left() / 4):
            return _by_rule(problem, "facility-by-facility")
    with suppress(ProblemError, OutOfTime), within(seconds_left() / 2):
        return _by_rule(problem, "silver-meal")
    return None


def relaxation_bound(
    problem: Problem, strong: bool = False, time_limit: float | None = None
) -> float:
    """The least cost when set-ups may be fractional, in the textbook model or after the cuts.

    If `time_limit` seconds pass during the cuts, the bound so far comes back: it is still a lower
    bound. If they pass before the first relaxation is solved, a ProblemError says so.

    >>> from lotsizing.examples import wagner_whitin
    >>> round(relaxation_bound(wagner_whitin())), round(relaxation_bound(wagner_whitin(), True))
    (296, 864)
    """
    from .milp.search import relaxed_cost

    checks.instance(problem, Problem)
    checks.flag(strong, "strong")
    require("strong" if strong else "textbook", problem)
    with within(checks.ceiling(time_limit, "time_limit")):
        latest = latest_ignoring_limits(problem)
        bound = relaxed_cost(latest, strong)
        if bound is None and seconds_left():
            any_plan(latest, False)  # says why there is no plan, if that is the cause
        if bound is None:
            cause = "its numbers differ too much in size" if seconds_left() else "the time ran out"
            raise ProblemError(f"The relaxation was not solved, because {cause}")
    return bound
