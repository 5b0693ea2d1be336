"""Explorers of a single facility: lessons 03 and 04."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import ipywidgets as w
import networkx as nx
import numpy as np

from .. import plots
from .._internal.display import money, number, pluralize, vector
from .._internal.errors import ProblemError
from ..plan import Plan, evaluate
from ..plots.paths import in_order, no_path, node_name
from ..plots.scene import Scene
from ..plots.style import GREY, colours, roomy
from ..plots.trees import MOST_NODES, no_tree
from ..problem import Problem
from ..sequences import production_sequences, regeneration_points, room_to_shift, shifted
from ..solvers import baker_tree, florian_klein_graph
from .explorer import Caption, Explorer, counter, grip_of, slider, stepper
from .plans import Lots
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


def _verdict(plan: Plan) -> Caption:
    if not plan.feasible:
        return Caption([f"{plan} is infeasible", f"{plan.violations[0]}."], trouble=True)
    loose = [s for s in production_sequences(plan) if not s.capacity_constrained]
    reason = "Every sequence has at most one partial period."
    if loose:
        reason = f"Periods {' and '.join(map(str, loose[0].partial))} are partial in one sequence."
    points = ", ".join(map(str, regeneration_points(plan))) or "none"
    headline = f"{plan} is {'not ' if loose else ''}a corner, and costs {money(plan.cost)}"
    return Caption([headline, f"Regeneration points: {points}. {reason}"])


def edit_schedule(plan: Plan) -> Explorer:
    """Drag the lots of a schedule, and see its sequences. The last period makes what remains."""
    problem, f = plan.problem, plan.problem.facilities[0]
    controls = {
        "capacity": _capacity_slider(problem),
        "limit": counter("backlog limit α", f.backlog_periods, 0, problem.periods - 1),
    }
    lots = Lots(problem, problem.periods - 1)

    def draw(scene: Scene, capacity: float, limit: int, **values: float) -> Caption:
        changed = problem.what_if(f.name, capacity=capacity, backlog_periods=limit)
        plan = evaluate(changed, lots.table(values))
        plots.cumulative(plan, into=scene, reach=lots.reach[0])
        [last] = lots.remainders(scene)
        last.edge = GREY
        if last.face == colours(problem.names)[0]:  # it is full, and breaks no rule
            last.face = GREY
        line = grip_of("capacity", controls["capacity"], lots.reach[0])
        return replace(_verdict(plan), grips=lots.grips(plan) | {("capacity", 0): [line]})

    advice = "Drag a bar, or the dashed capacity line. The last bar is grey: it makes what remains."
    return Explorer(draw, controls, [row(*controls.values())], advice, held=lots.values(plan))


def shift(plan: Plan, early: int, late: int) -> Explorer:
    """Move ε units from period `late` to period `early`, as far as the basic set allows."""
    f = plan.problem.facilities[0]
    if not plan.feasible:
        raise ProblemError("shift needs a feasible plan")
    low, high = room_to_shift(plan, early, late)
    moves = [low, *np.linspace(low + 1e-6 * (high - low), high - 1e-6 * (high - low), 11), high]
    controls = {"epsilon": slider(f"ε, from period {late} to {early}", 0, low, high, 0.25)}
    for name, text in (("setup", "set-up"), ("holding", "holding")):
        rates = getattr(f, f"{name}_cost")
        if callable(rates[0]) or len(set(rates)) > 1:
            raise ProblemError(f"shift needs a {text} cost that is one number for all periods")
        controls[name] = slider(text, rates[0], 0, roomy(max(4, 2 * rates[0])), 0.5)

    @lru_cache(maxsize=1)
    def priced(setup: float, holding: float) -> tuple[Plan, list[float]]:
        start = evaluate(plan.problem.what_if(f.name, setup_cost=setup, holding_cost=holding), plan)
        return start, [shifted(start, early, late, amount).cost for amount in moves]

    def draw(scene: Scene, epsilon: float, setup: float, holding: float) -> Caption:
        start, costs = priced(setup, holding)
        now = shifted(start, early, late, epsilon)
        plots.cumulative(now, shift=(moves, costs, epsilon), into=scene)
        diamond = grip_of("epsilon", controls["epsilon"], axis="x")
        bar = diamond._replace(axis="y", words=f"lot in period {early}")
        return replace(_verdict(now), grips={"shift": [diamond], ("lot", 0, early - 1): [bar]})

    advice = f"Or drag the bar of period {early}, or the diamond."
    return Explorer(draw, controls, [row(*controls.values())], advice)


def shortest_path(problem: Problem) -> Explorer:
    """Settle the nodes of the Florian-Klein graph one at a time."""
    controls = {
        "step": counter("step", 1, 1, 2 * problem.periods),
        "capacity": _capacity_slider(problem),
    }

    @lru_cache(maxsize=1)
    def graph_for(capacity: float) -> nx.DiGraph:
        changed = problem.what_if(problem.names[0], capacity=capacity)
        return florian_klein_graph(changed, limit=GRAPH_LIMIT)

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
    return Explorer(draw, controls, rows, advice, held=held, still=still, if_infeasible=no_graph)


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
        return baker_tree(problem.what_if(problem.names[0], capacity=capacity), limit=SEARCH_LIMIT)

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
    return Explorer(draw, controls, rows, advice, still={"step": MOST_NODES}, if_infeasible=no_tree)
