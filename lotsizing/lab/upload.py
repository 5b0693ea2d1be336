"""Uploaded tables as they were understood, with a choice above each of their columns."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

import ipywidgets as w

from .._internal.display import escape
from .._internal.errors import ProblemError
from ..facilities import FACILITY_FIELDS
from ..files.remarks import Choice, Remark, listed
from ..problem import Problem
from ..tables.headings import ROLES, WHOLE
from ..tables.reading import NO_COSTS, File, Reading
from ..tables.table import Column, InputTable
from ..widgets.screen import button, hint, label, refill, row
from .controls import Listener, choice, offer, reveal

MOST_COLUMNS, SAMPLE_ROWS, MOST_BUTTONS = 24, 5, 8
WORDS = {key: field.words for key, field in FACILITY_FIELDS.items()}
MEANINGS = {"(not used)": "ignore"} | {WORDS.get(r, r): r for r in ROLES if r != "ignore"}
ENCODINGS = {"automatic": None, "UTF-8": "utf-8", "Western": "cp1252", "Central European": "cp1250"}
ENCODINGS |= {"Cyrillic": "cp1251", "Greek": "cp1253", "Turkish": "cp1254", "Hebrew": "cp1255"}
ENCODINGS |= {"Arabic": "cp1256", "Chinese": "gb18030", "Japanese": "cp932", "Korean": "cp949"}


class Upload(Listener):
    """Calls `on_read()` for each upload or choice. That should then `read` the files.

    `title` is a name for their scenario, and `result` the problem that they last gave.
    """

    def __init__(self, present: Callable[[], Problem], on_read: Callable[[], None]):
        super().__init__()
        self._present, self._on_read = present, on_read
        self._chosen: dict[str, str] = {}
        self.result: Problem | None = None
        self.button = w.FileUpload(accept=".json,.csv,.tsv,.txt,.xlsx", multiple=True)
        self.sheet, self.encoding = choice("sheet"), choice("letters", ENCODINGS.items())
        self.meanings: dict[str, w.Dropdown] = {}  # by the key of a heading
        self.answers: dict[Choice, w.Button] = {}  # to a refusal or a warning
        self._advice, self._answers, self._tables = w.HBox(), w.VBox(), w.VBox()
        self.box = w.VBox(
            [self._answers, row(self._advice, self.sheet, self.encoding), self._tables]
        )
        reveal(self.box, False)
        self.on(self.button, self._open)
        self.on(self.sheet, lambda _: self._start_again())
        self.on(self.encoding, lambda _: self._start_again())

    def _open(self, uploaded: Sequence[Any]) -> None:
        if uploaded:
            self.button.value = ()  # so that the same file can come again
            files = [File(each["name"], bytes(each["content"])) for each in uploaded]
            self._name = listed([file.name for file in files], 3)
            self.title = listed([PurePath(file.name).stem or file.name for file in files], 3)
            self.result = None
            self._reading = Reading(files, self._present(), may_replace=True)
            with self.quietly():
                self.sheet.options, self.encoding.index = (), 0
            self._start_again()

    def _start_again(self) -> None:
        self._chosen = {}
        self._on_read()

    def _choose(self, table: InputTable, column: Column, role: str) -> None:
        if role == "demand":  # it joins those that are shown as demands
            self._chosen |= {table.headings.key(c.heading): role for c in table.having(role)}
        self._follow(table.choice("", column, role))

    def _follow(self, advice: Choice) -> None:
        if advice.argument == "columns":
            self._chosen[advice.key] = advice.value
            self._on_read()
        else:
            getattr(self, advice.argument).value = advice.value

    def read(self) -> tuple[Problem, list[str]]:
        """The problem and the lines to show. An error is worded for the lab."""
        reading = self._reading
        try:
            problem = reading.problem(self._chosen, self.sheet.value or None, self.encoding.value)
        except ProblemError as error:
            self._show([Remark.of(error)], is_refused=True)
            raise ProblemError(Remark.of(error).worded(self._in_words)) from None
        self.result = problem
        warnings = [note for note in reading.notes if note.is_warning and note != NO_COSTS]
        self._show(warnings)
        rest = [note.worded(self._in_words) for note in reading.notes if not note.is_warning]
        summary = " ".join([f"Read {self._name}.", *rest])
        return problem, [*(note.as_note(self._in_words) for note in warnings), summary]

    def _in_words(self, advice: Choice) -> str:
        if advice in self.answers:
            return f"press “{self.answers[advice].description}” under Files"
        return "use the lists under Files"

    def _show(self, remarks: list[Remark], is_refused: bool = False) -> None:
        reading = self._reading
        remarks = remarks[:MOST_BUTTONS]
        choices = dict.fromkeys(each for remark in remarks for each in remark.choices)
        offered = list(choices)[:MOST_BUTTONS]
        self.answers = {c: button(_caption(c), partial(self._follow, c)) for c in offered}
        refill(self._answers, [self._question(remark) for remark in remarks])
        with self.quietly():
            if len(reading.titles) > 1:
                offer(self.sheet, {"automatic": ""} | {title: title for title in reading.titles})
        reveal(self.sheet, len(reading.titles) > 1)
        has_text = not all(file.is_a_workbook for file in reading.files)
        reveal(self.encoding, has_text)
        if not reading.tables and self._chosen:
            return  # keep the lists, so that the choice can be taken back
        words = "This is what was understood. If a heading is wrong, choose another meaning."
        refill(self._advice, [hint(words if reading.tables else self._name)])
        self.meanings = {}
        parts = [part for table in reading.tables for part in self._table(table, is_refused)]
        refill(self._tables, parts)
        reveal(self.box, True)

    def _question(self, remark: Remark) -> w.HBox:
        """A refusal or a warning, which stays in sight beside its buttons."""
        words = label(replace(remark, choices=()).worded())
        buttons = [self.answers[each] for each in remark.choices if each in self.answers]
        return row(words, *buttons).add_class("lotsizing-question")

    def _table(self, table: InputTable, is_refused: bool) -> list[w.Widget]:
        title = f"{table.sheet.source or self._name}: {table.description}"
        parts = [label(title, bold=True)]
        if table.across:
            parts.append(hint("Its rows are shown as columns."))
        if len(table.columns) > MOST_COLUMNS:
            parts.append(hint(f"These are the first {MOST_COLUMNS}."))
        columns = (
            self._column(table, column, is_refused) for column in table.columns[:MOST_COLUMNS]
        )
        return [row(*parts), row(*columns).add_class("lotsizing-upload")]

    def _column(self, table: InputTable, column: Column, is_refused: bool) -> w.VBox:
        key = table.headings.key(column.heading)
        role = table.headings.chosen(column.heading) or column.role
        if role not in ROLES:
            role = "" if is_refused else "ignore"
        options = MEANINGS if role else {"(undecided)": ""} | MEANINGS
        meaning = w.Dropdown(options=options.items(), value=role, description=f"meaning of {key}")
        self.meanings[key] = meaning
        self.on(meaning, partial(self._choose, table, column))
        texts = [text[:30] for text in column.texts[:SAMPLE_ROWS]]
        if table.length > SAMPLE_ROWS:
            texts.append("…")
        lines = "".join(f"<div>{escape(text) or '&nbsp;'}</div>" for text in texts)
        box = w.VBox([meaning, w.HTML(f"<b>{escape(column.title[:30])}</b>{lines}")])
        return box.add_class("lotsizing-unused") if role == "ignore" else box


def _caption(advice: Choice) -> str:
    if advice.argument != "columns":
        return f"Read {advice.value}"
    source, _, heading = advice.key.rpartition(":")
    heading = (source or "the table") if heading == WHOLE else heading or advice.key
    if advice.value == "ignore":
        return f"Leave out {heading}"
    if advice.value == "orders":
        return f"Take {heading} as orders: add repeats, blanks are 0"
    return f"Take {heading} as {WORDS.get(advice.value, advice.value)}"
