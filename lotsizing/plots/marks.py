"""Bars, lines, dots and labels in data coordinates: all that a picture is made of."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .axes import Box, Frame
from .style import INK, Colour

# In units of a label's size: from the middle of a line to its baseline, and from line to line.
BASELINE, LINE_HEIGHT = 0.36, 1.15


class Grip(NamedTuple):
    """Dragging a mark along an `axis` sets the value `name`, known to users as `words`.

    A label is dragged either way, and can also be typed into.
    """

    name: str
    words: str
    value: float
    low: float
    high: float
    step: float = 1
    axis: str = "y"
    scale: float = 1  # how far the mark moves, in data coordinates, for each unit of the value
    is_whole: bool = False
    may_be_unlimited: bool = False  # then the value is None
    zone: tuple[float, float, float, float] | None = None  # a scroll bar's list, as for a tile
    why: str = ""  # a value beyond its range is refused


@dataclass(slots=True)
class MarkFields:
    """One thing to draw. Widths, sizes and offsets are in points.

    `tip` is shown on hover. `key` says what the mark stands for, such as ("lot", 0, 2), so that an
    explorer can find it and give it `grips` to drag it by, or values that a `click` sets.
    """

    kind: str  # "line", "arrow", "area", "bar", "tile", "dot" or "label"
    x: Any
    y: Any
    face: Colour | None = None
    edge: Colour | None = None
    width: float = 1
    dashes: Sequence[float] | None = None
    hatched: bool = False
    marker: str = ""  # of a dot
    text: str = ""  # of a label
    size: float = 0
    offset: tuple[float, float] = (0, 0)
    align: float = 0.5  # a label starts at its point (0), is centred on it, or ends there (1)
    bold: bool = False
    backed: bool = False  # a label hides what is behind it
    on_axes: bool = False  # x and y run from 0 to 1 across the panel
    tip: str = ""
    key: Hashable = None
    grips: tuple[Grip, ...] = ()
    click: dict[str, Any] | None = None
    margin: float | None = None  # a bar can be taken this far past its end; by default, anywhere

    @property
    def head_size(self) -> float:
        """The length of an arrow's head."""
        return 6 + 2.5 * self.width


class Mark(MarkFields):
    """Those fields, and `shape`: what lecturers' copies of the decks call `text` and `marker`."""

    __slots__ = ()

    def __init__(self, *fields: Any, shape: str | None = None, **named: Any):
        super().__init__(*fields, **named)
        if shape is not None:  # as in dataclasses.replace(mark, shape="o")
            self.shape = shape

    @property
    def shape(self) -> str:
        return self.text if self.kind == "label" else self.marker

    @shape.setter
    def shape(self, value: str) -> None:
        setattr(self, "text" if self.kind == "label" else "marker", value)


class Panel:
    """The `marks` inside one `frame`, which lies in a `box` on the page. Later ones are on top."""

    glides = True  # otherwise a live picture animates only the marks that have a key

    def __init__(self, frame: Frame, box: Box):
        self.frame, self.box = frame, box
        self.marks: list[Mark] = []

    def line(
        self,
        x: Any,
        y: Any,
        colour: Colour = INK,
        width: float = 2,
        dashes: Any = None,
        **more: Any,
    ) -> None:
        """A line through points; a NaN breaks it."""
        self.marks.append(Mark("line", x, y, None, colour, width, dashes, **more))

    def steps(self, values: Any, colour: Colour, width: float, dashes: Any, **more: Any) -> None:
        """A step line, which is level at each period's value."""
        edges = np.arange(0.5, len(values) + 1).repeat(2)[1:-1]
        self.line(edges, np.repeat(values, 2), colour, width, dashes, **more)

    def arrow(self, points: Any, colour: Colour = INK, width: float = 2, **more: Any) -> None:
        """A line through points, with a head at the last."""
        x, y = np.transpose(points)
        self.marks.append(Mark("arrow", x, y, None, colour, width, **more))

    def area(
        self,
        points: Any,
        face: Colour | None,
        edge: Colour | None = None,
        width: float = 1,
        **more: Any,
    ) -> None:
        """A polygon."""
        x, y = np.transpose(points)
        self.marks.append(Mark("area", x, y, face, edge, width, **more))

    def bar(
        self,
        x: float,
        value: float,
        face: Colour | None,
        breadth: float = 0.7,
        base: float = 0,
        **more: Any,
    ) -> None:
        """A bar from `base` to base + value. One of no height shows nothing, but can be dragged."""
        if value or "key" in more:
            sides = (x - breadth / 2, x + breadth / 2)
            self.marks.append(Mark("bar", sides, (base, base + value), face, **more))

    def tile(
        self, x: float, y: float, breadth: float, height: float, face: Colour | None, **more: Any
    ) -> None:
        """A rectangle that starts at a point: a row of a list, or a cell of a map."""
        self.marks.append(Mark("tile", (x, x + breadth), (y, y + height), face, **more))

    def dot(
        self,
        x: float,
        y: float,
        marker: str = "o",
        size: float = 8,
        face: Colour = INK,
        edge: Colour = INK,
        width: float = 1.2,
        **more: Any,
    ) -> None:
        """A marker: one of o s D ^ v > * X."""
        self.marks.append(Mark("dot", x, y, face, edge, width, marker=marker, size=size, **more))

    def label(
        self,
        x: float,
        y: float,
        text: str,
        offset: tuple[float, float] = (0, 0),
        align: float = 0.5,
        size: float = 11,
        colour: Colour = INK,
        **more: Any,
    ) -> None:
        """Text, which is never read as markup. Further lines go under the first."""
        if text.strip():
            look: dict[str, Any] = {"size": size, "offset": offset, "align": align}
            self.marks.append(Mark("label", x, y, colour, text=text, **look, **more))

    def title(self, text: str, colour: Colour = INK, size: float = 12) -> None:
        """A heading above the left corner."""
        self.label(0, 1, text, (0, 10), 0, size, colour, bold=True, on_axes=True)
