"""Pictures of how facilities depend on each other: through their orders, and their equations."""

import numpy as np

from .._internal.display import pluralize, subscript, superscript
from .._internal.errors import TooLargeError
from ..plan import Plan
from ..repairs import Lot, equations, pairing
from ..sequences import period_kinds
from .axes import Frame
from .marks import Panel
from .picture import Drawn, canvas
from .plan_layout import period_frame
from .plans import refuse_many
from .scene import BARE, Key
from .style import FAINT, GREY, INK, PAPER, RED, SILVER, Tint, clipped, colours, inches, short

MOST_PERIODS = 12


def _refuse_long(plan: Plan) -> None:
    refuse_many(plan)
    if plan.problem.periods > MOST_PERIODS:
        raise TooLargeError(f"This picture is drawn for up to {MOST_PERIODS} periods")


def orders(plan: Plan, supplier: str, into: Drawn | None = None) -> Drawn:
    """A supplier's total demand, split by who asks for it, under the lots that cause it."""
    _refuse_long(plan)
    picture, problem = canvas(into), plan.problem
    j, n, palette = problem.index(supplier), problem.periods, colours(problem.names)
    links = [link for link in problem.links if link.supplier == supplier]
    tallest = plan.demand[j].max() or 1
    lots_at = 1.65 * tallest  # the height of the row of customers' lots
    keys = [
        Key(f"for {clipped(k.customer, 20)}", palette[problem.index(k.customer)], "bar")
        for k in links
    ]
    if problem.demand[j].any():
        keys.append(Key("for the market", SILVER, "bar"))
    frame = period_frame(problem, (0, 1.9 * tallest))._replace(show_y=False)
    if picture.page.is_narrow:
        frame = frame._replace(xlabel=f"demand on {clipped(supplier, 12)}, by period")
        [panel] = picture.arrange([frame], 3.6, keys=keys, margins=(0.1, 0.1, 0.5, 0.2))
        panel.label(0.5, 1, "lots completed", on_axes=True)
    else:
        [panel] = picture.arrange([frame], 3.6, keys=keys, margins=(1.5, 0.1, 0.5, 0.1))
        panel.label(0.4, tallest / 2, f"demand on\n{clipped(supplier, 12)}", (-6, 6), 1, bold=True)
        panel.label(0.4, lots_at, "lots\ncompleted", (-6, 6), 1, bold=True)
    base, breadth = problem.demand[j].copy(), 0.5
    for i in range(n):
        panel.bar(i + 1, base[i], SILVER, breadth)
    for place, link in enumerate(links):
        h = problem.index(link.customer)
        lead, aside = problem.facilities[h].lead_time, 0.36 * (place - (len(links) - 1) / 2)
        for i in np.flatnonzero(plan.production[h, lead:]).tolist():
            lot, x = plan.production[h, i + lead], i + 1
            asked = link.units * lot
            panel.bar(x, asked, palette[h], breadth, base[i], edge=PAPER)
            panel.label(x, base[i] + asked / 2, short(asked), backed=True)
            base[i] += asked
            above = x + lead + aside  # where the customer's lot is drawn
            end = x + aside / 2, plan.demand[j, i] + 0.04 * tallest
            panel.arrow([(above, 1.53 * tallest), end], palette[h])
            panel.dot(above, lots_at, "o", 24, Tint(palette[h]), palette[h])
            panel.label(above, lots_at, short(lot), bold=True)
    totals = ", ".join(map(short, plan.demand[j]))
    picture.alt = (
        f"The demand on {supplier} is {totals}. Arrows lead to it from its customers' lots."
    )
    return picture


def lending(plan: Plan, into: Drawn | None = None) -> Drawn:
    """Each sequence as a box around its lots. An arrow lends a box's equation to a partial lot."""
    _refuse_long(plan)
    picture, problem = canvas(into), plan.problem
    (m, n), boxes, paired = plan.production.shape, equations(plan), pairing(plan)
    keys = [
        Key("sequence", FAINT, "bar"),
        Key("partial lot", PAPER, "o"),
        Key("full lot", GREY, "o"),
        Key("lends its equation to", INK, "-"),
    ]
    names = 0.22 * n  # the room for them
    if picture.page.is_narrow:
        names = n * max(inches(clipped(name, 12), 12) + 0.15 for name in problem.names) / 2.6
    frame = Frame((0.5 - names, n + 0.6), (m - 0.45, -0.75))
    [panel] = picture.arrange([frame], 0.85 * m + 0.8, keys=keys, margins=BARE)
    for i, label in enumerate(problem.labels, 1):
        panel.label(i, -0.55, f"period {label}" if n <= 6 else clipped(label, 5), colour=GREY)
    for box in boxes:
        left, right, top, bottom = box.first - 0.42, box.last + 0.42, box.row - 0.34, box.row + 0.34
        panel.area([(left, top), (right, top), (right, bottom), (left, bottom)], Tint(FAINT, 0.6))
    for j, (name, colour) in enumerate(zip(problem.names, colours(problem.names))):
        panel.label(frame.x[0], j, clipped(name, 12), align=0, size=12, bold=True)
        for i, kind in enumerate(period_kinds(plan, name), 1):
            _draw_lot(panel, plan, Lot(j, i), kind, colour, Lot(j, i) in paired)
    loans = {lot: box for lot, box in paired.items() if lot.row != box.row}
    aside = 0.27 * (frame.x[1] - frame.x[0]) / panel.box.width  # a little more than a lot's radius
    for lot, box in loans.items():  # around the right-hand side of the lots in between
        t = np.linspace(0, 1, 20)
        x = box.last + aside + (lot.period - box.last) * t + 0.05 * n * np.sin(np.pi * t)
        panel.arrow(np.column_stack([x, box.row + (lot.row - box.row) * t]), INK)
    sequences = pluralize(len(boxes), "sequence")
    partial = len({lot for box in boxes for lot in box.lots})
    picture.alt = (
        f"The plan has {sequences} and {pluralize(partial, 'partial lot')}. "
        + " ".join(
            f"{problem.names[box.row]}'s sequence that ends in period {box.last} lends its "
            f"equation to {problem.names[lot.row]}'s lot in period {lot.period}."
            for lot, box in loans.items()
        )
    ).strip()
    return picture


def _draw_lot(panel: Panel, plan: Plan, lot: Lot, kind: str, colour: str, is_fixed: bool) -> None:
    """A zero or full lot as its number, and a partial lot as an unknown."""
    j, i = lot
    if kind == "partial":
        panel.dot(i, j, "o", 33, PAPER, colour if is_fixed else RED, 2.5)
        panel.label(i, j, f"X{superscript(plan.problem.order.index(j) + 1)}{subscript(i)}", size=12)
        if not is_fixed:
            panel.label(i, j, "no equation", (21, 0), 0, 10, RED)
    elif kind == "full":
        panel.dot(i, j, "o", 33, colour, colour)
        panel.label(i, j, short(plan.production[j, i - 1]), size=12, colour="#ffffff", bold=True)
    else:
        panel.label(i, j, "0", size=12)
