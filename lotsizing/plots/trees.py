"""Where the nodes of a tree go, and the picture of a search."""

from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import Any, NamedTuple

import networkx as nx

from .._internal.display import pluralize, subscript
from .._internal.errors import InfeasibleError, TooLargeError
from .axes import Frame
from .outlines import Entry, outline
from .picture import Drawn, canvas
from .scene import BARE, Key, Scene
from .style import FAINT, GOLD, GREY, INK, PALETTE, PAPER, RED, Tint, clipped, short

MOST_NODES = 400
# The colour and width of a branch: one that a later step will draw, a usual one, a chosen one.
TO_COME, PLAIN, BOLD = (Tint(FAINT, 0.45), 1), (FAINT, 1.6), (INK, 2.6)


class Place(NamedTuple):
    """Where a node is drawn: its level, and its position along that level."""

    depth: int
    position: float


def layout(root: Hashable, children: Callable[[Any], Sequence[Any]]) -> dict[Any, Place]:
    """Each node's place: the leaves are evenly spaced, and a parent is centred on its children."""
    places: dict[Any, Place] = {}
    free = count()

    def visit(node: Hashable, depth: int) -> float:
        below = [visit(child, depth + 1) for child in children(node)]
        places[node] = Place(depth, (below[0] + below[-1]) / 2 if below else next(free))
        return places[node].position

    visit(root, 0)
    return places


STATUS = {
    "branched": Key("branched", PAPER, "o"),
    "best so far": Key("best so far", GOLD, "*"),
    "infeasible": Key("infeasible", RED, "X"),
    "bound": Key("too expensive", GREY, "s"),
    "dominated": Key("seen before", PALETTE[3], "v"),
}


def search_tree(tree: nx.DiGraph, step: int | None = None, into: Drawn | None = None) -> Drawn:
    """A search, as far as node `step`. Nodes count from 0, and each has a `status`.

    A node of Baker's search says "X₃ = 7", and under that its cost so far and its bound. Any other
    node needs a `label`.
    """
    if len(tree) > MOST_NODES:
        raise TooLargeError(f"A tree is drawn for up to {MOST_NODES} nodes; use fewer periods")
    picture, step = canvas(into), len(tree) - 1 if step is None else step
    places = layout(0, lambda node: list(tree.successors(node)))
    deepest = max(place.depth for place in places.values())
    widest = max(place.position for place in places.values())
    frame = Frame((-0.7, widest + 0.7), (deepest + 0.75, -0.25))
    present = set(nx.get_node_attributes(tree, "status").values())
    keys = [key for status, key in STATUS.items() if status in present]
    picture.alt = f"A search tree after {step + 1} of its {len(tree)} nodes."
    route = nx.shortest_path(tree, 0, step)
    if picture.page.is_narrow and widest > 3:
        entries = []
        for node in nx.dfs_preorder_nodes(tree.subgraph(range(step + 1)), 0):
            symbol, words = STATUS[tree.nodes[node]["status"]], _node_label(node, tree.nodes[node])
            is_active = node in route and step < len(tree) - 1
            entries.append(Entry(places[node].depth, symbol, words, is_active))
        return outline(picture, entries, keys)
    height = min(9, 1.2 + 0.8 * deepest)
    [panel] = picture.arrange([frame], height, keys=keys, margins=BARE)
    for u, v in tree.edges:
        depths, spots = zip(places[u], places[v])
        is_active = v in route and step < len(tree) - 1
        look = BOLD if is_active else PLAIN
        panel.line(spots, depths, *(look if v <= step else TO_COME))
    for node in range(step + 1, len(tree)):
        y, x = places[node]
        tip = f"Node {node}: not reached yet"
        panel.dot(x, y, "o", 5, FAINT, FAINT, tip=tip, key=("node", node))
    scale = min(1, 40 / (widest + 1))  # a wide tree has smaller dots
    for node in range(step + 1):
        (y, x), data = places[node], tree.nodes[node]
        verdict, colour, marker = STATUS[data["status"]]
        assert isinstance(colour, str)
        tip = _node_label(node, data).replace("\n", ", ") + f": {verdict}"
        points = 17 if marker == "*" else 10
        panel.dot(x, y, marker, points * scale, colour, tip=tip, key=("node", node))
        if widest <= 13 or node in route:
            size = 10.5 if widest <= 8 else 8.5
            panel.label(x, y, _node_label(node, data), (0, -14), size=size, backed=True)
    return picture


def no_tree(picture: Scene, error: InfeasibleError) -> None:
    """A tree that ends at its root, since not even the first choice can be made."""
    tree: nx.DiGraph = nx.DiGraph()
    words = f"{clipped(error.facility, 30)} is {pluralize(error.shortfall, 'unit')} short"
    tree.add_node(0, status="infeasible", label=f"start\n{words} by period {error.period}")
    search_tree(tree, into=picture)


def _node_label(node: int, data: dict[str, Any]) -> str:
    if "label" in data:
        return data["label"]
    choice = f"X{subscript(data['period'])} = {short(data['lot'])}" if node else "start"
    if data["status"] == "infeasible":
        return choice
    if not data["left"]:
        return f"{choice}\ntotal {short(data['bound'])}"
    return f"{choice}\ncost {short(data['cost'])}\nbound {short(data['bound'])}"
