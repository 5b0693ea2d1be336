"""When the construction is enough: the conditions of the theorems in lessons 07 and 07b."""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.costs import charge
from ..model.parts import called, curves_of
from ..model.problem import Problem
from ..support.errors import ProblemError

ROUNDING = 1e-15  # a saving below this share of the costs is only floating-point noise


def capacity_can_bind(problem: Problem, j: int) -> bool:
    """Whether facility j has, in some period, a capacity below all that it ever makes."""
    data = problem.counted
    return any(capacity < data.total[j] for capacity in data.capacity[j][data.lead_time[j] :])


def storage_can_bind(problem: Problem, j: int) -> bool:
    """Whether facility j has, in some period, a store too small for all that it ever has."""
    data = problem.counted
    return min(data.storage[j]) < data.total[j] + data.stock[j]


def refuse_resources(problem: Problem) -> None:
    """Refuse a problem with a shared resource: with a set-up time, its plans are no polyhedron."""
    if problem.resources:
        raise ProblemError(
            "The paper's sets have no place for a shared resource, but there is "
            f"{problem.resources[0].name}. Call solve(problem)"
        )


def theorem_2_obstacles(problem: Problem) -> list[str]:
    """What stands in the way of D¹ = D. If the list is empty, Theorem 2 is guaranteed.

    It is when no supplier has initial stock, a storage limit, or a capacity below all that it ever
    makes; and when no resource is shared.

    >>> from lotsizing.examples import counterexample
    >>> theorem_2_obstacles(counterexample())
    ['Facility Parts is a supplier with a capacity']
    """
    obstacles = [f"Resource {resource.name} is shared" for resource in problem.resources]
    suppliers = {link.supplier for link in problem.links if link.units}
    for j, facility in enumerate(problem.facilities):
        if facility.name not in suppliers:
            continue
        if capacity_can_bind(problem, j):
            obstacles.append(f"{called(facility.name)} is a supplier with a capacity")
        if facility.initial_stock:
            obstacles.append(f"{called(facility.name)} is a supplier with initial stock")
        if storage_can_bind(problem, j):
            obstacles.append(f"{called(facility.name)} is a supplier with a storage limit")
    return obstacles


class EarlySaving(NamedTuple):
    """A unit made in `period` (from 1) and held costs `early`; a period later it costs `late`."""

    period: int
    early: float
    late: float


def early_savings(problem: Problem) -> Iterator[EarlySaving]:
    """Each place where making a unit one period early pays. The costs must be rates.

    Lesson 07b's condition is  c[j,i] + h[j,i]  ≥  c[j,i+1] + Σₛ a[s,j] · h[s,i−λⱼ],  with unit
    costs c and holding costs h. The sum is over the suppliers s, who hold the parts for longer.
    """
    for f, inputs in zip(problem.facilities, problem.counted.inputs):
        for i in range(f.lead_time, problem.periods - 1):
            parts_held = sum(
                charge(problem.facilities[j].holding_cost[i - f.lead_time], float(units))
                for j, units in inputs
            )
            early = charge(f.unit_cost[i], 1) + charge(f.holding_cost[i], 1)
            late = charge(f.unit_cost[i + 1], 1) + parts_held
            if early < late * (1 - ROUNDING):
                yield EarlySaving(i + 1, early, late)


def adds_value(problem: Problem) -> bool:
    """Whether there is no backlog, the costs are rates, and producing early never pays.

    With steady costs, that is when each product costs at least as much to hold as its parts.
    A store or a resource may leave no room to produce later, so there must be neither.
    """
    if problem.resources or any(storage_can_bind(problem, j) for j in problem.order):
        return False
    for f in problem.facilities:
        if f.backlog_periods or {"unit_cost", "holding_cost"} & set(curves_of(f)):
            return False
    return problem.joint_cost is None and not any(early_savings(problem))


def construction_is_exact(problem: Problem) -> bool:
    """Whether D¹ is proved to hold an optimum: it is all of D, or value is added."""
    return not theorem_2_obstacles(problem) or adds_value(problem)
