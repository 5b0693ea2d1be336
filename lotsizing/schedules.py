"""D[r], the extreme schedules of one facility, listed as in lesson 03.

Theorem 1(c), which the paper takes from Florian and Klein (1971): a schedule is a corner exactly
when it is made of capacity-constrained sequences. In such a sequence every lot but one is zero
or at capacity. So a corner is a first sequence, followed by a corner of the periods that remain.

Without backlog, a sequence ends where the inventory is 0 and has stock everywhere inside. With
backlog or stock bounds (Love, 1973), it also ends where the inventory touches a bound.
With backlog, 0 is not a bound, but it still ends a sequence: the cost changes there from holding to
backlog. So we take the corners of each *basic set* (lesson 02), in which no inventory changes sign.

Lesson 03 writes `corners` and `fillings` for the simplest case. Here they also take those bounds:

    the lesson                       this file
    a demand and one capacity        a `Period` for each period
    a sequence runs from stock 0...  from the `opening` stock...
    ...to stock 0                    ...to the `closing` stock
    has_stock_inside                 is_one_sequence
    a level (the total made so far)  a stock (that level less the demand so far)

The lessons call `extreme_schedules`, at the end of this file, which hands them D[r] as a set.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple, TypeAlias

from ._internal import checks
from ._internal.display import ROWS_SHOWN, Shown, Table, and_more, vector
from ._internal.errors import ProblemError
from ._internal.exact import Exact, exact
from ._internal.fast_schedules import Budget, Scheduler
from .facilities import CheckedFacility, Facility
from .plan import period_costs
from .problem import Problem

LIMIT = 2_000_000  # members of a set
# A facility's total is fixed, so M × (N − 1) lots are free. Up to here, plain listing takes only
# milliseconds. The paper's example has 6.
FREE_LOTS_FOR_PLAIN = 6

Schedule: TypeAlias = tuple[Exact, ...]  # a lot for each period; exact, so that "== 0" is safe


class Period(NamedTuple):
    """One period's data. Its inventory must end between `lowest` and `highest`."""

    demand: Exact
    capacity: Exact
    lowest: Exact  # 0 in the simplest case; below 0 with backlog
    highest: Exact

    def ending_stocks(self) -> set[Exact]:
        """The inventories with which a sequence can end in this period."""
        return {I for I in (self.lowest, 0, self.highest) if self.lowest <= I <= self.highest}


def corners(r: Sequence[float | Exact], facility: CheckedFacility) -> list[Schedule]:
    """D[r]: every extreme schedule of this facility when its demand is r, in sorted order.

    The facility comes from `problem.facilities`, where it has been checked and has a capacity for
    each period. To give plain numbers, call `extreme_schedules(r, capacity)`, below.

    >>> from lotsizing.examples import paper_example
    >>> corners([3, 4, 5], paper_example().facilities[2])  # its capacity is 7
    [(3, 4, 5), (3, 7, 2), (5, 7, 0), (7, 0, 5), (7, 5, 0)]
    """
    if not isinstance(getattr(facility, "storage", None), tuple):
        raise ProblemError("Take the facility from problem.facilities, or call extreme_schedules")
    if len(r) != len(facility.demand):
        raise ProblemError(f"r has {len(r)} values, but there are {len(facility.demand)} periods")
    if min(r) < 0:
        raise ProblemError(f"A demand must not be negative, but r has {min(r)}")
    periods = periods_of([exact(demand) for demand in r], facility)
    return sorted(corners_from(exact(facility.initial_stock), periods))


def corners_from(opening: Exact, periods: Sequence[Period]) -> Iterator[Schedule]:
    """The extreme schedules for these periods, if they start with the `opening` inventory."""
    if not periods:
        yield ()  # one schedule, with no lots
        return
    for end in range(1, len(periods) + 1):  # the first sequence has this many periods
        for closing in periods[end - 1].ending_stocks():
            for first in fillings(opening, periods[:end], closing):
                for rest in corners_from(closing, periods[end:]):
                    yield first + rest


def fillings(opening: Exact, periods: Sequence[Period], closing: Exact) -> set[Schedule]:
    """Every capacity-constrained sequence over these periods, from one inventory to another."""
    to_make = sum(period.demand for period in periods) + closing - opening
    found = set()
    for position, period in enumerate(periods):  # where the lot that may be partial goes
        others = [*periods[:position], *periods[position + 1 :]]
        choices = [{0, other.capacity} for other in others]
        for zero_or_full in product(*choices):  # every way to take one choice for each period
            remainder = to_make - sum(zero_or_full)
            lots = (*zero_or_full[:position], remainder, *zero_or_full[position:])
            if 0 <= remainder <= period.capacity and is_one_sequence(opening, periods, lots):
                found.add(lots)
    return found


def is_one_sequence(opening: Exact, periods: Sequence[Period], lots: Schedule) -> bool:
    """Whether, before the last period, the inventory is never 0 and never reaches a bound."""
    I = opening
    for period, lot in zip(periods[:-1], lots):
        I += lot - period.demand
        if I == 0 or not period.lowest < I < period.highest:
            return False
    return True


def periods_of(r: Sequence[Exact], facility: CheckedFacility) -> list[Period]:
    """The facility's limits, period by period, when its demand is r.

    Lesson 03 needs only the capacity and the backlog; the other limits come in lesson 10. Here
    one period's demand may wait, but the last period must end at 0:

    >>> from lotsizing import Facility, Problem
    >>> [shop] = Problem(3, [Facility("Shop", backlog_periods=1)]).facilities
    >>> [period.lowest for period in periods_of([1, 1, 1], shop)]
    [-1, -1, 0]
    """
    opening, safety_stock = exact(facility.initial_stock), exact(facility.safety_stock)
    # The last inventory is fixed: it is the stock that must remain, or unused initial stock.
    last_stock = max(safety_stock, exact(facility.final_stock), opening - sum(r))
    # A fraction cannot be infinite. So "unlimited" becomes a number that no lot or stock reaches.
    unlimited = sum(r) + last_stock + 1

    def limit(value: float) -> Exact:
        return unlimited if value == math.inf else exact(value)

    periods = []
    for i, demand in enumerate(r):
        capacity = limit(facility.capacity[i]) if i >= facility.lead_time else 0
        may_owe = sum(r[max(0, i + 1 - facility.backlog_periods) : i + 1])  # the last α demands
        lowest, highest = safety_stock - may_owe, limit(facility.storage[i])
        if i == len(r) - 1:  # it must end with exactly `last_stock`, and that must fit the store
            lowest, highest = last_stock, min(last_stock, highest)
        periods.append(Period(demand, capacity, lowest, highest))
    return periods


def extreme_schedules(
    demand: Sequence[float], capacity: Any = None, backlog_periods: int = 0, *, limit: int = LIMIT
) -> "ScheduleSet":
    """D[r]: the extreme points of one facility's basic sets. Empty if the demand cannot be met.

    Args:
        demand: r, one value per period.
        capacity: C, one value or one per period; None is unlimited.
        backlog_periods: α.
        limit: the largest set that is not refused with a TooLargeError.

    >>> list(extreme_schedules([3, 4, 5], 7))
    [(3, 4, 5), (3, 7, 2), (5, 7, 0), (7, 0, 5), (7, 5, 0)]
    """
    demand = checks.items(demand, "demand")
    facility = Facility("1", demand, capacity, backlog_periods=backlog_periods)
    return ScheduleSet(Problem(len(demand), [facility]), limit)


class ScheduleSet(Shown):
    """D[r]. It has a length and iterates over schedules, each a tuple of quantities.

    Over a long horizon `corners` would be slow, and a faster method gives the same schedules.
    """

    def __init__(self, problem: Problem, limit: int):
        self._problem, budget = problem, Budget(limit, "D[r]")
        self._fast = None if is_small(problem) else fast_scheduler(problem, 0, budget)
        if self._fast:
            self._size = self._fast.tally(problem.counted.demand[0]).size
        else:
            self._size = len(list(self._schedules()))
        budget.check_size(self._size)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[tuple[float, ...]]:
        for X in self._schedules():
            yield tuple(float(x) if x % 1 else int(x) for x in X)

    def _schedules(self) -> Iterable[Schedule]:
        [facility], data = self._problem.facilities, self._problem.counted
        if self._fast:
            return (data.in_units(lots) for lots, _ in self._fast.schedules(data.demand[0]))
        return corners(facility.demand, facility)

    def _table(self) -> Table:
        rows = [[k, vector([lots])] for k, lots in enumerate(islice(self, ROWS_SHOWN), 1)]
        return Table(["", "schedule X"], rows, f"D[r]: {len(self):,} in all", and_more(len(self)))


def is_small(problem: Problem) -> bool:
    """Whether the plain functions list this problem's corners quickly."""
    return len(problem.names) * (problem.periods - 1) <= FREE_LOTS_FOR_PLAIN


def fast_scheduler(problem: Problem, j: int, budget: Budget) -> Scheduler:
    """The faster method, for the facility in row j."""
    return Scheduler(problem.counted, j, partial(period_costs, problem.facilities[j]), budget)
