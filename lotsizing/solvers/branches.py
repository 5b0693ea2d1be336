"""The construction as a tree that is read one branch at a time, however many plans it has.

A *branch* is a partial plan, written in the order in which the construction chooses: (X^M, …, Xᵇ).
Its *depth* is its number of schedules. Branches that leave the same demands on the remaining
facilities have the same continuations. So they share one `Node`, which is counted once.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

import numpy as np

from .._internal.errors import TooLargeError
from .._internal.fast_construction import Demands
from .._internal.fast_schedules import Budget, Lots, Scheduler, Stage
from ..construction import as_plan
from ..plan import Plan
from ..problem import Problem, refuse_resources
from ..schedules import fast_scheduler

MOST_STEPS = 400_000  # of work: a few seconds. Listing one schedule is one step
STEPS_PER_DEMAND = 8  # what it takes to count the corners for one more demand
STEPS_PER_JOINT_COST = 20  # such a cost needs the whole plan
COSTS_PER_STEP = 100
MOST_COSTS = 2000  # a node with more keeps them in this many classes of equal width
TOO_LARGE = "There are too many branches to count here. Lower a capacity, or use fewer periods"

Schedule = tuple[float, ...]
Branch = tuple[Schedule, ...]


@dataclass(eq=False, slots=True)
class Node:
    """All that can follow a branch. Its costs leave out what the branch itself has paid."""

    demands: Demands
    lots: tuple[Lots, ...]  # of the first branch that came here
    children: list[tuple[Lots, float, "Node"]] = field(default_factory=list)
    sizes: tuple[int, ...] = ()  # the number of branches at each further depth
    dead_ends: tuple[int, ...] = ()  # at its own depth, and at each further one but the last
    cheapest: float = inf
    costs: np.ndarray = field(default_factory=lambda: np.zeros(0))  # of the complete plans
    counts: np.ndarray = field(default_factory=lambda: np.zeros(0))  # how many have each cost


class Choice(NamedTuple):
    """A schedule that extends a branch, and the complete `plans` that continue it.

    If there are none, the facility that is `blocked` comes this many places later: 1 is the next.
    """

    lots: Schedule
    plans: int
    cheapest: float
    blocked: int = 0


class Tree:
    """D^M → … → D¹. `sizes` and `dead_ends` have a number for each set, in that order.

    >>> from lotsizing.examples import paper_example
    >>> tree = Tree(paper_example())
    >>> tree.sizes, tree.choices(())[0]
    ((5, 14, 13), Choice(lots=(3.0, 4.0, 5.0), plans=11, cheapest=648.0, blocked=0))
    """

    def __init__(self, problem: Problem):
        refuse_resources(problem)
        self.problem, self.rows = problem, problem.order[::-1]
        self._is_joint = bool(problem.joint_setups or problem.joint_cost)
        self._budget = Budget(MOST_STEPS, "The tree")
        self._budget.steps = MOST_STEPS
        self._schedulers = [fast_scheduler(problem, j, self._budget) for j in self.rows]
        self._root = Node(problem.counted.demand, ())
        self._opened: dict[Branch, list[Choice]] = {}
        try:
            self._count()
        except TooLargeError:
            raise TooLargeError(TOO_LARGE) from None
        self._budget.steps = inf
        self.sizes, self.dead_ends = self._root.sizes, (*self._root.dead_ends[1:], 0)
        self.cheapest = round(self._root.cheapest, 9)

    def choices(self, branch: Branch) -> list[Choice]:
        """D[Y], for the demand Y that this branch puts on the next facility, in sorted order."""
        if branch not in self._opened:
            node, paid = self._find(branch)
            found = []
            for lots, cost, child in self._children(node, len(branch)):
                plans = child.sizes[-1] if child.sizes else 1
                blocked = 0 if plans else child.sizes.index(0) + 1
                total = round(paid + cost + child.cheapest, 9)
                found.append(Choice(self._in_units(lots), plans, total, blocked))
            self._opened[branch] = found
        return self._opened[branch]

    def demand(self, branch: Branch) -> Schedule:
        """That demand Y."""
        return self._in_units(self._find(branch)[0].demands[self.rows[len(branch)]])

    def costs(self, branch: Branch = ()) -> tuple[np.ndarray, np.ndarray]:
        """The costs of the complete plans that continue a branch, and how many have each."""
        node, paid = self._find(branch)
        return paid + node.costs, node.counts

    def surviving(self, branch: Branch) -> Branch:
        """As much of a branch as this tree has."""
        for depth, lots in enumerate(branch[: len(self.rows)]):
            if all(choice.lots != lots for choice in self.choices(branch[:depth])):
                return branch[:depth]
        return branch[: len(self.rows)]

    def best(self) -> Branch:
        """A cheapest complete plan. If there is none, a branch that gets as far as any."""
        branch: Branch = ()
        while len(branch) < len(self.rows) and (choices := self.choices(branch)):
            branch += (min(choices, key=lambda each: (each.cheapest, -each.blocked)).lots,)
        return branch

    def members(self, depth: int) -> Iterator[tuple[Branch, Choice]]:
        """Each branch of this depth, with its last choice."""
        parents = [branch for branch, _ in self.members(depth - 1)] if depth > 1 else [()]
        for parent in parents:
            for choice in self.choices(parent):
                yield (*parent, choice.lots), choice

    def completions(self, branch: Branch = ()) -> Iterator[tuple[Branch, float]]:
        """Each complete plan that continues a branch, with its cost."""
        if len(branch) == len(self.rows):
            yield branch, round(float(self.costs(branch)[0][0]), 9)
            return
        for choice in self.choices(branch):
            if len(branch) + 1 == len(self.rows):
                yield (*branch, choice.lots), choice.cheapest
            elif choice.plans:
                yield from self.completions((*branch, choice.lots))

    def position(self, branch: Branch) -> int:
        """How many branches come before it in the construction, which goes depth by depth."""
        before, node = sum((1, *self.sizes)[: len(branch)]), self._root
        for depth, chosen in enumerate(map(self._in_steps, branch)):
            for lots, _, child in self._children(node, depth):
                if lots == chosen:
                    node = child
                    break
                before += (1, *child.sizes)[len(branch) - depth - 1]
        return before

    def built(self, branch: Branch) -> int:
        """How many branches are one deeper than this one, once it has been extended in its turn."""
        no_schedule = ()  # it matches none, so it comes after them all
        return self.position((*branch, no_schedule)) - sum((1, *self.sizes)[: len(branch) + 1])

    def at(self, position: int) -> Branch:
        """The branch with this position."""
        depth = 0
        while position >= (size := (1, *self.sizes)[depth]):
            position, depth = position - size, depth + 1
        node, schedules = self._root, []
        for done in range(depth):
            for lots, _, child in self._children(node, done):
                size = (1, *child.sizes)[depth - done - 1]
                if position < size:
                    node = child
                    schedules.append(self._in_units(lots))
                    break
                position -= size
        return tuple(schedules)

    def plan(self, branch: Branch) -> Plan:
        return as_plan(self.problem, branch[::-1])  # type: ignore[arg-type]

    def _in_units(self, lots: Lots) -> Schedule:
        scale = self.problem.counted.scale
        return tuple([x / scale for x in lots])

    def _in_steps(self, schedule: Schedule) -> Lots:
        return tuple(round(x * self.problem.counted.scale) for x in schedule)

    def _find(self, branch: Branch) -> tuple[Node, float]:
        """The node that a branch leads to, and what the branch costs."""
        if not branch:
            return self._root, 0.0
        (parent, paid), lots = self._find(branch[:-1]), self._in_steps(branch[-1])
        children = self._children(parent, len(branch) - 1)
        _, cost, node = next(each for each in children if each[0] == lots)
        return node, paid + cost

    def _children(self, node: Node, depth: int) -> list[tuple[Lots, float, Node]]:
        """The last facility's schedules were only counted, so they are listed on first use."""
        if node.sizes[0] and not node.children:
            end = Node((), (), cheapest=0, costs=np.zeros(1), counts=np.ones(1))
            listed = self._schedulers[depth].schedules(node.demands[self.rows[depth]])
            node.children = [(lots, cost, end) for lots, cost in listed]
        return node.children

    def _count(self) -> None:
        """Grow the nodes from the root, and then add up from the other end."""
        levels = [[self._root]]
        for depth in range(len(self.rows) if self._is_joint else len(self.rows) - 1):
            levels.append(self._grow(levels[-1], depth))
        *inner, last = levels
        self._budget.spend(
            len(last) * (STEPS_PER_JOINT_COST if self._is_joint else STEPS_PER_DEMAND)
        )
        known: dict[tuple[Stage, int, bool], list[float]] = {}
        for node in last:
            if self._is_joint:
                costs = [self.plan(tuple(map(self._in_units, node.lots))).joint_cost]
            else:
                scheduler = self._schedulers[-1]
                stage = scheduler.first_stage(node.demands[self.rows[-1]])
                costs = _schedule_costs(scheduler, stage, 0, True, known)
                node.sizes, node.dead_ends = (len(costs),), (int(not costs),)
            node.cheapest = min(costs, default=inf)
            node.costs, node.counts = np.array(costs), np.ones(len(costs))
        for level in reversed(inner):
            for node in level:
                self._add_up(node, len(self.rows) - len(node.lots))

    def _grow(self, nodes: list[Node], depth: int) -> list[Node]:
        """Give these nodes their children. It counts them first, so that a refusal is quick."""
        scheduler, j = self._schedulers[depth], self.rows[depth]
        for node in nodes:
            self._budget.spend(STEPS_PER_DEMAND + scheduler.tally(node.demands[j]).size)
        found: dict[object, Node] = {}
        for node in nodes:
            others = (*node.demands[:j], (), *node.demands[j + 1 :])
            for lots, cost in scheduler.schedules(node.demands[j]):
                demands = self.problem.counted.order_inputs(others, j, lots)
                key = (*node.lots, lots) if self._is_joint else demands
                if key not in found:
                    found[key] = Node(demands, (*node.lots, lots))
                node.children.append((lots, cost, found[key]))
        return list(found.values())

    def _add_up(self, node: Node, depths_left: int) -> None:
        below = [child for _, _, child in node.children]
        further = range(depths_left - 1)
        node.sizes = (len(below), *(sum(child.sizes[k] for child in below) for k in further))
        node.dead_ends = (int(not below), *(sum(c.dead_ends[k] for c in below) for k in further))
        if node.sizes[-1]:
            node.cheapest = min(cost + child.cheapest for _, cost, child in node.children)
            paid = np.repeat([cost for _, cost, _ in node.children], [len(c.costs) for c in below])
            node.costs = paid + np.concatenate([child.costs for child in below])
            node.counts = np.concatenate([child.counts for child in below])
        if len(node.costs) > MOST_COSTS:
            self._budget.spend(len(node.costs) // (10 * COSTS_PER_STEP))
            node.costs, node.counts = _in_classes(node.costs, node.counts)


def _schedule_costs(
    scheduler: Scheduler,
    stage: Stage | None,
    level: int,
    may_be_partial: bool,
    known: dict[tuple[Stage, int, bool], list[float]],
) -> list[float]:
    """The cost of every extreme schedule from this stage on: `Scheduler.tally` keeps the least."""
    if stage is None:
        return [0.0]
    if (key := (stage, level, may_be_partial)) not in known:
        costs = []
        for to, is_free, cost in scheduler.moves(stage, level, may_be_partial):
            later = _schedule_costs(scheduler, stage.following, to, is_free, known)
            costs += [cost + rest for rest in later]
        if len(costs) >= COSTS_PER_STEP:
            scheduler.budget.spend(len(costs) // COSTS_PER_STEP)
        known[key] = costs
    return known[key]


def _in_classes(costs: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Costs that are close together become one: their mean."""
    classes = ((costs - costs.min()) * (MOST_COSTS - 1) / (np.ptp(costs) or 1)).astype(int)
    totals, sums = np.bincount(classes, counts), np.bincount(classes, counts * costs)
    return sums[totals > 0] / totals[totals > 0], totals[totals > 0]
