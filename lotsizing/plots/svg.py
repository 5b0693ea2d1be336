"""The live picture: a scene as a list of SVG elements, for `widgets/drawing.js` to show.

An element is [tag, attributes, text]. It is data and never markup, so a name stays text. A unit is
a hundredth of an inch, and the browser scales the whole to the width that it has. The elements of a
mark have names that last from picture to picture, so that the browser can animate them.
"""

import html
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import fields
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np

from .axes import Box, Frame
from .markers import MARKERS
from .marks import BASELINE, LINE_HEIGHT, Mark, Panel
from .scene import DASHES, LEGEND_ROW, Key, Scene, key_width
from .style import FAINT, GREY, INK, PAPER, RED, Colour, Stripes, Tint, inches

Element = list[Any]
POINT = 100 / 72  # in units
THEMED = {INK: "ink", PAPER: "paper", GREY: "grey", FAINT: "faint", RED: "red"}
OUTLINE = {"x", "y", "width", "height", "cx", "cy", "r", "d"}  # the attributes that give a shape
MOST_REMEMBERED = 3000  # marks, for each panel
# All that a mark's elements depend on, with x and y first.
_UNSEEN = ("x", "y", "key", "grips", "click")
_LOOK = attrgetter("x", "y", *(each.name for each in fields(Mark) if each.name not in _UNSEEN))


def describe(scene: Scene) -> dict[str, Any]:
    """The scene's size, `elements` and their `names`, and the `handles` that move or open some."""
    elements = list(_legend(tuple(map(tuple, scene.legend_rows)), scene.page.width, scene.header))
    for panel in scene.panels:
        elements += _axes(panel.frame, panel.box)
    names, handles = [""] * len(elements), []
    for p, panel in enumerate(scene.panels):
        place = _place(panel.frame, panel.box, scene.page.smallest)
        for mark, name in zip(panel.marks, _names(panel)):
            drawn = place.elements(mark)
            if drawn and (mark.grips or mark.click):
                handles.append(_handle(mark, place, len(elements), drawn[0]))
            elements += drawn
            names += [f"{p} {name} {k}" for k in range(len(drawn))] if name else [""] * len(drawn)
    size = [round(100 * scene.page.width), round(100 * scene.height)]
    return {
        "size": size,
        "alt": scene.alt,
        "elements": elements,
        "names": names,
        "handles": handles,
    }


def document(described: dict[str, Any]) -> str:
    """What `describe` returns, as an SVG file: dark on white, for a code host or for paper."""
    parts = []
    for tag, attributes, *text in described["elements"]:
        plain = {name: value for name, value in attributes.items() if name != "data-tip"}
        if plain.get("fill") == "hatch":
            plain["fill"] = "url(#hatch)"
        listed = " ".join(f'{name}="{html.escape(str(value))}"' for name, value in plain.items())
        parts.append(f"<{tag} {listed}>{html.escape(''.join(text))}</{tag}>")
    theme = "; ".join(f"--lotsizing-{name}: {colour}" for colour, name in THEMED.items())
    width, height = described["size"]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{html.escape(described["alt"])}" font-family="sans-serif" '
        f'style="background: white; {theme}"><style>text {{white-space: pre}} '
        '.bold {font-weight: 700}</style><pattern id="hatch" width="6" height="6" '
        'patternUnits="userSpaceOnUse" patternTransform="rotate(45)">'
        f'<path d="M3 0V6" stroke="{GREY}" stroke-width="1.5"/></pattern>{"".join(parts)}</svg>'
    )


def _names(panel: Panel) -> Iterator[str]:
    """A mark is known by its key, or else by its kind and where it stands along the x axis."""
    seen: Counter[str] = Counter()
    for mark in panel.marks:
        if mark.key is None and not panel.glides:
            yield ""
            continue
        if mark.key is not None:
            name = str(mark.key)
        elif mark.kind == "label":
            name = f"label {mark.x:.3g}"
        elif mark.kind == "dot":
            name = f"dot {mark.marker} {mark.x:.3g}"
        else:
            name = f"bar {mark.x[0]:.3g}" if mark.kind == "bar" else mark.kind
        seen[name] += 1
        yield f"{name} {seen[name]}"


class _Place:
    """From a panel's data coordinates to the page."""

    def __init__(self, frame: Frame, box: Box, smallest: float = 0):
        self.smallest = smallest  # of a label
        self.frame, self.box = frame, Box(*(100 * length for length in box))
        low, high = np.log10(frame.y).tolist() if frame.log else frame.y
        self.per_x = self.box.width / (frame.x[1] - frame.x[0])
        self.per_y = -self.box.height / (high - low)
        self._x0 = self.box.left - frame.x[0] * self.per_x
        self._y0 = self.box.top - high * self.per_y
        self._remembered: dict[tuple[Any, ...], list[Element]] = {}

    def elements(self, mark: Mark) -> list[Element]:
        """A mark's elements. Most marks are as in the picture before, so they are remembered."""
        look = _LOOK(mark)
        if isinstance(mark.x, list | np.ndarray) or isinstance(mark.y, list | np.ndarray):
            look = (np.array((mark.x, mark.y), float).tobytes(), *look[2:])
        if (known := self._remembered.get(look)) is None:
            if len(self._remembered) > MOST_REMEMBERED:
                self._remembered.clear()
            known = self._remembered[look] = list(_elements(mark, self))
        return known

    def __call__(self, x: float, y: float) -> tuple[float, float]:
        y = math.log10(y) if self.frame.log and y > 0 else y
        return float(self._x0 + x * self.per_x), float(self._y0 + y * self.per_y)

    def inside(self, x: float, y: float) -> tuple[float, float]:
        """The nearest point of the panel."""
        (left, top, width, height), (x, y) = self.box, self(x, y)
        return min(max(x, left), left + width), min(max(y, top), top + height)


_place = lru_cache(maxsize=16)(_Place)


@lru_cache(maxsize=256)
def _css(colour: Colour | None) -> str:
    if isinstance(colour, Tint):
        return f"color-mix(in srgb, {_css(colour.colour)} {colour.strength:.0%}, {_css(PAPER)})"
    return f"var(--lotsizing-{THEMED[colour]})" if colour in THEMED else colour or "none"


def _elements(mark: Mark, place: _Place) -> Iterator[Element]:
    look: dict[str, Any] = {"fill": "hatch" if mark.hatched else _css(mark.face)}
    if mark.edge:
        look |= {"stroke": _css(mark.edge), "stroke-width": round(mark.width * POINT, 1)}
    if mark.tip:
        look["data-tip"] = mark.tip
    if mark.kind == "label":
        yield from _label(mark, place, look)
    elif mark.kind == "dot":
        yield _dot(*place(mark.x, mark.y), mark.marker, mark.size * POINT, look)
    elif mark.kind == "tile":
        yield ["rect", _rectangle(*map(place, mark.x, mark.y)) | {"rx": 3} | look]
    elif mark.kind == "bar":
        yield ["rect", _rectangle(*map(place.inside, mark.x, mark.y)) | look]
    elif path := _path(mark, place):
        if mark.dashes:
            look["stroke-dasharray"] = " ".join(f"{gap * POINT:.1f}" for gap in mark.dashes)
        yield ["path", {"d": f"{path}Z" if mark.kind == "area" else path} | look]
        if mark.kind == "arrow":
            (x0, y0), (x, y) = map(place, mark.x[-2:], mark.y[-2:])
            turn, size = math.degrees(math.atan2(y - y0, x - x0)), mark.head_size * POINT
            moved = f"translate({x:.1f} {y:.1f}) rotate({turn:.0f}) scale({size:.1f})"
            head = {"d": "M.15 0L-.85 .4V-.4Z", "transform": moved, "fill": _css(mark.edge)}
            yield ["path", head]


def _rectangle(corner: tuple[float, float], opposite: tuple[float, float]) -> dict[str, float]:
    (left, one), (right, other) = corner, opposite
    box = {"x": left, "y": min(one, other), "width": right - left, "height": abs(other - one)}
    return {name: round(value, 1) for name, value in box.items()}


def _path(mark: Mark, place: _Place) -> str:
    """The line through a mark's points. It breaks at a NaN, and above or below the panel."""
    left, top, width, height = place.box
    steps, pen = [], "M"
    for point in zip(np.asarray(mark.x).tolist(), np.asarray(mark.y).tolist()):
        x, y = place(*point)
        if top - 1 <= y <= top + height + 1 and not math.isnan(x):
            steps.append(f"{pen}{min(max(x, left), left + width):.1f} {y:.1f}")
            pen = "L"
        else:
            pen = "M"
    return "".join(steps)


def _dot(x: float, y: float, marker: str, size: float, look: dict[str, Any]) -> Element:
    if marker not in MARKERS:
        return ["circle", {"cx": round(x, 1), "cy": round(y, 1), "r": round(size / 2, 1)} | look]
    corners = "L".join(f"{x + dx * size:.1f} {y - dy * size:.1f}" for dx, dy in MARKERS[marker])
    return ["path", {"d": f"M{corners}Z"} | look]


def _label(mark: Mark, place: _Place, look: dict[str, Any]) -> Iterator[Element]:
    left, top, width, height = place.box
    on_axes = left + mark.x * width, top + (1 - mark.y) * height
    x, y = on_axes if mark.on_axes else place(mark.x, mark.y)
    points = max(mark.size, place.smallest)
    x, y, size = x + mark.offset[0] * POINT, y - mark.offset[1] * POINT, points * POINT
    if mark.bold:
        look["class"] = "bold"
    for k, line in enumerate(mark.text.split("\n")):
        middle = y + LINE_HEIGHT * k * size
        if mark.backed:
            length = 100 * inches(line, points) + 4
            box = {"x": x - mark.align * length, "y": middle - 0.55 * size}
            box |= {"width": length, "height": 1.1 * size, "opacity": 0.88}
            yield ["rect", {name: round(v, 2) for name, v in box.items()} | {"fill": _css(PAPER)}]
        yield _text(x, middle, line, points, mark.align, **look)


def _text(x: float, y: float, text: str, size: float, align: float = 0.5, **look: Any) -> Element:
    """One line, centred on y. Attributes in `look` replace the usual ones."""
    anchor = {0: "start", 0.5: "middle", 1: "end"}[align]
    moved = (
        f"translate({x:.1f} {y + BASELINE * size * POINT:.1f})"  # unlike x and y, this is animated
    )
    place = {"transform": moved, "text-anchor": anchor}
    return ["text", place | {"font-size": round(size * POINT, 1), "fill": _css(INK)} | look, text]


def _handle(mark: Mark, place: _Place, index: int, element: Element) -> dict[str, Any]:
    """What the browser needs to follow a drag or a click without asking: see `drawing.js`."""
    grips = []
    for grip in mark.grips:
        pixels = grip.scale * (place.per_x if grip.axis == "x" else place.per_y)
        grips.append(grip._asdict() | {"pixels": pixels})
        if grip.zone:
            x, y, breadth, height = grip.zone
            grips[-1]["zone"] = _rectangle(place(x, y), place(x + breadth, y + height))
    handle = {"key": str(mark.key), "element": index, "grips": grips, "click": mark.click}
    if mark.kind == "bar":  # it grows from its base, and can be taken anywhere in its column
        handle["base"] = place.inside(mark.x[0], mark.y[0])[1]
        column = {"y": place.box.top, "height": place.box.height}
        if mark.margin:
            column = {
                "y": element[1]["y"] - mark.margin,
                "height": element[1]["height"] + 2 * mark.margin,
            }
        element = ["rect", element[1] | column]
    if mark.kind == "label":  # a number of a table, which is centred on its point
        (x, y), size = place(mark.x, mark.y), mark.size * POINT
        half = max(0.8 * size, 50 * inches(mark.text, mark.size) + 2)
        box = {"x": x - half, "y": y - 0.55 * size, "width": 2 * half, "height": 1.1 * size}
        element = ["rect", {name: round(value, 1) for name, value in box.items()}]
        handle["text"] = mark.text
    shape = {name: value for name, value in element[1].items() if name in OUTLINE}
    return handle | {"target": [element[0], shape | {"class": mark.kind}], "tip": mark.tip}


@lru_cache(maxsize=256)
def _axes(frame: Frame, box: Box) -> list[Element]:
    if not frame.has_axes:
        return []
    place = _Place(frame, box)
    left, top, width, height = place.box
    bottom = top + height
    strokes = [f"M{left:.1f} {top if frame.show_y else bottom:.1f}V{bottom:.1f}h{width:.1f}"]
    texts = []
    for value, text in frame.x_ticks(box):
        x = place(value, 1)[0]
        strokes.append(f"M{x:.1f} {bottom:.1f}v4")
        texts.append(_text(x, bottom + 14, text, 10.5))
    y_ticks = frame.y_ticks(box)
    for value, text in y_ticks:
        y = place(0, value)[1]
        strokes.append(f"M{left:.1f} {y:.1f}h-4")
        texts.append(_text(left - 7, y, text, 10.5, align=1))
    texts.append(_text(left + width / 2, bottom + 33, frame.xlabel, 11))
    x = max(8, left - 21 - 100 * max((inches(text, 10.5) for _, text in y_ticks), default=0))
    upright = f"translate({x + 4:.1f} {top + height / 2:.1f}) rotate(-90)"
    texts.append(_text(x, top + height / 2, frame.ylabel, 11, transform=upright))
    lines = ["path", {"d": "".join(strokes), "fill": "none", "stroke": _css(GREY)}]
    return [lines, *(text for text in texts if text[2])]


@lru_cache(maxsize=64)
def _legend(rows: tuple[tuple[Key, ...], ...], width: float, top: float) -> list[Element]:
    frame, box = Frame((0, width), (width, 0)), Box(0, top, width, width)  # data are inches
    panel = Panel(frame, box)
    for k, row in enumerate(rows):
        x, y = (width - sum(map(key_width, row))) / 2 + 0.2, (k + 0.55) * LEGEND_ROW
        for key in row:
            label, colour, kind = key
            if isinstance(colour, Stripes):
                breadth = 0.26 / len(colour.colours)
                for n, each in enumerate(colour.colours):
                    panel.bar(x - 0.13 + (n + 0.5) * breadth, 0.12, each, breadth, y - 0.06)
            elif kind in DASHES:
                panel.line([x - 0.12, x + 0.12], [y, y], colour, 2, DASHES[kind])
            elif kind == "bar":
                panel.bar(x, 0.12, colour, 0.22, y - 0.06)
            elif kind in ("hollow", "hatched"):
                panel.bar(x, 0.12, PAPER, 0.22, y - 0.06, edge=colour, hatched=kind == "hatched")
            else:
                panel.dot(x, y, kind, 14 if kind == "*" else 8, colour)
            panel.label(x + 0.18, y, label, align=0)
            x += key_width(key)
    return [element for mark in panel.marks for element in _elements(mark, _Place(frame, box))]
