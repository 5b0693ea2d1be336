"""The explorer of a shared resource: lesson 10."""

from dataclasses import replace

from .. import examples, plots
from ..model.plan import evaluate
from ..model.problem import Problem
from ..plots.scene import Scene
from ..plots.style import roomy
from ..solvers import solve
from ..support.display import money, number
from ..support.errors import ProblemError
from .data_sliders import refuse_large
from .explorer import Caption, Explorer, grip_of, slider, values_of
from .paper import SECONDS
from .screen import label, row


def shared_hours(problem: Problem | None = None) -> Explorer:
    """The optimal load of a problem's first resource, under any hours and overtime."""
    problem = problem or examples.paint_booth()
    refuse_large(problem)
    if not problem.resources:
        raise ProblemError("This problem has no resource; try examples.paint_booth()")
    resource, alone = problem.resources[0], solve(replace(problem, resources=()))
    most = roomy(1.1 * max(*evaluate(problem, alone.plan.production).load[0], 1))
    controls = {
        "capacity": slider("hours", min(resource.capacity[0], most), 0, most),
        "overtime_limit": slider(
            "most overtime", min(resource.overtime_limit[0], most), 0, most / 2
        ),
    }
    if (price := resource.overtime_cost[0]) < float("inf"):
        controls["overtime_cost"] = slider("overtime cost", price, 0, roomy(3 * price + 1))
    else:
        del controls["overtime_limit"]
    start = values_of(controls)

    def draw(scene: Scene, **values: float) -> Caption:
        moved = {name: value for name, value in values.items() if value != start[name]}
        solution = solve(problem.what_if(resource.name, period=None, **moved), time_limit=SECONDS)
        plan, name = solution.plan, "Optimum" if solution.optimal else "Best plan found"
        plots.load(plan, scene, top=most)
        extra = money(round(plan.cost - alone.cost, 6))
        lines = [
            f"{name} {money(plan.cost)}: {extra} more than with unlimited hours",
            f"The plan is {plan}. Overtime: {number(plan.overtime[0].sum())} h.",
        ]
        return Caption(lines, grips={("hours", 0): [grip_of("capacity", controls["capacity"])]})

    rows = [row(label(resource.name, bold=True), *controls.values())]
    return Explorer(draw, controls, rows, "Or drag the dashed line.")
