"""Florian and Klein's graph, and the cheapest path through it."""

from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

from ..support.display import number, pluralize, vector
from ..support.errors import InfeasibleError, TooLargeError
from .axes import Frame
from .marks import Panel
from .picture import Drawn, canvas
from .scene import BARE, Key, Scene
from .style import FAINT, GREY, INK, PAPER, RED, SKY, VIOLET, Colour, Tint, short

MOST_NODES = 40
FEW_ARCS = 15  # up to this many, every arc has its cost written on it


def in_order(graph: nx.DiGraph) -> list[Any]:
    """The nodes of a Florian-Klein graph from left to right.

    A node is a period, or a pair (period, limit) if the stock is at a limit. Pairs come first.
    """
    return sorted(graph, key=lambda node: (_period(node), not isinstance(node, tuple)))


def _period(node: Any) -> int:
    return node[0] if isinstance(node, tuple) else node


def node_name(node: Any) -> str:
    """The period, with an arrow if the stock is at its upper or its lower limit."""
    if not isinstance(node, tuple):
        return str(node)
    period, limit = node
    return f"{period}{'↑' if limit == 'storage' else '↓'}"


def _arrange(picture: Scene, last: int, keys: list[Key]) -> Panel:
    """A panel for nodes at x = 0, …, `last`, with room for arcs above and for headings."""
    headings = 0.17 if picture.page.is_narrow else 0.1  # their share of the width
    frame = Frame((-headings * last - 0.3, last + 0.5), (-0.36, 1.08))
    [panel] = picture.arrange([frame], keys=keys, margins=BARE)
    return panel


def shortest_path(
    graph: nx.DiGraph, step: int | None = None, into: Drawn | None = None, *, opened: Any = None
) -> Drawn:
    """A Florian-Klein graph: arcs into the node of this `step`, or finally the cheapest path.

    An `opened` arc is drawn to stand out.
    """
    if len(graph) > MOST_NODES:
        raise TooLargeError(f"The graph is drawn for up to {MOST_NODES} nodes; use fewer periods")
    picture, nodes = canvas(into), in_order(graph)
    x, last = {node: k for k, node in enumerate(nodes)}, len(nodes) - 1
    step = last + 1 if step is None else step
    paths = nx.single_source_bellman_ford_path(graph, 0, weight="cost")
    distance = {node: nx.path_weight(graph, path, "cost") for node, path in paths.items()}
    target = nodes[min(step, last)]
    chosen = list(pairwise(paths[target]))
    arcs = [arc for arc in graph.edges if x[arc[1]] <= step and arc not in chosen]
    compared = [arc for arc in arcs if arc[1] == target and step <= last]
    is_small = len(graph.edges) <= FEW_ARCS
    quiet = Tint(GREY, 0.7) if is_small else FAINT
    keys = [Key("an arc", quiet, "-"), Key("shortest path", INK, "-")]
    if step <= last:
        keys.append(Key("being compared", SKY, "-"))
    for arrow, words in (("↓", "stock at its lower limit"), ("↑", "store full")):
        if any(node_name(node).endswith(arrow) for node in nodes):
            keys.append(Key(f"{arrow} {words}", FAINT, "s"))
    panel = _arrange(picture, last, keys)

    def top(u: Any, v: Any) -> tuple[float, float]:
        return (x[u] + x[v]) / 2, 0.08 + 0.92 * ((x[v] - x[u]) / last) ** 0.8

    turn = np.linspace(0, np.pi, 21)
    others = [arc for arc in arcs if arc not in compared]
    later = [arc for arc in graph.edges if x[arc[1]] > step]
    looks: list[tuple[list[Any], Colour, float]] = [
        (later, Tint(FAINT, 0.4), 1),
        (others, quiet, 1),
        (compared, SKY, 1.8),
        (chosen, INK, 2.8),
    ]
    for group, colour, width in looks:
        for u, v in group:
            (middle, height), data = top(u, v), graph.edges[u, v]
            across = middle + (x[v] - x[u]) / 2 * np.cos(turn)
            lots = vector([data["lots"]])
            tip = f"{node_name(u)} → {node_name(v)}: lots {lots}, cost {number(data['cost'])}"
            look = (VIOLET, 4) if (u, v) == opened else (colour, width)
            panel.line(across, height * np.sin(turn), *look, tip=tip, key=("arc", u, v))
    is_crowded = picture.page.is_narrow and not is_small
    costed = chosen[-1:] if is_crowded and compared else chosen  # the others would cover some
    for arc in [*(arcs if is_small else compared), *costed]:
        cost = short(graph.edges[arc]["cost"])
        is_lifted = is_crowded and not compared and x[arc[1]] - x[arc[0]] == 1 and x[arc[1]] % 2
        offset = (0, 12 if is_lifted else 0)  # short arcs are too close for their costs
        panel.label(*top(*arc), cost, offset, size=10.5, bold=arc in chosen, backed=True)
    room = 72 * panel.box.width / (panel.frame.x[1] - panel.frame.x[0])  # in points, for a node
    for k, node in enumerate(nodes):
        face = Tint(SKY, 0.6) if k == step else PAPER if k > step else FAINT
        marker, best = "s" if isinstance(node, tuple) else "o", short(distance[node])
        tip = f"Node {node_name(node)}"
        if k <= step:
            tip += f": the shortest path to it costs {best}"
        panel.dot(k, 0, marker, min(24, 0.95 * room), face, tip=tip, key=("node", k))
        panel.label(k, 0, node_name(node), size=min(11, 0.55 * room), bold=True)
        if k <= step:
            below = (20, 33)[k % 2] if is_crowded else 26
            panel.label(k, 0, best, (0, -below), size=min(11, 0.42 * room))
    panel.label(panel.frame.x[0], 0, "node", align=0, colour=GREY)
    panel.label(panel.frame.x[0], 0, "best", (0, -26), align=0, colour=GREY)
    route = " → ".join(map(node_name, paths[target]))
    picture.alt = (
        f"Shortest-path graph. The cheapest route is {route}, at {number(distance[target])}."
    )
    return picture


def no_path(periods: int, picture: Scene, error: InfeasibleError) -> None:
    """The nodes of an infeasible problem, and the place that no path gets past."""
    panel = _arrange(picture, periods, [Key("no path can reach it", RED, "o")])
    for k in range(periods + 1):
        face, ink = (RED, PAPER) if k >= error.period else (PAPER, INK)
        panel.dot(k, 0, "o", min(24, 400 / periods), face)
        panel.label(k, 0, str(k), bold=True, colour=ink)
    panel.label(panel.frame.x[0], 0, "node", align=0, colour=GREY)
    x, align = error.period - 0.5, 0 if error.period <= periods / 2 else 1
    panel.line([x, x], [-0.2, 0.7], RED, 3)
    words = f"{pluralize(error.shortfall, 'unit')} short by period {error.period}"
    panel.label(x, 0.6, words, (-8 if align else 8, 0), align, 13, RED, bold=True)
    picture.alt = f"The graph has no path: {words}."
