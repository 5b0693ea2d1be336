"""What a table says, once it is read, and the notes on the parts that are not used."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from .._internal.errors import ProblemError
from ..facilities import Link
from ..files.cells import PERCENT, SCALED, Cell
from ..files.remarks import Choice, Remark, listed
from ..files.vocabulary import DATED, UNSUPPORTED, likely_field
from . import lead_times
from .dates import is_date
from .headings import LEAD_TIMES
from .table import Column, InputTable, Kind, title_of
from .timeline import Timeline

_NOTHING = {"", "0", "-", "–", "—", "0%", "no", "none", "n/a", "l4l", "lfl", "lot for lot"}
_NOTHING |= {"lot-for-lot", "false"}
_PIECES = dict.fromkeys(
    ["ea", "each", "pc", "pcs", "piece", "unit", "units", "nos", "st", "stk"], "pieces"
)
_NOT_TO_COUNT = re.compile(
    r"(?i)cancel|obsolete|inactive|deleted|\b(by|co).?product|^closed$|^draft$"
)


class Fact(NamedTuple):
    """One field of one facility, and the heading that it stands under."""

    value: Any
    heading: Cell


@dataclass(eq=False)
class Contents:
    """`facts` are by field and facility. The facility is None where the table does not say."""

    table: InputTable
    names: list[str] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    facts: dict[tuple[str, str | None], Fact] = field(default_factory=dict)
    other_names: dict[str, str] = field(default_factory=dict)  # such as descriptions
    top_items: dict[str, float] = field(default_factory=dict)  # of a bill, with their units
    measures: dict[str, set[str]] = field(default_factory=dict)  # of each item, such as "kg"
    timeline: Timeline | None = None
    unused: list[Column] = field(default_factory=list)

    def use_only(self, used: Sequence[Column | None]) -> None:
        columns = self.table.columns
        self.unused = [c for c in columns if c not in used and c.role != "ignore"]

    def without(self, heading: Cell, what: str) -> Choice:
        """The choice that leaves out a heading, or its table of periods if it has nothing else."""
        is_all = self.timeline and all(fact.heading == heading for fact in self.facts.values())
        if is_all and self.table.sheet.name:
            return self.table.headings.choice_for_all(f"To leave {what} out", "ignore")
        return self.table.headings.leave_out(heading, what)

    def keep_measures(self, rows: Iterable[tuple[int, str | None]]) -> None:
        """Keep the units of measure in which these rows count their items."""
        if columns := self.table.having("measure"):
            for name, measure in {(name, columns[0].texts[k].lower()) for k, name in rows}:
                if name and measure:
                    self.measures.setdefault(name, set()).add(_PIECES.get(measure, measure))

    def value(self, cell: Cell, name: str, heading: Cell, unit: str = "") -> Any:
        """The checked value of a cell that gives the field of this name."""
        if name == "lead_time":
            unit = LEAD_TIMES.get(self.table.headings.chosen(heading) or "", unit)
            if span := lead_times.on_the_calendar(cell, heading, unit):
                return span
        try:
            return self.table.sheet.entry(cell, name)
        except ProblemError as error:
            leave_out = self.table.headings.leave_out(heading)
            choices = () if name in ("demand", "quantity") else (leave_out,)
            place = self.table.sheet.source, cell.address, heading.text
            raise Remark(error.cause, choices, *place).refusal(type(error)) from None

    def keep(self, name: str, owner: str | None, heading: Cell, value: Any) -> None:
        table = self.table
        earlier = self.facts.get((name, owner))
        if earlier or "%" in heading.text:
            cause = f"{title_of(heading)!r} {PERCENT}"
            if earlier:
                cause = f"the {name} is given twice, here and at {earlier.heading.place}"
            raise table.refusal(heading, cause, table.headings.leave_out(heading, "this one"))
        self.facts[name, owner] = Fact(value, heading)


def leave_out_columns(contents: Contents, settings: set[Cell]) -> None:
    """Say which columns were not used, except for their cells that are `settings`."""
    table = contents.table
    for column in contents.unused:
        rows = dict(zip(column.texts, range(table.length)))  # one for each text
        sample = map(column.cell, islice(rows.values(), 1000))
        if cells := [cell for cell in sample if not cell.blank and cell not in settings]:
            leave_out(table, column.heading, cells, "row" if table.across else "column")


def leave_out(table: InputTable, heading: Cell, cells: Sequence[Cell], what: str) -> None:
    """Say that a row or a column was ignored: with a warning, if that may change the answer."""
    sheet, role = table.sheet, table.headings.role(heading)
    said = f"Ignored the {what} {title_of(heading)!r} ({heading.place})"
    if role in UNSUPPORTED:
        matters = _changes_anything(role, cells)
        sheet.note(f"{said}: the model cannot hold {role}.", is_warning=matters)
    elif _may_exclude_rows(role, cells):
        values = listed([repr(cell.text) for cell in cells], 4)
        sheet.warn(
            f"{said}, so every row counts, whether it says {values}. Remove any that should not."
        )
    elif role in ("parent", "component") and table.kind is not Kind.BILL:
        sheet.warn(f"{said}. Links come from a bill of materials, with a row for each link.")
    elif role in ("total", "name", "order number", "level", "facility", "parent", "component"):
        sheet.note(f"{said}.")
    elif table.having("period") and cells[1:] and all(is_date(cell.text) for cell in cells):
        sheet.warn(
            f"{said}, which has dates.", table.headings.choice("To use them", heading, "period")
        )
    elif any(cell.is_numeric for cell in cells):
        guess = likely_field(heading.text)
        is_taken = table.having(guess) or any(
            table.headings.role(line[0]) == guess for line in table.extras
        )
        if guess and not is_taken:
            choice = table.headings.choice(f"If it is the {guess}", heading, guess)
        else:
            purpose = "If it matters, give it a meaning in place of 'ignore'. If not"
            choice = table.headings.choice(purpose, heading, "ignore")
        sheet.warn(f"{said}, which has numbers.", choice)
    else:
        sheet.note(
            f"{said}.", is_warning=heading.blank and any(SCALED.search(c.text) for c in cells)
        )


def _may_exclude_rows(role: str | None, cells: Sequence[Cell]) -> bool:
    """Whether a column may mark some rows as cancelled, out of date, or not for use."""
    is_status = role == "status" and len({cell.text for cell in cells}) > 1
    is_free = role in (None, "status", "remark")
    return is_status or (is_free and any(_NOT_TO_COUNT.search(cell.text) for cell in cells))


def _changes_anything(role: str, cells: Sequence[Cell]) -> bool:
    """Whether a column of something that the model cannot hold says more than "none"."""
    if role == DATED:
        return len({cell.text for cell in cells if not cell.blank}) > 1
    return any(c.text.lower() not in _NOTHING and set(c.readings.values()) != {0} for c in cells)
