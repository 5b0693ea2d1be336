"""The lab itself: its history of scenarios, its layout, and what happens on each change."""

from collections.abc import Sequence

import ipywidgets as w

from ... import examples
from ...files.reading import NO_COSTS, has_no_costs
from ...model.problem import Problem
from ...plots.plans import MOST_FACILITIES
from ...plots.scene import Scene
from ...plots.shortfall import message
from ...solvers import Solution
from ...support import checks
from ...support.errors import TooLargeError
from ..screen import Screen, button, explain, row
from . import what_if
from .controls import Listener, choice, offer, show_only
from .editor import Edit, Editor
from .options import Options
from .report import Report, prepare, solved
from .scenario import Answer, Request, Result, Scenario
from .upload import Attempt, Upload
from .views import VIEWS
from .worker import Show, Worker

MOST_PERIODS = 400
OWN, EDITED = "Your own problem", "(edited)"


def what_if_lab(problem: Problem | None = None) -> "Lab":
    """The what-if lab, opened on a problem or else on the bicycle factory.

    Its `problem` and `solution` are those now on the screen.
    """
    return Lab(problem)


class Lab(Screen):
    """Edit a scenario at the top; see its answer below."""

    def __init__(self, problem: Problem | None):
        self.whole = w.Checkbox(description="whole units", indent=False)
        super().__init__(self._adopt, watched=[self.whole])
        self._gallery = {OWN: _fitting(problem)} if problem else {}
        for title, example in examples.gallery().items():  # its keys are released names
            self._gallery[title.replace("works", "factory")] = example
        self._start = Scenario(next(iter(self._gallery.values())))
        self._history = [self._start]
        self._answer: Answer | None = None
        self._pinned: Answer | None = None
        self._mended: Problem | None = None
        self._listener = Listener()
        self._worker = Worker(lambda line: self.status.say(["Working…", line]))
        self._build()
        self._update()
        self._worker.wait(3)  # so that the still picture has something in it

    @property
    def problem(self) -> Problem:
        """The problem as now edited."""
        return self._history[-1].problem

    @property
    def solution(self) -> Solution | None:
        """Its solution, once the lab has finished working; None if it has none."""
        self._worker.wait()
        return self._answer.solution if self._answer else None

    def _build(self) -> None:
        self.editor, self.options = Editor(self._edit), Options(self._update)
        self.example = choice("problem")
        self.seconds = choice("time limit", [(f"{s} s", s) for s in (1, 5, 20, 60, 300)])
        self.seconds.value = 5
        self.file = Upload(lambda: self.problem, self._load)
        self.upload = self.file.button
        self.links, self.tables = w.HTML(), w.HTML().add_class("jp-RenderedHTMLCommon")
        self.panel = w.ToggleButtons(options=["Values", "Structure", "Files"], description="Edit")
        self.view = w.ToggleButtons(options=list(VIEWS), description="Show")
        actions = {
            "Undo": self._undo,
            "Reset": self._reset,
            "Pin": self._pin,
            "Mend it": self._mend,
        }
        self.buttons = {text: button(text, action) for text, action in actions.items()}
        undo, reset, pin, mend = self.buttons.values()
        self._panels = {
            "Values": self.editor.values,
            "Structure": self.editor.network,
            "Files": w.VBox([row(self.upload, self.links), self.file.box]),
        }
        self.canvas.show(message("Working…", into=Scene()))
        controls = [
            row(self.example, undo, reset, pin, self.whole, self.seconds),
            self.panel,
            *self._panels.values(),
            row(self.status, mend),
            self.view,
            *self.options.boxes.values(),
        ]
        self.children = [w.VBox(controls).add_class("lotsizing-controls"), self.canvas, self.tables]
        on = self._listener.on
        on(self.example, self._choose)
        on(self.whole, lambda whole: self._go(Scenario(self.problem, whole)))
        on(self.seconds, lambda _: self._update(solve_again=True))
        on(self.panel, lambda _: self._update())
        on(self.view, lambda _: self._update())

    # Changing the scenario.

    def _go(self, scenario: Scenario, notes: Sequence[str] = (), new: str | None = None) -> None:
        if scenario != self._history[-1]:
            self._history.append(scenario)
        self._update(notes, new=new)

    def _open(self, scenario: Scenario, notes: Sequence[str] = ()) -> None:
        self._start, self.editor.selected = scenario, None
        self._go(scenario, notes)

    def _choose(self, title: str) -> None:
        if title in self._gallery:
            self._open(Scenario(self._gallery[title]))

    def _edit(self, edit: Edit) -> None:
        before = self.problem
        try:
            problem = _fitting(edit(before))
        except Exception as error:
            self._update(refusal=explain(error))
            return
        new, notes = (
            next((name for name in _names(problem) if name not in _names(before)), None),
            [],
        )
        if new in problem.names:
            notes.append(f"{new} has no demand, no links and costs of 0. Set them under Values.")
        elif new:
            notes.append(f"{new} has unlimited hours, and nobody uses it. Set that under Values.")
        if problem.periods > before.periods:
            notes.append(f"There are now {problem.periods} periods. New ones repeat the last.")
        self._go(self._history[-1]._replace(problem=problem), notes, new)

    def _adopt(self, adopt: float) -> None:
        self._edit(lambda problem: what_if.changed(problem, self.options.swept, adopt))

    def _load(self, name: str, attempt: Attempt) -> None:
        try:
            problem, lines = attempt()
            self._gallery[f"File: {name}"] = _fitting(problem)
        except Exception as error:
            self._update(refusal=explain(error))
        else:
            self._open(Scenario(problem, self.whole.value), lines)

    def _undo(self) -> None:
        if len(self._history) > 1:
            self._history.pop()
        self._update()

    def _reset(self) -> None:
        self._go(self._start)

    def _pin(self) -> None:
        self._pinned = self._answer or self._pinned
        self._update(["Pinned. Change something, then look at Compare."])

    def _mend(self) -> None:
        self._edit(lambda problem: self._mended or problem)

    # Showing it.

    def _update(
        self,
        notes: Sequence[str] = (),
        refusal: str = "",
        solve_again: bool = False,
        new: str | None = None,
    ) -> None:
        """Bring the controls up to date now, and the answer as soon as it is ready."""
        scenario, view, panel = self._history[-1], self.view.value, self.panel.value
        self._show_controls(scenario, new)
        current = self._answer is not None and self._answer.scenario == scenario
        known = self._answer if current and not solve_again else None
        pinned, seconds = self._pinned, self.seconds.value
        swept, by_period = self.options.swept, self.options.by_period.value
        preface = [f"Nothing was changed. {refusal}"] if refusal else []

        def waiting() -> None:
            self._offer(known, Report([]))
            self.status.say([*preface, "Working…"], bool(refusal))

        def so_far(scene: Scene) -> None:
            self._worker.meanwhile(lambda: self._show_result(Result(scene)))

        def job() -> Show:
            answer = known or solved(scenario, seconds)
            request = Request(answer, pinned, seconds, swept, by_period, so_far)
            try:
                report = prepare(request, view, with_links=panel == "Files")
            except Exception as error:
                report = Report([explain(error)])

            def show() -> None:
                self._offer(answer, report)
                self._show_result(report.result)
                headline, *rest = report.lines
                no_costs = [NO_COSTS.as_note()] if has_no_costs(scenario.problem) else []
                trouble = answer.solution is None or bool(refusal)
                self.status.say([*preface, *no_costs, headline, *notes, *rest], trouble)

            return show

        self._worker.start(job, waiting, slow=self._dim)

    def _offer(self, answer: Answer | None, report: Report) -> None:
        """Offer for pinning, mending and download only what belongs to the present scenario."""
        self._answer, self._mended, self.links.value = answer, report.mended, report.links
        self.buttons["Pin"].disabled = answer is None
        self.buttons["Mend it"].layout.display = None if report.mended else "none"

    def _show_controls(self, scenario: Scenario, new: str | None) -> None:
        problem = scenario.problem
        self.editor.show(problem, new)
        self.options.show(problem)
        with self._listener.quietly():
            self.whole.value = scenario.whole_units
            offer(self.example, {title: title for title in [*self._gallery, EDITED]})
            same = [title for title, example in self._gallery.items() if example == problem]
            if self.example.value not in same:
                self.example.value = same[-1] if same else EDITED
        self.buttons["Undo"].disabled = len(self._history) == 1
        show_only(self.panel.value, self._panels)
        show_only(self.view.value, self.options.boxes)

    def _show_result(self, result: Result) -> None:
        tables = "".join(f"<div>{table._repr_html_()}</div>" for table in result.tables)
        self.tables.value = f'<div class="lotsizing-tables">{tables}</div>'
        self.tables.remove_class("lotsizing-old")
        self.canvas.show(result.scene or message("", 0.01, Scene()))

    def _dim(self) -> None:
        self.tables.add_class("lotsizing-old")
        self.canvas.show(stale=True)


def _names(problem: Problem) -> list[str]:
    return [*problem.names, *(resource.name for resource in problem.resources)]


def _fitting(problem: Problem) -> Problem:
    checks.instance(problem, Problem)
    if len(problem.names) > MOST_FACILITIES or problem.periods > MOST_PERIODS:
        raise TooLargeError(
            f"The lab takes up to {MOST_FACILITIES} facilities and {MOST_PERIODS} periods; "
            "call solve(problem) for more"
        )
    return problem
