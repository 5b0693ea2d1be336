"""Is there any plan at all (lesson 01)? Make everything as late as possible and see.

Producing later never asks more of a supplier by any period. So if the latest plan fails,
every plan does. Only a store or a resource can make it necessary to produce earlier; for those,
see `solvers/diagnosis.py`.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import networkx as nx

from ._internal import checks
from ._internal.display import number, pluralize
from ._internal.errors import InfeasibleError, ProblemError
from ._internal.fields import called
from .plan import Plan, evaluate
from .problem import Problem


def latest_plan(problem: Problem, whole_units: bool = False) -> Plan:
    """The plan that makes everything as late as capacities and backlog limits allow.

    Raises InfeasibleError, naming the first bottleneck, exactly when the capacities allow no plan.
    If that plan breaks a storage limit or a resource, it is refused with a ProblemError.

    >>> from lotsizing.examples import paper_example
    >>> print(latest_plan(paper_example()))
    (11, 14, 14 / 4, 6, 8 / 3, 4, 5)
    """
    plan = latest_ignoring_limits(problem, whole_units)
    if not plan.feasible:
        raise ProblemError(
            f"The latest plan does not fit. {plan.violations[0]}. An earlier plan may fit: "
            "call diagnose(problem) or solve(problem)"
        )
    return plan


def latest_ignoring_limits(problem: Problem, whole_units: bool = False) -> Plan:
    """The latest plan, whatever the stores and resources say. No feasible plan is behind it."""
    return evaluate(problem, latest_lots(problem, whole_units))


def bottleneck(problem: Problem, whole_units: bool = False) -> InfeasibleError | None:
    """Where the facilities' capacities first fall short, or None if they never do."""
    try:
        latest_lots(problem, whole_units)
    except InfeasibleError as error:
        return error
    return None


def as_late_as_possible(due: Sequence[int], capacity: Sequence[int]) -> list[int]:
    """One facility's cumulative production: what is `due` but does not fit moves earlier.

    >>> as_late_as_possible(due=[1, 2, 9], capacity=[4, 4, 4])
    [1, 5, 9]
    """
    made = list(due)
    for i in range(len(made) - 1, 0, -1):
        made[i - 1] = max(made[i - 1], made[i] - capacity[i])
    return made


def latest_lots(problem: Problem, whole_units: bool) -> list[list[float]]:
    """The latest plan's production. To avoid rounding, we work with quantities times `scale`."""
    checks.instance(problem, Problem)
    checks.flag(whole_units, "whole_units")
    data = problem.counted
    demand = data.demand
    rows: dict[int, list[int]] = {}
    for j in reversed(problem.order):  # customers before their suppliers
        capacity = list(data.capacity[j])
        needed = data.due(j, demand[j])  # the demand so far, less the stock and what may be owed
        if whole_units:  # capacities are rounded down, and needs up
            if data.total[j] % data.scale:
                raise _fractional_total(problem, j)
            capacity = [c // data.scale * data.scale for c in capacity]
            needed = [(n + data.scale - 1) // data.scale * data.scale for n in needed]
        possible = list(accumulate(capacity))
        for period, (need, most) in enumerate(zip(needed, possible), 1):
            if need > most:
                raise _short(problem, j, period, needed, possible, rows)
        made = as_late_as_possible(needed, capacity)
        rows[j] = [now - before for before, now in pairwise([0, *made])]
        demand = data.order_inputs(demand, j, rows[j])  # its lots add to its suppliers' demand
    return [[x / data.scale for x in rows[j]] for j in sorted(rows)]


def capacity_can_bind(problem: Problem, j: int) -> bool:
    """Whether facility j has, in some period, a capacity below all that it ever makes."""
    data = problem.counted
    return any(capacity < data.total[j] for capacity in data.capacity[j][data.lead_time[j] :])


def storage_can_bind(problem: Problem, j: int) -> bool:
    """Whether facility j has, in some period, a store too small for all that it ever has."""
    data = problem.counted
    return min(data.storage[j]) < data.total[j] + data.stock[j]


def _short(
    problem: Problem,
    j: int,
    period: int,
    needed: list[int],
    possible: list[int],
    lots: dict[int, list[int]],
) -> InfeasibleError:
    facility, scale = problem.facilities[j], problem.counted.scale
    need, most = needed[period - 1], possible[period - 1]
    shortfall = (need - most) / scale
    cause = f"it needs {number(need / scale)} by then and can make {number(most / scale)}"
    if period <= facility.lead_time:
        cause = f"its lead time allows nothing before period {facility.lead_time + 1}"
        cause += _safety_stocks_behind(problem, j, period, lots)
    words = f"{called(facility.name)} is {pluralize(shortfall, 'unit')} short by period {period}"
    label = problem.labels[period - 1]
    if label.isdecimal() and label != str(period):
        words += f" (labelled {label})"
    error = InfeasibleError(f"{words}: {cause}", facility.name, period, shortfall)
    error.needed, error.possible = (tuple(q / scale for q in row) for row in (needed, possible))
    return error


def _safety_stocks_behind(problem: Problem, j: int, period: int, lots: dict[int, list[int]]) -> str:
    """The safety stocks that add to j's need by this period: its own, and its customers'."""
    facility, customers = problem.facilities[j], nx.descendants(problem.network, problem.names[j])
    stocks = []
    if facility.safety_stock:
        safety, initial = number(facility.safety_stock), number(facility.initial_stock)
        stocks.append(f"its safety stock of {safety} (it starts with {initial})")
    for h, f in enumerate(problem.facilities):
        if f.name in customers and f.safety_stock and any(lots[h][: period + f.lead_time]):
            stocks.append(f"the safety stock of {number(f.safety_stock)} at {f.name}")
    if not stocks:
        return ""
    return f", and the need includes {' and '.join(stocks[:3])}, which must be there from period 1"


def _fractional_total(problem: Problem, j: int) -> InfeasibleError:
    name, total = problem.names[j], float(problem.total_production[j])
    message = (
        f"{called(name)} must make exactly {number(total)} by period {problem.periods}, "
        "which is not a number of whole units"
    )
    return InfeasibleError(message, name, problem.periods, total % 1)
