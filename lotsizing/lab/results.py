"""The lower half of the lab: it solves in the background, and then shows the outcome."""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

import ipywidgets as w

from .._internal.display import escape, money
from .._internal.progress import IN_BROWSER, OutOfTime
from ..files.remarks import WARNING
from ..plots.shortfall import message
from ..tables.reading import NO_COSTS, has_no_costs
from ..widgets.screen import Status, View, button, explain, row
from .controls import reveal
from .report import OutcomeCache, headline, prepare, remedies
from .scenario import Choices, Outcome, Request, Result, Scenario
from .views import SOLVING
from .worker import Show, Worker

FIRST_LOOK = 5  # seconds: a longer solve starts with one of these, to have a plan on the screen
NO_DEMAND = "There is no demand yet. Under Values, press “demand” and type it."


class Question(NamedTuple):
    """All that the controls ask for. The `network` is drawn already, if that is the view."""

    scenario: Scenario
    seconds: float
    view: str
    choices: Choices
    network: Result | None
    with_links: bool


class News(NamedTuple):
    """What the last action did, or why it was refused; and the scenario `before` an edit."""

    lines: Sequence[str] = ()
    refusal: str = ""
    before: Scenario | None = None


class Message(NamedTuple):
    """What the status line says."""

    lines: list[str]
    trouble: bool = False


class Results:
    """Fills the `canvas`, the `status`, the `tables` and the `links`.

    `mend` is told whether to use the same value in every period.
    """

    def __init__(self, canvas: View, status: Status, mend: Callable[[bool], None]):
        self._canvas, self._status, self._outcomes = canvas, status, OutcomeCache()
        self._worker = Worker(self._show_progress)
        self._message = Message([])  # progress and remarks are added to it
        self._is_previewing = False
        self.outcome: Outcome | None = None  # of the present scenario, once there is one
        self.links, self.tables = w.HTML(), w.HTML().add_class("jp-RenderedHTMLCommon")
        self.buttons = {
            "Mend it": button("Mend it", lambda: mend(True)),
            "Mend single periods": button("Mend single periods", lambda: mend(False)),
        }
        self.remedy = w.HTML().add_class("lotsizing-remedy")
        self.mending = row(
            self.buttons["Mend it"], self.remedy, self.buttons["Mend single periods"]
        )
        self.wait, self.close = self._worker.wait, self._worker.close
        canvas.show(message("Working…"))

    def ask(self, question: Question, news: News) -> None:
        """Say at once what is known, and the rest as soon as it is."""
        scenario, seconds = question.scenario, question.seconds
        self._question, known = question, self._outcomes.known(scenario, seconds)

        def waiting() -> None:
            self._offer(known)
            self.links.value = ""
            self._message = Message(self._lines(known, news), bool(news.refusal))
            self._status.say(*self._message)
            if question.network:
                self._show(question.network)
            else:
                self._canvas.show(stale=True)
            if not known and (preview := self._preview(question, news)):
                preview()

        cut_short = threading.Event()

        def is_still_asked() -> bool:
            now = self._question
            is_the_same = now.scenario.asks_the_same(scenario)
            if is_the_same and now.seconds != seconds:
                cut_short.set()
                raise OutOfTime  # so that the solve hands over the best plan that it has
            return is_the_same

        def job() -> Show:
            with self._worker.as_long_as(is_still_asked):  # a change of view does not start again
                needs_preview = seconds > FIRST_LOOK and not self._is_previewing
                if needs_preview and not self._outcomes.known(scenario, seconds):
                    self._outcomes.solved(scenario, FIRST_LOOK, cut_short.is_set)
                    if preview := self._preview(question, news):
                        self._worker.meanwhile(preview)
                outcome = self._outcomes.solved(scenario, seconds, cut_short.is_set)
            self._worker.meanwhile(lambda: self._announce(outcome, news))
            result = self._result(question, outcome)

            def show() -> None:
                self._show(result)
                self._announce(outcome, news, result.remark)

            return show

        self._worker.start(job, waiting)

    def _preview(self, question: Question, news: News) -> Show | None:
        """What to show during a long solve, once the first look has found a plan."""
        if question.seconds <= FIRST_LOOK:
            return None
        outcome = self._outcomes.known(question.scenario, FIRST_LOOK)
        if not outcome or not outcome.solution or outcome.solution.optimal:
            return None
        words = f"Working… The best plan after {FIRST_LOOK} s costs {money(outcome.solution.cost)}."
        if IN_BROWSER:
            words += f" Your next changes wait until the search ends, within {question.seconds} s."
        else:
            words += f" To stop before {question.seconds} s, and see the best by then, "
            words += f"choose {FIRST_LOOK} s."
        result = None if question.view in SOLVING else self._result(question, outcome)

        def show() -> None:
            self._status.say(self._lines(None, news, words), bool(news.refusal))
            self._is_previewing = True
            if result:
                self._show(result)

        return show

    def _result(self, question: Question, outcome: Outcome) -> Result:
        request = Request(
            outcome,
            question.choices,
            question.network,
            question.seconds,
            outcome_of=lambda other: self._outcomes.solved(other, question.seconds),
            progress=lambda result: self._worker.meanwhile(lambda: self._show(result)),
        )
        try:
            return prepare(request, question.view, question.with_links)
        except Exception as error:
            return Result(remark=explain(error))

    def _announce(self, outcome: Outcome, news: News, remark: str = "") -> None:
        self._offer(outcome)
        trouble = outcome.solution is None or bool(news.refusal)
        self._message = Message(self._lines(outcome, news), trouble)
        self._status.say(_joined(self._message.lines, remark), trouble)

    def _lines(self, outcome: Outcome | None, news: News, working: str = "Working…") -> list[str]:
        lines = [f"Nothing was changed. {news.refusal}"] if news.refusal else []
        if outcome is None:
            return [*lines, working, *news.lines]
        if outcome.solution and not (outcome.solution.cost or outcome.solution.plan.demand.any()):
            return [*lines, NO_DEMAND, *news.lines]
        if has_no_costs(outcome.scenario.problem):
            lines.append(NO_COSTS.as_note())
        before = None
        if news.before and outcome.solution and outcome.solution.optimal:
            before = self._outcomes.known(news.before, outcome.seconds)
        return [*lines, headline(outcome, before), *news.lines]

    def _show_progress(self, line: str) -> None:
        if not self._is_previewing:  # a longer search starts again, from worse plans
            line = f"Another case, for this view. {line}" if self.outcome else line
            self._status.say([*self._message.lines, line], self._message.trouble)

    def _offer(self, outcome: Outcome | None) -> None:
        self.outcome, self._is_previewing = outcome, False
        remedy, alternative = remedies(outcome)
        self.remedy.value = escape(remedy)
        self.buttons["Mend single periods"].tooltip = alternative
        reveal(self.mending, remedy)
        reveal(self.buttons["Mend single periods"], alternative)

    def _show(self, result: Result) -> None:
        parts = [f"<p>{escape(result.lead)}</p>"] if result.lead else []
        parts += [f"<div>{table._repr_html_()}</div>" for table in result.tables]
        self.tables.value = f'<div class="lotsizing-tables">{"".join(parts)}</div>'
        reveal(self.tables, parts)
        self.links.value = result.links
        self._canvas.show(result.scene or message("", height=0.01))


def _joined(lines: list[str], remark: str) -> list[str]:
    """A remark shares the last line if that is short, since each line pushes the picture down."""
    if len(lines) > 1 and len(lines[-1]) < 70 and not lines[-1].startswith(WARNING):
        return [*lines[:-1], f"{lines[-1]} {remark}".strip()]
    return [*lines, remark] if remark else lines
