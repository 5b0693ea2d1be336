"""The view that varies one number, and solves again at each value."""

import math

import numpy as np

from .._internal import checks
from .._internal.display import number, pluralize
from .._internal.errors import ProblemError
from .._internal.progress import Progress, stopped
from ..facilities import FACILITY_FIELDS, SINGLE, fields_of
from ..plots import charts
from ..plots.scene import Scene
from ..plots.style import roomy
from ..problem import Problem, named
from ..solvers import Solution, sensitivity
from .scenario import Request, Result, Swept
from .worker import throttled

POINTS = 30  # at most, besides the ends and the present value
WHOLE = [key for key, field in FACILITY_FIELDS.items() if field.read is checks.whole]


def changed(problem: Problem, swept: Swept, value: float) -> Problem:
    """The problem with the swept number at this value."""
    period = None if swept.field in SINGLE else swept.period
    return problem.what_if(swept.owner, period=period, **{swept.field: value})


def _present(problem: Problem, swept: Swept) -> list[float]:
    """The values that the swept number now has. A curve or an unlimited capacity has none."""
    values = getattr(named(problem, swept.owner), swept.field)
    if swept.field in SINGLE:
        values = [values]
    elif swept.period:
        values = [values[swept.period - 1]]
    return [value for value in values if not callable(value) and math.isfinite(value)]


def usual_range(problem: Problem, swept: Swept) -> tuple[float, float]:
    """A range with the present value in its middle, or else one that suits the quantities."""
    present = _present(problem, swept)
    middle = float(np.mean(present)) if present else 0
    if swept.field in WHOLE:
        return max(0, middle - 3), middle + 3
    if middle:
        middle = middle if len(set(present)) == 1 else float(f"{middle:.2g}")
        half = roomy(middle / 2) if middle < 4 else math.ceil(middle / 2)
        return max(0, round(middle - half, 9)), round(middle + half, 9)
    per_period = _usual_quantity(problem, swept.owner)
    if swept.field == "capacity" and not present:
        return math.floor(per_period), roomy(4 * per_period) or 1
    return 0, 10 if swept.field.endswith("cost") else roomy(2 * per_period) or 10


def _usual_quantity(problem: Problem, owner: str) -> float:
    """What a facility makes, or a resource works, in an average period."""
    each = next((r.unit_time for r in problem.resources if r.name == owner), {owner: 1})
    totals = zip(problem.names, problem.total_production)
    return sum(each.get(name, 0) * total for name, total in totals) / problem.periods


def _values(swept: Swept, now: float | None) -> list[float]:
    """Round values across the range, and the present one."""
    if not 0 <= swept.low < swept.high < checks.LARGEST_NUMBER:
        raise ProblemError("A sweep runs from a value that is not negative to a larger one.")
    length = swept.high - swept.low
    power = 10.0 ** math.floor(math.log10(length / POINTS))
    step = next(k * power for k in (1, 2, 5, 10) if k * power * POINTS >= length)
    if length >= 6 or swept.field in WHOLE:
        step = math.ceil(step)
    multiples = range(math.ceil(swept.low / step - 1e-9), math.floor(swept.high / step + 1e-9) + 1)
    values = {float(f"{k * step:.12g}") for k in multiples}
    values |= {end for end in (swept.low, swept.high) if swept.field not in WHOLE or end % 1 == 0}
    if now is not None and swept.low <= now <= swept.high:
        values.add(now)
    if not values:
        raise ProblemError(f"There is no whole number from {swept.low:g} to {swept.high:g}.")
    return sorted(values)


def sweep(request: Request) -> Result:
    swept = request.choices.swept
    present = set(_present(request.problem, swept))
    now = present.pop() if len(present) == 1 else None
    values = _values(swept, now)
    field = fields_of(named(request.problem, swept.owner))[swept.field]
    what = f"{swept.owner}: {field.words}"
    if swept.period and swept.field not in SINGLE:
        what += f" in period {swept.period}"
    solutions: list[Solution | None] = []
    changes: list[int] = []

    def drawn() -> Scene:
        costs = [solution.cost if solution else math.nan for solution in solutions]
        scene = charts.sweep(values, costs, changes, now, what, Scene())
        marks = scene.keyed()
        for value in values:
            if ("point", value) in marks:
                marks["point", value].click = {"adopt": value, "swept": list(swept.target)}
        return scene

    problems = [changed(request.problem, swept, value) for value in values]
    show_so_far = throttled(lambda: request.progress(Result(drawn())))
    with Progress("Sweeping") as progress:
        for solution, is_new in sensitivity.sweep(problems, request.solve):
            if is_new:
                changes.append(len(solutions))
            solutions.append(solution)
            progress.say(f"{len(solutions)} of {len(values)} values")
            show_so_far()
            if progress.is_overdue:
                break
    remark = f"The set-up pattern changes {pluralize(len(changes), 'time')}."
    if len(solutions) < len(values):
        remark = f"{stopped('The sweep')} {remark}"
    if infeasible := [value for value, solution in zip(values, solutions) if solution is None]:
        first, last = number(infeasible[0]), number(infeasible[-1])
        where = f"at {first}" if first == last else f"from {first} to {last}"
        remark += f" Infeasible {where}."
    if unproved := sum(solution is not None and not solution.optimal for solution in solutions):
        remark += f" Not proved optimal in the time allowed: {unproved}."
    return Result(drawn(), remark=f"{remark} Click on a point to use that value.")
