"""A picture as data: panels of marks, and a legend. `figure` paints it, and `svg` lists it."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import NamedTuple

from .axes import Box, Frame
from .marks import Mark, Panel
from .style import Colour, Stripes, inches

LEGEND_ROW = 0.26  # the height of a row of the legend
LEGEND_GAP = 0.04  # between the legend and the panels
BARE = (0.1, 0.1, 0.05, 0.05)  # margins for a picture without axes

# Dash patterns: the lengths of a dash and of a gap, in points.
CAPACITY_DASHES, LIMIT_DOTS, GUIDE_DASHES = (4, 2.5), (1.5, 2.5), (4, 3)
DASHES = {"-": None, "--": (7, 3), ":": (2.4, 3)}


class Page(NamedTuple):
    """What a picture must fit, in inches. Text has the same size on every page.

    So a narrower page has larger text, once it is scaled up to fill a screen.
    """

    width: float
    height: float | None = None  # by default, what the picture asks for
    smallest: float = 0  # the least size of a label, in points

    @property
    def is_narrow(self) -> bool:
        return self.width < 5

    @property
    def is_slide(self) -> bool:
        """A slide cannot grow, and a speaker explains it. So its picture may leave things out."""
        return self.height is not None


NOTEBOOK, PHONE = Page(8.6), Page(3.9, smallest=9)
SLIDE, HALF_SLIDE = Page(7.8, 3.38, 9), Page(4.3, 3.95, 9)


class Key(NamedTuple):
    """A legend entry. Its `symbol` is "bar", "hollow", "hatched", a line style or a marker."""

    label: str
    colour: Colour | Stripes
    symbol: str


class Scene:
    """What a picture shows, with `alt` text that says the same in words.

    An explorer may keep a `header` free at the top, and ask for a `steady_height`, both in inches.
    """

    page = NOTEBOOK
    header, steady_height = 0.0, 0.0

    def __init__(self, page: Page | None = None):
        self.page = page or self.page
        self.alt = ""
        self.height = 1.0
        self.panels: list[Panel] = []
        self.legend_rows: list[list[Key]] = []

    @property
    def pen(self) -> Panel:
        """The first panel, to draw more marks on."""
        return self.panels[0]

    def arrange(
        self,
        frames: Sequence[Frame],
        height: float = 3.2,
        widths: Sequence[float] = (1,),
        heights: Sequence[float] = (1,),
        keys: Sequence[Key] = (),
        margins: tuple[float, float, float, float] = (0.7, 0.15, 0.55, 0.32),
        gaps: tuple[float, float] = (0.7, 0.2),
        stacked: Sequence[float] = (),
    ) -> list[Panel]:
        """Start again, with empty panels that have these frames, row by row.

        `margins` (left, right, bottom, top) and `gaps` (across, down) are in inches. A narrow page
        puts the panels in one column, if `stacked` gives their heights there.
        """
        left, right, bottom, top = margins
        if stacked and self.page.is_narrow:
            widths, heights, gaps = (1,), stacked, (0, bottom + top)
            height = sum(stacked) + len(stacked) * (bottom + top) + LEGEND_ROW
        self.legend_rows = self._in_rows(keys)
        height += self.header + LEGEND_ROW * max(0, len(self.legend_rows) - 1)
        self.height = self.page.height or self.steady_height or height
        top += self.header
        if keys:
            top += LEGEND_ROW * len(self.legend_rows) + LEGEND_GAP
        across = (self.page.width - left - right - gaps[0] * (len(widths) - 1)) / sum(widths)
        down = (self.height - top - bottom - gaps[1] * (len(heights) - 1)) / sum(heights)
        boxes, y = [], top
        for tall in heights:
            x = left
            for wide in widths:
                boxes.append(Box(x, y, wide * across, tall * down))
                x += wide * across + gaps[0]
            y += tall * down + gaps[1]
        self.panels = [Panel(frame, box) for frame, box in zip(frames, boxes)]
        return self.panels

    def take(self, other: "Scene") -> None:
        """Show what another scene shows."""
        self.page, self.alt, self.height = other.page, other.alt, other.height
        self.panels, self.legend_rows, self.header = other.panels, other.legend_rows, other.header

    def add_key(self, key: Key) -> None:
        """One more entry in the legend, if its last row has room."""
        rows = self._in_rows([*chain(*self.legend_rows), key])
        if len(rows) == len(self.legend_rows):
            self.legend_rows = rows

    def keyed(self) -> dict[Hashable, Mark]:
        """The marks that say what they stand for."""
        return {m.key: m for panel in self.panels for m in panel.marks if m.key is not None}

    def _in_rows(self, keys: Sequence[Key]) -> list[list[Key]]:
        rows: list[list[Key]] = []
        for key in keys:
            if not rows or sum(map(key_width, [*rows[-1], key])) > self.page.width + 0.1:
                rows.append([])
            rows[-1].append(key)
        return rows


def key_width(key: Key) -> float:
    """The inches that an entry takes in the legend."""
    return 0.48 + inches(key.label)
