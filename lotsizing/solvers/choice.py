"""`solve`: one call for every method, and the choice of the fastest exact one."""

import math
from collections.abc import Callable
from contextlib import suppress

from .. import checks
from ..construction import partial_dominant_set, theorem_2_obstacles
from ..dominant import dominant_set
from ..errors import ProblemError, TooLargeError
from ..feasibility import latest_lots, latest_plan
from ..model import Problem
from ..plan import Plan, is_whole
from ..progress import OutOfTime, seconds_left, within
from . import baselines, recursion, wagner_whitin
from .baker import baker
from .florian_klein import florian_klein
from .preconditions import linear_costs, may_be_negative, one_facility
from .solution import Solution

EXACT: dict[str, Callable[[Problem], Plan]] = {
    "wagner-whitin": wagner_whitin.wagner_whitin,
    "florian-klein": florian_klein,
    "baker": baker,
    "recursion": recursion.recursion,
    "dominant-set": lambda problem: dominant_set(problem).best(),
}
RULES: dict[str, Callable[[Problem], Plan]] = {
    "lot-for-lot": baselines.lot_for_lot,
    "silver-meal": baselines.silver_meal,
    "facility-by-facility": lambda single: solve(single).plan,
}
METHODS = ("auto", "strong", "textbook", *EXACT, "construction", *RULES)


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
            "florian-klein", "baker", "recursion". Exact where Theorem 2 is guaranteed:
            "construction". Rules of thumb: "lot-for-lot", "silver-meal", "facility-by-facility".
        whole_units: whether every lot must be a whole number.
        time_limit: seconds, after which the best plan so far comes back with a lower bound.

    >>> from lotsizing.examples import paper_example
    >>> solution = solve(paper_example())
    >>> print(solution.plan, solution.cost, solution.optimal)
    (11, 14, 14 / 5, 6.5, 6.5 / 4, 4.5, 3.5) 616.5 True
    """
    checks.instance(problem, Problem)
    if method not in METHODS:
        raise ProblemError(checks.unknown("method", method, METHODS))
    with within(checks.ceiling(time_limit, "time_limit")):
        latest_lots(problem, whole_units)
        *hopeful, last = _candidates(problem, whole_units) if method == "auto" else [method]
        for name in hopeful:
            try:
                return _run(problem, name, whole_units)
            except TooLargeError:
                continue
        try:
            return _run(problem, last, whole_units)
        except TooLargeError as error:
            if problem.joint_cost is None or method != "auto":
                raise
            raise TooLargeError(
                "A joint_cost function can be minimised only over the dominant set, which is too "
                "large here. Write it as joint set-ups, use fewer periods, or call "
                "dominant_set(problem, limit=...).best() with a larger limit"
            ) from error


def _candidates(problem: Problem, whole_units: bool) -> list[str]:
    """The exact methods worth trying, fastest first. All but the last may prove too large."""
    if problem.joint_cost is not None:
        return ["dominant-set"]
    if whole_units and problem.counted.scale > 1:
        return ["strong"]
    if not one_facility(problem):
        if not any(need(problem) for need in wagner_whitin.NEEDS):
            return ["wagner-whitin"]
        quick = ["recursion"] if recursion.Grid(problem).work < 2000 * problem.periods**2 else []
        steady = len(set(problem.facilities[0].capacity)) == 1 and problem.periods <= 60
        listed = ["florian-klein"] if steady or problem.periods <= 12 else []
        return [*quick, *listed, "recursion", "strong"]
    choices = len(problem.names) * (problem.periods - 1)
    curved = bool(linear_costs(problem))
    if choices <= (12 if curved else 8) and not theorem_2_obstacles(problem):
        return ["construction", "strong"]  # its lots are whole when the data are
    if choices <= (9 if curved else 4) and not whole_units:
        return ["dominant-set", "strong"]
    return ["strong"]


def _run(problem: Problem, method: str, whole_units: bool) -> Solution:
    bound = -math.inf
    try:
        if method in ("strong", "textbook"):
            from .mixed_integer import mixed_integer  # HiGHS is loaded on first use

            starts = _quick_plans(problem) if method == "strong" else []
            plan, bound = mixed_integer(problem, whole_units, method == "strong", starts)
        elif method in EXACT:
            plan = EXACT[method](problem)
            bound = plan.cost
        elif method == "construction":
            plan = partial_dominant_set(problem).best()
            bound = bound if theorem_2_obstacles(problem) else plan.cost
        else:
            plan = baselines.in_turn(problem, method, RULES[method])
    except OutOfTime:
        plan = latest_plan(problem, whole_units)
    if whole_units and not is_whole(plan):
        advice = (
            'use method="strong"'
            if problem.joint_cost is None
            else "a joint_cost rules out the rest"
        )
        raise ProblemError(f"The {method} method cannot keep to whole units here; {advice}")
    if bound < 0 and not may_be_negative(problem):
        bound = 0.0
    return Solution(plan, min(bound, plan.cost), method)


def _quick_plans(problem: Problem) -> list[Plan]:
    """Under a time limit, a decent plan to fall back on, if a quarter of the time yields one."""
    if len(problem.names) > 1 and problem.demand.size >= 30 and math.isfinite(seconds_left()):
        with suppress(ProblemError, OutOfTime), within(seconds_left() / 4):
            return [
                baselines.in_turn(problem, "facility-by-facility", RULES["facility-by-facility"])
            ]
    return []


def relaxation_bound(problem: Problem, strong: bool = False) -> float:
    """The least cost when set-ups may be fractional, in the textbook model or after the cuts.

    >>> from lotsizing.examples import wagner_whitin
    >>> round(relaxation_bound(wagner_whitin())), round(relaxation_bound(wagner_whitin(), True))
    (296, 864)
    """
    from .mixed_integer import relaxed_cost

    return relaxed_cost(problem, strong)
