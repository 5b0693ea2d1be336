"""The explorer of the rules of thumb: lesson 04b."""

from collections.abc import Hashable
from typing import Any

from .._internal import checks
from .._internal.display import money, number
from .._internal.errors import ProblemError, TooLargeError
from ..costs import charge
from ..facilities import Facility
from ..plots.marks import Grip
from ..plots.rules import side_by_side
from ..plots.scene import Scene
from ..plots.style import roomy
from ..problem import Problem
from ..solvers import solve
from ..solvers.rules_of_thumb import NAMES, order_quantity
from .explorer import Caption, Explorer, slider, values_of
from .screen import row

MOST_PERIODS = 12


def rules_of_thumb(problem: Problem | None = None) -> Explorer:
    """Drag one facility's demand, and see the lots and the cost of each rule beside the optimum."""
    if problem is None:
        bikes = Facility("Bikes", [5, 1, 11, 12, 5, 2], setup_cost=30, holding_cost=2)
        problem = Problem(6, [bikes])
    _refuse_unsuited(problem)
    item = problem.facilities[0]
    K, h = item.setup_cost[0], charge(item.holding_cost[0], 1)
    most_setup, most_holding = roomy(3 * K) or 100, roomy(2.5 * h) or 5
    controls = {
        "setup_cost": slider("set-up K", K, 0, most_setup, roomy(most_setup / 100)),
        "holding_cost": slider("holding h", h, 0, most_holding, most_holding / 10),
    }
    held = {f"demand{i}": needed for i, needed in enumerate(item.demand, 1)}
    start, most = values_of(controls), roomy(max(1.5 * max(item.demand), 10))

    def problem_of(**values: float) -> Problem:
        moved = {field: values[field] for field in controls if values[field] != start[field]}
        demand = [values[name] for name in held]
        return problem.what_if(item.name, period=None, demand=demand, **moved)

    def draw(scene: Scene, **values: float) -> Caption:
        changed = problem_of(**values)
        plans = {name: solve(changed, method).plan for method, name in NAMES.items()}
        best = solve(changed).plan
        side_by_side(scene, {**plans, "the optimum": best}, most)
        least = min(plan.cost for plan in plans.values())
        winners = ", ".join(name for name, plan in plans.items() if plan.cost <= least + 1e-9)
        lines = [
            f"The optimum costs {money(best.cost)}. Best rule, at {money(least)}: {winners}",
            f"The mean demand is {round(changed.demand.mean(), 2):g}, "
            f"so Q = {number(order_quantity(changed))}.",
        ]
        grips: dict[Hashable, Any] = {
            ("market", 0, i): [Grip(name, f"demand in period {i + 1}", values[name], 0, most)]
            for i, name in enumerate(held)
        }
        return Caption(lines, grips=grips)

    steady = {"Steady demand": dict.fromkeys(held, round(problem.demand.mean()))}
    advice = "Drag a bar of the demand up or down."
    return Explorer(
        draw,
        controls,
        [row(*controls.values())],
        advice,
        held=held,
        presets=steady,
        problem=problem_of,
    )


def _refuse_unsuited(problem: Problem) -> None:
    checks.instance(problem, Problem)
    if len(problem.names) > 1:
        raise ProblemError("This explorer is for one facility; for a network, use solve")
    if problem.periods > MOST_PERIODS:
        raise TooLargeError(f"This explorer has room for {MOST_PERIODS} periods; use solve")
