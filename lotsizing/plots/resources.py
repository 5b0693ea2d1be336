"""Each resource's load against its hours."""

from typing import Any

import numpy as np

from .._internal.display import number, pluralize
from .._internal.errors import ProblemError, TooLargeError
from ..facilities import CheckedResource, most_hours
from ..plan import Plan
from .marks import Panel
from .picture import Drawn, canvas
from .plan_layout import LOW_PAGE, Look, colours_by_row, period_frame
from .plans import BROKEN, OTHERS, refuse_many
from .scene import CAPACITY_DASHES, LIMIT_DOTS, Key
from .style import BEIGE, GREY, INK, PAPER, RED, SILVER, clipped, roomy, short

MOST_RESOURCES = 12


def load(plan: Plan, into: Drawn | None = None, top: float = 0) -> Drawn:
    """The hours that each facility takes of each resource, for set-ups and for units.

    The axis reaches at least to `top`.
    """
    refuse_many(plan)
    return draw_load(canvas(into), plan, Look(), top)


def draw_load(picture: Drawn, plan: Plan, look: Look, top: float = 0) -> Drawn:
    """Facilities that are not among `look.rows` are drawn in one colour."""
    problem, colour_of = plan.problem, colours_by_row(plan.problem, look.rows)
    resources, count = problem.resources, len(problem.resources)
    if not resources:
        raise ProblemError("This problem has no resource, so there is no load to draw")
    if count > MOST_RESOURCES:
        raise TooLargeError(
            f"The load is drawn for up to {MOST_RESOURCES} resources; see plan.load"
        )
    users = {problem.index(name) for r in resources for name in r.unit_time}
    keys = [
        Key(clipped(problem.names[j], 30), colour, "bar")
        for j, colour in colour_of.items()
        if j in users
    ]
    if users - set(colour_of):
        keys.append(OTHERS)
    if any(r.setup_time for r in resources):
        keys.append(Key("set-ups", SILVER, "bar"))
    keys.append(Key("hours", INK, "--"))
    if any(np.isfinite(_with_overtime(r)).any() for r in resources):
        keys.append(Key("with overtime", GREY, ":"))
    if any(fault.kind == "resource" for fault in plan.violations):
        keys.append(BROKEN)
    frames = []
    for k, (resource, hours) in enumerate(zip(resources, plan.load)):
        lines = np.append(resource.capacity, most_hours(resource))
        highest = lines[lines < 3 * hours.max()].max(initial=hours.max())
        reach = 1.15 * max(top, roomy(highest)) or 1
        frames.append(period_frame(problem, (0, reach), "hours", bottom=k == count - 1))
    height = LOW_PAGE + 1.5 * (count - 1) if look.is_low else 1.7 + 2 * count
    margins = (0.8, 0.15, 0.5, 0.3)
    panels = picture.arrange(frames, height, (1,), [1] * count, keys, margins, (0, 0.4))
    for k, panel in enumerate(panels):
        _draw_resource(panel, plan, k, colour_of)
    used = (f"{r.name}: {', '.join(map(short, row[:12]))}" for r, row in zip(resources, plan.load))
    picture.alt = f"The hours used in each period. {'. '.join(used)}."
    return picture


def _with_overtime(resource: CheckedResource) -> np.ndarray:
    """The hours with all the overtime, where there is some; elsewhere NaN."""
    return np.where(most_hours(resource) > resource.capacity, most_hours(resource), np.nan)


def _draw_resource(panel: Panel, plan: Plan, k: int, colour_of: dict[int, str]) -> None:
    problem, resource = plan.problem, plan.problem.resources[k]
    base = np.zeros(problem.periods)
    for j, (f, lots) in enumerate(zip(problem.facilities, plan.releases)):
        colour = colour_of.get(j, BEIGE)
        for i in np.flatnonzero(lots > 0).tolist():
            setup = resource.setup_time.get(f.name, 0)
            making = resource.unit_time.get(f.name, 0) * lots[i]
            for hours, face, task in ((setup, SILVER, "set up"), (making, colour, "make its lot")):
                tip = f"{f.name}, period {problem.labels[i]}: {number(hours)} hours to {task}"
                if hours:
                    style: dict[str, Any] = {"edge": PAPER, "width": 0.6, "key": (task, k, j, i)}
                    panel.bar(i + 1, hours, face, base=base[i], tip=tip, **style)
                base[i] += hours
    panel.steps(resource.capacity, INK, 1.3, CAPACITY_DASHES, key=("hours", k))
    panel.steps(_with_overtime(resource), GREY, 1.5, LIMIT_DOTS)
    broken = {fault.period for fault in plan.violations if fault.facility == resource.name}
    for i, (hours, overtime) in enumerate(zip(plan.load[k], plan.overtime[k]), 1):
        if i in broken:
            most = most_hours(resource)[i - 1]
            tip = f"Period {problem.labels[i - 1]}: {pluralize(hours - most, 'hour')} too many"
            panel.bar(i, hours - most, None, 0.74, most, edge=RED, width=2.5, tip=tip)
            panel.dot(i, (hours + most) / 2, "X", 14, RED, PAPER, tip=tip)
        if hours and problem.periods <= 16:
            words = short(hours)
            if overtime and i not in broken and problem.periods <= 8:  # if there is room
                words = f"{short(hours - overtime)}+{short(overtime)}"
            ink = RED if i in broken else INK
            panel.label(
                i, hours, words, (0, 9), size=10, colour=ink, bold=bool(overtime), backed=True
            )
    panel.title(clipped(resource.name, 70))
