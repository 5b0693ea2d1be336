"""The lab's labelled controls."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

import anywidget
import ipywidgets as w
import traitlets

from ..problem import Problem
from ..widgets.screen import source

Edit = Callable[[Problem], Problem]


class Apply(Protocol):
    """Makes an edit, which Undo then knows by these words, or else by what it changed."""

    def __call__(self, edit: Edit, words: str = "") -> None: ...


def choice(text: str, options: Any = ()) -> w.Dropdown:
    """A drop-down list."""
    return w.Dropdown(description=text, options=options)


class Prompt(anywidget.AnyWidget):
    """A text box with a button for each action, which is given the text. Enter takes the first.

    An action called "" has no button, and is also taken on leaving the box.
    """

    _esm = source("prompt.js", folder=Path(__file__).parent)
    label = traitlets.Unicode().tag(sync=True)
    placeholder = traitlets.Unicode().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True)
    letters = traitlets.Int(14).tag(sync=True)
    buttons: Any = traitlets.List().tag(sync=True)

    def __init__(self, label: str, actions: Mapping[str, Callable[[str], object]], **look: Any):
        super().__init__(label=label, buttons=list(actions), **look)
        self.on_msg(lambda _, content, __: actions[content["button"]](content["text"].strip()))


def offer(control: w.Widget, options: Mapping[str, Any], otherwise: Any = None) -> None:
    """Change a list's options, keeping the choice if it is still among them."""
    if tuple(options.items()) != tuple(control.options):
        chosen, values = control.value, list(options.values())
        control.options = tuple(options.items())
        if values:
            control.value = chosen if chosen in values else otherwise or values[0]


def choose(control: w.Widget, value: object) -> None:
    """Choose this value, if the list has it."""
    if value in [option[1] if isinstance(option, tuple) else option for option in control.options]:
        control.value = value


def reveal(widget: w.Widget, is_shown: object) -> None:
    widget.layout.display = None if is_shown else "none"


class Listener:
    """Tells the user's changes of a control from the lab's own, which are made `quietly`."""

    def __init__(self) -> None:
        self._quiet = 0

    def on(self, control: w.Widget, action: Callable[[Any], object]) -> None:
        control.observe(lambda change: None if self._quiet else action(change.new), "value")

    @contextmanager
    def quietly(self) -> Iterator[None]:
        self._quiet += 1
        try:
            yield
        finally:
            self._quiet -= 1
