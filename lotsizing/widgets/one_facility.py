"""Lesson 04's explorers: the methods for one facility, step by step."""

import math
from collections.abc import Hashable
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import ipywidgets as w
import networkx as nx

from .. import plots
from .._internal.display import money, number, pluralize, vector
from .._internal.errors import ProblemError
from ..plots.paths import in_order, no_path, node_name
from ..plots.scene import Scene
from ..plots.trees import MOST_NODES, no_tree
from ..problem import Problem
from ..solvers import baker_tree, florian_klein_graph
from .explorer import Caption, Explorer, counter, slider, stepper
from .screen import row

# The work that a stepper's method may do before it refuses, so that a slider stays quick.
GRAPH_LIMIT, SEARCH_LIMIT = 400_000, 5000


def _capacity_slider(problem: Problem) -> w.FloatSlider:
    if len(problem.names) > 1 or len(set(problem.facilities[0].capacity)) > 1:
        raise ProblemError(
            "This explorer takes one facility, with the same capacity in each period"
        )
    total = max(1, math.ceil(problem.total_production[0]))
    return slider("capacity", min(problem.facilities[0].capacity[0], total), 0, total)


def _with_capacity(problem: Problem, capacity: float, **_: Any) -> Problem:
    return problem.what_if(problem.names[0], capacity=capacity)


def shortest_path(problem: Problem) -> Explorer:
    """Settle the nodes of the Florian-Klein graph one at a time."""
    controls = {
        "step": counter("step", 1, 1, 2 * problem.periods),
        "capacity": _capacity_slider(problem),
    }

    @lru_cache(maxsize=1)
    def graph_for(capacity: float) -> nx.DiGraph:
        return florian_klein_graph(_with_capacity(problem, capacity), limit=GRAPH_LIMIT)

    def draw(scene: Scene, step: int, capacity: float, opened: str) -> Caption:
        graph = graph_for(capacity)
        nodes = in_order(graph)
        names = {arc: f"{step} {arc}" for arc in graph.edges}  # open only until the next step
        arc = next((arc for arc, name in names.items() if name == opened), None)
        plots.shortest_path(graph, step, scene, opened=arc)
        clicks: dict[Hashable, Any] = {("arc", *arc): {"opened": n} for arc, n in names.items()}
        clicks |= {("node", k): {"step": k, "opened": ""} for k in range(1, len(nodes))}
        lines = _about_an_arc(graph, *arc) if arc else _about_a_step(graph, nodes, step)
        return Caption(lines, clicks=clicks, limits={"step": len(nodes)})

    rows = [row(*stepper(controls["step"]), controls["capacity"])]
    advice, still = "Click on a node or an arc.", {"step": problem.periods * 3 // 4}
    held, no_graph = {"opened": ""}, partial(no_path, problem.periods)
    return Explorer(
        draw,
        controls,
        rows,
        advice,
        held=held,
        still=still,
        if_infeasible=no_graph,
        problem=partial(_with_capacity, problem),
    )


def _about_an_arc(graph: nx.DiGraph, u: Any, v: Any) -> list[str]:
    arc = graph.edges[u, v]
    headline = f"The arc from node {node_name(u)} to node {node_name(v)} costs {money(arc['cost'])}"
    return [headline, f"Its sequence makes {vector([arc['lots']])}"]


def _about_a_step(graph: nx.DiGraph, nodes: list[Any], step: int) -> list[str]:
    node = nodes[min(step, len(nodes) - 1)]
    path = nx.bellman_ford_path(graph, 0, node, "cost")
    arcs = [graph.edges[arc] for arc in pairwise(path)]
    cost, last = sum(arc["cost"] for arc in arcs), arcs[-1]
    if step >= len(nodes):
        lots = vector([[x for arc in arcs for x in arc["lots"]]])
        schedule = f"It has {pluralize(len(arcs), 'arc')}. Its schedule is {lots}"
        return [f"The shortest path costs {money(cost)}: an optimum", schedule]
    total = f"{money(cost - last['cost'])} + {money(last['cost'])} = {money(cost)}"
    return [
        f"Node {node_name(node)} is best reached from node {node_name(path[-2])}: {total}",
        f"Arcs compared: {graph.in_degree[node]}. The best makes {vector([last['lots']])}",
    ]


_WHY = {
    "branched": "So ask when the lot before it is made.",
    "best so far": "Everything is made: a complete plan, and the best so far.",
    "infeasible": "Pruned: the earlier periods cannot make that much.",
    "bound": "Pruned: with the least that the rest can cost, it cannot beat the best so far.",
    "dominated": "Pruned: an earlier node had the same shorter problem, at no greater cost.",
}


def search_tree(problem: Problem) -> Explorer:
    """Walk through Baker's search a node at a time."""
    controls = {"step": counter("node", 1, 0, MOST_NODES), "capacity": _capacity_slider(problem)}

    @lru_cache(maxsize=1)
    def tree_for(capacity: float) -> nx.DiGraph:
        return baker_tree(_with_capacity(problem, capacity), limit=SEARCH_LIMIT)

    def draw(scene: Scene, step: int, capacity: float) -> Caption:
        tree = tree_for(capacity)
        k = min(step, len(tree) - 1)
        plots.search_tree(tree, k, scene)
        node = tree.nodes[k]
        made = f"Period {node['period']} makes {number(node['lot'])}" if k else "Nothing is decided"
        lines = [
            f"{made}: cost so far {number(node['cost'])}, with {number(node['left'])} left to make"
        ]
        lines.append(_WHY[node["status"]] if k else "So ask when the last lot is made.")
        if k == len(tree) - 1:
            stars = (n for n in tree.nodes.values() if n["status"] == "best so far")
            least = money(min((star["bound"] for star in stars), default=0))
            lines.append(f"The search is over. The last star that it found is optimal, at {least}.")
            lines.append(f"The tree has {pluralize(len(tree), 'node')}, with the start.")
        clicks: dict[Hashable, Any] = {("node", node): {"step": node} for node in tree}
        return Caption(lines, clicks=clicks, limits={"step": len(tree) - 1})

    rows = [row(*stepper(controls["step"]), controls["capacity"])]
    advice = "Click on a node to go there."
    return Explorer(
        draw,
        controls,
        rows,
        advice,
        still={"step": MOST_NODES},
        if_infeasible=no_tree,
        problem=partial(_with_capacity, problem),
    )
