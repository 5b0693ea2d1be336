"""What an explorer and the lab share: a live picture, a status line, and a still for later."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as w
import traitlets
from IPython.display import display

from .._internal.display import escape
from .._internal.errors import ProblemError
from ..files.remarks import WARNING
from ..plots import svg
from ..plots.picture import Picture
from ..plots.scene import Scene

HERE = Path(__file__).parent
STILL = "This is a still picture. To make it live, choose Run ▸ Run All Cells."
# A cell shows three outputs: a note, the still, and the widget. A live widget hides the first two
# (see view.js). Without a kernel, JupyterLab would say "Loading widget..." or "model not found" in
# place of the third, and this hides that. Each step names a class, and not *: see slides.css.
_CHILD = ".jp-OutputArea-child"
_NO_DEAD_WIDGET = (
    f"<style>{_CHILD}:has(.lotsizing-still) + {_CHILD} + {_CHILD}:not(:has(.lotsizing)) "
    "{display: none}</style>"
)


def source(*names: str, folder: Path = HERE) -> str:
    """The text of some scripts or style sheets, for the browser."""
    return "\n".join((folder / name).read_text("utf-8") for name in names)


def packed(scene: Scene) -> str:
    """A scene as the browser gets it."""
    described = svg.describe(scene)
    return json.dumps(described, allow_nan=False, check_circular=False, separators=(",", ":"))


class View(anywidget.AnyWidget):
    """A scene in the browser. It calls `on_set` with the values that a drag or a click sets.

    It dims while it waits for the answer to one of those, or to a change of a `watched` control.
    If it `wants_pause`, it calls `on_pause` once the next scene is shown and nothing else is asked.
    """

    _esm = source("drawing.js", "typing.js", "view.js")
    _css = source("view.css")
    drawn = traitlets.Unicode().tag(sync=True)  # JSON, which is far quicker to send than a list
    view: Any = traitlets.Dict({"count": 0}).tag(sync=True)
    watched: Any = traitlets.List().tag(sync=True)
    has_still = traitlets.Bool().tag(sync=True)  # whether its cell shows one, which it hides
    own_id = traitlets.Unicode().tag(sync=True)

    def __init__(self, on_set: Callable[..., None], watched: Sequence[w.Widget] = ()):
        super().__init__(watched=[control.model_id for control in watched])
        self.own_id, self.wants_pause = self.model_id, False
        self.on_pause: Callable[[], None] = lambda: None
        self.show(Scene())
        self.on_msg(lambda _, said, __: on_set(**said["values"]) if said else self.on_pause())

    def show(
        self, scene: Scene | None = None, stale: bool = False, banner: str = "", drawn: str = ""
    ) -> None:
        """Show a new scene, or the old one: perhaps dimmed, under a `banner` that says why.

        `drawn` is `packed(scene)`, if that is at hand.
        """
        with self.hold_sync():
            if scene:
                self.scene = scene
                self.drawn = drawn or packed(scene)
            self.view = {
                "stale": stale,
                "banner": banner,
                "count": self.view["count"] + 1,
                "wants_pause": self.wants_pause,
            }

    def acknowledge(self) -> None:
        """Tell the browser that it was heard, though nothing has changed."""
        self.show(None, self.view["stale"], self.view["banner"])


def marked(line: str) -> str:
    """A line as HTML, highlighted if it is a warning."""
    if line.startswith(WARNING):
        return f'<span class="warning">{escape(line)}</span>'
    return escape(line)


class Status(w.HTML):
    """A few lines of text, the first in bold. `text` is what they say."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.add_class("lotsizing-status")

    def say(self, lines: Sequence[str], trouble: bool = False) -> None:
        self.text = "\n".join(lines)
        first, *rest = map(marked, lines)
        body = "<br>".join([f"<b>{first}</b>", *rest])
        style = "trouble" if trouble else ""
        self.value = f'<div role="status" class="{style}">{body}</div>'


class Screen(w.VBox):
    """A box with a live `canvas` and a `status`."""

    def __init__(self, on_set: Callable[..., None], watched: Sequence[w.Widget] = ()):
        super().__init__()
        self.canvas, self.status = View(on_set, watched), Status()
        self.add_class("lotsizing")

    @property
    def picture(self) -> Picture:
        """What is now shown, as a new matplotlib Figure."""
        return Picture.of(self.canvas.scene)

    def still(self) -> tuple[Scene, str]:
        """The picture and words for a reader who has no kernel."""
        return self.canvas.scene, self.status.text

    def close(self) -> None:
        """Close this box and everything in it."""
        if hasattr(self, "canvas"):  # a refusal may come before anything is built
            discard(*self.children, self.layout)
        super().close()

    def _ipython_display_(self) -> None:
        scene, words = self.still()
        self.canvas.has_still = True
        data, metadata = Picture.of(scene)._repr_mimebundle_()
        if "image/png" in data:
            del data["text/html"]  # a second copy of it
        note = f'<div class="lotsizing-still lotsizing-start"><b>{STILL}</b></div>{_NO_DEAD_WIDGET}'
        display({"text/html": note, "text/plain": STILL}, raw=True)
        display(data | {"text/plain": f"{scene.alt}\n{words}"}, metadata=metadata, raw=True)
        display(self._repr_mimebundle_() | {"text/plain": " "}, raw=True)


def discard(*widgets: w.Widget) -> None:
    """Close widgets with their parts. ipywidgets would keep those until the kernel stops."""
    for widget in widgets:
        parts = [getattr(widget, name, None) for name in ("layout", "style")]
        discard(*getattr(widget, "children", ()), *filter(None, parts))
        widget.close()


def refill(box: w.Box, children: Sequence[w.Widget]) -> None:
    """Give a box new children, and discard the old ones."""
    old, box.children = box.children, children
    discard(*old)


def row(*children: w.Widget) -> w.HBox:
    """Controls side by side, on as many lines as they need."""
    return w.HBox(children).add_class("lotsizing-row")


def label(text: str, bold: bool = False) -> w.HTML:
    """A line of text among controls. It is never taken for markup or mathematics."""
    return w.HTML(f"<b>{escape(text)}</b>" if bold else escape(text))


def hint(text: str) -> w.HTML:
    """A quiet line that says what can be done."""
    return w.HTML(f'<span class="lotsizing-hint">{escape(text)}</span>')


def button(text: str, action: Callable[[], object]) -> w.Button:
    """A button that calls `action()`."""
    made = w.Button(description=text)
    made.on_click(lambda _: action())
    return made


def explain(error: Exception) -> str:
    """An exception as a status line: a callback would otherwise swallow it."""
    expected = isinstance(error, ProblemError)
    return str(error) if expected else f"Unexpected {type(error).__name__}: {error}"
