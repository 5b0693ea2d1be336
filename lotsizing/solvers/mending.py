"""The changes that give an infeasible problem a plan."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._internal.errors import ProblemError
from .._internal.progress import Progress
from ..feasibility import bottleneck, latest_ignoring_limits
from ..plan import Plan, evaluate
from ..problem import Problem, named
from .diagnosis import diagnose, excess_of


class Floor(NamedTuple):
    """One `value` to which a capacity or a storage limit is raised, in every period below it.

    If it `spares_closed` periods, a limit of 0 stays 0.
    """

    owner: str
    field: str
    value: float
    spares_closed: bool = False

    def applied(self, problem: Problem) -> Problem:
        now = np.array(getattr(named(problem, self.owner), self.field))
        raised = np.maximum(now, self.value)
        if self.spares_closed:
            raised[now == 0] = 0
        return problem.what_if(self.owner, period=None, **{self.field: raised})


def mend(problem: Problem, whole_units: bool = False) -> Plan | None:
    """A feasible plan for a problem near this one, or None if none was found.

    The plan's `problem` has more capacity, hours or storage in just the periods that need it.
    Evaluated on the problem that was given, the plan shows what fails.
    """
    eased = _with_enough_capacity(problem, whole_units)
    if eased is None:
        return None
    latest = latest_ignoring_limits(eased, whole_units)
    if latest.feasible:
        return latest
    from .milp.elastic import nearest_plan  # HiGHS is loaded on first use

    nearest = nearest_plan(latest, whole_units).plan or latest
    excess = excess_of(nearest)
    mended = replace(
        eased,
        facilities=[replace(f, storage=f.storage + excess[f.name]) for f in eased.facilities],
        resources=[replace(r, capacity=r.capacity + excess[r.name]) for r in eased.resources],
    )
    plan = evaluate(mended, nearest)
    return plan if plan.feasible else None


def steady_floors(problem: Problem, mended: Problem, whole_units: bool = False) -> list[Floor]:
    """One round value for each limit that `mended` raises, such that together they allow a plan.

    Each starts high, and is lowered as far as it will go. A closed period is opened only if that is
    needed. There are none if it takes more than those limits, such as an initial stock.
    """
    tries = (_high_floors(problem, mended, spare_closed) for spare_closed in (True, False))
    floors = next((f for f in tries if _is_feasible(with_floors(problem, f), whole_units)), [])
    for k, floor in enumerate(floors):
        others = with_floors(problem, floors[:k] + floors[k + 1 :])
        floors[k] = _lowest(others, floor, whole_units)
    return [floor for floor in floors if floor.applied(problem) != problem]


def with_floors(problem: Problem, floors: Sequence[Floor]) -> Problem:
    for floor in floors:
        problem = floor.applied(problem)
    return problem


def _high_floors(problem: Problem, mended: Problem, spare_closed: bool) -> list[Floor]:
    """The highest value in `mended`, or more if open periods must do the work of closed ones."""
    limits = [(name, field) for name in problem.names for field in ("capacity", "storage")]
    limits += [(resource.name, "capacity") for resource in problem.resources]
    floors = []
    for owner, field in limits:
        before, after = (getattr(named(each, owner), field) for each in (problem, mended))
        raised = [new for old, new in zip(before, after) if new > old]
        if raised and spare_closed and min(before) == 0 < max(before):
            floors.append(Floor(owner, field, sum(filter(math.isfinite, after)), True))
        elif raised:
            floors.append(Floor(owner, field, max(raised)))
    return floors


def _lowest(problem: Problem, floor: Floor, whole_units: bool) -> Floor:
    """By bisection over whole numbers, or over decimals if the floor is below 2."""
    step = min(1, 10.0 ** math.floor(math.log10(floor.value / 2)))

    def at(steps: int) -> Floor:
        return floor._replace(value=round(steps * step, 12))

    def is_enough(steps: int) -> bool:
        progress.say(f"{floor.owner} at {at(steps).value:g}")
        return _is_feasible(at(steps).applied(problem), whole_units)

    with Progress("Looking for a steady value") as progress:
        return at(bisect_left(range(math.ceil(floor.value / step)), True, key=is_enough))


def _is_feasible(problem: Problem, whole_units: bool) -> bool:
    """Whether a plan was found in the time that is left."""
    try:
        return diagnose(problem, whole_units) is None
    except ProblemError:
        return False


def _with_enough_capacity(problem: Problem, whole_units: bool) -> Problem | None:
    """The problem with no bottleneck, or None if neither capacity nor stock will do.

    Capacity is added at each bottleneck in turn. Only where a lead time makes every capacity
    too little is initial stock added instead.
    """
    unlimited = replace(problem, facilities=[replace(f, capacity=None) for f in problem.facilities])
    capacity_will_do = bottleneck(unlimited, whole_units) is None
    for _ in range(2 * problem.demand.size + 1):
        short = bottleneck(problem, whole_units)
        if short is None:
            return problem
        j = problem.index(short.facility)
        f, period, shortfall = problem.facilities[j], short.period, short.shortfall
        if whole_units and problem.total_production[j] % 1:
            return None
        if period > f.lead_time:
            problem = problem.what_if(
                f.name, period=period, capacity=f.capacity[period - 1] + shortfall
            )
        elif capacity_will_do:  # its customers have to draw later, so it is they who need more
            for g, lots in zip(
                problem.facilities, latest_ignoring_limits(unlimited, whole_units).production
            ):
                problem = problem.what_if(g.name, capacity=np.maximum(g.capacity, lots))
        else:
            problem = problem.what_if(f.name, initial_stock=f.initial_stock + shortfall)
    return None
