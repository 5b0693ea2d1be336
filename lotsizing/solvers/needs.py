"""What each method needs of a problem: the table NEEDS, at the end of this file."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._internal.display import number
from .._internal.errors import ProblemError
from .._internal.fields import called
from ..facilities import curves_of
from ..feasibility import capacity_can_bind, storage_can_bind
from ..problem import Problem
from ..repairs import early_savings


class Need(NamedTuple):
    """What is needed, in `words`, and a function that names a problem's `obstacles` to it."""

    words: str
    obstacles: Callable[[Problem], Iterator[str]]

    def is_met(self, problem: Problem) -> bool:
        return not any(self.obstacles(problem))


def _more_facilities(problem: Problem) -> Iterator[str]:
    if len(problem.names) > 1:
        yield f"there are {len(problem.names)}"


def _joint_setups(problem: Problem) -> Iterator[str]:
    if problem.joint_setups:
        yield "there is a joint set-up"


def _joint_function(problem: Problem) -> Iterator[str]:
    if problem.joint_cost is not None:
        yield "there is a joint_cost function"


def _resources(problem: Problem) -> Iterator[str]:
    for resource in problem.resources:
        yield f"there is {resource.name}"


def _capacities(problem: Problem) -> Iterator[str]:
    for j, f in enumerate(problem.facilities):
        if capacity_can_bind(problem, j):
            yield f"{called(f.name)} has {number(min(f.capacity))}"


def _stores(problem: Problem) -> Iterator[str]:
    for j, f in enumerate(problem.facilities):
        if storage_can_bind(problem, j):
            yield f"{called(f.name)} has {number(min(f.storage))}"


def _backlog(problem: Problem) -> Iterator[str]:
    for f in problem.facilities:
        if f.backlog_periods:
            yield f"{called(f.name)} has backlog_periods = {f.backlog_periods}"


def _curves(problem: Problem) -> Iterator[str]:
    for f in problem.facilities:
        for field in curves_of(f):
            yield f"{called(f.name)} has a curve as {field}"


def _early_savings(problem: Problem) -> Iterator[str]:
    for period, early, late in early_savings(problem):
        yield (
            f"a unit made in period {period} and held costs {number(early)}, "
            f"against {number(late)} a period later"
        )


NO_JOINT_FUNCTION = Need("costs that add up period by period", _joint_function)
NO_RESOURCE = Need("no shared resource", _resources)
NO_CAPACITY = Need("unlimited capacity", _capacities)
NO_STORE = Need("unlimited storage", _stores)
NO_BACKLOG = Need("no backlog", _backlog)
NO_CURVES = Need("costs that are a rate per unit", _curves)
EARLY_NEVER_PAYS = Need("that producing early never saves variable cost", _early_savings)
ONE_FACILITY = [
    Need("one facility", _more_facilities),
    Need("costs that belong to the facility", _joint_setups),
    NO_RESOURCE,
    NO_JOINT_FUNCTION,
]

NEEDS = {
    "wagner-whitin": [*ONE_FACILITY, NO_CAPACITY, NO_BACKLOG, NO_CURVES, NO_STORE],
    "baker": [*ONE_FACILITY, NO_BACKLOG, NO_CURVES, NO_STORE, EARLY_NEVER_PAYS],
    "florian-klein": ONE_FACILITY,
    "recursion": ONE_FACILITY,
    "dominant-set": [NO_RESOURCE],
    "construction": [NO_RESOURCE],
    "textbook": [NO_JOINT_FUNCTION],
    "strong": [NO_JOINT_FUNCTION],
}


def applies(method: str, problem: Problem) -> bool:
    """Whether the problem has all that the method needs."""
    return all(need.is_met(problem) for need in NEEDS.get(method, []))


def require(method: str, problem: Problem) -> None:
    """Refuse the problem, and name the cause, unless it has all that the method needs."""
    for need in NEEDS[method]:
        if obstacle := next(need.obstacles(problem), None):
            raise ProblemError(f"The {method} method needs {need.words}, but {obstacle}")
