"""The costs of all the plans of D¹, along one line: a dot for each, or a histogram for many."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from .._internal.display import money, vector
from ..solvers import Solution
from ..solvers.branches import Branch, Tree
from .axes import Box, Frame, span
from .marks import Panel
from .sheet import MARGIN, first_that_fits, length, write
from .style import GAP, GOLD, GREY, INK, PAPER, SILVER, Colour, Tint, colours

HEIGHT = 68
MOST_DOTS, CLASSES = 60, 80
DOT = 9  # across


def draw_strip(
    sheet: Panel, tree: Tree, branch: Branch, top: float, solution: Solution | None = None
) -> None:
    """The plans that continue the `branch` are in colour. A dot is the key ("plan", its branch)."""
    left, right, base = MARGIN + 14, sheet.frame.x[1] - MARGIN - 14, top + HEIGHT - 19
    sheet.line([MARGIN, right + 14], [base, base], GREY, 0.8)
    if not tree.sizes[-1]:
        write(sheet, MARGIN, base - 12, "D¹ is empty, so it has no costs", right, colour=GREY)
        return
    costs, _ = tree.costs()
    low, high = span([tree.cheapest, costs.max(), solution.cost if solution else np.nan], 0.04)

    def x(cost: float) -> float:
        return left + (right - left) * (cost - low) / (high - low)

    for cost, text in Frame((low, high), (0, 1)).x_ticks(Box(0, 0, (right - left) / 200, 1)):
        if length(text) / 2 < x(cost) < sheet.frame.x[1] - length(text) / 2:
            sheet.line([x(cost)] * 2, [base, base + 3], GREY, 0.8)
            write(sheet, x(cost), base + 11, text, 100, 0.5, colour=GREY)
    is_complete = len(branch) == len(tree.rows)
    stem = branch[:-1] if is_complete else branch
    colour = colours(tree.problem.names)[tree.rows[len(stem) - 1]] if stem else SILVER
    if solution and (gap := round(tree.cheapest - solution.cost, 6)) > 0:
        sheet.line([x(solution.cost), x(tree.cheapest)], [base - 6] * 2, GAP, 3, key="gap")
        room = x(tree.cheapest) - x(solution.cost)
        words = first_that_fits([f"gap {money(gap)}", money(gap), ""], room - 16)
        write(
            sheet, x(solution.cost) + room / 2, base - 17, words, room, 0.5, colour=GAP, bold=True
        )
    if tree.sizes[-1] <= MOST_DOTS:
        _draw_dots(sheet, tree, branch, stem, colour, x, base)
    else:
        _draw_histogram(sheet, tree, stem, colour, x, base, (low, high))
        sheet.dot(x(tree.cheapest), base - 6, "*", 14, GOLD, INK, 0.8)
    flags = {f"best of D¹ {money(tree.cheapest)}": x(tree.cheapest)}
    name = "optimum" if solution and solution.optimal else "best found"
    if solution and abs(solution.cost - tree.cheapest) < 1e-6:
        flags = {f"best of D¹ = {name} = {money(tree.cheapest)}": x(tree.cheapest)}
    elif solution:
        sheet.line([x(solution.cost)] * 2, [base, top + 17], INK, 1.6, key="optimum")
        flags = {f"{name} {money(solution.cost)}": x(solution.cost)} | flags
    if is_complete and (cost := tree.costs(branch)[0][0]) > tree.cheapest + 1e-7:
        sheet.line([x(cost)] * 2, [base, top + 17], INK, 0.8, key="chosen")
        flags[f"chosen {money(cost)}"] = x(cost)
    _draw_flags(sheet, flags, top + 9)


def _draw_dots(
    sheet: Panel,
    tree: Tree,
    branch: Branch,
    stem: Branch,
    colour: str,
    x: Callable[[float], float],
    base: float,
) -> None:
    """Dots that would touch are piled up."""
    ranked = sorted(tree.members(len(tree.rows)), key=lambda member: member[1].cheapest)
    piles: list[float] = []  # for each dot, where its pile starts
    for _, choice in ranked:
        at = x(choice.cheapest)
        piles.append(piles[-1] if piles and at - piles[-1] < DOT - 2 else at)
    sizes, placed = Counter(piles), Counter[float]()
    for (plan, choice), pile in zip(ranked, piles):
        y = base - 6 - placed[pile] * min(DOT, 24 / max(1, sizes[pile] - 1))
        placed[pile] += 1
        face = colour if plan[: len(stem)] == stem else Tint(SILVER, 0.6)
        tip = f"{vector(plan[::-1])} costs {money(choice.cheapest)}"
        about = {"tip": tip, "key": ("plan", plan)}
        if choice.cheapest <= tree.cheapest + 1e-7:
            sheet.dot(x(choice.cheapest), y, "*", 14, GOLD, INK, 0.8, **about)
        else:
            edge = INK if plan == branch else PAPER
            sheet.dot(x(choice.cheapest), y, "o", 7, face, edge, 1, **about)


def _draw_histogram(
    sheet: Panel,
    tree: Tree,
    stem: Branch,
    colour: str,
    x: Callable[[float], float],
    base: float,
    limits: tuple[float, float],
) -> None:
    """All the plans in grey. Those of the branch may be very few, so they have their own scale."""
    costs, _ = tree.costs()
    spacing = np.diff(np.unique(costs.round(6))).min(initial=limits[1] - limits[0])
    width = (limits[1] - limits[0]) / CLASSES
    if spacing < width:  # classes that hold unequal numbers of possible costs would look ragged
        width = spacing * round(width / spacing)
    edges = np.arange(tree.cheapest - min(width, spacing) / 2, costs.max() + width, width)
    layers: list[tuple[Branch, Colour, float]] = [((), Tint(SILVER, 0.6), 30)]
    if stem:
        layers.append((stem, colour, 12))
    for start, face, height in layers:
        costs, counts = tree.costs(start)
        if len(costs):
            totals, _ = np.histogram(costs, edges, weights=counts)
            tops = np.where(totals, np.maximum(1.5, height * totals / totals.max()), 0)
            outline = zip(map(x, edges.repeat(2)), [base, *(base - tops.repeat(2)), base])
            whose = "that continue the open branch, on a scale of their own" if start else "of D¹"
            sheet.area(
                list(outline), face, tip=f"The costs of the {counts.sum():,.0f} plans {whose}"
            )


def _draw_flags(sheet: Panel, flags: dict[str, float], y: float) -> None:
    """Each text starts at its place, or as near to it as the others allow."""
    widths = [length(text, bold=True) + 10 for text in flags]
    if sum(widths) > sheet.frame.x[1]:
        flags, widths = dict(list(flags.items())[:2]), widths[:2]
    starts: list[float] = []
    for k, at in enumerate(flags.values()):
        free = starts[-1] + widths[k - 1] if starts else MARGIN
        starts.append(min(max(at - widths[k] / 2, free), sheet.frame.x[1] - sum(widths[k:])))
    for text, start, width in zip(flags, starts, widths):
        write(sheet, start + width / 2, y, text, width, 0.5, bold=True)
