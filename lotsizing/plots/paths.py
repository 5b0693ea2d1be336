"""Florian and Klein's graph, and the cheapest path through it."""

from itertools import pairwise
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from .._internal.display import number, pluralize, vector
from .._internal.errors import InfeasibleError, TooLargeError
from .axes import Frame
from .marks import Panel
from .picture import Drawn, canvas
from .scene import BARE, Key, Scene
from .style import FAINT, GREY, INK, PAPER, RED, SKY, VIOLET, Colour, Tint, short

MOST_NODES = 40
FEW_ARCS = 15  # up to this many, every arc has its cost written on it
LOWEST_ARC = 0.08  # of the height of the longest
ARC_SPREAD = 0.8  # an exponent below 1 gives the short arcs more room
NODE_SIZE, TEXT_SIZE = 24, 11  # in points, where there is room
HALF_TURN = np.linspace(0, np.pi, 21)  # the angles of the points on an arc
LIMITS = {"↓": "stock at its lower limit", "↑": "store full"}

Arc: TypeAlias = tuple[Any, Any]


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
    picture, search = canvas(into), _Search(graph, step)
    panel = _arrange(picture, search.last, _keys(search))
    is_crowded = picture.page.is_narrow and not search.is_small
    _draw_arcs(panel, search, opened)
    _write_costs(panel, search, is_crowded)
    _draw_nodes(panel, search, is_crowded)
    route = " → ".join(map(node_name, search.route))
    cost = number(search.distance[search.route[-1]])
    picture.alt = f"Shortest-path graph. The cheapest route is {route}, at {cost}."
    return picture


class _Search:
    """The search when it has reached node number `step`. After the `last` node it is finished.

    The `route` is the shortest path to that node, and its arcs are `chosen`. The other arcs into
    the node are `compared` with it. The rest end at an `earlier` or a `later` node.
    """

    def __init__(self, graph: nx.DiGraph, step: int | None):
        self.graph, self.nodes = graph, in_order(graph)
        self.x = {node: k for k, node in enumerate(self.nodes)}
        self.last = len(self.nodes) - 1
        self.step = self.last + 1 if step is None else step
        self.is_small = len(graph.edges) <= FEW_ARCS
        paths = nx.single_source_bellman_ford_path(graph, 0, weight="cost")
        self.distance = {node: nx.path_weight(graph, path, "cost") for node, path in paths.items()}
        self.route = paths[self.nodes[min(self.step, self.last)]]
        self.chosen: list[Arc] = list(pairwise(self.route))
        unchosen = [arc for arc in graph.edges if arc not in self.chosen]
        self.earlier = [(u, v) for u, v in unchosen if self.x[v] < self.step]
        self.compared = [(u, v) for u, v in unchosen if self.x[v] == self.step]
        self.later = [(u, v) for u, v in unchosen if self.x[v] > self.step]

    def span(self, arc: Arc) -> int:
        """How many nodes the arc moves to the right."""
        return self.x[arc[1]] - self.x[arc[0]]

    def top(self, arc: Arc) -> tuple[float, float]:
        """The arc's highest point. A longer arc is higher, and the longest reaches 1."""
        middle = self.x[arc[0]] + self.span(arc) / 2
        return middle, LOWEST_ARC + (1 - LOWEST_ARC) * (self.span(arc) / self.last) ** ARC_SPREAD


def _quiet_colour(search: _Search) -> Colour:
    """For the arcs that are not in question. Many of them must be fainter."""
    return Tint(GREY, 0.7) if search.is_small else FAINT


def _keys(search: _Search) -> list[Key]:
    keys = [Key("an arc", _quiet_colour(search), "-"), Key("shortest path", INK, "-")]
    if search.step <= search.last:
        keys.append(Key("being compared", SKY, "-"))
    for arrow, words in LIMITS.items():
        if any(node_name(node).endswith(arrow) for node in search.nodes):
            keys.append(Key(f"{arrow} {words}", FAINT, "s"))
    return keys


def _draw_arcs(panel: Panel, search: _Search, opened: Arc | None) -> None:
    """Each arc as half an ellipse, with the most important ones on top."""

    def draw(arcs: list[Arc], colour: Colour, width: float) -> None:
        for arc in arcs:
            (u, v), (middle, height), data = arc, search.top(arc), search.graph.edges[arc]
            across = middle + search.span(arc) / 2 * np.cos(HALF_TURN)
            lots = vector([data["lots"]])
            tip = f"{node_name(u)} → {node_name(v)}: lots {lots}, cost {number(data['cost'])}"
            look = (VIOLET, 4) if arc == opened else (colour, width)
            panel.line(across, height * np.sin(HALF_TURN), *look, tip=tip, key=("arc", u, v))

    draw(search.later, Tint(FAINT, 0.4), width=1)
    draw(search.earlier, _quiet_colour(search), width=1)
    draw(search.compared, SKY, width=1.8)
    draw(search.chosen, INK, width=2.8)


def _write_costs(panel: Panel, search: _Search, is_crowded: bool) -> None:
    """The costs of the arcs in question, and in a small graph those of the earlier arcs too."""

    def write(arc: Arc, lift: float = 0) -> None:
        cost, is_chosen = short(search.graph.edges[arc]["cost"]), arc in search.chosen
        panel.label(*search.top(arc), cost, (0, lift), size=10.5, bold=is_chosen, backed=True)

    for arc in search.graph.edges:
        if arc in search.compared or (search.is_small and arc in search.earlier):
            write(arc)
    if is_crowded and search.compared:
        write(search.chosen[-1])  # the costs of the other chosen arcs would cover some
        return
    for arc in search.chosen:
        is_squeezed = is_crowded and search.span(arc) == 1  # of these, every second cost goes up
        write(arc, lift=12 if is_squeezed and search.x[arc[1]] % 2 else 0)


def _draw_nodes(panel: Panel, search: _Search, is_crowded: bool) -> None:
    """Each node, and under those that have been reached, the cost of the shortest path."""
    room = 72 * panel.box.width / (panel.frame.x[1] - panel.frame.x[0])  # in points, for a node
    for k, node in enumerate(search.nodes):
        is_reached, best = k <= search.step, short(search.distance[node])
        tip = f"Node {node_name(node)}"
        face: Colour = PAPER
        if is_reached:
            tip += f": the shortest path to it costs {best}"
            face = Tint(SKY, 0.6) if k == search.step else FAINT
        marker = "s" if isinstance(node, tuple) else "o"
        panel.dot(k, 0, marker, min(NODE_SIZE, 0.95 * room), face, tip=tip, key=("node", k))
        panel.label(k, 0, node_name(node), size=min(TEXT_SIZE, 0.55 * room), bold=True)
        if is_reached:
            below = (20, 33)[k % 2] if is_crowded else 26  # crowded costs take two lines
            panel.label(k, 0, best, (0, -below), size=min(TEXT_SIZE, 0.42 * room))
    panel.label(panel.frame.x[0], 0, "node", align=0, colour=GREY)
    panel.label(panel.frame.x[0], 0, "best", (0, -26), align=0, colour=GREY)


def no_path(periods: int, picture: Scene, error: InfeasibleError) -> None:
    """The nodes of an infeasible problem, and the place that no path gets past."""
    panel = _arrange(picture, periods, [Key("no path can reach it", RED, "o")])
    for k in range(periods + 1):
        face, ink = (RED, PAPER) if k >= error.period else (PAPER, INK)
        panel.dot(k, 0, "o", min(NODE_SIZE, 400 / periods), face)
        panel.label(k, 0, str(k), bold=True, colour=ink)
    panel.label(panel.frame.x[0], 0, "node", align=0, colour=GREY)
    x, align = error.period - 0.5, 0 if error.period <= periods / 2 else 1
    panel.line([x, x], [-0.2, 0.7], RED, 3)
    words = f"{pluralize(error.shortfall, 'unit')} short by period {error.period}"
    panel.label(x, 0.6, words, (-8 if align else 8, 0), align, 13, RED, bold=True)
    picture.alt = f"The graph has no path: {words}."
