"""Reading one facility's schedule as Theorem 1 does (lesson 03).

A *regeneration point* is a period that ends with zero inventory. The periods after one such point,
up to and including the next, form a *sequence*. The words are those of Florian and Klein (1971).
A sequence also ends where the backlog reaches its limit, or the stock touches a bound.

This file recognises the sequences of a given plan, and ends with the move that proves Theorem 1(c).
`schedules.py` builds plans out of sequences.
"""

from dataclasses import dataclass
from itertools import pairwise

from ._internal import checks
from ._internal.errors import ProblemError
from .plan import Plan, allowed_backlog, evaluate, tolerance


@dataclass(frozen=True)
class ProductionSequence:
    """Periods `first` to `last` (from 1), and those among them with `partial` production."""

    first: int
    last: int
    partial: tuple[int, ...]

    @property
    def capacity_constrained(self) -> bool:
        """Whether all its periods but at most one make nothing or run at full capacity."""
        return len(self.partial) <= 1


def period_kinds(plan: Plan, facility: str | None = None) -> list[str]:
    """Each period's production as "zero", "partial" or "full".

    Here and below, `facility` is a name, and may be left out when there is only one.
    """
    j = _row(plan, facility)
    noise = tolerance(plan.problem)[j]  # a smaller difference is only rounding error
    kinds = []
    for lot, capacity in zip(plan.production[j], plan.problem.capacity[j]):
        if lot <= 0:
            kinds.append("zero")
        elif lot < capacity - noise:
            kinds.append("partial")
        else:
            kinds.append("full")
    return kinds


def regeneration_points(plan: Plan, facility: str | None = None) -> list[int]:
    """The periods that end with zero inventory. 0 is the start, unless there is initial stock.

    >>> from lotsizing import evaluate, examples
    >>> plan = evaluate(examples.paper_example(), [[11, 14, 14], [4, 8, 6], [3, 4, 5]])
    >>> regeneration_points(plan, "F2"), period_kinds(plan, "F2")
    ([0, 1, 3], ['partial', 'full', 'partial'])
    """
    j = _row(plan, facility)
    stocks = [plan.problem.facilities[j].initial_stock, *plan.inventory[j]]
    return [i for i, I in enumerate(stocks) if I == 0]  # `evaluate` makes a near 0 exactly 0


def production_sequences(plan: Plan, facility: str | None = None) -> list[ProductionSequence]:
    """The schedule, cut after each regeneration point and wherever the stock touches a bound."""
    j = _row(plan, facility)
    cuts = {0, *regeneration_points(plan, facility), plan.problem.periods}
    noise = tolerance(plan.problem)[j]
    for period, (I, lowest, highest) in enumerate(stock_with_bounds(plan, j), 1):
        if abs(I - lowest) <= noise or abs(I - highest) <= noise:
            cuts.add(period)
    kinds, sequences = period_kinds(plan, facility), []
    for u, v in pairwise(sorted(cuts)):
        partial = tuple(i + 1 for i in range(u, v) if kinds[i] == "partial")
        sequences.append(ProductionSequence(u + 1, v, partial))
    return sequences


def stock_with_bounds(plan: Plan, j: int) -> list[tuple[float, float, float]]:
    """For each period: facility j's inventory, the lowest allowed, and the highest allowed."""
    f = plan.problem.facilities[j]
    lowest = f.safety_stock - allowed_backlog(plan.demand[j], f.backlog_periods)
    return list(zip(plan.inventory[j], lowest, f.storage))


def _row(plan: Plan, facility: str | None) -> int:
    """The row of the facility with this name, or of the only one."""
    checks.instance(plan, Plan)
    if facility is None and len(plan.problem.names) > 1:
        raise ProblemError(f"Say which facility: {', '.join(plan.problem.names)}")
    return 0 if facility is None else plan.problem.index(facility)


def shifted(plan: Plan, early: int, late: int, amount: float) -> Plan:
    """A lone facility's plan with `amount` moved from period `late` to period `early`.

    This is the move in the proof of Theorem 1(c), where the amount is called ε.
    """
    _check_periods(plan, early, late)
    production = plan.production.copy()
    j = _row(plan, None)
    production[j, early - 1] += amount
    production[j, late - 1] -= amount
    return evaluate(plan.problem, production)


def room_to_shift(plan: Plan, early: int, late: int) -> tuple[float, float]:
    """The least and greatest `amount` that keep `shifted` feasible and in the same basic set.

    >>> from lotsizing import Facility, Problem
    >>> plan = evaluate(Problem(2, [Facility("Shop", [3, 4], capacity=7)]), [5, 2])
    >>> room_to_shift(plan, 1, 2)  # as far as (3, 4) one way, and (7, 0) the other
    (-2.0, 2.0)
    """
    _check_periods(plan, early, late)
    j = _row(plan, None)
    X, C = plan.production[j], plan.problem.capacity[j]
    down = [X[early - 1], C[late - 1] - X[late - 1]]  # what stops a shift to the later period
    up = [C[early - 1] - X[early - 1], X[late - 1]]  # and what stops one to the earlier period
    for I, lowest, highest in stock_with_bounds(plan, j)[early - 1 : late - 1]:
        if I > 0:
            lowest = max(lowest, 0)  # a stock may not become a backlog
        if I < 0:
            highest = 0  # and a backlog may not become a stock
        down.append(I - lowest)
        up.append(highest - I)
    return 0.0 - float(min(down)), float(min(up))  # "0.0 −" because −0.0 would be shown with a sign


def _check_periods(plan: Plan, early: int, late: int) -> None:
    if not 1 <= early < late <= plan.problem.periods:
        raise ProblemError(
            f"A shift needs two periods from 1 to {plan.problem.periods}, the earlier first, "
            f"not {early} and {late}"
        )
