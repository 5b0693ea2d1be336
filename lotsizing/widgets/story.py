"""A slide's picture and its words, in steps: one for each press of the clicker."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Any, NamedTuple

from IPython.display import display

from .._internal.errors import ProblemError
from ..plots import svg
from ..plots.scene import HALF_SLIDE, SLIDE, Scene
from .explorer import Explorer
from .frames import Recording, Values, slide

MIME = "application/vnd.lotsizing.story"


class Step(NamedTuple):
    """`values` are those of the explorer, if it drew the scene."""

    words: str
    scene: Scene
    values: Values
    tone: str = ""


class Story:
    """The steps of a slide. They are saved in the notebook, and play with no kernel.

    With `worked`, each step adds a line beside the picture. Otherwise its words go under it.
    An `explorer` can draw the steps, and opens on request. `slider` keeps one of its controls on
    the slide: its name, its label, and the values that it can take.

    >>> from lotsizing import plots
    >>> story = Story()
    >>> _ = plots.sketch((0, 4), (0, 9), "lot", "cost", alt="A cost", into=story.step("How much?"))
    >>> story.answer("Five.").pen.dot(2, 5)
    """

    def __init__(
        self,
        explorer: Explorer | None = None,
        slider: tuple[str, str, Iterable[float]] | None = None,
        *,
        worked: bool = False,
    ):
        if slider and not explorer:
            raise ProblemError("A story's slider needs an explorer")
        self._explorer, self._worked = explorer, worked
        self._slider = (slider[0], slide(*slider)._replace(kind="slider")) if slider else None
        self._page = HALF_SLIDE if worked else SLIDE
        self._steps: list[Step] = []

    def step(self, words: str) -> Scene:
        """A step with a new picture. Give what it returns to a plot, as `into`."""
        return self._add(Step(words, Scene(self._page), {}))

    def more(self, words: str) -> Scene:
        """A step with a copy of the last picture, to draw more on."""
        if not self._steps:
            raise ProblemError("This story has no picture yet: start it with step or show")
        _, scene, values, _ = self._steps[-1]
        copy = Scene(self._page)
        copy.alt, copy.height, copy.legend_rows = scene.alt, scene.height, scene.legend_rows
        copy.header, copy.panels = scene.header, deepcopy(scene.panels)
        return self._add(Step(words, copy, values))

    def show(self, words: str = "", **changes: Any) -> Scene:
        """A step that changes some of the explorer's values. With no words, it says its own."""
        if not self._explorer:
            raise ProblemError("This story has no explorer: make it with Story(explorer)")
        values = {**(self._steps[-1].values if self._steps else {}), **changes}
        scene, caption = self._explorer.frame(self._page, **values)
        tone = "trouble" if caption.trouble else ""
        return self._add(Step(words or "\n".join(caption.lines[:2]), scene, values, tone))

    def answer(self, words: str, **changes: Any) -> Scene:
        """Like `show` if there are changes, and otherwise like `more`. It looks like an answer."""
        scene = self.show(words, **changes) if changes else self.more(words)
        self._steps[-1] = self._steps[-1]._replace(tone="answer")
        return scene

    def _add(self, step: Step) -> Scene:
        self._steps.append(step)
        return step.scene

    def _ipython_display_(self) -> None:
        if not self._steps or not all(step.scene.panels for step in self._steps):
            raise ProblemError("Every step of a story needs a picture: draw one into it")
        recording, explorer = Recording(), self._explorer
        steps = [
            recording.frame([scene], words.split("\n"), tone) | {"values": values}
            for words, scene, values, tone in self._steps
        ]
        contents: dict[str, Any] = {"steps": steps, "worked": self._worked}
        if explorer:
            contents["start"] = explorer.values
        if explorer and self._slider:
            name, control = self._slider
            view = recording.narrowed(explorer, [control], [self._page], self._steps[-1].values)
            contents["slider"] = view | {"name": name}
        still = svg.document(svg.describe(self._steps[-1].scene))
        words = "\n".join(step.words for step in self._steps)
        data = {MIME: recording.as_json(**contents), "image/svg+xml": still, "text/plain": words}
        display(data, raw=True)
        if explorer:
            display(explorer._repr_mimebundle_() | {"text/plain": " "}, raw=True)
