"""From sheets to a problem: find the tables, decide their kinds, read each, and join them."""

from collections.abc import Sequence
from typing import NamedTuple

from .._internal.errors import ProblemError
from ..files.cells import Sheet
from ..files.remarks import Remark, listed, placed_in
from ..files.vocabulary import OTHER_FIELDS, Names, names_a_bill
from ..problem import Problem
from . import lead_times
from .bill import read_bill
from .contents import Contents, leave_out_columns
from .demand import read_demand
from .finding import find_tables
from .headings import Columns, Headings, give_answers
from .item_list import read_item_list
from .joining import join
from .kinds import decide_kind, known_share, name_columns, other_kinds
from .settings import keep_settings
from .table import InputTable, Kind

_NAMES = ("parent", "component", "name")


class Source(NamedTuple):
    """A file, with the sheets of it that may be read."""

    name: str
    sheets: list[Sheet]


class Reader:
    """One reading. The `tables` and the `notes` are kept after a refusal, to be shown."""

    def __init__(self, sources: Sequence[Source], columns: Columns):
        self.sources = sources
        self.tables: list[InputTable] = []
        self.notes: list[Remark] = []
        self._headings = {sheet: Headings(sheet) for file in sources for sheet in file.sheets}
        give_answers(columns, list(self._headings.values()), is_one_file=len(sources) == 1)

    def problem(self, onto: Problem | None, may_replace: bool) -> Problem:
        """With `may_replace`, a bill and a demand together replace the network `onto`."""
        wanted = [each for each in self._headings.values() if each.whole != "ignore"]
        self.tables = [table for each in wanted for table in find_tables(each)]
        self._decide_kinds(onto.names if onto else ())
        self._choose_tables()
        if may_replace and self._of(Kind.BILL) and self._of(Kind.DEMAND):
            onto = None
        if not onto and not self._of(Kind.DEMAND):
            raise self._lack_of_demand()
        return join(self._read_each(onto), onto, self.notes)

    def _of(self, kind: Kind) -> list[InputTable]:
        return [table for table in self.tables if table.kind is kind]

    def _set_known_names(self, names: Sequence[str]) -> None:
        known = Names(names)
        for headings in self._headings.values():
            headings.names = known

    def _decide_kinds(self, names: Sequence[str]) -> None:
        """The names in a bill of materials are evidence about the other tables."""
        self._set_known_names(names)
        for table in self.tables:
            decide_kind(table)
        if bills := self._of(Kind.BILL):
            columns = [c for b in bills for c in b.columns if c.is_words or c.role in _NAMES]
            self._set_known_names([*names, *(text for c in columns for text in c.distinct[:1000])])
            for table in self.tables:
                if table not in bills:
                    decide_kind(table)

    def _choose_tables(self) -> None:
        """Of a workbook, read the lists and one table of periods. Every file must have a table."""
        for file in self.sources:
            own = [table for table in self.tables if table.sheet in file.sheets]
            is_left_out = all(self._headings[sheet].whole == "ignore" for sheet in file.sheets)
            if not own and not (is_left_out and self.tables):
                source = file.sheets[0].source if len(file.sheets) == 1 else ""
                cause = "found no column or row of numbers to take as the demand"
                if len(self.sources) > 1:
                    cause, source = "found no table that can be read", source or file.name
                raise Remark(cause, source=source).refusal()
            if len(file.sheets) > 1:
                self._choose_sheets(file, own)
        receipts = self._of(Kind.RECEIPTS)
        self.tables = [table for table in self.tables if table not in receipts]
        for table in receipts:
            amounts = [c for c in table.having(None, "units", "scheduled receipts") if c.is_numbers]
            choices = [table.choice("If it is the demand", c, "demand") for c in amounts[-1:]]
            cause = "this is a table of scheduled receipts, which the model cannot hold"
            if not self.tables:
                self.tables = receipts
                raise table.refusal(table.corner, cause, *choices)
            table.sheet.warn(f"Ignored the table: {cause}.", *choices)

    def _choose_sheets(self, file: Source, tables: list[InputTable]) -> None:
        demands = [table for table in tables if table.kind is Kind.DEMAND]
        best = max(demands, key=_preference_as_demand, default=None)
        more = [t for t in demands if t.is_of_another_field or t.having_chosen(*OTHER_FIELDS)]
        lists = [
            table for table in tables if table not in demands and not _is_unrelated(table, best)
        ]
        kept = [table for table in tables if table in (best, *more, *lists)]
        self.tables = [table for table in self.tables if table in kept or table not in tables]
        source = file.name if len(self.sources) > 1 else ""
        for sheet in file.sheets:
            if kinds := [table.description for table in kept if table.sheet is sheet]:
                said = f"Read the sheet {sheet.title!r} as {listed(kinds)}."
                self.notes.append(Remark(said, source=source))
                continue
            has_table = any(table.sheet is sheet for table in tables)
            has_periods = any(table.sheet is sheet for table in demands)
            is_settled = not best or best.headings.whole or best.having_chosen("demand")
            choices = []
            if has_periods and not is_settled:
                headings = self._headings[sheet]
                choices = [headings.choice_for_all("To take it as the demand", "demand")]
            said = f"Ignored the sheet {sheet.title!r}."
            sheet.notes.clear()
            is_warning = has_table or any(cell.readings for cell in sheet.cells())
            is_warning = is_warning and self._headings[sheet].whole != "ignore"
            self.notes.append(Remark(said, tuple(choices), source, is_warning=is_warning))

    def _lack_of_demand(self) -> ProblemError:
        if bills := self._of(Kind.BILL):
            table, choices = bills[0], []
            cause = "this is a bill of materials. A problem also needs a table of the demand by "
            cause += "period, and may have an item list with stocks and costs; load them together, "
            cause += "or the demand first"
        else:
            table = self.tables[0]
            choices = [choice for choice in other_kinds(table) if choice.value == "period"]
            cause = "this is an item list, with a row for each item and no periods. A problem also "
            cause += "needs a table of the demand by period; load them together, "
            cause += "or the demand first"
            if table.having("units"):
                cause += ". If it is a bill of materials, it lacks a column of parents or of levels"
        others = [each for each in self.tables if each.sheet is not table.sheet]
        if others:
            taken = listed([f"{each.sheet.source} as {each.kind.value}" for each in others], 3)
            cause += f". Took {taken}: no periods were found, such as 'Week 1' or a date"
        return table.refusal(table.corner, cause, *choices)

    def _read_each(self, onto: Problem | None) -> list[Contents]:
        read = [self._read(table) for table in self._of(Kind.BILL)]
        self._set_known_names([*(onto.names if onto else ()), *(n for c in read for n in c.names)])
        read += [self._read(table) for table in self._of(Kind.ITEMS)]
        facts = (fact for contents in read for fact in contents.facts.values())
        converts = any(isinstance(f.value, lead_times.Span) and f.value.amount for f in facts)
        self._set_known_names([*(onto.names if onto else ()), *(n for c in read for n in c.names)])
        tables = sorted(self._of(Kind.DEMAND), key=_preference_as_demand, reverse=True)
        for table in tables:
            read.append(self._read(table, converts, not onto and table is tables[0]))
        for sheet in dict.fromkeys(contents.table.sheet for contents in read):
            _read_remaining_cells(sheet, [c for c in read if c.table.sheet is sheet])
        return read

    def _read(
        self, table: InputTable, fills_gaps: bool = False, needs_demand: bool = True
    ) -> Contents:
        try:
            if table.kind is Kind.BILL:
                return read_bill(table)
            if table.kind is Kind.ITEMS:
                return read_item_list(table)
            demands = [each for each in self._of(Kind.DEMAND) if not each.is_of_another_field]
            return read_demand(table, fills_gaps, needs_demand, is_alone=len(demands) < 2)
        except ProblemError as error:
            raise placed_in(table.sheet.source, error) from None


def _read_remaining_cells(sheet: Sheet, read: list[Contents]) -> None:
    """What is left on a sheet is a setting for its last table, or else is reported."""
    settings = keep_settings(read[-1])
    for contents in read:
        leave_out_columns(contents, settings)
    sheet.ignore(cell for cell in sheet.cells() if cell not in settings)


def _preference_as_demand(table: InputTable) -> tuple[bool, ...]:
    is_chosen = bool(table.having_chosen("demand")) or table.headings.whole == "demand"
    has_amounts = bool(table.amounts())
    is_named = "demand" in table.sheet.title.lower()
    return is_chosen, table.has_demand_heading, not table.is_of_another_field, is_named, has_amounts


def _is_unrelated(table: InputTable, demand: InputTable | None) -> bool:
    """Whether a workbook's sheet has names and numbers, but nothing shows them to be of items."""
    if table.kind is not Kind.ITEMS or demand is None:
        return False
    if any(map(names_a_bill, table.titles)):
        return False
    names = name_columns(table)[0]
    has_facts = any(
        column.role not in (None, "units") for column in table.columns if column is not names
    )
    return not (known_share(table, names) or (names.role == "facility" and has_facts))
