"""The whole tree on a sheet, beside an axis of cost. It names as many levels as have room."""

from collections.abc import Callable, Sequence

from .._internal.display import money, vector
from ..solvers import Solution
from ..solvers.branches import Branch, Choice, Tree
from .columns import Opened, entry_of, plans, set_name
from .cost_strip import cost_axis
from .marks import Panel
from .sheet import (
    LINE,
    MARGIN,
    SMALL,
    SMALLEST,
    USUAL,
    first_that_fits,
    length,
    write,
    write_across,
)
from .style import FAINT, GAP, GOLD, GREY, INK, PAPER, RED, Tint, colours
from .trees import layout

HEADING, AXIS = 26, 22  # heights
TIGHT, LOOSE = 12.3, 28  # the least and the most height of a line
TWIG, LEAST_AXIS = 34, 230  # the widths between two levels, and for the costs
MOST_DOTS, MOST_LINES = 300, 600


def draw_overview(sheet: Panel, opened: Opened, top: float, solution: Solution | None) -> None:
    """Each node and each dot is the key ("plan", its branch). The open branch is bold.

    On a walk, what is still to come is only a faint outline.
    """
    (tree, branch, *_), bottom = opened, sheet.frame.y[0] - AXIS
    levels = _levels_that_fit(tree, bottom - top - HEADING, sheet.frame.x[1] - LEAST_AXIS)
    starts = [MARGIN + sum(map(_width, levels[:depth])) for depth in range(len(levels) + 1)]
    _draw_headings(sheet, tree, starts, top + HEADING / 2)
    if not levels and tree.sizes[-1] and tree.sizes[0] <= MOST_LINES:
        _draw_unnamed(sheet, opened, solution, (top + HEADING, bottom))
        return
    if not levels:
        first = f"{set_name(tree, 0)} alone has {plans(tree.sizes[0])}"
        write_across(
            sheet, (top + bottom) / 2, f"{first}, so the tree is best seen in its columns."
        )
        return
    choices = {member: choice for level in levels for member, choice in level}
    places = layout((), lambda parent: [each for each in choices if each[:-1] == parent])
    lines = 1 + max(place.position for place in places.values())
    pitch = min(LOOSE, (bottom - top - HEADING) / lines)
    heights = {
        each: top + HEADING + (place.position + 0.5) * pitch for each, place in places.items()
    }
    left, right = starts[-1], sheet.frame.x[1] - MARGIN - 10
    least = solution.cost if solution else tree.cheapest
    x = cost_axis(sheet, tree, left, right, bottom, least).x if tree.sizes[-1] else None
    if x and solution:
        _draw_gap(sheet, tree, solution, x, (top + HEADING, bottom))
    for j, start, end in zip(tree.rows, starts, starts[1:]):
        breadth = end - start - TWIG + 4
        write(
            sheet, start + breadth / 2, bottom + 11, tree.problem.names[j], breadth, 0.5, bold=True
        )
    size = SMALL if pitch > 14.5 else SMALLEST
    for member, choice in choices.items():
        depth, y, is_open = len(member) - 1, heights[member], branch[: len(member)] == member
        colour = colours(tree.problem.names)[tree.rows[depth]]
        entry = entry_of(opened, member[:-1], choice)
        if depth:
            twig = [starts[depth] - TWIG + 4, starts[depth]], [heights[member[:-1]], y]
            sheet.line(*twig, *((INK, 2) if is_open else (FAINT, 1.3)))
        breadth, tall = starts[depth + 1] - starts[depth] - TWIG + 4, min(18, pitch - 1)
        about = {"tip": entry.tip, "key": ("plan", member), "edge": colour if is_open else None}
        if not opened.has_built(member):
            sheet.tile(starts[depth], y - tall / 2, breadth, tall, PAPER, **about | {"edge": FAINT})
            continue
        face = Tint(colour, 0.35 if is_open else 0.12)
        sheet.tile(starts[depth], y - tall / 2, breadth, tall, face, **about)
        write(sheet, starts[depth] + breadth / 2, y, vector([choice.lots]), breadth, 0.5, size)
        is_dead = entry.state == "dead end"
        if is_dead or (choice.blocked and len(member) == len(levels) and not opened.is_walking):
            at, ink = starts[depth + 1] - TWIG + 14, RED if is_dead else GREY
            sheet.dot(at, y, "X", 7, ink, ink, 0)
            words = first_that_fits(entry.excuse, right - at - 10)
            write(sheet, at + 10, y, words, right - at - 10, size=size, colour=ink)
        elif x and len(member) == len(levels):
            sheet.line([left - TWIG + 6, right], [y, y], Tint(FAINT, 0.6), 0.8)
            if choice.plans:
                _draw_costs(sheet, opened, member, x, y)


def _draw_unnamed(
    sheet: Panel, opened: Opened, solution: Solution | None, heights: tuple[float, float]
) -> None:
    """Too many rows to name: a thin bar for each, over the costs of the plans that continue it."""
    (tree, branch, *_), (top, bottom) = opened, heights
    least, colour = (solution.cost if solution else tree.cheapest), colours(tree.problem.names)
    x = cost_axis(sheet, tree, MARGIN + LEAST_AXIS, sheet.frame.x[1] - 13, bottom, least).x
    words = [f"Each bar is a plan of {set_name(tree, 0)}.", "It spans the costs of the"]
    words += ["plans that continue it.", "A red tick has none.", "Click on a bar to choose it."]
    for k, line in enumerate(words):
        write(sheet, MARGIN, top + LINE * (k + 1), line, LEAST_AXIS - 16, colour=GREY)
    if solution:
        _draw_gap(sheet, tree, solution, x, heights)
    pitch = (bottom - top - LINE) / tree.sizes[0]
    for k, choice in enumerate(opened.choices(0)):
        member, y = (choice.lots,), top + k * pitch
        if not choice.plans:
            sheet.tile(LEAST_AXIS - 10, y, 8, max(1, 0.8 * pitch), RED)
        else:
            low, high = x(choice.cheapest), x(tree.costs(member)[0].max())
            face = INK if member == branch[:1] else Tint(colour[tree.rows[0]], 0.6)
            about = {"tip": entry_of(opened, (), choice).tip, "key": ("plan", member)}
            sheet.tile(low - 1, y, high - low + 2, max(1, 0.8 * pitch), face, **about)
            if choice.cheapest <= tree.cheapest + 1e-7 and not opened.is_walking:
                sheet.dot(low, y, "*", 13, GOLD, INK, 0.8)
    write(sheet, LEAST_AXIS - 10, bottom, "costs of D¹", LEAST_AXIS, 1, colour=GREY)
    sheet.marks.sort(key=lambda mark: mark.marker == "*")  # no bar hides a star


def _draw_gap(
    sheet: Panel,
    tree: Tree,
    solution: Solution,
    x: Callable[[float], float],
    heights: tuple[float, float],
) -> None:
    """A line at the optimum, and a band from there to the best of D¹."""
    (top, bottom), left, right = heights, x(solution.cost), x(tree.cheapest)
    words = f"{'optimum' if solution.optimal else 'best found'}: {money(solution.cost)}"
    if (gap := round(tree.cheapest - solution.cost, 6)) > 0:
        sheet.tile(left, top, right - left, bottom - top, Tint(GAP, 0.15), key="gap")
        words += f", gap {money(gap)}"
    sheet.line([left, left], [top, bottom], INK, 1.6, key="optimum")
    write(sheet, left + 5, bottom - 9, words, sheet.frame.x[1] - left - 8, bold=True, backed=True)


def _levels_that_fit(tree: Tree, height: float, width: float) -> list[list[tuple[Branch, Choice]]]:
    levels: list[list[tuple[Branch, Choice]]] = []
    for depth, size in enumerate(tree.sizes):
        if not size or (size + sum(tree.dead_ends[:depth])) * TIGHT > height:
            break
        level = list(tree.members(depth + 1))
        if sum(map(_width, [*levels, level])) > width:
            break
        levels.append(level)
    return levels


def _width(level: Sequence[tuple[Branch, Choice]]) -> float:
    return max(100, *(length(vector([choice.lots])) for _, choice in level)) + TWIG


def _draw_headings(sheet: Panel, tree: Tree, starts: Sequence[float], y: float) -> None:
    """The size of every set. Those that are not named share the last place."""
    sizes = [f"{set_name(tree, depth)}: {plans(size)}" for depth, size in enumerate(tree.sizes)]
    named = len(starts) - 1
    ends = [*starts[1:], sheet.frame.x[1]]
    for start, end, words in zip(starts, ends, [*sizes[:named], ", ".join(sizes[named:])]):
        write(sheet, start, y, words, end - start - 4, size=USUAL, bold=True)
    if (
        tree.sizes[-1]
        and named
        and ends[-1] - starts[-1] > length(", ".join(sizes[named:]), 12) + 130
    ):
        write(sheet, ends[-1] - MARGIN, y, "costs of D¹", 120, 1, colour=GREY)


def _draw_costs(
    sheet: Panel, opened: Opened, member: Branch, x: Callable[[float], float], y: float
) -> None:
    """The complete plans that continue a member: a dot for each, or else a bar for their range."""
    tree, branch, *_ = opened
    colour = colours(tree.problem.names)[tree.rows[-1]]
    if tree.sizes[-1] > MOST_DOTS:
        costs, counts = tree.costs(member)
        tip = f"{plans(int(counts.sum()))} of D¹"
        sheet.line([x(costs.min()) - 1, x(costs.max()) + 1], [y, y], Tint(colour, 0.6), 5, tip=tip)
        if tree.best()[: len(member)] == member and not opened.is_walking:
            sheet.dot(x(tree.cheapest), y, "*", 13, GOLD, INK, 0.8)
        return
    for plan, cost in tree.completions(member):
        about = {"tip": f"{vector(plan[::-1])} costs {money(cost)}"}
        key = None if plan == member else ("plan", plan)
        if not opened.has_built(plan):
            sheet.dot(x(cost), y, "o", 4, PAPER, FAINT, 0.8)
        elif cost <= tree.cheapest + 1e-7 and not opened.is_walking:
            sheet.dot(x(cost), y, "*", 13, GOLD, INK, 0.8, key=key, **about)
        else:
            edge = INK if plan == branch else PAPER
            sheet.dot(x(cost), y, "o", 7, Tint(colour, 0.8), edge, 1, key=key, **about)
