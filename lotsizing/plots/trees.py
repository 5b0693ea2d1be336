"""Pictures of trees: Baker's search, and the paper's construction."""

from collections.abc import Callable, Hashable, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import networkx as nx

from ..model.plan import Plan
from ..support.display import number, pluralize, subscript, superscript, vector
from ..support.errors import InfeasibleError, ProblemError, TooLargeError
from .axes import Frame
from .picture import Drawn, canvas
from .scene import BARE, WIDTH, Key, Scene
from .style import (
    FAINT,
    GOLD,
    GREY,
    INK,
    PALETTE,
    PAPER,
    RED,
    Tint,
    clipped,
    colours,
    inches,
    short,
)

MOST_NODES = 400
MOST_LINES = 36  # of the construction, if every schedule is to be written
# The colour and width of a branch: one that a later step will draw, a usual one, a chosen one.
TO_COME, PLAIN, BOLD = (Tint(FAINT, 0.45), 1), (FAINT, 1.6), (INK, 2.6)


class Place(NamedTuple):
    """Where a node is drawn: its level, and its position along that level."""

    depth: int
    position: float


def _layout(root: Hashable, children: Callable[[Any], Sequence[Any]]) -> dict[Any, Place]:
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
    places = _layout(0, lambda node: list(tree.successors(node)))
    deepest = max(place.depth for place in places.values())
    widest = max(place.position for place in places.values())
    frame = Frame((-0.7, widest + 0.7), (deepest + 0.75, -0.25))
    present = set(nx.get_node_attributes(tree, "status").values())
    keys = [key for status, key in STATUS.items() if status in present]
    height = min(9, 1.2 + 0.8 * deepest)
    [panel] = picture.arrange([frame], height, keys=keys, margins=BARE)
    route = nx.shortest_path(tree, 0, step)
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
    picture.alt = f"A search tree after {step + 1} of its {len(tree)} nodes."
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


def construction_tree(
    levels: Sequence[Sequence[Plan]],
    shown: int | None = None,
    chosen: Plan | None = None,
    into: Drawn | None = None,
) -> Drawn:
    """The sets D^M, …, D¹, given in that order, as a tree that grows from the left.

    With `shown`, only that many plans have been extended, counting the empty root as the first
    and going level by level. The branch to the `chosen` plan is drawn bold.
    """
    if sum(map(len, levels)) > MOST_NODES:
        raise TooLargeError(f"A tree is drawn for up to {MOST_NODES} plans; use fewer periods")
    if not levels or not len(levels[0]):
        raise ProblemError("There is no tree: the last facility has no schedule at all")
    picture, sets = canvas(into), [list(level) for level in levels]
    problem = next(chain(*sets)).problem
    children: dict[Plan | None, list[Plan]] = {None: []}
    for plan in chain(*sets):
        children[plan] = []
        children[plan.parent].append(plan)
    extended = set(list(children)[:shown])
    places = _layout(None, children.__getitem__)
    lines = 1 + max(place.position for place in places.values())
    frame = Frame((0.9, len(sets) + 1), (lines - 0.3, -0.8))
    keys = [Key("a schedule", PAPER, "o"), Key("dead end", RED, "X")]
    keys += [Key("cheapest complete plan", GOLD, "*")]
    if chosen:
        keys.append(Key("chosen branch", INK, "-"))
    height = max(3.2, 0.7 + 0.165 * lines) if lines <= MOST_LINES else 4.5
    [panel] = picture.arrange([frame], height, keys=keys, margins=(0.1, 0.1, 0.05, 0.3))
    branch = set()
    chosen = next((plan for plan in chain(*sets) if plan == chosen), chosen)  # it has a parent
    while chosen is not None:
        branch.add(chosen)
        chosen = chosen.parent
    visible = [[plan for plan in level if plan.parent in extended] for level in sets]
    is_complete = len(visible[-1]) == len(sets[-1])
    least = min((plan.cost for plan in sets[-1]), default=None) if is_complete else None
    size = 1 if lines <= MOST_LINES else 23 / lines
    column = (WIDTH - 0.2) / (len(sets) + 0.1)  # in inches
    for depth, (level, j) in enumerate(zip(sets, reversed(problem.order)), 1):
        colour, is_last = colours(problem.names)[j], depth == len(sets)
        name, plans = f"D{superscript(len(sets) + 1 - depth)}", len(visible[depth - 1])
        heading = clipped(
            f"{name}: {pluralize(plans, 'plan')} ({problem.names[j]})", int(9 * column)
        )
        panel.label(depth, frame.y[1], heading, (-5, 10), 0, 12, bold=True)
        schedules = {plan: _schedule(plan, j, is_last, column) for plan in level}
        cost_at = 18 + 72 * max((inches(text, 10.5) for text in schedules.values()), default=0)
        for plan in level:
            line, is_bold = places[plan].position, plan in branch
            if plan.parent not in extended:
                panel.dot(depth, line, "o", 4, FAINT, FAINT)
                words = ""
            else:
                marker, points, face = "o", 9.0, colour if is_bold else Tint(colour)
                if is_last and plan.cost == least:
                    marker, points, face = "*", 17, GOLD
                elif not is_last and plan in extended and not children[plan]:
                    marker, points, face = "X", 11, RED
                tip, edge = f"{plan}: cost {number(plan.cost)}", colour if marker == "o" else INK
                panel.dot(depth, line, marker, points * size, face, edge, tip=tip, key=plan)
                words = schedules[plan] if size == 1 or is_bold else ""
            start = depth + (0.22 + inches(words, 10.5)) / column if words else depth
            for child in children[plan]:
                look = BOLD if child in branch else PLAIN
                ends = [line, places[child].position]
                panel.line([start, depth + 1], ends, *(look if plan in extended else TO_COME))
            panel.label(depth, line, words, (10, 0), 0, 10.5, bold=is_bold)
            if is_last and words:
                cost = f"cost {short(plan.cost)}"
                panel.label(depth, line, cost, (cost_at, 0), 0, 10.5, bold=plan.cost == least)
    sizes = ", ".join(str(len(level)) for level in visible)
    picture.alt = f"The construction as a tree, with {sizes} plans on its levels."
    return picture


def _schedule(plan: Plan, j: int, is_complete: bool, column: float) -> str:
    """The schedule that a node adds. It leaves room in its column for a cost, or for branches."""
    room = column - (1.2 if is_complete else 0.5)
    return clipped(vector([plan.production[j]]), max(4, int(room / inches("0", 9.5))))
