"""What a method needs of a problem. Each need returns what is wrong, or None."""

from collections.abc import Callable

from ..costs import is_function
from ..display import number
from ..errors import ProblemError
from ..model import Problem
from ..parts import CURVES, called

Need = Callable[[Problem], str | None]


def require(problem: Problem, method: str, *needs: Need) -> None:
    """Raise a ProblemError that names the first need which is not met."""
    for need in needs:
        if fault := need(problem):
            raise ProblemError(f"The {method} method needs {fault}")


def one_facility(problem: Problem) -> str | None:
    if len(problem.names) > 1:
        return f"one facility, but there are {len(problem.names)}"
    if problem.joint_setups:
        return "costs that belong to the facility, but there is a joint set-up"
    return no_joint_function(problem)


def no_joint_function(problem: Problem) -> str | None:
    if problem.joint_cost is not None:
        return "costs that add up period by period, but there is a joint_cost function"
    return None


def no_capacity(problem: Problem) -> str | None:
    data = problem.counted
    for j, f in enumerate(problem.facilities):
        if min(data.capacity[j][f.lead_time :], default=data.total[j]) < data.total[j]:
            return f"unlimited capacity, but {called(f.name)} has {number(min(f.capacity))}"
    return None


def no_backlog(problem: Problem) -> str | None:
    for f in problem.facilities:
        if f.backlog_periods:
            return f"no backlog, but {called(f.name)} has backlog_periods = {f.backlog_periods}"
    return None


def linear_costs(problem: Problem) -> str | None:
    for f in problem.facilities:
        for key in CURVES:
            if any(map(callable, getattr(f, key))):
                return f"costs that are a rate per unit, but {called(f.name)} has a curve as {key}"
    return None


def early_never_pays(problem: Problem) -> str | None:
    f = problem.facilities[0]
    for i in range(problem.periods - 1):
        early, late = f.unit_cost[i] + f.holding_cost[i], f.unit_cost[i + 1]
        if early < late * (1 - 1e-15):
            return (
                f"that producing early never saves variable cost, but a unit made in period "
                f"{i + 1} and held costs {number(early)}, against {number(late)} a period later"
            )
    return None


def may_be_negative(problem: Problem) -> bool:
    """Only a Python function can make a cost negative."""
    costs = (cost for f in problem.facilities for key in CURVES for cost in getattr(f, key))
    return problem.joint_cost is not None or any(map(is_function, costs))
