"""Baker, Dixon, Magazine and Silver: a tree search backwards from the last lot.

Where producing early never saves variable cost, some optimum makes each lot as large as it can
usefully be: the lesser of the capacity and the demand still uncovered from that period on. So
the only choice is *when* the previous lot is made.
"""

from itertools import accumulate
from math import inf
from typing import NamedTuple

import networkx as nx

from .._internal.errors import TooLargeError
from .._internal.progress import Progress
from ..costs import charge
from ..feasibility import bottleneck
from ..plan import Plan, evaluate, period_costs
from ..problem import Problem
from .needs import require

LIMIT = 100_000


class Branch(NamedTuple):
    """A node that waits to be looked at. Its period counts from 0."""

    parent: int | None
    period: int
    lot: int
    left: int
    cost: float


def baker_tree(problem: Problem, *, limit: int = LIMIT) -> nx.DiGraph:
    """The search tree. Nodes are numbered in the order of the search, from the root 0.

    A node says that `lot` is made in `period` (from 1), and nothing else until its parent's
    lot. It has the `cost` from that period on, the quantity `left` for earlier periods, a lower
    `bound` on every plan below it, and a `status`:
    "branched", "best so far" (a complete plan), or why it was pruned: "infeasible"
    (earlier periods cannot make what is left), "bound" (it cannot beat the best so far) or
    "dominated" (an earlier node left the same task more cheaply). `graph["best"]` is the node
    of an optimal plan. More than `limit` nodes are refused with a TooLargeError.
    """
    require("baker", problem)
    if error := bottleneck(problem):
        raise error
    return _search(problem, limit)


def _search(problem: Problem, limit: int) -> nx.DiGraph:
    facility, data, n = problem.facilities[0], problem.counted, problem.periods
    capacity, scale = data.capacity[0], data.scale
    needed = [0, *data.due(0, data.demand[0])]
    zero = list(accumulate(data.demand[0], initial=-data.stock[0]))
    possible = list(accumulate(capacity, initial=0))
    largest = list(accumulate(capacity, max))
    least_setup = list(accumulate(facility.setup_cost, min))
    least_unit = list(accumulate((charge(rate, 1) for rate in facility.unit_cost), min))

    def period_cost(i: int, lot: int, made: int) -> float:
        """What period i costs with this lot, if so much has been `made` by its end."""
        return sum(period_costs(facility, i, lot / scale, (made - zero[i + 1]) / scale))

    def at_least(before: int, left: int) -> float:
        """A lower bound on making `left` in the periods before this one; exact if it is 0."""
        if not left:
            return sum(period_cost(i, 0, 0) for i in range(before))
        i = before - 1
        lots = (left + largest[i] - 1) // largest[i]  # rounded up
        return lots * least_setup[i] + left / scale * least_unit[i]

    tree: nx.DiGraph = nx.DiGraph(best=0)
    cheapest: dict[tuple[int, int], float] = {}
    best = inf
    waiting = [Branch(parent=None, period=n, lot=0, left=needed[n], cost=0.0)]
    with Progress("Baker's search") as progress:
        while waiting:
            parent, i, lot, left, cost = waiting.pop()
            node = len(tree)
            progress.update(f"{node:,} nodes")
            if node >= limit:
                raise TooLargeError(
                    f"Baker's search is past the limit of {limit:,} nodes. Pass a larger limit= "
                    "to baker_tree, or call solve(problem), which chooses a faster method"
                )
            bound = inf if left > possible[i] else cost + at_least(i, left)
            if left > possible[i]:
                status = "infeasible"
            elif bound >= best:
                status = "bound"
            elif not left:
                status, best, tree.graph["best"] = "best so far", bound, node
            elif cost >= cheapest.get((i, left), inf):
                status = "dominated"
            else:
                status, cheapest[i, left] = "branched", cost
                children, held = [], 0.0
                for t in reversed(range(i)):
                    size = min(capacity[t], left - needed[t])
                    if size > 0:
                        price = period_cost(t, size, left)
                        children.append(Branch(node, t, size, left - size, cost + held + price))
                    if left > possible[t + 1]:  # hopeless, and so is any earlier choice
                        break
                    held += period_cost(t, 0, left)
                waiting += reversed(children)
            tree.add_node(
                node,
                period=i + 1,
                lot=lot / scale,
                left=left / scale,
                cost=cost,
                bound=bound,
                status=status,
            )
            if parent is not None:
                tree.add_edge(parent, node)
    return tree


def baker(problem: Problem) -> Plan:
    """An optimal plan for a feasible problem, read off the path to the best leaf."""
    require("baker", problem)
    tree = _search(problem, LIMIT)
    lots = [0.0] * problem.periods
    for node in nx.shortest_path(tree, 0, tree.graph["best"])[1:]:
        lots[tree.nodes[node]["period"] - 1] = tree.nodes[node]["lot"]
    return evaluate(problem, lots)
