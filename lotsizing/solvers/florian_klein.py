"""Florian and Klein (lesson 04): a shortest path from one regeneration point to the next."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from .._internal.fast_schedules import LEVELS_PER_STEP, Budget, Lots, Scheduler, Stage
from .._internal.progress import Progress
from ..feasibility import as_late_as_possible, latest_plan
from ..plan import Plan, evaluate
from ..problem import Problem
from ..schedules import fast_scheduler
from .needs import require

LIMIT = 20_000_000
FIRST_NODE_SHARES = 10  # the first node takes at most so many times an average node's work

Node = int | tuple[int, str]


class Sequence(NamedTuple):
    cost: float
    lots: Lots


def florian_klein_graph(problem: Problem, *, limit: int = LIMIT) -> nx.DiGraph:
    """The graph whose cheapest path from 0 to N is an optimal schedule for one facility.

    Node v means "period v ends with zero inventory", and node (v, "limit") that it ends with
    the least inventory allowed: the backlog at its limit, or the safety stock. At (v, "storage")
    the store is full. An arc carries the `cost` and `lots` of the cheapest
    capacity-constrained sequence between its ends. The work is polynomial for constant
    capacity; past limit/8 steps it is refused with a TooLargeError.

    >>> from lotsizing import Facility
    >>> shop = Problem(2, [Facility("Shop", [3, 4], capacity=5, setup_cost=10, holding_cost=1)])
    >>> florian_klein_graph(shop).edges[0, 2]
    {'cost': 22.0, 'lots': (5.0, 2.0)}
    """
    require("florian-klein", problem)
    latest_plan(problem)  # it has the least stock: if it does not fit, nothing does
    return _graph(problem, limit)


def _graph(problem: Problem, limit: int) -> nx.DiGraph:
    data, budget = problem.counted, Budget(limit, "The Florian-Klein graph")
    # The first node gets only its share of the steps, so that a hopeless graph is refused early.
    due = data.due(0, data.demand[0])
    least_made = as_late_as_possible(due, data.capacity[0])
    nodes = 1 + sum(0 < made == needed for made, needed in zip(least_made, due))
    for_the_others = budget.steps * max(0, 1 - FIRST_NODE_SHARES / nodes)
    budget.steps -= for_the_others
    scheduler = fast_scheduler(problem, 0, budget)
    graph: nx.DiGraph = nx.DiGraph()
    graph.add_node(0)
    waiting: list[tuple[Node, Stage, int]]
    waiting = [(0, scheduler.first_stage(data.demand[0]), 0)]
    with Progress("Florian-Klein") as progress:
        for start, first, level in waiting:  # the list grows as new nodes are reached
            for last, made, sequence in _cheapest_sequences(scheduler, first, level):
                progress.update(f"{graph.number_of_nodes()} nodes")
                end = _node(last, made)
                if end not in graph and last.following is not None:
                    waiting.append((end, last.following, made))
                lots = tuple(x / data.scale for x in sequence.lots)
                graph.add_edge(start, end, cost=sequence.cost, lots=lots)
            if start == 0:
                budget.steps += for_the_others
    return graph


def _node(stage: Stage, level: int) -> Node:
    """The node for a sequence that ends in this stage's period, with this much made."""
    if level == stage.ends.zero or stage.following is None:
        return stage.period + 1
    return stage.period + 1, "limit" if level == stage.ends.least else "storage"


def _cheapest_sequences(
    scheduler: Scheduler, first: Stage, level: int
) -> Iterator[tuple[Stage, int, Sequence]]:
    """From one node, the cheapest sequence to each later one, with its last stage and level."""
    stage: Stage | None = first
    unfinished = {(level, True): Sequence(0.0, ())}  # by level, and whether a lot may be partial
    while stage is not None and unfinished:
        longer: dict[tuple[int, bool], Sequence] = {}
        for (level, may_be_partial), sequence in unfinished.items():
            moves = scheduler.moves(stage, level, may_be_partial)
            scheduler.budget.spend(1 + len(moves) // LEVELS_PER_STEP)
            for move in moves:
                state, cost = (move.level, move.may_be_partial), sequence.cost + move.cost
                if state not in longer or cost < longer[state].cost:
                    longer[state] = Sequence(cost, (*sequence.lots, move.level - level))
        for end in sorted(set(stage.ends)):
            # Having made nothing yet is no place to end a sequence.
            is_node = end > 0 or end == stage.ends.zero or stage.following is None
            if is_node and (end, True) in longer:
                yield stage, end, longer.pop((end, True))
        stage, unfinished = stage.following, longer


def florian_klein(problem: Problem) -> Plan:
    """An optimal plan for a feasible problem, with any concave costs and backlog."""
    require("florian-klein", problem)
    graph = _graph(problem, LIMIT)
    path = nx.bellman_ford_path(graph, 0, problem.periods, weight="cost")
    return evaluate(problem, [x for arc in pairwise(path) for x in graph.edges[arc]["lots"]])
