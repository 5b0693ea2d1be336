"""Explorers of the paper's construction: lessons 05, 06 and 07b."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, pairwise
from typing import Any

from .. import examples, plots
from .._internal.display import money, number, pluralize, superscript, vector
from .._internal.errors import InfeasibleError, TooLargeError
from ..construction import PartialDominantSet, partial_dominant_set
from ..costs import charge
from ..dominant import theorem_2_obstacles
from ..feasibility import bottleneck
from ..plan import Plan, evaluate
from ..plots.marks import Grip
from ..plots.plan_layout import Look
from ..plots.plans import draw_plans
from ..plots.scene import Scene
from ..plots.style import colours, roomy
from ..plots.trees import MOST_NODES, no_tree
from ..problem import Problem, alone
from ..repairs import adds_value
from ..solvers import Solution, diagnose, solve
from ..solvers.mending import mend
from .data_sliders import DataSliders
from .explorer import (
    NO_PLAN,
    Caption,
    Explorer,
    columns,
    counter,
    grip_of,
    slider,
    stepper,
    values_of,
)
from .screen import row

MOST_PLANS = 200_000  # of D¹: a fraction of a second's work
MOST_TREE_PLANS = 50_000  # of each level, in the construction's stepper
SECONDS = 2  # for one solve


def paper_sliders(problem: Problem | None = None) -> Explorer:
    """The best plan of D¹ beside the true optimum, under any capacities and demands."""
    problem = problem or examples.paper_example()
    sliders = DataSliders(problem, holding=True)
    controls, (m, n) = sliders.controls, problem.demand.shape
    largest_lots = map(min, problem.capacity.max(axis=1), problem.total_production)
    reach = [roomy(1.2 * lot) for lot in largest_lots]
    is_tiny = m > 1 and m * n <= 9 and problem.joint_cost is None
    method = "textbook" if is_tiny else "auto"  # there, cuts and a warm start only add to the wait

    @lru_cache(maxsize=64)
    def solved(**values: float) -> tuple[PartialDominantSet, Solution]:
        changed = sliders.problem(**values)
        solution = solve(changed, method, time_limit=SECONDS)
        d1 = partial_dominant_set(changed, limit=MOST_PLANS)
        d1.best()  # the set remembers it, so this too is done while the hand rests
        return d1, solution

    if is_tiny:
        sliders.look_ahead(solved)

    def draw(scene: Scene, **values: float) -> Caption:
        look = Look([(most, 0) for most in reach], market=True)
        try:
            caption = against_the_optimum(scene, *solved(**values), look)
        except InfeasibleError as error:
            caption = what_fails(scene, sliders.problem(**values), error, look)
        names: dict[Any, str] = {("capacity", j): f"capacity{j + 1}" for j in range(m)}
        names |= {("market", j, i): f"demand{j + 1}_{i + 1}" for j in range(m) for i in range(n)}
        grips: dict[Hashable, list[Grip]] = {
            key: [grip_of(name, controls[name], reach[key[1]])] for key, name in names.items()
        }
        return replace(caption, grips=grips)

    advice = "Or drag a dashed capacity line, or a diamond."
    return Explorer(draw, controls, [sliders.box], advice)


def value_added(problem: Problem | None = None) -> Explorer:
    """The best plan of D¹ beside the true optimum, under any holding costs."""
    problem = problem or examples.paper_example()
    rates = [charge(f.holding_cost[0], 1) for f in problem.facilities]
    controls = {
        f"holding{j}": slider("holding", rate, 0, roomy(2 * max(*rates, 1)), owner=name)
        for j, (name, rate) in enumerate(zip(problem.names, rates), 1)
    }
    start = values_of(controls)  # until its slider moves, a cost may vary by period, or be a curve

    def draw(scene: Scene, **values: float) -> Caption:
        rate_of = dict(zip(problem.names, values.values()))
        facilities = [
            f if rate_of[f.name] == rate else replace(f, holding_cost=rate_of[f.name])
            for f, rate in zip(problem.facilities, start.values())
        ]
        changed = replace(problem, facilities=facilities)
        solution = solve(changed, time_limit=SECONDS)
        d1 = partial_dominant_set(changed, limit=MOST_PLANS)
        tests = []
        for name, rate in rate_of.items():
            if links := [link for link in problem.links if link.customer == name]:
                parts = sum(link.units * rate_of[link.supplier] for link in links)
                sign = "≥" if rate >= parts else "<"
                tests.append(f"{name}: {number(rate)} {sign} {number(parts)}")
        lines = list(against_the_optimum(scene, d1, solution, Look()).lines)
        if tests:
            lines.append(f"Is a unit as costly to hold as its parts? {'; '.join(tests)}.")
        return Caption(lines)

    groups = {name: [control] for name, control in zip(problem.names, controls.values())}
    box, reverse = columns(groups, colours(problem.names)), dict(zip(controls, rates[::-1]))
    advice = "Point at a bar to see its numbers."
    return Explorer(draw, controls, [box], advice, presets={"Reverse": reverse})


def what_fails(scene: Scene, problem: Problem, error: InfeasibleError, look: Look) -> Caption:
    """Draw the plan that comes nearest, in the place of one that does not exist."""
    nearest = mend(problem)
    if nearest is None:
        raise error
    draw_plans(scene, {"": evaluate(problem, nearest)}, look)
    lines = [NO_PLAN, f"{error}. The picture shows an attempt, with what fails in red."]
    return Caption(lines, trouble=True)


def against_the_optimum(
    scene: Scene, d1: PartialDominantSet, solution: Solution, look: Look
) -> Caption:
    """Draw and describe the best of D¹ beside a solution."""
    best, name = d1.best(), "optimum" if solution.optimal else "best plan found"
    draw_plans(scene, {"best of D¹": best, name: solution.plan}, look)
    excess = round(best.cost - solution.cost, 6)
    if not theorem_2_obstacles(d1.problem):
        verdict = "No supplier's capacity can bind, so Theorem 2 holds: D¹ has an optimum."
    elif adds_value(d1.problem):
        verdict = "Every facility adds value, so D¹ is proved to have an optimum."
    elif excess > 0:
        verdict = f"The construction misses by {money(excess)}."
    else:
        verdict = "The construction does as well here, though nothing guarantees it."
    headline = f"Best of D¹ {money(best.cost)}, {name} {money(solution.cost)}"
    return Caption([headline, f"D¹ has {pluralize(len(d1), 'plan')}. {verdict}"])


def construction(problem: Problem | None = None) -> Explorer:
    """Grow the tree D^M → … → D¹ a plan at a time, or click a node to see what it asks for."""
    sliders = DataSliders(problem or examples.paper_example(), holding=False)
    controls = sliders.controls | {"step": counter("step", 1, 1, MOST_NODES)}

    @lru_cache(maxsize=1)
    def levels_of(**values: float) -> tuple[Problem, list[list[Plan]]]:
        changed = sliders.problem(**values)
        levels = range(len(changed.names), 0, -1)
        sets = [partial_dominant_set(changed, level, limit=MOST_TREE_PLANS) for level in levels]
        if not len(sets[0]) and (error := bottleneck(changed)):
            raise error
        if (size := sum(map(len, sets))) > MOST_NODES:
            raise TooLargeError(f"The tree has {size:,} plans, too many to draw. Lower a capacity.")
        return changed, [list(level) for level in sets]

    def draw(scene: Scene, step: int, opened: str, **values: float) -> Caption:
        changed, levels = levels_of(**values)
        parents = [None, *chain(*levels[:-1])]
        shown = min(step, len(parents)) if levels[-1] else len(parents)
        # A node that is opened stays so only until the next step.
        names = {plan: f"{max(shown, k + 1)} {plan}" for k, plan in enumerate(parents) if plan}
        names |= {plan: f"{shown} {plan}" for plan in levels[-1]}
        chosen = next((plan for plan, name in names.items() if name == opened), parents[shown - 1])
        plots.construction_tree(levels, shown, chosen, scene)
        clicks: dict[Hashable, Any] = {
            plan: {"step": int(name.split()[0]), "opened": name} for plan, name in names.items()
        }
        caption = _branch(changed, levels, chosen)
        if not levels[-1] and (why := diagnose(changed)):
            caption = Caption([f"{NO_PLAN}: every branch is a dead end", f"{why}."], trouble=True)
        elif shown == len(parents) and opened not in names.values() and levels[-1]:
            best = min(levels[-1], key=lambda plan: plan.cost)
            end = f"The tree is complete. Its cheapest plan is {best}, at {money(best.cost)}."
            caption = replace(caption, lines=[*caption.lines, end, _dead_ends(levels)])
        return replace(caption, clicks=clicks, limits={"step": len(parents)})

    rows = [sliders.box, row(*stepper(controls["step"]))]
    advice, still = "Click on a node to open it.", {"step": MOST_NODES}
    return Explorer(
        draw, controls, rows, advice, held={"opened": ""}, still=still, if_infeasible=no_tree
    )


def _dead_ends(levels: Sequence[Sequence[Plan]]) -> str:
    counts = []
    for depth, (level, after) in enumerate(pairwise(levels)):
        dead = set(level) - {plan.parent for plan in after}
        counts.append(f"{len(dead)} in D{superscript(len(levels) - depth)}")
    return f"Dead ends: {', '.join(counts) or 'none'}."


def _branch(problem: Problem, levels: Sequence[Sequence[Plan]], parent: Plan | None) -> Caption:
    """What a partial plan asks of the next facility, and the schedules that answer it."""
    depth = len(parent.scheduled) if parent else 0
    if parent and depth == len(levels):
        least = min(plan.cost for plan in levels[-1])
        rank = f"The cheapest plan of D¹ costs {money(least)}."
        return Caption([f"{parent} is a complete plan, and costs {money(parent.cost)}", rank])
    j = problem.order[-1 - depth]
    demand = parent.demand[j] if parent else problem.demand[j]
    asker = f"{parent} and the market put" if parent else "The market puts"
    headline = f"{asker} the demand Y = {vector([demand])} on {problem.names[j]}"
    schedules = [vector([plan.production[j]]) for plan in levels[depth] if plan.parent == parent]
    if not schedules:
        return Caption([headline, f"A dead end. {diagnose(alone(problem, j, demand))}."], True)
    joins = f"join D{superscript(len(problem.names) - depth)}"
    return Caption([headline, f"Its corners {joins}: {', '.join(schedules)}"])
