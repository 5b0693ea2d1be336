"""The size of Dᵇ and its cheapest plan, found without listing its plans.

Partial plans that leave the same demands on the remaining facilities have the same completions.
So they are kept as one `Group`: how many they are, and the cheapest of them.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from .counted import Counted
from .exact import Exact
from .fast_schedules import Budget, Lots, Scheduler, Tally
from .progress import Progress

CHOICES_PER_REPORT = 1000  # a report also looks at the clock

PartialPlan = tuple[tuple[Exact, ...], ...]
Demands = tuple[Lots, ...]  # for each facility; empty once it has its schedule


class Group(NamedTuple):
    """The number of partial plans, their least cost, and the schedules that have this cost."""

    size: int
    cost: float
    schedules: tuple[Lots, ...]


EMPTY = Group(0, inf, ())


class Construction:
    """Dᵇ: its `size`, its `cheapest` plan if joint costs are left out, and its members.

    `schedulers` has one for the row of each facility from b to M, in that order.
    """

    def __init__(
        self,
        data: Counted,
        names: Sequence[str],
        schedulers: Mapping[int, Scheduler],
        budget: Budget,
    ):
        self.data, self.names, self.budget = data, names, budget
        self.schedulers, self.rows = schedulers, list(schedulers)
        groups = {data.demand: Group(1, 0.0, ())}
        with Progress(f"Building {budget.name}") as progress:
            for j in reversed(self.rows):
                groups = self._add_facility(j, groups, progress)
        budget.steps = inf  # from here on, the caller decides how many plans to ask for
        self.size = sum(group.size for group in groups.values())
        best = min(groups.values(), key=lambda group: group.cost, default=EMPTY)
        self.cheapest = tuple(map(data.in_units, best.schedules))

    def partial_plans(self) -> Iterator[PartialPlan]:
        """The members of Dᵇ, in the order of the plain `partial_plans`."""
        return (Z for Z, _ in self._members(self.rows))

    def dead_ends(self) -> Iterator[PartialPlan]:
        """The members of Dᵇ⁺¹ whose demand facility b cannot meet."""
        j, *later = self.rows
        for Z, demands in self._members(later):
            if Z and not self.schedulers[j].tally(demands[j]).size:
                yield Z

    def _members(self, rows: Sequence[int]) -> Iterator[tuple[PartialPlan, Demands]]:
        """Each partial plan for the facilities in these rows, with the demands that it causes."""
        if not rows:
            yield (), self.data.demand
            return
        j, *later = rows
        for Z, demands in self._members(later):
            for lots, _ in self.schedulers[j].schedules(demands[j]):
                yield (self.data.in_units(lots), *Z), self.data.order_inputs(demands, j, lots)

    def _add_facility(
        self, j: int, groups: dict[Demands, Group], progress: Progress
    ) -> dict[Demands, Group]:
        """The groups after facility j has chosen each of its corners."""
        name, size, tallies = self.names[j], 0, []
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
        return j != self.rows[0] and bool(self.data.inputs[j])

    def _choices(self, j: int, demands: Demands, tally: Tally) -> Iterator[tuple[Demands, Tally]]:
        """Facility j's corners, each with the demands that it leaves on the others."""
        others = (*demands[:j], (), *demands[j + 1 :])
        if self._has_suppliers_to_come(j):
            for lots, cost in self.schedulers[j].schedules(demands[j]):
                yield self.data.order_inputs(others, j, lots), Tally(1, cost, lots)
        elif tally.size:  # they all leave the same demands
            yield others, tally
