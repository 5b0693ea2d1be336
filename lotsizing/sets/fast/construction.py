"""The size of Dᵇ and its cheapest plan, found without listing its plans.

Partial plans that leave the same demands on the remaining facilities have the same completions.
So they are kept as one `Group`: how many they are, and the cheapest of them.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ...model.exact import Exact
from ...model.parts import CheckedFacility
from ...model.problem import Problem
from ...support.progress import Progress
from .schedules import Budget, Lots, Scheduler, Tally

CHOICES_PER_REPORT = 1000  # a report also looks at the clock

Demands = tuple[Lots, ...]  # for each facility; empty once it has its schedule


class Group(NamedTuple):
    """The number of partial plans, their least cost, and the schedules that have this cost."""

    size: int
    cost: float
    schedules: tuple[Lots, ...]


EMPTY = Group(0, inf, ())


class Construction:
    """Dᵇ: its `size`, its `cheapest` plan if joint costs are left out, and a fast `corners`."""

    def __init__(self, problem: Problem, b: int, budget: Budget):
        self.problem, self.budget, self.rows = problem, budget, problem.order[b - 1 :]
        self.schedulers = {j: Scheduler(problem, j, budget) for j in self.rows}
        groups = {problem.counted.demand: Group(1, 0.0, ())}
        with Progress(f"Building {budget.name}") as progress:
            for j in reversed(self.rows):
                groups = self._add_facility(j, groups, progress)
        budget.steps = inf  # from here on, the caller decides how many plans to ask for
        self.size = sum(group.size for group in groups.values())
        best = min(groups.values(), key=lambda group: group.cost, default=EMPTY)
        self.cheapest = tuple(map(self._in_units, best.schedules))

    def corners(self, r: Sequence[Exact], facility: CheckedFacility) -> Iterator[tuple[Exact, ...]]:
        """D[r], as the plain `corners` gives it."""
        demand = tuple(int(y * self.problem.counted.scale) for y in r)
        for lots, _ in self.schedulers[self.problem.index(facility.name)].schedules(demand):
            yield self._in_units(lots)

    def _in_units(self, lots: Lots) -> tuple[Exact, ...]:
        scale = self.problem.counted.scale
        return lots if scale == 1 else tuple(Fraction(x, scale) for x in lots)

    def _add_facility(
        self, j: int, groups: dict[Demands, Group], progress: Progress
    ) -> dict[Demands, Group]:
        """The groups after facility j has chosen each of its corners."""
        name, size, tallies = self.problem.names[j], 0, []
        for demands, group in groups.items():  # count first, so that too large a set is not listed
            progress.update(f"{size:,} plans at {name}")
            tally = self.schedulers[j].tally(demands[j])
            tallies.append(tally)
            size += group.size * tally.size
            self.budget.spend(tally.size if self._has_suppliers_to_come(j) else 0, size)
        merged: dict[Demands, Group] = {}
        for (demands, group), tally in zip(groups.items(), tallies):
            for done, (left, choice) in enumerate(self._choices(j, demands, tally)):
                if done % CHOICES_PER_REPORT == 0:
                    progress.update(f"{len(merged):,} demands on {name}'s suppliers")
                known, cost = merged.get(left, EMPTY), group.cost + choice.cost
                total = known.size + group.size * choice.size
                if cost < known.cost:
                    merged[left] = Group(total, cost, (choice.lots, *group.schedules))
                else:
                    merged[left] = Group(total, known.cost, known.schedules)
        return merged

    def _has_suppliers_to_come(self, j: int) -> bool:
        return j != self.rows[0] and bool(self.problem.counted.inputs[j])

    def _choices(self, j: int, demands: Demands, tally: Tally) -> Iterator[tuple[Demands, Tally]]:
        """Facility j's corners, each with the demands that it leaves on the others."""
        others = (*demands[:j], (), *demands[j + 1 :])
        if self._has_suppliers_to_come(j):
            for lots, cost in self.schedulers[j].schedules(demands[j]):
                yield self.problem.counted.order_inputs(others, j, lots), Tally(1, cost, lots)
        elif tally.size:  # they all leave the same demands
            yield others, tally
