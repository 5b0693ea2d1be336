"""Lesson 07b's explorer of holding costs: the construction is exact where value is added."""

from dataclasses import replace

from .. import examples
from .._internal.display import number
from .._internal.errors import ProblemError
from ..costs import charge
from ..plots.plan_layout import Look
from ..plots.plans import draw_plans
from ..plots.scene import Scene
from ..plots.style import colours, roomy
from ..problem import Problem
from ..solvers.branches import Tree
from ..solvers.gaps import optimum
from . import verdicts
from .explorer import Caption, Explorer, columns, slider, values_of


def value_added(problem: Problem | None = None) -> Explorer:
    """The best plan of D¹ beside the true optimum, under any holding costs."""
    problem = problem or examples.paper_example()
    rates = [charge(f.holding_cost[0], 1) for f in problem.facilities]
    controls = {
        f"holding{j}": slider("holding", rate, 0, roomy(2 * max(*rates, 1)), owner=name)
        for j, (name, rate) in enumerate(zip(problem.names, rates), 1)
    }
    start = values_of(controls)  # until its slider moves, a cost may vary by period, or be a curve

    def problem_of(**values: float) -> Problem:
        facilities = [
            f if values[name] == start[name] else replace(f, holding_cost=values[name])
            for f, name in zip(problem.facilities, controls)
        ]
        return replace(problem, facilities=facilities)

    def draw(scene: Scene, **values: float) -> Caption:
        changed, rate_of = problem_of(**values), dict(zip(problem.names, values.values()))
        solution, tree = optimum(changed), Tree(changed)
        tests = []
        for name, rate in rate_of.items():
            if links := [link for link in problem.links if link.customer == name]:
                parts = sum(link.units * rate_of[link.supplier] for link in links)
                sign = "≥" if rate >= parts else "<"
                tests.append(f"{name}: {number(rate)} {sign} {number(parts)}")
        if not tree.sizes[-1]:
            raise ProblemError("D¹ is empty: it has no plan within the storage limits")
        plans = {"best of D¹": tree.plan(tree.best()), verdicts.name_of(solution): solution.plan}
        draw_plans(scene, plans, Look())
        lines = verdicts.against_the_optimum(changed, tree.sizes[-1], tree.cheapest, solution)
        if tests:
            lines.append(f"Is a unit as costly to hold as its parts? {'; '.join(tests)}.")
        return Caption(lines)

    groups = {name: [control] for name, control in zip(problem.names, controls.values())}
    box, reverse = columns(groups, colours(problem.names)), dict(zip(controls, rates[::-1]))
    advice, presets = "Point at a bar to see its numbers.", {"Reverse": reverse}
    return Explorer(draw, controls, [box], advice, presets=presets, problem=problem_of)
