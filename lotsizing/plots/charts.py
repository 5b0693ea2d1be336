"""Plain charts in the course's style."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from .._internal.display import money, number
from .._internal.errors import ProblemError
from .axes import Box, Frame, Limits, log_span, span
from .marks import Panel
from .picture import Drawn, canvas
from .scene import DASHES, GUIDE_DASHES, Key, Scene
from .style import (
    FAINT,
    GREY,
    INK,
    PALETTE,
    PAPER,
    RED,
    SKY,
    VIOLET,
    Tint,
    clipped,
    inches,
    roomy,
    short,
)

Series = Mapping[str, tuple[Any, Any]]
# Not the facilities' first three colours, and told apart by shape as well.
LOOKS = tuple(zip((INK, *PALETTE[3:7]), "os^Dv", ("-", "--", ":", "-", "--")))
MOST_DOTS = 40  # a line through more points than this has no markers


def curves(
    series: Series,
    xlabel: str,
    ylabel: str,
    *,
    log: bool = False,
    joined: bool = True,
    into: Drawn | None = None,
) -> Drawn:
    """A line, or just dots, for each name in `series`, which maps it to its x and y values.

    Where a line has the same x twice in a row, it jumps: from a filled dot to a hollow one.
    """
    picture = canvas(into)
    x, y = (np.concatenate([np.ravel(pair[k]) for pair in series.values()]) for k in (0, 1))
    frame = Frame(span(x, 0.03), log_span(y) if log else span(y), xlabel, ylabel, log=log)
    keys = series_keys(series, joined)
    [panel] = picture.arrange([frame], 3.0, keys=keys, margins=(0.95, 0.2, 0.55, 0.1))
    draw_series(panel, series, joined)
    picture.alt = f"Chart of {ylabel} against {xlabel}, for {', '.join(series)}."
    return picture


def series_keys(series: Series, joined: bool = True) -> list[Key]:
    """The legend for `draw_series`."""
    return [
        Key(name, colour, line if joined and len(x) > MOST_DOTS else marker)
        for (name, (x, _)), (colour, marker, line) in zip(series.items(), cycle(LOOKS))
    ]


def draw_series(panel: Panel, series: Series, joined: bool = True) -> None:
    """Lines with a marker at each point, or with a dash pattern if the points are too many."""
    for (name, (x, y)), (colour, marker, line) in zip(series.items(), cycle(LOOKS)):
        jumps = np.flatnonzero(np.diff(x) == 0) + 1
        across, up = (np.insert(np.asarray(v, dtype=float), jumps, np.nan) for v in (x, y))
        if joined and len(x) > MOST_DOTS:
            panel.line(across, up, colour, 2.4, DASHES[line])
            for k in jumps:
                panel.dot(x[k - 1], y[k - 1], "o", 8, colour, colour)
                panel.dot(x[k], y[k], "o", 8, PAPER, colour, 2)
            continue
        if joined:
            panel.line(across, up, colour, 2.4)
        for a, b in zip(x, y):
            if math.isfinite(b):
                panel.dot(a, b, marker, 7, colour, width=0.8, tip=f"{name} at {short(a)}: {b:.4g}")


def sketch(
    x: Limits,
    y: Limits,
    xlabel: str = "",
    ylabel: str = "",
    *,
    alt: str,
    periods: int = 0,
    height: float = 3.2,
    into: Drawn | None = None,
) -> Drawn:
    """An empty picture with these limits, to draw on with its `pen`. `alt` says what it will show.

    It has only the axes that have labels. With `periods`, the x axis is marked 1, 2, …
    """
    picture, names = canvas(into), tuple(str(i + 1) for i in range(periods))
    frame = Frame((x[0], x[1]), (y[0], y[1]), xlabel, ylabel, names or None, show_y=bool(ylabel))
    left = 0.4 + max(inches(text) for _, text in frame.y_ticks(Box(0, 0, 1, 2))) if ylabel else 0.1
    picture.arrange([frame], height, margins=(left, 0.15, 0.5 if xlabel else 0.05, 0.15))
    picture.alt = alt
    return picture


def arrange_rows(
    picture: Scene, frame: Frame, names: Sequence[str], pitch: float, top: float
) -> Panel:
    """A panel with a row at y = 0, 1, … for each name. On a narrow page, a name is over its row."""
    if picture.page.is_narrow:
        frame = frame._replace(y=(frame.y[0], frame.y[1] - 0.5))
        left, pitch, offset, align = 0.2, pitch + 0.2, (0, 15), 0
    else:
        left, offset, align = 0.3 + max(inches(name, 10) for name in names), (-6, 0), 1
    height = 0.75 + top + pitch * len(names)
    [panel] = picture.arrange([frame], height, margins=(left, 0.3, 0.55, top))
    for k, name in enumerate(names):
        panel.label(frame.x[0], k, name, offset, align, 10.5, backed=True)
    return panel


def bars(
    values: Mapping[str, float],
    xlabel: str,
    title: str = "",
    into: Drawn | None = None,
    *,
    hollow: Collection[str] = (),
) -> Drawn:
    """A labelled bar for each name. Those named in `hollow` are only outlined."""
    picture = canvas(into)
    if not values:
        raise ProblemError("There is nothing to draw bars of")
    n, names = len(values), [clipped(name, 44) for name in values]
    low, high = min(0, *values.values()), max(0, *values.values())
    frame = Frame((-roomy(-low), roomy(high * 1.12) or 1), (n - 0.4, -0.6), xlabel, show_y=False)
    panel = arrange_rows(picture, frame, names, 0.34, top=0.4 if title else 0.1)
    half = 0.18 if picture.page.is_narrow else 0.35  # of a bar's thickness
    for k, (name, value) in enumerate(values.items()):
        outline = [(0, k - half), (value, k - half), (value, k + half), (0, k + half)]
        face = PAPER if name in hollow else VIOLET
        panel.area(outline, face, VIOLET, 2, tip=f"{names[k]}: {number(value)}")
        panel.label(max(value, 0), k, short(value), (5, 0), align=0)
    panel.title(title)
    listed = "; ".join(f"{name} {number(value)}" for name, value in values.items())
    picture.alt = f"Bar chart of {xlabel}: {listed}."
    return picture


def sweep(
    x: Sequence[float],
    cost: Sequence[float],
    changes: Sequence[int],
    now: float | None,
    xlabel: str,
    into: Drawn | None = None,
) -> Drawn:
    """Cost against one parameter, which is `now` at some value.

    Each x solved so far has a cost, NaN if infeasible. `changes` index new set-up patterns.
    """
    picture = canvas(into)
    keys = [Key("least cost", INK, "o"), Key("set-up pattern changes", GREY, "--")]
    keys += [Key("infeasible", Tint(RED, 0.25), "bar")]
    frame = Frame(span(x, 0.04), span(cost, 0.15), clipped(xlabel, 70), "cost")
    [panel] = picture.arrange([frame], 2.9, keys=keys, margins=(0.95, 0.2, 0.55, 0.25))
    edges = [frame.x[0], *((a + b) / 2 for a, b in zip(x, x[1:])), frame.x[1]]
    low, high = frame.y
    for k in np.flatnonzero(np.isnan(cost)).tolist():
        middle, breadth = (edges[k] + edges[k + 1]) / 2, edges[k + 1] - edges[k]
        tip = f"At {number(x[k])}: infeasible"
        panel.bar(middle, high - low, Tint(RED, 0.25), breadth, low, tip=tip)
    for k in changes:
        panel.line([edges[k]] * 2, frame.y, GREY, 1.5, GUIDE_DASHES)
    if now is not None and x[0] <= now <= x[-1]:
        panel.line([now, now], frame.y, SKY, 3)
        panel.label(now, high, f"now: {short(now)}", (0, 9), bold=True)
    panel.line(x[: len(cost)], cost, INK, 2)
    for k, value in enumerate(x):
        if k >= len(cost):
            panel.dot(value, low, "o", 5, PAPER, GREY, tip=f"At {number(value)}: not solved yet")
        elif not math.isnan(cost[k]):
            tip = f"At {number(value)}: cost {money(cost[k])}"
            panel.dot(value, cost[k], "o", 7, tip=tip, key=("point", value))
    picture.alt = f"Least cost against {xlabel}; the set-up pattern changes {len(changes)} times."
    return picture


def race(
    seconds: Series, excess: Series, sizes: Limits, most_excess: float, into: Drawn | None = None
) -> Drawn:
    """Each method's running time, and how far its plan is from the best, as the horizon grows."""
    picture, x = canvas(into), (sizes[0] - 0.4, sizes[1] + 0.4)
    frames = [
        Frame(x, (2e-4, 3), "periods N", "seconds", log=True),
        Frame(x, (-0.05 * most_excess, most_excess), "periods N", "% above the best plan"),
    ]
    left, right = picture.arrange(
        frames,
        widths=(1, 1),
        keys=series_keys(seconds),
        margins=(0.85, 0.15, 0.55, 0.32),
        stacked=(1.7, 1.3),
    )
    right.line(x, [0, 0], FAINT, 1)
    draw_series(left, seconds)
    draw_series(right, excess)
    left.title("How long it takes")
    right.title("How good its plan is")
    picture.alt = f"Running time and excess cost against the horizon, for {', '.join(seconds)}."
    return picture
