"""What the lab can show about a scenario. Each view draws or tabulates, and says a few words."""

from collections.abc import Callable

from .._internal.display import money
from .._internal.errors import ProblemError, TooLargeError
from ..construction import partial_dominant_set
from ..plan import Plan, evaluate
from ..plots import spending
from ..plots.plans import draw_plans
from ..plots.resources import draw_load
from ..plots.scene import Scene
from ..widgets.verdicts import against_the_optimum, name_of
from .capacity import capacity
from .comparison import comparison
from .scenario import Request, Result
from .sweep import sweep

MOST_ADDED = 4  # failing facilities that are drawn besides the chosen ones
MOST_PLANS = 400_000  # of D¹
NETWORK = "Network"  # it needs no outcome, and is drawn by `structure`


def _plan_or_attempt(request: Request) -> tuple[Plan, str]:
    """The plan; or if there is none, the nearest attempt and a remark that says so."""
    if request.outcome.mended is None:
        return request.solution.plan, ""
    attempt = evaluate(request.problem, request.outcome.mended)
    return attempt, "The picture shows an attempt, with what fails in red."


def _plan(request: Request) -> Result:
    plan, remark = _plan_or_attempt(request)
    names, look = request.problem.names, request.look
    failing = dict.fromkeys(names.index(v.facility) for v in plan.violations if v.facility in names)
    if added := [j for j in failing if j not in look.rows][:MOST_ADDED]:
        look = look._replace(rows=[*added, *look.rows])
        remark += " Facilities that fail are drawn first."
    elif plan.violations and not failing:
        remark = "The picture shows an attempt. Under Load, the hours that fail are in red."
    return Result(draw_plans(Scene(), {"": plan}, look), remark=remark)


def _load(request: Request) -> Result:
    if not request.problem.resources:
        raise ProblemError("There is no shared resource. You can add one under Structure.")
    plan, remark = _plan_or_attempt(request)
    if plan.violations and not any(fault.kind == "resource" for fault in plan.violations):
        remark = "The picture shows an attempt. Under Plan, what fails is in red."
    return Result(draw_load(Scene(), plan, request.look), remark=remark)


def _costs(request: Request) -> Result:
    return Result(spending.breakdown(request.solution.plan, Scene(), request.look.rows))


def _record(request: Request) -> Result:
    return Result(tables=(request.solution.plan.record(request.choices.item),))


def _tables(request: Request) -> Result:
    tables = [request.problem._table()]
    if solution := request.outcome.solution:
        costs = solution.plan.breakdown
        costs.rows = [
            [float(money(v)) if isinstance(v, float) else v for v in r] for r in costs.rows
        ]
        tables = [solution._table(), costs, *tables]
    return Result(tables=tuple(tables))


def _construction(request: Request) -> Result:
    solution, scene = request.solution, Scene()
    try:
        d1 = partial_dominant_set(request.problem, limit=MOST_PLANS)
        best = d1.best()
        draw_plans(scene, {"best of D¹": best, name_of(solution): solution.plan}, request.look)
        _, remark = against_the_optimum(request.problem, len(d1), best.cost, solution)
        return Result(scene, remark=remark)
    except TooLargeError:
        raise TooLargeError("D¹ is too large to list here. Try fewer periods.") from None


VIEWS: dict[str, Callable[[Request], Result]] = {
    "Plan": _plan,
    "Load": _load,
    NETWORK: lambda request: request.network or Result(),
    "Costs": _costs,
    "MRP record": _record,
    "Tables": _tables,
    "Best of D¹": _construction,
    "Compare": comparison,
    "Sweep": sweep,
    "Capacity": capacity,
}
SOLVING = ("Best of D¹", "Compare", "Sweep", "Capacity")  # these take more than drawing
