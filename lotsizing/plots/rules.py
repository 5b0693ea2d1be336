"""Several schedules for one demand, each in a row beside its cost."""

from collections.abc import Mapping

from .._internal.display import money, number
from ..plan import Plan
from .axes import Frame
from .marks import Panel
from .plan_layout import period_frame
from .scene import Key, Scene
from .style import FAINT, GOLD, GREY, INK, PAPER, SILVER, Tint, colours, inches, roomy, short


def side_by_side(scene: Scene, plans: Mapping[str, Plan], most_demand: float) -> None:
    """The demand, and under it each plan's lots and cost. The last plan is the optimum."""
    *_, best = plans.values()
    problem, rows = best.problem, (len(plans) - 0.45, -0.55)
    [colour], highest = colours(problem.names), roomy(max(plan.cost for plan in plans.values()))
    frames = [
        period_frame(problem, (0, 1.25 * most_demand), "demand", bottom=False),
        Frame((0, 1), (0, 1)),  # an empty corner
        period_frame(problem, rows)._replace(show_y=False),
        Frame((0, 1.7 * highest or 1), rows, "cost", show_y=False),
    ]
    keys = [Key("a lot", colour, "o"), Key("stock that waits", Tint(colour, 0.55), "bar")]
    keys += [Key("set-up cost", SILVER, "bar"), Key("optimal", GOLD, "*")]
    demand, lots, costs = _arrange(scene, frames, keys)
    for i, needed in enumerate(problem.demand[0]):
        tip = f"Period {problem.labels[i]}: the market wants {number(needed)}"
        demand.bar(i + 1, needed, GREY, 0.5, tip=tip, key=("market", 0, i))
        if inches(short(needed)) < demand.box.width / problem.periods:
            demand.label(i + 1, needed, short(needed), (0, 9))
    for row, (name, plan) in enumerate(plans.items()):
        is_optimal = round(plan.cost - best.cost, 6) == 0
        words = money(plan.cost)
        if best.cost and not is_optimal:
            words += f"  (+{100 * (plan.cost / best.cost - 1):.0f}%)"
        _draw_lots(lots, row, plan, colour)
        if costs:
            lots.label(lots.frame.x[0], row, name, (-6, 0), align=1, bold=is_optimal)
            _draw_cost(costs, row, plan, colour)
            aside = 10 if is_optimal else 4
            costs.label(plan.cost, row, words, (aside, 0), align=0, size=10.5, bold=is_optimal)
            if is_optimal:
                costs.dot(plan.cost, row, "*", 14, GOLD, INK, 0.8)
        else:
            lots.label(0.4, row, f"{name}: {words}", (-30, 19), align=0, bold=is_optimal)
    scene.alt = "; ".join(f"{name} {plan} at {money(plan.cost)}" for name, plan in plans.items())


def _arrange(
    scene: Scene, frames: list[Frame], keys: list[Key]
) -> tuple[Panel, Panel, Panel | None]:
    """Panels for the demand, the lots and the costs. A narrow page has no room for the last."""
    if scene.page.is_narrow:
        top, rows = frames[0], frames[2]._replace(y=(frames[2].y[0], -0.9))
        margins = (0.55, 0.05, 0.5, 0.05)
        demand, lots = scene.arrange([top, rows], 6, (1,), (1, 4.2), keys[:2], margins, (0, 0.1))
        return demand, lots, None
    margins, heights = (2.05, 0.15, 0.5, 0.05), (1, 3.4 if scene.page.is_slide else 2)
    demand, _, lots, costs = scene.arrange(frames, 4.6, (3, 2), heights, keys, margins, (0.2, 0.1))
    return demand, lots, costs


def _draw_lots(panel: Panel, row: int, plan: Plan, colour: str) -> None:
    """A circle for each lot. The band after it is as thick as the stock is large."""
    panel.line(panel.frame.x, [row, row], FAINT, 1)
    total = plan.problem.total_production[0]
    circle = min(22, 70 * panel.box.height / abs(panel.frame.y[1] - panel.frame.y[0]))  # points
    for i, stock in enumerate(plan.inventory[0], 1):
        if stock > 0:
            thickness = 0.08 + 0.7 * min(1, stock / (total or stock))
            tip = f"{number(stock)} in stock after period {i}"
            panel.bar(i + 0.5, thickness, Tint(colour, 0.55), 1, row - thickness / 2, tip=tip)
    for i, lot in enumerate(plan.production[0], 1):
        if lot:
            panel.dot(i, row, "o", circle, colour, colour, tip=f"Period {i} makes {number(lot)}")
        if lot and len(words := short(lot)) <= 4:  # a longer number is shown on hover
            size = 10.5 if len(words) <= 2 else 26 / len(words)
            panel.label(i, row, words, size=size, colour=PAPER, bold=True)


def _draw_cost(panel: Panel, row: int, plan: Plan, colour: str) -> None:
    setups = plan.costs["setup"].sum()
    for left, right, face, kind in (
        (0, setups, SILVER, "Set-ups"),
        (setups, plan.cost, Tint(colour, 0.55), "Holding, and any other cost"),
    ):
        corners = [(left, row - 0.3), (right, row - 0.3), (right, row + 0.3), (left, row + 0.3)]
        panel.area(corners, face, tip=f"{kind}: {money(right - left)}")
