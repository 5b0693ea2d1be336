"""What-ifs that change a problem's shape. Each returns a changed copy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..support import checks
from .fields import Shape, with_shape
from .parts import Amounts, Facility, Link, checked_facility
from .problem import Problem, check_size
from .resources import Resource, checked_resource, fields_of


def named(problem: Problem, name: str) -> Any:
    """The resource or the facility with this name."""
    resources = {resource.name: resource for resource in problem.resources}
    return resources.get(name) or problem.facilities[problem.index(name)]


def _with_each(part: Any, shape: Shape, change: Callable[[Any], Any]) -> Any:
    """A facility or a resource with each of its fields of this shape changed."""
    keys = with_shape(fields_of(part), shape)
    return replace(part, **{key: change(getattr(part, key)) for key in keys})


def with_periods(
    problem: Problem, periods: int, labels: Sequence[str] | None = None, skipped: int = 0
) -> Problem:
    """Another horizon, after some `skipped` periods. New periods repeat the last one's values."""
    periods = checks.whole(periods, "periods")
    check_size(len(problem.names), periods)

    def fit(row: Sequence[Any]) -> Any:
        return [*row[skipped:], *[row[-1]] * periods][:periods]

    numbers = map(str, range(problem.periods + 1, periods + 1))
    return replace(
        problem,
        periods=periods,
        facilities=[_with_each(f, Shape.BY_PERIOD, fit) for f in problem.facilities],
        joint_setups=[replace(joint, cost=fit(joint.cost)) for joint in problem.joint_setups],
        resources=[_with_each(r, Shape.BY_PERIOD, fit) for r in problem.resources],
        period_labels=labels or [*problem.labels[:periods], *numbers],
    )


def with_facility(problem: Problem, name: str) -> Problem:
    """One more facility, with no demand, limits or costs yet."""
    new = checked_facility(Facility(name), len(problem.names) + 1, problem.periods)
    return replace(problem, facilities=[*problem.facilities, new])


def without_facility(problem: Problem, name: str) -> Problem:
    """One facility fewer, along with its links and its place in joint set-ups and resources."""
    problem.index(name)

    def others(times: Mapping[str, float]) -> Any:
        return {user: hours for user, hours in times.items() if user != name}

    joint_setups = [
        replace(joint, facilities=members)
        for joint in problem.joint_setups
        if (members := [member for member in joint.facilities if member != name])
    ]
    return replace(
        problem,
        facilities=[f for f in problem.facilities if f.name != name],
        links=[link for link in problem.links if name not in (link.supplier, link.customer)],
        joint_setups=joint_setups,
        resources=[_with_each(r, Shape.BY_FACILITY, others) for r in problem.resources],
    )


def renamed(problem: Problem, old: str, new: str) -> Problem:
    """A facility or a resource under a new name, wherever the old one appears."""
    named(problem, old)

    def now(name: str) -> str:
        return new if name == old else name

    def by_new_names(times: Mapping[str, float]) -> Any:
        return {now(user): hours for user, hours in times.items()}

    return replace(
        problem,
        facilities=[replace(f, name=now(f.name)) for f in problem.facilities],
        links=[Link(now(k.supplier), now(k.customer), k.units) for k in problem.links],
        joint_setups=[
            replace(joint, facilities=[now(name) for name in joint.facilities])
            for joint in problem.joint_setups
        ],
        resources=[
            replace(_with_each(r, Shape.BY_FACILITY, by_new_names), name=now(r.name))
            for r in problem.resources
        ],
    )


def with_resource(problem: Problem, name: str) -> Problem:
    """One more resource, with unlimited hours and no users yet."""
    new = checked_resource(Resource(name, None), 1, problem.names, problem.periods)
    return replace(problem, resources=[*problem.resources, new])


def without_resource(problem: Problem, name: str) -> Problem:
    """One resource fewer."""
    return replace(problem, resources=[r for r in problem.resources if r.name != name])


def with_link(problem: Problem, supplier: str, customer: str, units: float) -> Problem:
    """A link added or changed; 0 units removes it."""
    links = {(link.supplier, link.customer): link for link in problem.links}
    links[supplier, customer] = Link(supplier, customer, units)
    if not units:
        del links[supplier, customer]
    return replace(problem, links=list(links.values()))


def alone(problem: Problem, j: int, demand: Amounts) -> Problem:
    """Facility j as a problem of its own, facing this total demand."""
    facility = replace(problem.facilities[j], demand=demand)
    return Problem(problem.periods, [facility], period_labels=problem.period_labels)
