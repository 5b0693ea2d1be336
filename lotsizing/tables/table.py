"""A table as it lies on a sheet.

The reader speaks as if every table ran down, with its headings in a row. A table that runs
across is seen through an `OrientedSheet`, which swaps rows for columns.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from .._internal.errors import ProblemError
from ..files.cells import CEILINGS, UNLIMITED, Cell, Sheet, filled, text_of
from ..files.remarks import Choice, Remark, short
from ..files.vocabulary import ends_with_an_item, subject_of
from .headings import Headings

LONGEST_GAP = 20  # blank rows or columns
MOST_COLUMNS = 2000  # or lines, in a table that runs across


class Kind(Enum):
    BILL = "a bill of materials"
    ITEMS = "an item list"
    DEMAND = "a demand table"
    RECEIPTS = "a table of scheduled receipts"


class Position(NamedTuple):
    row: int
    column: int


@dataclass(frozen=True)
class OrientedSheet:
    """A sheet as it is, or transposed if the table runs `across`."""

    sheet: Sheet
    across: bool

    def at(self, row: int, column: int) -> Cell:
        return self.sheet.at(column, row) if self.across else self.sheet.at(row, column)

    def line(self, row: int, columns: Sequence[int]) -> list[Cell]:
        return [self.at(row, column) for column in columns]

    def values(self, rows: Sequence[int], column: int) -> list[Any]:
        """What one column has in these rows."""
        if self.across:
            return [self.at(row, column).value for row in rows]
        lines = self.sheet.rows
        try:
            return [lines[row][column] for row in rows]
        except IndexError:  # some rows are short
            return [self.at(row, column).value for row in rows]

    def position(self, cell: Cell) -> Position:
        return Position(cell.column, cell.row) if self.across else Position(cell.row, cell.column)

    def walk(self, cell: Cell, down: int = 0, right: int = 0) -> Iterator[Cell]:
        """The cells that are not blank, from this one in a straight line to the next long gap."""
        (row, column), gap = self.position(cell), 0
        while gap <= LONGEST_GAP:
            row, column, gap = row + down, column + right, gap + 1
            if not (found := self.at(row, column)).blank:
                gap = 0
                yield found

    def span_around(self, row: int, column: int, depth: int) -> range:
        """The columns on both sides of this one, up to one that is blank in `depth` rows."""

        def is_filled(c: int) -> bool:
            return any(not self.at(r, c).blank for r in range(row, row + depth))

        left = right = column
        while is_filled(left - 1):
            left -= 1
        while is_filled(right + 1):
            right += 1
        return range(left, right + 1)

    def take(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Take these cells off the sheet."""
        if self.across:
            rows, columns = columns, rows
        self.sheet.take(rows, columns)


@dataclass(eq=False)
class Column:
    """A heading, and the `values` in the table's `rows`. An `owner` is a facility."""

    heading: Cell
    values: list[Any]
    rows: list[int]
    across: bool
    role: str | None = None
    owner: str | None = None

    def cell(self, k: int) -> Cell:
        if self.across:
            return Cell(self.heading.row, self.rows[k], self.values[k])
        return Cell(self.rows[k], self.heading.column, self.values[k])

    def cells(self) -> Iterator[Cell]:
        return map(self.cell, range(len(self.values)))

    @property
    def title(self) -> str:
        return title_of(self.heading)

    @cached_property
    def texts(self) -> list[str]:
        text = {value: tidy(text_of(value)) for value in set(self.values)}
        return list(map(text.__getitem__, self.values))

    @cached_property
    def distinct(self) -> list[str]:
        """Each text once, in the order of the rows. A blank has none."""
        return [text for text in dict.fromkeys(self.texts) if text]

    @cached_property
    def is_numbers(self) -> bool:
        sample = filled(islice(self.cells(), 200))
        return 2 * sum(cell.is_numeric for cell in sample) >= max(len(sample), 1)

    @property
    def has_values(self) -> bool:
        """Whether any cell could be a number, a cost curve or "unlimited"."""
        no_limit = UNLIMITED if self.role in CEILINGS else UNLIMITED - {"none"}
        return any(c.starts_with_a_number or c.text.lower() in no_limit for c in self.cells())

    @property
    def is_words(self) -> bool:
        return bool(self.distinct) and not self.is_numbers

    @property
    def has_each_once(self) -> bool:
        return len(self.distinct) == len(self.texts) - self.texts.count("")


@dataclass(eq=False)
class InputTable:
    """A table that was found on a sheet. `extras` are its rows that are no period and no item.

    `duplicate_headings` are those of other tables on the sheet, with the same word for the demand.
    """

    headings: Headings
    across: bool
    columns: list[Column]
    extras: list[list[Cell]] = field(default_factory=list)
    duplicate_headings: list[Cell] = field(default_factory=list)
    kind: Kind = Kind.DEMAND
    has_demand_heading: bool = False

    @property
    def sheet(self) -> Sheet:
        return self.headings.sheet

    @property
    def corner(self) -> Cell:
        """The first heading, which stands for the whole table in a refusal."""
        return self.columns[0].heading

    @property
    def length(self) -> int:
        return len(self.columns[0].values)

    @cached_property
    def titles(self) -> list[str]:
        """The lines just above the table, and then the name of its sheet or file."""
        above = (self.sheet.at(self.corner.row - k, self.corner.column) for k in (1, 2, 3))
        lines = [cell.text for cell in above if self.sheet.beside(cell, 1).blank]
        return [*lines, self.sheet.subject]

    @cached_property
    def subject(self) -> str | None:
        """What the numbers are, if no heading says: from the user, a title, or the file name."""
        if self.headings.whole or self.has_demand_heading:
            return self.headings.whole or "demand"
        return next(filter(None, map(subject_of, self.titles)), None)

    @property
    def is_of_another_field(self) -> bool:
        """Whether it is a table of capacities or costs by period."""
        return self.subject not in (None, "demand", "other", "ignore")

    @property
    def description(self) -> str:
        if self.kind is Kind.DEMAND and self.is_of_another_field:
            return f"a table of the {self.subject}"
        return self.kind.value

    @property
    def has_orders(self) -> bool:
        """Whether the user has said that the demands are orders: any number in a period."""
        return any(self.headings.chosen(column.heading) == "orders" for column in self.columns)

    @property
    def has_a_column_for_each_item(self) -> bool:
        """Whether it is such as "Item, Week 1, Week 2", so that its headings are names."""
        is_item = self.headings.own_role(self.corner) == "facility"
        return self.across and (is_item or ends_with_an_item(self.corner.text))

    def having(self, *roles: str | None) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def is_chosen(self, column: Column) -> bool:
        """Whether the user has said what the column is."""
        return self.headings.chosen(column.heading) is not None

    def amounts(self) -> list[Column]:
        """The columns of numbers whose headings do not say what they count."""
        return [column for column in self.having(None, "units") if column.is_numbers]

    def having_chosen(self, *roles: str) -> list[Column]:
        return list(filter(self.is_chosen, self.having(*roles)))

    def choice(self, purpose: str, column: Column, role: str) -> Choice:
        return self.headings.choice(purpose, column.heading, role)

    def choices_among(self, columns: Sequence[Column], role: str) -> list[Choice]:
        """The answers to "which column is it?", for the first few columns."""
        return [self.choice(f"If it is {column.title!r}", column, role) for column in columns[:3]]

    def refusal(
        self, cell: Cell, cause: str, *choices: Choice, heading: Cell | None = None
    ) -> ProblemError:
        """An error about a heading, or about a cell under a `heading`."""
        above = (heading or cell).text
        return Remark(cause, choices, self.sheet.source, cell.address, above).refusal()

    def blank_name(self, column: Column, k: int, what: str) -> ProblemError:
        """An error about row k, which lacks the name of its item, parent or component."""
        return self.refusal(column.cell(k), f"the {what} is blank; name it", heading=column.heading)

    def take_rows(self, start: int, stop: int) -> list[list[Cell]]:
        """Remove rows that turn out to be no periods."""
        taken = [[column.cell(k) for column in self.columns] for k in range(start, stop)]
        del self.columns[0].rows[start:stop]  # the columns share this list
        for column in self.columns:
            del column.values[start:stop]
            for cached in ("texts", "distinct", "is_numbers"):
                vars(column).pop(cached, None)
        return taken


def tidy(text: str) -> str:
    """The text on one line, and with its accents written in one way."""
    if not text.isprintable():
        text = " ".join(text.split())
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def title_of(heading: Cell) -> str:
    """How a message refers to a column: by its heading, or else by its address."""
    return short(heading.text) or heading.address


def repeats(columns: Sequence[Column]) -> int:
    """How many rows are the same as an earlier one in these columns."""
    rows = list(zip(*(column.texts for column in columns)))
    return len(rows) - len(set(rows))
