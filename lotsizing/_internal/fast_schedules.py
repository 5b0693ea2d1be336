"""D[r] by dynamic programming over the *level*: the quantity made so far.

The plain `corners` tries about 2ᴺ choices of zero and full lots, and most lead nowhere. Here we
first work back from period N to find each period's *targets*: the levels from which zero and full
lots alone reach the end of a sequence. A partial lot must lead to a target. Going forwards, every
move then leads to a corner, and the corners can be counted without being listed.

All quantities are integers, in the steps of `problem.counted`.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from math import inf
from typing import NamedTuple

from . import checks
from .counted import Counted
from .errors import TooLargeError

MOST_PERIODS = 300  # `tally` goes one call deeper for each period
MEMBERS_PER_STEP = 8  # a search may take (its limit ÷ this number) steps
FEWEST_STEPS = 1000  # however low the limit
LEVELS_PER_STEP = 4  # finding this number of levels takes about as long as one step of the search

Lots = tuple[int, ...]
PeriodCosts = Callable[[int, float, float], Iterable[float]]  # of a period, its lot and its stock


class Budget:
    """Refuses a set of more than `limit` members, or a search that takes too many steps."""

    def __init__(self, limit: int, name: str):
        self.limit, self.name = checks.whole(limit, "limit"), name
        self.steps: float = max(self.limit // MEMBERS_PER_STEP, FEWEST_STEPS)

    def check_size(self, members: int) -> None:
        self.spend(0, members)

    def spend(self, steps: int, members: int = 0) -> None:
        self.steps -= steps
        if members > self.limit or self.steps < 0:
            size = "has more members than" if members > self.limit else "takes more work than fits"
            raise TooLargeError(
                f"{self.name} {size} the limit of {self.limit:,}. Pass a larger limit= to the "
                "function that lists it, or call solve(problem) with no method, which finds an "
                "optimum without listing plans"
            )


class Ends(NamedTuple):
    """The levels at which a sequence ends in one period."""

    zero: int  # the inventory is zero
    least: int  # it is as low as it may be
    most: int  # the store is full


class Move(NamedTuple):
    """One period's lot: the `level` that it leads to, and what the period then costs."""

    level: int
    may_be_partial: bool  # whether the next lot may be: its sequence has had no partial lot yet
    cost: float


class Tally(NamedTuple):
    """The number of schedules, their least cost, and the lots of one that has this cost."""

    size: int
    cost: float
    lots: Lots


NO_PERIODS_LEFT = Tally(1, 0.0, ())


@dataclass(eq=False, slots=True)
class Stage:
    """The end of one period, with all that lies after it. Demands that end alike share stages."""

    period: int
    ends: Ends
    lowest: int  # the lowest level from which the later demand can still be met
    highest: int  # the highest level at which the stock can still be stored
    targets: set[int]
    following: "Stage | None"
    tallies: dict[tuple[int, bool], Tally] = field(default_factory=dict)  # those worked out


class Scheduler:
    """The extreme schedules of facility j, for any demand that its customers may put on it."""

    def __init__(self, data: Counted, j: int, period_costs: PeriodCosts, budget: Budget):
        periods = len(data.demand[j])
        if periods > MOST_PERIODS:
            raise TooLargeError(
                f"Schedules are listed for up to {MOST_PERIODS} periods, not {periods}. "
                "Call solve(problem), which finds an optimum without listing plans"
            )
        self.data, self.j, self.budget = data, j, budget
        self.period_costs, self.capacity = period_costs, data.capacity[j]
        self.capacity_so_far = list(accumulate(self.capacity))
        self._stages: dict[tuple[Ends, Stage | None], Stage] = {}
        self._costs: dict[tuple[int, int, int], float] = {}  # by period, lot and inventory

    def schedules(self, demand: Lots) -> Iterator[tuple[Lots, float]]:
        """Each extreme schedule with its cost, in sorted order, one at a time."""
        waiting: list[tuple[Stage | None, Move, Lots, float]]
        waiting = [(self.first_stage(demand), Move(0, True, 0.0), (), 0.0)]
        while waiting:
            stage, last, lots, cost = waiting.pop()
            if stage is None:
                yield lots, cost
                continue
            for move in reversed(self.moves(stage, last.level, last.may_be_partial)):
                lot = move.level - last.level
                waiting.append((stage.following, move, (*lots, lot), cost + move.cost))

    def tally(self, demand: Lots) -> Tally:
        """How many extreme schedules there are, and the cheapest."""
        return self._tally(self.first_stage(demand), 0, True)

    def _tally(self, stage: Stage | None, level: int, may_be_partial: bool) -> Tally:
        """The same, for the periods from this stage on."""
        if stage is None:
            return NO_PERIODS_LEFT
        if known := stage.tallies.get((level, may_be_partial)):
            return known
        size, least = 0, inf
        lots: Lots = ()
        for move in self.moves(stage, level, may_be_partial):
            rest = self._tally(stage.following, move.level, move.may_be_partial)
            size += rest.size
            if move.cost + rest.cost < least:
                least, lots = move.cost + rest.cost, (move.level - level, *rest.lots)
        self.budget.spend(1, size)
        tally = stage.tallies[level, may_be_partial] = Tally(size, least, lots)
        return tally

    def moves(self, stage: Stage, level: int, may_be_partial: bool) -> list[Move]:
        """The lots that this stage's period can make, starting from this level."""
        full = level + self.capacity[stage.period]
        if may_be_partial:
            levels = [to for to in stage.targets if level < to < full]
            levels += [to for to in {level, full} if stage.lowest <= to <= stage.highest]
        else:
            levels = [to for to in {level, full} if to in stage.targets]
        moves = []
        for to in sorted(levels):
            next_may_be_partial = to in stage.ends or (may_be_partial and to in (level, full))
            cost = self._cost(stage.period, to - level, to - stage.ends.zero)
            moves.append(Move(to, next_may_be_partial, cost))
        return moves

    def _cost(self, i: int, lot: int, stock: int) -> float:
        key, scale = (i, lot, stock), self.data.scale
        if key not in self._costs:
            self._costs[key] = sum(self.period_costs(i, lot / scale, stock / scale))
        return self._costs[key]

    def first_stage(self, demand: Lots) -> Stage:
        """Chain the stages from the last period back, reusing those already built."""
        data, j = self.data, self.j
        zero = [so_far - data.stock[j] for so_far in accumulate(demand)]
        least, most = data.due(j, demand), data.room(j, demand)
        out_of_reach = data.total[j] + 1
        stage = None
        for i in reversed(range(len(demand))):
            key = (Ends(zero[i], least[i], min(most[i], out_of_reach)), stage)
            if key not in self._stages:
                self._stages[key] = self._stage(i, *key)
            stage = self._stages[key]
        assert stage is not None
        return stage

    def _stage(self, i: int, ends: Ends, following: Stage | None) -> Stage:
        lowest, highest, targets = ends.least, min(ends.most, self.data.total[self.j]), set(ends)
        if following is not None:
            capacity = self.capacity[i + 1]
            lowest = max(lowest, following.lowest - capacity)
            highest = min(highest, following.highest)
            targets.update(following.targets, [to - capacity for to in following.targets])
        reachable = min(highest, self.capacity_so_far[i])
        targets = {to for to in targets if lowest <= to <= reachable}
        self.budget.spend(len(targets) // LEVELS_PER_STEP)
        return Stage(i, ends, lowest, highest, targets, following)
