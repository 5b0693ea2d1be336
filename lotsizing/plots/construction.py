"""The paper's construction, as a tree."""

from collections.abc import Iterator, Sequence
from itertools import chain

from .._internal.display import number, pluralize, superscript, vector
from .._internal.errors import ProblemError, TooLargeError
from ..plan import Plan
from .axes import Frame
from .marks import Panel
from .outlines import Entry, outline
from .picture import Drawn, canvas
from .scene import Key
from .style import FAINT, GOLD, INK, PAPER, RED, Stripes, Tint, clipped, colours, inches, short
from .trees import BOLD, MOST_NODES, PLAIN, TO_COME, layout

MOST_LINES = 36  # if every schedule is to be written
DEAD_END, CHEAPEST = Key("dead end", RED, "X"), Key("cheapest complete plan", GOLD, "*")


class Growth:
    """The tree of these `sets`, when only its first `shown` plans have been extended."""

    def __init__(self, sets: list[list[Plan]], shown: int | None, chosen: Plan | None):
        self.sets, self.problem = sets, sets[0][0].problem
        self.children: dict[Plan | None, list[Plan]] = {None: []}
        for plan in chain(*sets):
            self.children[plan] = []
            self.children[plan.parent].append(plan)
        self.extended = set(list(self.children)[:shown])
        self.visible = [[plan for plan in level if plan.parent in self.extended] for level in sets]
        is_complete = len(self.visible[-1]) == len(sets[-1])
        self.least = min((plan.cost for plan in sets[-1]), default=None) if is_complete else None
        self.branch = set()
        chosen = next((plan for plan in chain(*sets) if plan == chosen), chosen)  # it has a parent
        while chosen is not None:
            self.branch.add(chosen)
            chosen = chosen.parent

    def facility(self, depth: int) -> int:
        """Whose schedule is added at this depth, which counts from 1."""
        return self.problem.order[-depth]

    def look(self, plan: Plan, depth: int) -> Key:
        """A node's colour and marker."""
        if depth == len(self.sets) and plan.cost == self.least:
            return CHEAPEST
        if depth < len(self.sets) and plan in self.extended and not self.children[plan]:
            return DEAD_END
        colour = colours(self.problem.names)[self.facility(depth)]
        return Key("a schedule", colour if plan in self.branch else Tint(colour), "o")

    def heading(self, depth: int) -> str:
        shown, size = len(self.visible[depth - 1]), len(self.sets[depth - 1])
        plans = (f"{shown} of " if shown < size else "") + pluralize(size, "plan")
        name = self.problem.names[self.facility(depth)]
        return f"D{superscript(len(self.sets) + 1 - depth)}: {plans} ({name})"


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
    picture, tree = canvas(into), Growth([list(level) for level in levels], shown, chosen)
    depths = range(1, len(levels) + 1)
    sizes = ", ".join(str(len(level)) for level in tree.visible)
    picture.alt = f"The construction as a tree, with {sizes} plans on its levels."
    if picture.page.is_narrow:
        palette = colours(tree.problem.names)
        keys = [Key(tree.heading(d), Tint(palette[tree.facility(d)]), "o") for d in depths]
        return outline(
            picture, list(_entries(tree, None, 1, shown is not None)), [*keys, DEAD_END, CHEAPEST]
        )

    line_of = {z: place.position for z, place in layout(None, tree.children.__getitem__).items()}
    lines = 1 + max(line_of.values())
    frame = Frame((0.9, len(levels) + 1), (lines - 0.3, -0.8))
    keys = [Key("a schedule", PAPER, "o"), DEAD_END, CHEAPEST]
    if chosen:
        keys.append(Key("chosen branch", INK, "-"))
    if picture.page.is_slide:
        keys = []
    height = max(3.2, 0.7 + 0.165 * lines) if lines <= MOST_LINES else 4.5
    [panel] = picture.arrange([frame], height, keys=keys, margins=(0.1, 0.1, 0.05, 0.3))
    for depth in depths:
        _draw_level(panel, tree, depth, line_of)
    return picture


def _entries(tree: Growth, parent: Plan | None, depth: int, fold: bool) -> Iterator[Entry]:
    """What is under a plan, as the lines of an outline. `fold` opens only the chosen branch."""
    for plan in tree.children[parent] if parent in tree.extended else ():
        words = vector([plan.production[tree.facility(depth)]])
        is_open = plan in tree.branch or not fold
        if depth == len(tree.sets):
            words += f", cost {short(plan.cost)}"
        elif not is_open and plan in tree.extended and tree.children[plan]:
            looks = [tree.look(child, depth + 1) for child in tree.children[plan]]
            words += f" → {pluralize(len(looks), 'plan')}"
            if dead := looks.count(DEAD_END):
                words += f", {pluralize(dead, 'dead end')}"
        yield Entry(depth - 1, tree.look(plan, depth), words, plan in tree.branch)
        if is_open:
            yield from _entries(tree, plan, depth + 1, fold)


def _draw_level(panel: Panel, tree: Growth, depth: int, line_of: dict[Plan | None, float]) -> None:
    """One column of schedules, and the branches that leave it."""
    level, j, is_last = tree.sets[depth - 1], tree.facility(depth), depth == len(tree.sets)
    lines = 1 + max(line_of.values())
    has_room, pitch = lines <= MOST_LINES, 72 * panel.box.height / lines  # in points
    scale = min(1, pitch / 12)  # of the dots
    size = min(10.5, 0.95 * pitch) if has_room else 10.5  # of the words
    column = panel.box.width / (len(tree.sets) + 0.1)  # in inches
    heading = clipped(tree.heading(depth), int(9 * column))
    panel.label(depth, panel.frame.y[1], heading, (-5, 10), 0, 12, bold=True)
    schedules = {plan: _schedule(plan, j, is_last, column) for plan in level}
    cost_at = 18 + 72 * max((inches(text, size) for text in schedules.values()), default=0)
    for plan in level:
        line, is_bold, words = line_of[plan], plan in tree.branch, ""
        if plan.parent in tree.extended:
            _, face, marker = tree.look(plan, depth)
            assert not isinstance(face, Stripes)
            edge = colours(tree.problem.names)[j] if marker == "o" else INK
            points = scale * {"o": 9, "*": 17, "X": 11}[marker]
            tip = f"{plan}: cost {number(plan.cost)}"
            panel.dot(depth, line, marker, points, face, edge, tip=tip, key=plan)
            words = schedules[plan] if has_room or is_bold else ""
        else:
            panel.dot(depth, line, "o", 4, FAINT, FAINT)
        start = depth + (0.22 + inches(words, size)) / column if words else depth
        for child in tree.children[plan]:
            look = BOLD if child in tree.branch else PLAIN
            ends = [line, line_of[child]]
            panel.line([start, depth + 1], ends, *(look if plan in tree.extended else TO_COME))
        panel.label(depth, line, words, (10, 0), 0, size, bold=is_bold)
        if is_last and words:
            cost = f"cost {short(plan.cost)}"
            panel.label(depth, line, cost, (cost_at, 0), 0, size, bold=plan.cost == tree.least)


def _schedule(plan: Plan, j: int, is_complete: bool, column: float) -> str:
    """The schedule that a node adds. It leaves room in its column for a cost, or for branches."""
    room = column - (1.2 if is_complete else 0.5)
    return clipped(vector([plan.production[j]]), max(4, int(room / inches("0", 9.5))))
