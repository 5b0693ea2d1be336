"""The lab's list of scenarios, and every change to it, so that each can be undone and redone."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, count
from typing import NamedTuple

from .._internal import checks
from .._internal.errors import ProblemError
from .scenario import Scenario

LONGEST_NAME = 60  # so that it fits in a file's name, whatever its letters


@dataclass(eq=False)
class Slot:
    """A place in the list, which lasts while its scenario is edited, renamed or deleted (None).

    An example never changes. Any other has a `file`, once it has been `saved`.
    """

    scenario: Scenario | None
    is_example: bool = False
    file: str = ""
    saved: Scenario | None = None

    @property
    def is_unsaved(self) -> bool:
        return not self.is_example and self.scenario != self.saved


class State(NamedTuple):
    """What a step's slot holds, and which slot is open."""

    scenario: Scenario | None
    open: Slot


class Step(NamedTuple):
    words: str
    slot: Slot
    before: State
    after: State


class History:
    """The `slots`, the one that is `open`, and the steps that are `done` and `undone`."""

    def __init__(self, examples: Iterable[Scenario]):
        self.slots = [Slot(example, is_example=True) for example in examples]
        self.open = self.slots[0]
        self.unusable: list[str] = []  # names of files that are in the folder, but cannot be read
        self.done: list[Step] = []
        self.undone: list[Step] = []

    @property
    def scenario(self) -> Scenario:
        assert self.open.scenario is not None
        return self.open.scenario

    def listed(self) -> dict[str, Slot]:
        """The slots by name: the user's own in alphabetical order, and then the examples."""
        named = [(slot.scenario.name, slot) for slot in self.slots if slot.scenario]
        own = {name: slot for name, slot in named if not slot.is_example}
        examples = {name: slot for name, slot in named if name not in own}
        return {name: own[name] for name in sorted(own, key=folded)} | examples

    def edit(self, words: str, scenario: Scenario) -> None:
        """Change the open scenario. The change of an example goes into a copy."""
        if scenario == self.scenario:
            return
        if self.open.is_example:
            self.add(words, scenario._replace(name=f"{scenario.name} (edited)"))
        else:
            self._do(words, self.open, State(scenario, self.open))

    def add(self, words: str, scenario: Scenario) -> None:
        """Open a new scenario."""
        self.slots.append(slot := Slot(None))
        self._do(words, slot, State(scenario, slot))

    def switch_to(self, slot: Slot) -> None:
        if slot is not self.open and slot.scenario:
            self._do(f"open “{slot.scenario.name}”", slot, State(slot.scenario, slot))

    def delete(self) -> None:
        following = next(slot for slot in self.listed().values() if slot is not self.open)
        self._do(f"delete “{self.scenario.name}”", self.open, State(None, following))

    def undo(self) -> Step:
        self.undone.append(step := self.done.pop())
        self._go(step, step.before)
        return step

    def redo(self) -> Step:
        self.done.append(step := self.undone.pop())
        self._go(step, step.after)
        return step

    def adopt(self, slot: Slot, scenario: Scenario | None) -> None:
        """Take over what was done elsewhere. Undoing our older changes would now wipe that out."""
        slot.scenario = slot.saved = scenario
        for steps in (self.done, self.undone):
            steps[:] = [step for step in steps if step.slot is not slot or not _changes(step)]
        self._open(self.open)

    def new_name(self, name: str, slot: Slot | None = None) -> str:
        """A name that the user typed, for this slot or for a new one."""
        name = checks.text(name.strip(), "A scenario's name")
        if len(name) > LONGEST_NAME:
            raise ProblemError(f"A scenario's name may have up to {LONGEST_NAME} characters")
        if self.free_name(name, slot) != name:
            raise ProblemError(f"There is already a scenario or a file called “{name}”")
        return name

    def free_name(self, name: str, slot: Slot | None) -> str:
        """This name, with a number after it if it is in use."""
        others = (each.scenario.name for each in self.slots if each.scenario and each is not slot)
        in_use = {folded(each) for each in chain(others, self.unusable)}
        numbered = (f"{name[: LONGEST_NAME - 5]} {k}" for k in count(2))
        return next(n for n in chain([name[:LONGEST_NAME]], numbered) if folded(n) not in in_use)

    def _do(self, words: str, slot: Slot, after: State) -> None:
        step = Step(words, slot, State(slot.scenario, self.open), after)
        self.done.append(step)
        self.undone.clear()
        self._go(step, after)

    def _go(self, step: Step, state: State) -> None:
        if _changes(step):
            scenario, slot = state.scenario, step.slot
            if scenario and not (slot.scenario and slot.scenario.name == scenario.name):
                scenario = scenario._replace(name=self.free_name(scenario.name, slot))
            slot.scenario = scenario
        self._open(state.open)

    def _open(self, slot: Slot) -> None:
        self.open = slot if slot.scenario else next(iter(self.listed().values()))


def _changes(step: Step) -> bool:
    """Whether the step does more than open a scenario."""
    return step.before.scenario != step.after.scenario


def folded(name: str) -> str:
    """What Windows and macOS compare: they take Plan and plan for one file."""
    return unicodedata.normalize("NFC", name).casefold()
