"""The view that compares two scenarios: what it saves, what changed, and then the two plans."""

from .._internal.display import Table, money
from ..plan import Plan
from ..plots.plans import draw_plans
from ..plots.scene import Scene
from ..plots.spending import cost_by_kind
from .changes import are_related, changes
from .scenario import Outcome, Request, Result


def comparison(request: Request) -> Result:
    old, new = request.outcome_of(request.choices.against), request.outcome
    names = old.scenario.name, new.scenario.name
    rows: list[tuple[str, str, str]] = list(changes(old.scenario.problem, request.problem))
    if old.scenario.whole_units != new.scenario.whole_units:
        before, now = ("off", "on") if new.scenario.whole_units else ("on", "off")
        rows.append(("whole units", before, now))
    tables = [Table(["what changed", *names], rows or [["nothing", "", ""]])]
    if old.solution is None or new.solution is None:
        costs = (money(each.solution.cost) if each.solution else "no plan" for each in (old, new))
        lead = " ".join(f"“{name}”: {cost}." for name, cost in zip(names, costs))
        return Result(None, tuple(tables), lead=lead)
    a, b = old.solution.plan, new.solution.plan
    tables.append(_costs_side_by_side(a, b))
    scene, remark = None, ""
    if a.production.shape == b.production.shape and _rows_agree(a, b):
        scene = draw_plans(Scene(), dict(zip(names, (a, b))), request.look)
    else:
        remark = "The facilities or the periods differ, so the plans are not drawn together."
    return Result(scene, tuple(tables), remark, _saving(old, new))


def _rows_agree(a: Plan, b: Plan) -> bool:
    """Whether each row is the same facility in both, perhaps renamed."""
    pairs = zip(a.problem.names, b.problem.names)
    return all(x == y or (x not in b.problem.names and y not in a.problem.names) for x, y in pairs)


def _saving(old: Outcome, new: Outcome) -> str:
    a, b = old.solution, new.solution
    assert a is not None and b is not None
    if not are_related(old.scenario.problem, new.scenario.problem):
        return f"The two have no facility in common. They cost {money(a.cost)} and {money(b.cost)}."
    saving = round(a.cost - b.cost, 6)
    amount = money(abs(saving)) + (f" ({abs(saving / a.cost):.1%})" if a.cost else "")
    verb = f"saves {amount} against" if saving > 0 else f"costs {amount} more than"
    if not saving:
        verb = "costs the same as"
    words = f"“{new.scenario.name}” {verb} “{old.scenario.name}”."
    if not (a.optimal and b.optimal):
        gap = money(max(a.cost - a.lower_bound, b.cost - b.lower_bound))
        words += f" Not proved: better plans may exist, by up to {gap}."
    return words


def _costs_side_by_side(a: Plan, b: Plan) -> Table:
    before, now = (cost_by_kind(plan) | {"total": plan.cost} for plan in (a, b))
    rows = []
    for kind in max(before, now, key=len):  # only one of the two may have overtime
        x, y = before.get(kind, 0), now.get(kind, 0)
        if x or y:
            rows.append((kind, *(float(money(v)) for v in (x, y, round(y - x, 6)))))
    return Table(["cost", "before", "now", "change"], rows)
