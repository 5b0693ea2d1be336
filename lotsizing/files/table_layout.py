"""Finding the way round someone's table: its header, periods, totals and settings.

The code speaks as if the periods ran down. A table that runs across is read through
`TableLayout.at`, which swaps rows for columns.
"""

import math
import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from ..model import Problem, check_size
from ..parts import BY_PERIOD, SINGLE
from .cells import Cell, Sheet
from .headings import column_meaning, meaning

FIELDS = (*BY_PERIOD, *SINGLE)
Key = tuple[str, str | None]  # a field, and the facility if the heading names one
_PERIOD_LIKE = re.compile(
    r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*|\w{0,6} ?[\d ./-]+"
)


def find(sheet: Sheet, onto: Problem | None) -> tuple[Cell, bool] | None:
    """The demand heading that the most numbers follow, and whether they run across."""
    names, numbers = onto.names if onto else (), defaultdict(list)
    headings: list[tuple[Cell, bool]] = []
    for cell in sheet.cells.values():
        if cell.readings:
            numbers[False, cell.column].append(cell.row)
            numbers[True, cell.row].append(cell.column)
        elif len(headings) < 500 and (found := column_meaning(cell.text, names)):
            headings += [(cell, found[1] in (None, *names))] if found[0] == "demand" else []
    scores = [
        (known, count, cell.row, cell.column, across)
        for cell, known in headings
        for across, line, start in ((False, cell.column, cell.row), (True, cell.row, cell.column))
        if (count := sum(position > start for position in numbers[across, line]))
    ]
    if not scores:
        return None
    *_, row, column, across = max(scores)
    return sheet.at(row, column), across


class TableLayout:
    """The table around a demand heading. Whatever it does not use, it reports."""

    def __init__(self, sheet: Sheet, anchor: Cell, across: bool, names: tuple[str, ...]):
        self.sheet, self.across, self.names = sheet, across, names
        self.top, self.anchor = self._position(anchor)
        self.unused = dict(sheet.cells)
        self.sources: dict[Key, Cell] = {}
        self.lines: dict[int, list[int]] = defaultdict(list)  # the filled columns of each row
        for row, column in sorted(map(self._position, sheet.cells.values())):
            self.lines[row].append(column)
        self.meanings = {
            column: key
            for column in self.lines[self.top]
            if (key := column_meaning(self.at(self.top, column).text, names))
            and not self._is_title(column, key)
        }
        self.rows: list[int] = []

    def _is_title(self, column: int, key: Key) -> bool:
        """Whether a heading only looks like one: a title, or the corner of a table across."""
        if column >= self.anchor or key[1] in self.names:
            return False
        numbers = any(self.at(row, column).readings for row in self.lines if row > self.top)
        return (key[0] == "demand" and not numbers) or (key[0] == "facility" and self.across)

    def _position(self, cell: Cell) -> tuple[int, int]:
        return (cell.column, cell.row) if self.across else (cell.row, cell.column)

    def at(self, row: int, column: int) -> Cell:
        return self.sheet.at(column, row) if self.across else self.sheet.at(row, column)

    def _use(self, *cells: Cell) -> None:
        for cell in cells:
            self.unused.pop((cell.row, cell.column), None)

    def _cells(self, column: int) -> list[Cell]:
        return [self.at(row, column) for row in self.rows]

    def read(self) -> tuple[dict[Key, Any], list[str] | None]:
        """The values by field and facility, and the periods' labels."""
        self._find_rows()
        labels = self._labels()
        values: dict[Key, Any] = {}
        for column, key in self.meanings.items():
            heading, cells = self.at(self.top, column), self._cells(column)
            if key[0] == "facility" and len({cell.text for cell in cells}) > 1:
                raise heading.fault(
                    "several facilities share the table; give each its own demand column"
                )
            if key[0] in FIELDS and (key[0] == "demand" or not all(cell.blank for cell in cells)):
                self._keep(values, key, heading, self._column(key[0], cells))
                self._use(*cells)
        self._settings(values)
        self._report_the_rest()
        return values, labels

    def _find_rows(self) -> None:
        """The rows under the header that are periods: not totals, settings or footnotes."""
        for row in (row for row in self.lines if row > self.top):
            first = self.at(row, self.lines[row][0])
            kind = None if first.readings else meaning(first.text)
            if kind == "total":
                self._skip_total(row)
            elif kind not in FIELDS or len(first.text) < 3:
                self.rows.append(row)
        data = [column for column, key in self.meanings.items() if key[0] in FIELDS]
        while len(self.rows) > 1:
            row = self.rows[-1]
            first = self.at(row, self.lines[row][0])
            is_period = self.lines[row][0] <= self.anchor and _PERIOD_LIKE.fullmatch(
                first.text.lower()
            )
            in_table = self.lines[row][0] < self.anchor or row - 1 in self.lines
            has_demand = in_table and not self.at(row, self.anchor).blank
            if is_period or has_demand or any(self.at(row, column).readings for column in data):
                break
            self.rows.pop()
        if not self.rows:
            raise self.at(self.top, self.anchor).fault("no period follows this heading")
        check_size(1, len(self.rows))
        if all(self.lines[row] == [self.anchor] for row in self.rows):
            gaps = sorted(set(range(self.rows[0], self.rows[-1])) - set(self.lines))
            if gaps:  # with nothing beside it, a blank row may be a period
                raise self.at(gaps[0], self.anchor).fault(
                    "the demand is blank; write 0, or close the gap"
                )

    def _skip_total(self, row: int) -> None:
        cells = [self.at(row, column) for column in self.lines[row]]
        self.sheet.note(f"Ignored the totals that start at {cells[0].place}.")
        self._use(*cells)

    def _labels(self) -> list[str] | None:
        columns = [column for column, key in self.meanings.items() if key[0] == "period"]
        if not columns:  # then a column before the demand that is unnamed or is not numbers
            for column in self.lines[self.rows[0]]:
                cells = self._cells(column)
                mostly_full = sum(cell.blank for cell in cells) <= (len(cells) > 2)
                wordy = self.at(self.top, column).blank or not any(c.readings for c in cells)
                if column < self.anchor and column not in self.meanings and mostly_full and wordy:
                    columns = [column]
        self._drop_unnamed_total(columns)
        labels = [" ".join(filter(None, (self.at(r, c).text for c in columns))) for r in self.rows]
        for column in columns:
            self._use(self.at(self.top, column), *self._cells(column))
        if not any(labels):
            return None
        for row, label in zip(self.rows, labels):
            if not label:
                raise self.at(row, columns[0]).fault(
                    "the period is blank; name it, or write 'Total'"
                )
        if all(label.isdecimal() and len(label) < 4 for label in labels):
            for row, before, label in zip(self.rows[1:], labels, labels[1:]):
                if int(label) != int(before) + 1:
                    place = self.at(row, columns[0]).place
                    self.sheet.note(
                        f"Period {label} follows {before} in {place}; kept the order as given."
                    )
        return [" ".join(label.split()) for label in labels]

    def _drop_unnamed_total(self, label_columns: list[int]) -> None:
        *earlier, last = (cell.readings for cell in self._cells(self.anchor))
        if len(earlier) > 1 and any(
            math.isclose(sum(r.get(mark, math.nan) for r in earlier), total)
            for mark, total in last.items()
        ):
            row = self.rows[-1]
            if label_columns and all(self.at(row, column).blank for column in label_columns):
                self._skip_total(self.rows.pop())
            elif not _PERIOD_LIKE.fullmatch(self.at(row, min(label_columns or [-1])).text.lower()):
                place = self.at(row, self.anchor).place
                self.sheet.note(f"Took {place} as a period, though it is the sum of the others.")

    def _column(self, field: str, cells: list[Cell]) -> Any:
        first, *rest = cells
        if field != "demand" and all(cell.blank for cell in rest):
            if rest and field in BY_PERIOD:
                self.sheet.note(f"Took the {field} in {first.place} for every period.")
            return self.sheet.entry(first, field)
        if field == "capacity" and any(cell.blank for cell in cells):
            self.sheet.note("Took a blank capacity as unlimited.")
            return [None if cell.blank else self.sheet.entry(cell, field) for cell in cells]
        values = [self.sheet.entry(cell, field) for cell in cells]
        if field in BY_PERIOD:
            return values
        for cell, value in zip(cells, values):
            if value != values[0] and (value or field != "initial_stock"):
                raise cell.fault(f"{field} does not vary by period")
        return values[0]

    def _settings(self, values: dict[Key, Any]) -> None:
        """Labelled values outside the table: 'Set-up cost: 500', or with 500 beside or below."""
        for label in list(self.unused.values()):
            words, _, inline = label.text.replace("=", ":").partition(":")
            key = None if label.readings else column_meaning(words.strip(), self.names)
            if key is None or key[0] not in FIELDS or key[0] == "demand":
                continue
            spots = [
                (label.row, label.column + 1),
                (label.row + 1, label.column),
                (label.row, label.column + 2),
            ]
            near = [
                replace(label, value=inline.strip()),
                *(self.unused.get(spot) for spot in spots),
            ]
            numeric = (c for c in near if c and (c.readings or c.text[:1].isdigit()))
            if cell := next(numeric, None):
                self._keep(values, key, label, self.sheet.entry(cell, key[0]))
                self._use(cell)

    def _keep(self, values: dict[Key, Any], key: Key, heading: Cell, value: Any) -> None:
        if key in values:
            raise heading.fault(
                f"the {key[0]} is given twice, here and at {self.sources[key].place}"
            )
        values[key], self.sources[key] = value, heading
        self._use(heading)

    def _report_the_rest(self) -> None:
        if self.sheet.separator == "," and not self.across:
            for cell in self._cells(self.lines[self.top][-1] + 1):
                if cell.text.isdecimal() and (cell.row, cell.column) in self.unused:
                    raise cell.fault(
                        "this number has no heading; is a comma inside a number unquoted?"
                    )
        for column in self.lines[self.top]:
            heading, cells = self.at(self.top, column), self._cells(column)
            if (heading.row, heading.column) in self.unused and not all(c.blank for c in cells):
                kind = "row" if self.across else "column"
                self.sheet.note(f"Ignored the {kind} {heading.text[:40]!r} ({heading.place}).")
                self._use(heading, *cells)
        self.sheet.ignore(self.unused.values())
