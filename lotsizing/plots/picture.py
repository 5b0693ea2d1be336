"""The still picture: a matplotlib Figure wherever matplotlib is installed, and otherwise an SVG."""

import base64
import html
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from typing_extensions import TypeVar

from .._internal.errors import ProblemError
from . import svg
from .scene import Scene


class SvgPicture(Scene):
    """A scene that shows itself in a notebook, and can be saved, with no matplotlib."""

    KINDS = ("svg",)  # of file

    @classmethod
    def of(cls, scene: Scene) -> "SvgPicture":
        picture = cls()
        picture.take(scene)
        return picture

    def export(self, kind: str, dpi: float = 0) -> bytes:
        if kind not in self.KINDS:
            raise ProblemError(
                f"Without matplotlib, as in a browser, a picture is saved as .svg, not as .{kind}"
            )
        return svg.document(svg.describe(self)).encode()

    def savefig(self, path: str | Path, **_: Any) -> None:
        Path(path).write_bytes(self.export(Path(path).suffix.lower().removeprefix(".")))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        source = f"data:image/svg+xml;base64,{base64.b64encode(self.export('svg')).decode()}"
        width = round(100 * self.page.width)
        tag = f'<img alt="{html.escape(self.alt)}" width="{width}" src="{source}">'
        return {"text/html": tag, "text/plain": self.alt}, {}


if TYPE_CHECKING or find_spec("matplotlib"):
    from .figure import Picture
else:
    Picture = SvgPicture

Drawn = TypeVar("Drawn", bound=Scene, default=Picture)


def canvas(into: Drawn | None) -> Drawn:
    """What a plot draws on: the picture or scene that it was given, or else a new picture."""
    return into or cast(Drawn, Picture())
