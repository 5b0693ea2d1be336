"""One look for every picture: Okabe and Ito's colours, for colour-blind readers.

INK, PAPER, GREY, FAINT and RED follow the page's theme in a live picture. RED always means a broken
rule, GOLD the best plan, GAP what D¹ loses against the optimum, CHANGED what differs from the
start, and hatching a backlog.
"""

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

INK, PAPER, GREY, FAINT, RED, GOLD = "#1a1a1a", "white", "#707070", "#d4d4d4", "#c1121f", "#f0e442"
SILVER = "#a3a3a3"  # the plan that another is compared with
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c6d31", "#7570b3", "#999933")
BLUE, ORANGE, GREEN, PINK, SKY, BROWN, VIOLET, OLIVE = PALETTE
# The course's own facilities keep their colour, whichever problem they appear in.
_OWN = {"Tubes": 0, "Frames": 1, "Bikes": 2, "F1": 0, "F2": 1, "F3": 2, "Parts": 0, "Assembly": 1}


class Tint(NamedTuple):
    """A colour, mixed with the colour of the page."""

    colour: str
    strength: float = 0.35


GAP, CHANGED = "#d55e00", Tint("#8a4fff", 0.25)
BEIGE = Tint(PALETTE[5], 0.3)  # the facilities that are not told apart


class Stripes(NamedTuple):
    """In a legend: bars that have these colours, one in each panel."""

    colours: tuple[str, ...]


Colour: TypeAlias = str | Tint


def colours(names: Sequence[str]) -> list[str]:
    """A colour for each facility."""
    owners = {_OWN[name]: name for name in reversed(names) if name in _OWN}
    own = {name: PALETTE[k] for k, name in owners.items()}
    spare = iter([c for c in PALETTE if c not in own.values()] * len(names))
    return [own.get(name) or next(spare) for name in names]


def inches(text: str, size: float = 11) -> float:
    """About how wide one line of text is, at this size in points."""
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return (0.58 * len(text) + 0.45 * wide) * size / 72


def clipped(text: str, most: int) -> str:
    """Text shortened to fit a picture."""
    return text if len(text) <= most else text[: most - 1] + "…"


def short(value: float) -> str:
    """A number short enough to sit on a bar."""
    for size, suffix in ((1e9, "G"), (1e6, "M")):
        if abs(value) >= size:
            return f"{value / size:.3g}{suffix}"
    text = f"{value:.0f}" if abs(value) >= 1e4 else f"{round(float(value), 2) + 0.0:.5g}"
    return f"{value:.1g}" if text == "0" and value else text


def roomy(value: float) -> float:
    """A round number no smaller than `value`, so that an axis seldom moves under a slider."""
    if value <= 0:
        return 0
    power = 10 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 1.5, 2, 3, 5, 7, 10) if step * power >= value)
