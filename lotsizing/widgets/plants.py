"""The explorer of a shared resource: lesson 10."""

from dataclasses import replace
from functools import lru_cache

from .. import examples, plots
from .._internal.display import first_few, money, number
from .._internal.errors import InfeasibleError, ProblemError
from .._internal.progress import briefly
from ..plan import Plan, evaluate
from ..plots.scene import Scene
from ..plots.style import roomy
from ..problem import Problem
from ..solvers import solve
from ..solvers.diagnosis import borrowed
from ..solvers.gaps import SECONDS
from ..solvers.mending import mend, steady_floors
from .explorer import NO_PLAN, Caption, Explorer, grip_of, slider, values_of
from .plans import refuse_large
from .screen import label, row

MOST_REMEDIES = 4  # more do not fit the caption


def shared_hours(problem: Problem | None = None) -> Explorer:
    """The optimal load of a problem's first resource, under any hours and overtime."""
    problem = problem or examples.paint_booth()
    refuse_large(problem)
    if not problem.resources:
        raise ProblemError("This problem has no resource; try examples.paint_booth()")
    resource, alone = problem.resources[0], solve(replace(problem, resources=()))
    most = roomy(1.1 * max(*evaluate(problem, alone.plan.production).load[0], 1))
    controls = {"capacity": slider("hours", min(resource.capacity[0], most), 0, most)}
    if (price := resource.overtime_cost[0]) < float("inf"):
        limit = min(resource.overtime_limit[0], most)
        controls["overtime_limit"] = slider("most overtime", limit, 0, most / 2)
        controls["overtime_cost"] = slider("overtime cost", price, 0, roomy(3 * price + 1))
    start = values_of(controls)

    def problem_of(**values: float) -> Problem:
        moved = {name: value for name, value in values.items() if value != start[name]}
        return problem.what_if(resource.name, period=None, **moved)

    def draw(scene: Scene, **values: float) -> Caption:
        changed = problem_of(**values)
        try:
            with briefly(SECONDS):
                solution = solve(changed)
        except InfeasibleError as error:
            plan, caption = _nearest(changed, error)
        else:
            plan, name = solution.plan, "Optimum" if solution.optimal else "Best plan found"
            extra = money(round(plan.cost - alone.cost, 6))
            headline = f"{name} {money(plan.cost)}: {extra} more than with unlimited hours"
            overtime = number(plan.overtime[0].sum())
            caption = Caption([headline, f"The plan is {plan}. Overtime: {overtime} h."])
        plots.load(plan, scene, top=most)
        return replace(caption, grips={("hours", 0): [grip_of("capacity", controls["capacity"])]})

    rows = [row(label(resource.name, bold=True), *controls.values())]
    return Explorer(draw, controls, rows, "Or drag the dashed line.", problem=problem_of)


def _nearest(problem: Problem, error: InfeasibleError) -> tuple[Plan, Caption]:
    """The plan that comes nearest to fitting, and words about that same plan."""
    with briefly(SECONDS):
        mended = mend(problem)
    if mended is None:
        raise error
    plan = evaluate(problem, mended)
    hours = _least_hours(problem.what_if(problem.resources[0].name, capacity=0))
    remedy = f" with these hours. {number(hours)} in every period would be enough" if hours else ""
    why = (
        "This attempt comes nearest, when all periods and set-ups are counted. "
        f"The red part does not fit: it needs {first_few(borrowed(plan), MOST_REMEDIES)}."
    )
    return plan, Caption([NO_PLAN + remedy, why], trouble=True)


@lru_cache(maxsize=8)  # it is the same all along a drag of the hours
def _least_hours(problem: Problem) -> float | None:
    """The steady hours of the first resource that allow a plan, if more of them is all it takes."""
    with briefly(SECONDS):
        mended = mend(problem)
        floors = steady_floors(problem, mended.problem) if mended else []
    return floors[0].value if [f.owner for f in floors] == [problem.resources[0].name] else None
