"""A tree on a narrow page: a line for each node, indented like a table of contents."""

from collections.abc import Sequence
from typing import NamedTuple

from .axes import Frame
from .picture import Drawn
from .scene import BARE, Key
from .style import FAINT, INK, Stripes

LINE, INDENT = 0.21, 0.2  # inches


class Entry(NamedTuple):
    """A node, and its line."""

    depth: int
    look: Key
    words: str
    bold: bool


def outline(picture: Drawn, entries: Sequence[Entry], keys: Sequence[Key]) -> Drawn:
    """Each entry comes after its parent, and before its parent's next child."""
    frame = Frame((-0.1, picture.page.width - 0.3), (len(entries) - 0.5, -0.5))
    [panel] = picture.arrange([frame], 0.4 + LINE * len(entries), keys=keys, margins=BARE)
    last_row_at: dict[int, int] = {}
    for row, entry in enumerate(entries):
        x, last_row_at[entry.depth] = INDENT * entry.depth, row
        if entry.depth:
            elbow = [x - INDENT, x - INDENT, x], [last_row_at[entry.depth - 1], row, row]
            panel.line(*elbow, *((INK, 2) if entry.bold else (FAINT, 1.2)))
        _, colour, marker = entry.look
        assert not isinstance(colour, Stripes)
        panel.dot(x, row, marker, 15 if marker == "*" else 9, colour)
        panel.label(x, row, entry.words.replace("\n", ", "), (10, 0), 0, 10.5, bold=entry.bold)
    panel.marks.sort(key=lambda mark: (mark.kind != "line", mark.edge == INK))
    return picture
