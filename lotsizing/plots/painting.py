"""How matplotlib paints each kind of mark."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex, to_rgb
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from .marks import BASELINE, LINE_HEIGHT, Mark, Panel
from .style import INK, PAPER, Colour, Stripes, Tint

HATCH = "////"
# Fonts for Chinese, Japanese and Korean that come with Linux, Windows or macOS.
EAST_ASIAN_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei"),
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic"),
    *("PingFang SC", "Hiragino Sans", "Apple SD Gothic Neo", "Arial Unicode MS"),
)


@cache
def font_families() -> list[str]:
    """matplotlib's own font, and after it those installed that have the letters it lacks."""
    installed = {font.name for font in fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in EAST_ASIAN_FONTS if name in installed)]


def on_white(colour: Colour | None) -> str:
    if isinstance(colour, Tint):
        r, g, b = (1 - colour.strength * (1 - part) for part in to_rgb(colour.colour))
        return to_hex((r, g, b))
    return colour or "none"


def legend_handle(colour: Colour | Stripes, kind: Any) -> Any:
    if isinstance(colour, Stripes):
        return tuple(Patch(facecolor=each) for each in colour.colours)
    shade = on_white(colour)
    if kind in ("-", "--", ":"):
        return Line2D([], [], color=shade, linestyle=kind, linewidth=2)
    if kind == "bar":
        return Patch(facecolor=shade)
    if kind == "hollow":
        return Patch(facecolor=PAPER, edgecolor=shade, linewidth=2)
    if kind == "hatched":
        return Patch(facecolor=PAPER, edgecolor=shade, hatch=HATCH)
    return Line2D([], [], ls="", marker=kind, ms=14 if kind == "*" else 8, mfc=shade, mec=INK)


class Painter(Artist):
    """Paints a panel's marks on its Axes, in their order."""

    zorder = 3

    def __init__(self, panel: Panel):
        super().__init__()
        self.panel = panel
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        axes: Any = self.axes
        for mark in self.panel.marks:
            for artist in _artists(mark, axes, renderer.points_to_pixels(1)):
                artist.set_figure(axes.figure)
                if mark.kind in ("line", "area", "bar"):
                    artist.set_clip_box(axes.bbox)
                artist.draw(renderer)


def _artists(mark: Mark, axes: Any, pixels_per_point: Any) -> Iterator[Artist]:
    face, edge = on_white(mark.face), on_white(mark.edge)
    place = axes.transAxes if mark.on_axes else axes.transData
    if mark.kind in ("line", "arrow"):
        dashes: Any = (0, [gap / mark.width for gap in mark.dashes]) if mark.dashes else "-"
        look: dict[str, Any] = {"color": edge, "solid_capstyle": "butt", "transform": place}
        yield Line2D(mark.x, mark.y, linewidth=mark.width, linestyle=dashes, **look)
    if mark.kind == "arrow":
        before, tip = place.transform(np.column_stack([mark.x, mark.y])[-2:])
        turn = Affine2D().rotate(np.arctan2(*(tip - before)[::-1]))
        turn = turn.scale(mark.head_size * pixels_per_point).translate(*tip)
        yield Polygon([(0.15, 0), (-0.85, 0.4), (-0.85, -0.4)], color=edge, lw=0, transform=turn)
    elif mark.kind == "area" or (mark.kind in ("bar", "tile") and mark.y[0] != mark.y[1]):
        x, y = mark.x, mark.y
        if mark.kind != "area":
            x, y = np.repeat(x, 2), [*y, *y[::-1]]
        look = {"facecolor": face, "edgecolor": edge, "linewidth": mark.width, "transform": place}
        yield Polygon(np.column_stack([x, y]), hatch=HATCH if mark.hatched else None, **look)
    elif mark.kind == "dot":
        look = {"mfc": face, "mec": edge, "mew": mark.width, "transform": place}
        yield Line2D([mark.x], [mark.y], marker=mark.marker, markersize=mark.size, **look)
    elif mark.kind == "label":
        backing = {"facecolor": PAPER, "alpha": 0.9, "linewidth": 0, "pad": 0.8}
        align: Any = {0: "left", 0.5: "center", 1: "right"}[mark.align]
        for k, line in enumerate(mark.text.split("\n")):
            dx, dy = mark.offset[0], mark.offset[1] - (BASELINE + LINE_HEIGHT * k) * mark.size
            shift = Affine2D().translate(dx * pixels_per_point, dy * pixels_per_point)
            yield Text(
                mark.x,
                mark.y,
                line,
                color=face,
                size=mark.size,
                family=font_families(),
                weight="bold" if mark.bold else "normal",
                horizontalalignment=align,
                bbox=backing if mark.backed else None,
                parse_math=False,
                transform=place + shift,
            )
