"""The lab's top row: the list of scenarios, and what can be done with a whole one."""

from collections.abc import Callable, Sequence
from functools import partial

from ..widgets.screen import button, row
from .controls import Listener, Prompt, choice, offer
from .history import History
from .scenario import Scenario
from .structure import BLANK

Action = Callable[[], Sequence[str]]  # changes the history, and says what it did
DIVIDER = "── examples ──"


class Toolbar(Listener):
    """Hands what the user asks for to `act`. After New, it calls `on_new`."""

    def __init__(self, history: History, act: Callable[[Action], None], on_new: Callable[[], None]):
        super().__init__()
        self._history, self._act, self._on_new = history, act, on_new
        self.scenario = choice("scenario")
        self.on(self.scenario, lambda name: act(partial(self._open, name)))
        naming = {
            "Save as": lambda name: act(partial(self._copy, name)),
            "Rename": lambda name: act(partial(self._rename, name)),
        }
        self.name = Prompt("", naming, placeholder="a new name", letters=12)
        self.buttons = {
            text: button(text, partial(self.press, text))
            for text in ("Delete", "New", "Undo", "Redo")
        }
        self.buttons["Delete"].add_class("lotsizing-once")  # a double click would delete two
        self.box = row(self.scenario, self.name, *self.buttons.values())

    def press(self, text: str) -> None:
        actions = {"Delete": self._delete, "New": self._new, "Undo": self._undo, "Redo": self._redo}
        self._act(actions[text])
        if text == "New":
            self._on_new()

    def _open(self, name: str) -> list[str]:
        if slot := self._history.listed().get(name):
            self._history.switch_to(slot)
        return []

    def _new(self) -> list[str]:
        self._history.add("start a new network", Scenario("My network", BLANK))
        return ["Type the name of each facility, and press Enter after each."]

    def _copy(self, name: str) -> list[str]:
        history, old = self._history, self._history.scenario
        name = history.new_name(name) if name else history.free_name(old.name, None)
        history.add(f"save as “{name}”", old._replace(name=name))
        return [f"You are now in “{name}”. “{old.name}” stays as it is."]

    def _rename(self, name: str) -> list[str]:
        history, old = self._history, self._history.scenario
        name = history.new_name(name, None if history.open.is_example else history.open)
        if history.open.is_example:
            return self._copy(name)
        history.edit(f"rename “{old.name}” to “{name}”", old._replace(name=name))
        return [f"Renamed “{old.name}” to “{name}”."]

    def _delete(self) -> list[str]:
        name = self._history.scenario.name
        if self._history.open.is_example:
            return ["An example cannot be deleted."]
        self._history.delete()
        return [f"Deleted “{name}”. Undo brings it back."]

    def _undo(self) -> list[str]:
        if not self._history.done:
            return ["There is nothing to undo."]
        return [f"Undone: {self._history.undo().words}."]

    def _redo(self) -> list[str]:
        if not self._history.undone:
            return ["There is nothing to redo."]
        return [f"Redone: {self._history.redo().words}."]

    def show(self) -> None:
        history, listed = self._history, self._history.listed()
        own = [name for name, slot in listed.items() if not slot.is_example]
        names = [*own, DIVIDER, *listed] if own else listed
        with self.quietly():
            offer(self.scenario, {name: name for name in names})
            self.scenario.value = history.scenario.name
        self.buttons["Delete"].disabled = history.open.is_example
        for text, steps, keys in (
            ("Undo", history.done, "Ctrl+Z"),
            ("Redo", history.undone, "Ctrl+Y"),
        ):
            self.buttons[text].disabled = not steps
            self.buttons[text].tooltip = f"{text}: {steps[-1].words} ({keys})" if steps else ""
