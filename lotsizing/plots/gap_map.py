"""A map of the construction's gap, over two of a problem's numbers."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from .._internal.display import money, number
from ..solvers.gaps import Outcome
from .marks import Panel
from .sheet import MARGIN, SMALLEST, figures, length, write
from .style import GAP, GREEN, GREY, INK, PAPER, RED, Colour, Tint

LEFT, TOP, BOTTOM = 40, 20, 38  # the room around the cells
KEY_ROW = 20
PROVED, NO_PLAN, NO_GAP = Tint(GREEN, 0.45), Tint(GREY, 0.3), Tint(GREEN, 0.16)
Cell = tuple[float, float]


class Axis(NamedTuple):
    words: str
    values: Sequence[float]
    start: float  # the value that the given data have
    chosen: float


class Look(NamedTuple):
    face: Colour
    text: str
    words: str


def draw_map(
    sheet: Panel,
    across: Axis,
    up: Axis,
    outcomes: Mapping[Cell, Outcome | None],
    top: float,
    bottom: float,
) -> None:
    """The cell of the values x and y is the key ("cell", x, y)."""
    largest = max((each.gap for each in outcomes.values() if each), default=0)
    top, chosen = (
        _draw_key(sheet, top, largest, None in outcomes.values()) + TOP,
        (across.chosen, up.chosen),
    )
    left = MARGIN + max(LEFT, max(length(number(y)) for y in up.values) + 10)
    width = (sheet.frame.x[1] - MARGIN - left) / len(across.values)
    height = (bottom - BOTTOM - top) / len(up.values)
    write(sheet, MARGIN, top - TOP / 2, f"↑ {up.words}", sheet.frame.x[1], bold=True)
    corners = {}
    for row, y in enumerate(reversed(up.values)):
        middle = top + (row + 0.5) * height
        write(sheet, left - 7, middle, number(y), left, 1, bold=y == chosen[1])
        for column, x in enumerate(across.values):
            corners[x, y] = (at := left + column * width), middle - height / 2
            kind, gap, *_ = outcomes[x, y] or Outcome("")
            face, text, words = _look(kind, gap, largest, width)
            tip = f"{up.words} {y:.12g}, {across.words} {x:.12g}: {words}"
            sheet.tile(*corners[x, y], width - 1.5, height - 1.5, face, tip=tip, key=("cell", x, y))
            if length(text, SMALLEST) <= width - 1:
                ink = RED if text == "×" else GREY if text == "?" else INK
                write(sheet, at + width / 2 - 0.7, middle - 0.7, text, width - 2, 0.5, colour=ink)
    every = 1 + int(max(length(number(x), SMALLEST) for x in across.values) / (width - 3))
    for column, x in list(enumerate(across.values))[::every]:
        at, y = left + (column + 0.5) * width, bottom - BOTTOM + 9
        write(sheet, at, y, number(x), every * width, 0.5, bold=x == chosen[0])
    write(sheet, sheet.frame.x[1] - MARGIN, bottom - 12, f"{across.words} →", 700, 1, bold=True)
    if (across.start, up.start) in corners:
        x, y = corners[across.start, up.start]
        sheet.dot(x + 3, y + 3, "o", 5, INK, PAPER, 0.8)
    x, y = corners[chosen]
    sheet.tile(x - 1, y - 1, width + 0.5, height + 0.5, None, edge=INK, width=2, key="chosen")


@lru_cache(maxsize=512)
def _look(kind: str, gap: float, largest: float, room: float) -> Look:
    if not kind:
        return Look(PAPER, "?", "not computed, to save time. A click computes it")
    if gap:
        face = Tint(GAP, round(0.15 + 0.7 * gap / largest, 2))
        return Look(face, figures(gap, room - 2), f"gap {money(gap)}")
    return {
        "infeasible": Look(NO_PLAN, "×", "no feasible plan"),
        "exact": Look(PROVED, "✓", "D¹ is proved to hold an optimum"),
        "compared": Look(NO_GAP, "0", "no gap, though no theorem promises that"),
        "empty": Look(Tint(GAP, 0.95), "∅", "there is a feasible plan, but D¹ is empty"),
        "unsettled": Look(PAPER, "?", "the optimum was not proved in time"),
    }[kind]


def _draw_key(sheet: Panel, top: float, largest: float, has_missing: bool) -> float:
    """It returns where it ends."""
    gaps = "gap: best of D¹ − optimum" + (f", up to {figures(largest, 45)}" if largest else "")
    keys: dict[str, list[Colour]] = {
        gaps: [Tint(GAP, strength) for strength in (0.2, 0.5, 0.85)],
        "exact": [NO_GAP],
        "✓ proved exact": [PROVED],
        "infeasible": [NO_PLAN],
        "the start": [],
    }
    if has_missing:
        keys["? click to compute"] = [PAPER]
    x, y = float(MARGIN), top + KEY_ROW / 2 + 2
    for words, faces in keys.items():
        symbol = 14 * max(1, len(faces)) + 4
        if x + symbol + length(words) > sheet.frame.x[1]:
            x, y = MARGIN, y + KEY_ROW
        for k, face in enumerate(faces):
            sheet.tile(x + 14 * k, y - 7, 14, 14, face)
        if not faces:
            sheet.dot(x + 8, y, "o", 5, INK, PAPER, 0.8)
        write(sheet, x + symbol, y, words, sheet.frame.x[1])
        x += symbol + length(words) + 12
    return y + KEY_ROW / 2
