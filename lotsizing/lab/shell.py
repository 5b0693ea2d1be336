"""The lab itself: its layout, and what happens on each change."""

import hashlib
from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from .. import examples
from .._internal.errors import ProblemError
from ..files.remarks import WARNING
from ..files.saving import FileName
from ..problem import Problem
from ..solvers import Solution
from ..solvers.mending import with_floors
from ..widgets.screen import Screen, explain, marked, row
from . import sweep
from .changes import advice, are_related, in_words, new_part
from .controls import Edit, Listener, choice, choose, reveal
from .folder import Folder
from .grid import Values
from .history import History, Slot
from .options import Options
from .results import FIRST_LOOK, News, Question, Results
from .scenario import Result, Scenario, Swept, fitting
from .structure import Structure
from .toolbar import Action, Toolbar
from .upload import Upload
from .views import NETWORK, VIEWS

OWN, AS_OPENED = "Your own problem", "This scenario, as it was opened"
NOT_SAVING = 'Not saving. Use what_if_lab(keep="folder").'
TIME_LIMITS = (1, FIRST_LOOK, 20, 60, 300)  # seconds
STILL_SECONDS = 3  # a new lab waits this long for a plan to put in its still picture


class Lab(Screen):
    """Edit a scenario at the top; see its outcome below."""

    def __init__(self, problem: Problem | None, keep: FileName | None):
        starts = [] if problem is None else [Scenario(OWN, fitting(problem))]
        for title, example in examples.gallery().items():  # its keys are released names
            starts.append(Scenario(title.replace("works", "factory"), example))
        self._history = History(starts)
        self._folder = None if keep is None else Folder(keep, self._history)
        self._given = "" if problem is None else hashlib.sha256(repr(problem).encode()).hexdigest()
        self._news, self._listener, self._view_before = News(), Listener(), "Plan"
        self._last_place: dict[str, Any] | None = None
        self._build()
        self._opened: tuple[Slot, Scenario] = self._history.open, self._history.scenario
        if self._folder:
            self._reopen(self._folder)
        self._update()
        self.results.wait(STILL_SECONDS)

    @property
    def problem(self) -> Problem:
        """The problem as now edited."""
        return self._history.scenario.problem

    @property
    def solution(self) -> Solution | None:
        """Its solution, once the lab has finished working; None if it has none."""
        self.results.wait()
        return self.results.outcome.solution if self.results.outcome else None

    def close(self) -> None:
        if hasattr(self, "results"):
            self.results.close()
        super().close()

    def _build(self) -> None:
        self.toolbar = Toolbar(self._history, self._act, self._start_building)
        self.values = Values(self._edit, self.toolbar.press, self._update)
        self.structure, self.options = Structure(self._edit, self._update), Options(self._update)
        self.file = Upload(lambda: self.problem, self._load)
        self.whole, self.saving = w.Checkbox(description="whole units", indent=False), w.HTML()
        self.seconds = choice("time limit", [(f"{s} s", s) for s in TIME_LIMITS])
        self.seconds.value = FIRST_LOOK
        self.panel = w.ToggleButtons(options=["Values", "Structure", "Files"], description="Edit")
        self.view = w.ToggleButtons(options=list(VIEWS), description="Show")
        watched = [self.toolbar.scenario, self.whole, self.seconds, self.panel, self.view]
        watched += [self.values.tab, *self.structure.controls, *self.options.controls]
        super().__init__(self._click, watched)
        self.results = Results(self.canvas, self.status, self._mend)
        self._panels = {
            "Values": self.values.box,
            "Structure": self.structure.box,
            "Files": row(self.file.button, self.results.links),
        }
        self._as_read = w.VBox([self.file.box])  # it is long, so it gives way to a chosen view
        reveal(self._as_read, False)
        controls = [
            self.toolbar.box,
            row(self.panel, self.whole, self.seconds, self.saving.add_class("lotsizing-saving")),
            *self._panels.values(),
            row(self.status),
            self.results.mending,
            self.view,
            self._as_read,
            self.options.box,
        ]
        top = w.VBox(controls).add_class("lotsizing-controls")
        self.children = [top, self.results.tables, self.canvas]
        self.add_class("lotsizing-lab")
        self._listener.on(self.whole, self._set_whole_units)
        self._listener.on(self.panel, self._change_panel)
        self._listener.on(self.seconds, lambda _: self._update())
        self._listener.on(self.view, self._change_view)

    # Changing the scenario.

    def _act(self, action: Action, is_an_edit: bool = False) -> None:
        """Every change comes through here: it is made, then saved, and then shown."""
        history = self._history
        before, was_open = history.scenario, history.open
        try:
            lines, refusal = action(), ""
        except Exception as error:
            lines, refusal = [], explain(error)
        clashes = self._folder.sync() if self._folder else []
        is_comparable = is_an_edit or history.open is was_open
        has_changed = is_comparable and not history.scenario.asks_the_same(before)
        self._news = News([*clashes, *lines], refusal, before if has_changed else None)
        self.structure.forget_the_click()
        if not is_an_edit:
            self.values.refused.clear()
        if not is_comparable and history.scenario.problem is not before.problem:
            self.values.opening += 1
        self._update(new_part(before.problem, self.problem) if has_changed else None)

    def _edit(self, edit: Edit, words: str = "") -> None:
        def action() -> list[str]:
            old = self._history.scenario
            new = fitting(edit(old.problem))
            if new == old.problem:
                return []
            change = words or in_words(old.problem, new)
            self._history.edit(change, old._replace(problem=new))
            return [" ".join([f"Done: {change}.", *advice(old.problem, new)])]

        self._act(action, is_an_edit=True)

    def _set_whole_units(self, whole: bool) -> None:
        def action() -> list[str]:
            words = f"whole units {'on' if whole else 'off'}"
            self._history.edit(words, self._history.scenario._replace(whole_units=whole))
            return [f"Done: {words}."]

        self._act(action, is_an_edit=True)

    def _click(
        self, adopt: float | None = None, swept: Sequence[Any] = (), **in_the_network: str
    ) -> None:
        if adopt is None:
            self.structure.click(**in_the_network)
        else:
            self._edit(lambda problem: sweep.changed(problem, Swept(*swept), adopt))

    def _mend(self, steadily: bool) -> None:
        def edit(problem: Problem) -> Problem:
            outcome = self.results.outcome
            if outcome is None or outcome.mended is None:
                raise ProblemError("There is nothing to mend")
            if steadily and outcome.floors:
                return with_floors(problem, outcome.floors)
            return outcome.mended.problem

        self._edit(edit)

    def _load(self) -> None:
        """An upload becomes a scenario. Another reading of the same files takes its place."""

        def action() -> list[str]:
            history, is_a_second_reading = self._history, self.file.result is self.problem
            problem, lines = self.file.read()
            scenario = history.scenario._replace(problem=fitting(problem))
            if is_a_second_reading:
                history.edit(f"read “{self.file.title}” another way", scenario)
            else:
                history.add(f"load “{self.file.title}”", scenario._replace(name=self.file.title))
            return lines

        reveal(self._as_read, True)
        self._act(action)

    # Showing it.

    def _start_building(self) -> None:
        self.panel.value, self._view_before = "Structure", "Plan"
        self.view.value = NETWORK
        self.structure.facility.focus()

    def _change_view(self, _: str) -> None:
        reveal(self._as_read, False)
        self._update()

    def _change_panel(self, panel: str) -> None:
        """The network is in view while it is edited."""
        reveal(self._as_read, panel == "Files")
        with self._listener.quietly():
            if panel == "Structure":
                self._view_before, self.view.value = self.view.value, NETWORK
            elif self._view_before:
                if self.view.value == NETWORK:
                    self.view.value = self._view_before
                self._view_before = ""
        self._update()

    def _update(self, new: str | None = None) -> None:
        """Bring the controls up to date now, and the outcome as soon as it is ready."""
        if self._folder and self._folder.is_behind:  # a disk that refused may have recovered
            self._news = self._news._replace(lines=[*self._folder.sync(), *self._news.lines])
        scenario, view, panel = self._history.scenario, self.view.value, self.panel.value
        self.values.show(scenario.problem, new)
        self.structure.show(scenario.problem, new)
        self.toolbar.show()
        self._show_options()
        with self._listener.quietly():
            self.whole.value = scenario.whole_units
        for name, box in self._panels.items():
            reveal(box, name == panel)
        self._remember()
        self.saving.value = "<br>".join(map(marked, self._about_saving()))
        choices, network = self.options.choices, None
        if view == NETWORK:
            scene, remark = self.structure.picture(choices.drawn, panel == "Structure")
            network = Result(scene, remark=remark)
        question = Question(scenario, self.seconds.value, view, choices, network, panel == "Files")
        self.results.ask(question, self._news)

    def _show_options(self) -> None:
        """A scenario is at first compared with the one that was open before it, if related."""
        history, (was_open, as_opened) = self._history, self._opened
        if history.open is not was_open:
            self._opened = history.open, (as_opened := history.scenario)
        others = {AS_OPENED: as_opened._replace(name=f"{as_opened.name}, as opened")}
        for name, slot in history.listed().items():
            if slot.scenario and slot is not history.open:
                others[name] = slot.scenario
        self.options.show(self.problem, others)
        if history.open is not was_open:
            old = was_open.scenario
            with self.options.quietly():
                is_related = old and are_related(old.problem, self.problem)
                choose(self.options.against, old.name if old and is_related else AS_OPENED)
        self.options.show_for(self.view.value, self.problem)

    def _about_saving(self) -> Sequence[str]:
        if self._folder is None:
            has_work = any(slot.is_unsaved for slot in self._history.slots)
            return [WARNING + NOT_SAVING if has_work else NOT_SAVING]
        if self._folder.is_behind:
            return self._folder.warnings
        words = "Changes will be saved in" if self._history.open.is_example else "Saved in"
        return [f"{words} the folder {self._folder.path.name}", *self._folder.warnings]

    # Where the user was.

    def _remembered(self) -> dict[str, w.Widget]:
        options = self.options
        return {
            "quantity": self.values.tab,
            "panel": self.panel,
            "view": self.view,
            "time limit": self.seconds,
            "item": options.item,
            "compare with": options.against,
        }

    def _place(self) -> dict[str, Any]:
        place = {"scenario": self._history.scenario.name}
        chosen = {key: control.value for key, control in self._remembered().items()}
        return place | chosen | {"drawn": self.options.picker.picked}

    def _remember(self) -> None:
        place = self._place()
        if self._folder and self._folder.is_behind:
            return  # and try again once the scenarios are saved
        if self._folder and self._last_place not in (None, place):  # opening writes nothing
            self._folder.remember(self._given, place)
        self._last_place = place

    def _reopen(self, folder: Folder) -> None:
        folder.sync()
        history, place = self._history, folder.recall(self._given)
        if self._given and not place:
            if folder.last_saved():
                self._news = News(["This is a new problem. Your saved scenarios are in the list."])
            return
        slot = history.listed().get(str(place.get("scenario"))) or folder.last_saved()
        history.open = slot or history.open
        self._opened = history.open, history.scenario
        if isinstance(place.get("drawn"), list):
            self.options.picker.picked = place["drawn"]
        self.values.show(self.problem)
        self._show_options()
        with self._listener.quietly(), self.values.quietly(), self.options.quietly():
            for key, control in self._remembered().items():
                choose(control, place.get(key))
