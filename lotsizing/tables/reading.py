"""One reading of some files: from their bytes to a problem, with notes on the way."""

import gc
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple

from .._internal import checks
from .._internal.errors import ProblemError
from ..files import json_text, limits, network_sheet, sheets, workbooks
from ..files.cells import Sheet
from ..files.decoding import decode
from ..files.remarks import Choice, Remark, placed_in
from ..problem import Problem
from .headings import Columns
from .steps import Reader, Source
from .table import InputTable

NO_COSTS = Remark("This problem has no costs, so every feasible plan is optimal.", is_warning=True)


class File(NamedTuple):
    name: str
    content: bytes

    @property
    def is_a_workbook(self) -> bool:
        return self.content.startswith(b"PK\x03\x04") or self.name.lower().endswith(
            (".xlsx", ".xls")
        )


def has_no_costs(problem: Problem) -> bool:
    kinds = ("setup_cost", "unit_cost", "holding_cost", "backlog_cost")
    rates = (rate for f in problem.facilities for kind in kinds for rate in getattr(f, kind))
    return not (any(rates) or problem.joint_setups or problem.joint_cost or problem.resources)


def _named(found: list[Sheet], file: File, source: str) -> list[Sheet]:
    """The sheets of a file, with what messages and `columns=` call them."""
    for sheet in found:
        titles = [sheet.title] if len(found) > 1 else []
        sheet.subject = titles[0] if titles else PurePath(file.name).stem
        sheet.name = ":".join(filter(None, [source, *titles]))
        sheet.source = ": ".join(filter(None, [source, *(f"sheet {t!r}" for t in titles)]))
    return found


class Reading:
    """What was understood of the files. The `tables` and `titles` are kept after a refusal.

    With `may_replace`, a bill of materials and a demand together replace the network `onto`.
    """

    def __init__(self, files: Sequence[File], onto: Problem | None, may_replace: bool = False):
        self.files, self.onto, self.may_replace = files, onto, may_replace
        self.notes: list[Remark] = []
        self.tables: list[InputTable] = []
        self.titles: list[str] = []  # of the sheets of the workbooks
        self._unread: list[str] = []  # how keys start that are about a sheet that was not chosen

    def problem(
        self, columns: Columns | None = None, sheet: str | None = None, encoding: str | None = None
    ) -> Problem:
        """The problem, under the choices that `load` takes. An error names its file."""
        self.notes, self.tables, self.titles, self._unread = [], [], [], []
        was_collecting = gc.isenabled()
        gc.disable()  # a long table is many small objects, and searching them doubles the wait
        try:
            return self._problem(columns or {}, sheet, encoding)
        except ProblemError as error:
            if len(self.files) > 1:
                raise
            error.source = ": ".join(filter(None, [self.files[0].name, error.source]))
            raise placed_in("", error) from None
        finally:
            if was_collecting:
                gc.enable()

    def _problem(self, columns: Columns, title: str | None, encoding: str | None) -> Problem:
        limits.check_files(len(self.files))
        limits.check_bytes(sum(len(file.content) for file in self.files))
        tally, sources = limits.Tally(), []
        saved, saved_in = None, []  # a whole problem, and the names of the files that have one
        for file in self.files:
            try:
                opened = self._open(file, title, encoding, tally)
            except ProblemError as error:
                raise placed_in(self._source(file), error) from None
            if isinstance(opened, Problem):
                saved = opened
                saved_in.append(file.name)
            else:
                sources.append(Source(file.name, opened))
        if title is not None and title not in self.titles:
            is_text = "a sheet can be chosen only for a workbook, and this is a text file"
            raise ProblemError(
                checks.unknown("sheet", title, self.titles) if self.titles else is_text
            )
        if len(saved_in) > 1:
            first, second = saved_in[:2]
            raise ProblemError(f"{first} and {second} are each a whole problem; load one of them")
        if sources or saved is None:
            return self._from_tables(sources, columns, saved)
        if columns:
            raise ProblemError(
                "a table's columns can be given meanings, but this is a whole network"
            )
        return saved

    def _source(self, file: File) -> str:
        """How a remark names the file. One file alone needs no name."""
        return file.name if len(self.files) > 1 else ""

    def _open(
        self, file: File, title: str | None, encoding: str | None, tally: limits.Tally
    ) -> Problem | list[Sheet]:
        """A whole problem, as `save` writes it, or else the sheets that may have tables."""
        source = self._source(file)
        if file.is_a_workbook:
            found = self._visible(
                _named(workbooks.read(file.content, tally), file, source), title, source
            )
        else:

            def note(sentence: str, choice: Choice) -> None:
                self.notes.append(Remark(sentence, (choice,), source))

            text = decode(file.content, encoding, note)
            if file.name.lower().endswith(".json") or text.lstrip().startswith("{"):
                return json_text.read(text)
            found = _named([sheets.read_text(text, tally)], file, source)
        if saved := next(filter(network_sheet.recognises, found), None):
            problem = network_sheet.read(saved)
            self.notes += saved.notes
            found.remove(saved)
            for other in found:
                choice = Choice("To read it", "sheet", other.title)
                self.notes.append(Remark(f"Ignored the sheet {other.title!r}.", (choice,), source))
            return problem
        return found

    def _visible(self, found: list[Sheet], title: str | None, source: str) -> list[Sheet]:
        """The sheet that is asked for, or else those that are not hidden."""
        self.titles += [sheet.title for sheet in found]
        if chosen := [sheet for sheet in found if sheet.title == title]:
            self._unread += [f"{sheet.name}:" for sheet in found if sheet not in chosen]
            return chosen
        visible = [sheet for sheet in found if not sheet.is_hidden] or found
        hidden = [sheet for sheet in found if sheet not in visible]
        choices = [Choice(f"To read {each.title!r}", "sheet", each.title) for each in hidden]
        if hidden and not any(cell.is_numeric for sheet in visible for cell in sheet.cells()):
            raise Remark("no visible sheet has a table", tuple(choices[:3])).refusal()
        if hidden and len(visible) == 1:
            self.notes.append(Remark(f"Read the sheet {visible[0].title!r}.", source=source))
        for sheet, choice in zip(hidden, choices):
            self.notes.append(
                Remark(f"Ignored the hidden sheet {sheet.title!r}.", (choice,), source)
            )
        return visible

    def _from_tables(
        self, sources: list[Source], columns: Columns, saved: Problem | None
    ) -> Problem:
        if self._unread and isinstance(columns, Mapping):
            columns = {
                k: v for k, v in columns.items() if not str(k).startswith(tuple(self._unread))
            }
        reader = Reader(sources, columns)
        try:
            problem = reader.problem(saved or self.onto, self.may_replace and not saved)
        finally:
            self.tables = reader.tables
        self.notes += [note for file in sources for sheet in file.sheets for note in sheet.notes]
        self.notes += reader.notes
        if has_no_costs(problem):
            self.notes.append(NO_COSTS)
        return problem
