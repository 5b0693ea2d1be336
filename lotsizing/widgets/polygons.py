"""Explorers of the feasible polygon: lessons 02 and 07."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from .. import examples, plots
from .._internal.display import money, pluralize
from ..construction import partial_dominant_set
from ..costs import Power
from ..dominant import theorem_2_obstacles
from ..facilities import Facility
from ..feasibility import bottleneck
from ..plan import Plan
from ..plots.marks import Grip
from ..plots.plane import Plane, free_lots
from ..plots.polygons import MARGIN, no_polygon
from ..plots.scene import Scene
from ..plots.style import colours
from ..problem import Problem
from .explorer import NO_PLAN, Caption, Explorer, columns, counter, slider

ADVICE = "Drag the diamond to try any plan, or click on a corner."


def _grips(point: tuple[float, float], reach: float) -> dict[Hashable, list[Grip]]:
    both = zip("xy", map(float, point))
    return {"own": [Grip(axis, "your plan", value, 0, reach, 0.25, axis) for axis, value in both]}


def _if_empty(scene: Scene, problem: Problem, reach: float, x: float, y: float) -> Caption | None:
    """If there is no polygon, draw the one that larger capacities would allow."""
    why = bottleneck(problem)
    if why is None:
        return None
    relaxed, edge = problem, round((1 + MARGIN) * reach, 2)
    for j, i in free_lots(problem):
        relaxed = relaxed.what_if(problem.names[j], period=i + 1, capacity=edge)
    no_polygon(scene, problem, Plane(relaxed), reach, (x, y))
    return Caption([NO_PLAN, f"{why}."], True, _grips((x, y), reach))


def _with_a_plan(lines: list[str], plane: Plane, own: Plan | None, reach: float) -> Caption:
    """These lines, and one about the reader's plan, which can be dragged or sent to a corner."""
    if own is None:  # a slide or the book leaves it out, where nothing can be dragged
        return Caption(lines)
    verdict = f"costs {money(own.cost)}" if own.feasible else f"is infeasible. {own.violations[0]}"
    grips = _grips(plane.point(own), reach)
    points = [tuple(map(float, plane.point(corner))) for corner in plane.corners]
    clicks: dict[Hashable, Any] = {("corner", x, y): {"x": x, "y": y} for x, y in points}
    return Caption([*lines, f"Your plan {own} {verdict}."], not own.feasible, grips, clicks)


def basic_sets() -> Explorer:
    """One facility over three periods: its polygon, its basic sets and the cheapest corner."""
    controls = {
        "demand1": slider("period 1", 3, 0, 6, owner="demand"),
        "demand2": slider("period 2", 4, 0, 6, owner="demand"),
        "demand3": slider("period 3", 3, 0, 6, owner="demand"),
        "capacity": slider("capacity", 7, 1, 10),
        "limit": counter("backlog α", 2, 0, 2, owner="limit"),
        "setup": slider("set-up", 6, 0, 20, owner="cost"),
        "holding": slider("holding", 1, 0, 8, 0.5, owner="cost"),
        "backlog": slider("backlog", 3, 0, 8, 0.5, owner="cost"),
        "power": slider("exponent", 1, 0.3, 1, 0.1, owner="unit cost"),
    }

    plane_of = lru_cache(maxsize=1)(Plane)

    def problem_of(**v: Any) -> Problem:
        demand, lot_cost = [v["demand1"], v["demand2"], v["demand3"]], Power(6, min(v["power"], 1))
        costs = v["setup"], lot_cost, v["holding"], v["backlog"]
        return Problem(3, [Facility("Bikes", demand, v["capacity"], *costs, v["limit"])])

    def draw(scene: Scene, x: float, y: float, diamond: bool, **values: float) -> Caption:
        problem = problem_of(**values)
        reach = 10 if max(values["capacity"], x, y, problem.total_production[0] / 2) > 7 else 7
        if empty := _if_empty(scene, problem, reach, x, y):
            return empty
        plane = plane_of(problem)
        own = plane.plan(x, y) if diamond else None
        plots.polygon(plane, reach=(reach, reach), into=scene, own=own)
        best = min(plane.corners, key=lambda z: z.cost)
        count = pluralize(len(plane.corners), "corner")
        headline = f"D has {count}. The cheapest is {best}, at {money(best.cost)}"
        return _with_a_plan([headline], plane, own, reach)

    each = list(controls.values())
    groups = {"Demand": each[:3], "Limits": each[3:5], "Costs": each[5:]}
    return Explorer(
        draw, controls, [columns(groups)], ADVICE, held={"x": 6.0, "y": 2.5, "diamond": True}
    )


def missing_corners() -> Explorer:
    """The counterexample: loosen the supplier's capacity and watch D¹ gain the missing corners."""
    problem = examples.counterexample()
    reach = 5  # of both axes
    controls = {
        "capacity": slider("capacity", 3, 2, 5.5, 0.25, owner="Parts"),
        "holding": slider("holding", 5, 0, 8, 0.5, owner="Parts"),
        "capacity2": slider("capacity", 5, 2, 5.5, 0.25, owner="Assembly"),
        "holding2": slider("holding", 1, 0, 8, 0.5, owner="Assembly"),
    }

    def draw(scene: Scene, x: float, y: float, diamond: bool, **v: float) -> Caption:
        changed = problem.what_if("Parts", capacity=v["capacity"], holding_cost=v["holding"])
        changed = changed.what_if("Assembly", capacity=v["capacity2"], holding_cost=v["holding2"])
        if empty := _if_empty(scene, changed, reach, x, y):
            return empty
        plane, d1 = Plane(changed), partial_dominant_set(changed)
        own = plane.plan(x, y) if diamond else None
        plots.polygon(plane, d1, (reach, reach), scene, own=own)
        best, optimum = d1.best().cost, min(corner.cost for corner in plane.corners)
        promise = "is not guaranteed" if theorem_2_obstacles(changed) else "is guaranteed"
        miss = round(best - optimum, 9)
        lines = [
            f"Best of D¹ {money(best)}, optimum {money(optimum)}, miss {money(miss)}",
            f"D¹ holds {len(d1)} of the {len(plane.corners)} corners. Theorem 2 {promise}.",
        ]
        return _with_a_plan(lines, plane, own, reach)

    each = list(controls.values())
    box = columns({"Parts": each[:2], "Assembly": each[2:]}, colours(problem.names))
    return Explorer(draw, controls, [box], ADVICE, held={"x": 2.5, "y": 1.5, "diamond": True})
