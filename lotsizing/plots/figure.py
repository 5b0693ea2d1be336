"""The still picture: a scene that is also a matplotlib Figure."""

import base64
import html
import io
import warnings
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerTuple
from matplotlib.ticker import NullLocator

from .marks import Panel
from .painting import Painter, font_families, legend_handle
from .scene import LEGEND_ROW, Scene
from .style import GREY, INK

DPI = 125


class Picture(Scene, Figure):
    """A matplotlib Figure with `alt` text, which shows itself in a notebook without pyplot."""

    KINDS = ("png", "svg")  # of file

    def __init__(self) -> None:
        Figure.__init__(self, dpi=DPI, facecolor="white")
        Scene.__init__(self)
        self.set_layout_engine("none")
        FigureCanvasAgg(self)

    @classmethod
    def of(cls, scene: Scene) -> "Picture":
        """A new Figure of a scene that is already drawn."""
        picture = cls()
        picture.take(scene)
        picture._build()
        return picture

    def arrange(self, *arguments: Any, **options: Any) -> list[Panel]:
        panels = super().arrange(*arguments, **options)
        self._build()
        return panels

    def _build(self) -> None:
        """Make an Axes for each panel. Its Painter reads the marks when the Figure is drawn."""
        self.clear()
        across = self.page.width
        self.set_size_inches(across, self.height)
        for panel in self.panels:
            left, top, width, height = panel.box
            bottom = self.height - top - height
            place = (left / across, bottom / self.height, width / across, height / self.height)
            axes = self.add_axes(place)
            _set_up(axes, panel)
            axes.add_artist(Painter(panel))
        for k, row in enumerate(self.legend_rows):
            legend = self.legend(
                [legend_handle(key.colour, key.symbol) for key in row],
                [" "] * len(row),
                loc="upper center",
                bbox_to_anchor=(0.5, 1 - (self.header + k * LEGEND_ROW) / self.height),
                ncols=len(row),
                frameon=False,
                prop={"family": font_families(), "size": 11},
                borderaxespad=0,
                columnspacing=1.0,
                handletextpad=0.4,
                handlelength=1.5,
                handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
            )
            for text, key in zip(legend.get_texts(), row):
                text.set(text=key.label, color=INK, parse_math=False)

    def export(self, kind: str, dpi: float = DPI) -> bytes:
        """The picture as "png" or "svg", byte for byte the same on every run."""
        out = io.BytesIO()
        metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        with (
            rc_context({"svg.hashsalt": "lotsizing", "savefig.bbox": None}),
            warnings.catch_warnings(),
        ):
            warnings.filterwarnings("ignore", "Glyph .* missing")  # no font has it: it is a box
            self.savefig(out, format=kind, dpi=dpi, metadata=metadata | {"Description": self.alt})
        return out.getvalue()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        png, width = base64.b64encode(self.export("png")).decode(), round(100 * self.page.width)
        # JupyterLab gives alt text only to HTML, and a code host shows only the PNG.
        source = f"data:image/png;base64,{png}"
        tag = f'<img alt="{html.escape(self.alt)}" width="{width}" src="{source}">'
        data = {"image/png": png, "text/html": tag, "text/plain": self.alt}
        return data, {"image/png": {"alt": self.alt, "width": width}}


def _set_up(axes: Axes, panel: Panel) -> None:
    frame = panel.frame
    look: dict[str, Any] = {"color": INK, "family": font_families(), "parse_math": False}
    axes.set_yscale("log" if frame.log else "linear")
    axes.axison = frame.has_axes
    if frame.has_axes:
        axes.tick_params(colors=GREY, length=3, pad=2)
        both = (axes.xaxis, frame.x_ticks(panel.box)), (axes.yaxis, frame.y_ticks(panel.box))
        for axis, ticks in both:
            axis.set_ticks([at for at, _ in ticks], [text for _, text in ticks], size=10.5, **look)
            axis.set_minor_locator(NullLocator())
        axes.set_xlabel(frame.xlabel, size=11, labelpad=2, **look)
        axes.set_ylabel(frame.ylabel, size=11, labelpad=3, **look)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(GREY)
        axes.spines["left"].set_visible(frame.show_y)
    axes.set(xlim=frame.x, ylim=frame.y, facecolor="white")
