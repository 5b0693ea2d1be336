"""Step 3: read a demand table, with any other values that it gives for each period."""

from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from ...model.parts import BY_PERIOD
from ...model.problem import check_size
from ...support.errors import ProblemError, TooLargeError
from ..cells import Cell
from ..remarks import Remark, listed
from ..vocabulary import FIELDS, facility_named, meaning
from . import demand_rows, periods
from .contents import Contents, leave_out
from .demand_columns import merged_keys, settle_columns
from .headings import PERIODS
from .kinds import other_kinds
from .table import Column, Table, repeats
from .timeline import Timeline, timeline_of


def read_demand(table: Table, fills_gaps: bool, needs_demand: bool) -> Contents:
    """`fills_gaps` makes dated periods equally long. A table may have only capacities or costs."""
    _refuse_two_tables(table)
    _refuse_unknown_kind(table)
    demand_rows.set_other_labels_aside(table)
    demand_rows.name_the_items(table)
    settle_columns(table)
    is_unclear = any(column.is_numbers for column in table.having(None, "units"))
    if not table.having("demand") and (needs_demand or is_unclear or not table.having(*FIELDS)):
        raise _which_is_the_demand(table)
    _refuse_unquoted_commas(table)
    opening = demand_rows.trim(table)
    owners = _owners(table)
    timeline = timeline_of(table, owners, fills_gaps)
    contents = Contents(table, timeline=timeline)
    grid = _Grid(contents, owners, timeline)
    _say_what_was_guessed(table)
    for column in table.having(*FIELDS):
        if column.role == "demand":
            grid.keep_demands(column)
        elif column.distinct:
            grid.keep_other_values(column)
    used = _keep_opening_stock(contents, opening, grid.sole_owner)
    _keep_extras(contents)
    contents.keep_measures(enumerate(owners))
    contents.use_only([*used, *table.having(*FIELDS, *PERIODS, "facility")])
    contents.names = list(dict.fromkeys(owner for _, owner in contents.facts if owner))
    return contents


def _refuse_two_tables(table: Table) -> None:
    if table.rivals and table.having("demand"):
        both = sorted([table.having("demand")[0].heading, table.rivals[0]])
        choices = [table.headings.choice(f"To read {c.address}", c, "demand") for c in both]
        cause = f"there are two tables, headed here and in {both[1].place}"
        raise table.refusal(both[0], cause, *choices)


def _refuse_unknown_kind(table: Table) -> None:
    """With no periods and no heading for it, only a bare line of numbers can be the demand."""
    if table.having(*PERIODS) or table.has_demand_heading:
        return
    names = [column for column in table.having(None, "name", "facility") if column.is_words]
    if any(len(column.distinct) > 1 for column in names):
        cause = "this table has names, but no periods and no heading for the demand. What is it?"
        raise table.refusal(table.columns[0].heading, cause, *other_kinds(table))
    if not any(column.is_numbers for column in table.having(None, "units")):
        cause = "this table has no demand, no periods, and no column that names its items"
        raise table.refusal(table.columns[0].heading, cause)


def _which_is_the_demand(table: Table) -> ProblemError:
    numbers = [column for column in table.having(None, "units") if column.is_numbers]
    likely = [column for column in numbers if not periods.may_be_periods(column.texts)] or numbers
    if not likely:
        return table.refusal(table.columns[0].heading, "no column of this table is the demand")
    choices = [table.choice(f"If it is {c.title!r}", c, "demand") for c in likely[:3]]
    titles = ", ".join(repr(column.title) for column in numbers[:6])
    cause = f"which of {titles} is the demand? It may be several, one for each facility"
    if all(column.heading.blank for column in table.columns):
        cause += '. The table has no headings: add a row of them, such as "Demand A, Demand B"'
    return table.refusal(numbers[0].heading, cause, *choices)


def _refuse_unquoted_commas(table: Table) -> None:
    headed = [column for column in table.columns if not column.heading.blank]
    if table.sheet.separator != "," or not headed or table.across:
        return
    last = headed[-1]
    rows, beyond = table.sheet.original_rows, last.heading.column + 1
    for row in [row for row in last.rows if len(rows[row]) > beyond]:
        cell = Cell(row, beyond, rows[row][beyond])
        if cell.text.isdecimal() and all(column in headed for column in table.having("demand")):
            cause = "this number has no heading; is a comma inside a number unquoted?"
            raise table.refusal(cell, cause, heading=last.heading)


def _say_what_was_guessed(table: Table) -> None:
    demands = table.having("demand")
    if table.has_demand_heading or all(column.owner in table.headings.names for column in demands):
        return
    has_periods = bool(table.having(*PERIODS))
    if len(demands) > 1 or demands[0].owner:
        are_codes = all(c.heading.blank or c.heading.readings for c in demands)
        has_items = table.headings.own_role(table.columns[0].heading) == "facility"
        is_item_by_period = table.across and has_periods and (has_items or not are_codes)
        table.sheet.note(
            f"Took the numbers of {listed([c.owner or c.title for c in demands], 3)} as demands.",
            is_warning=not is_item_by_period,
        )
    else:
        is_a_quantity = meaning(demands[0].heading.text) == "units" and has_periods
        table.sheet.note(
            f"Took {demands[0].title!r} as the demand, though no heading says that it is.",
            is_warning=not is_a_quantity,
        )


def _owners(table: Table) -> list[str | None]:
    """The facility of each row. Several columns, such as shop and item, make one name."""
    columns, names = table.having("facility"), table.headings.names
    varying = [column for column in columns if len(column.distinct) > 1]
    if not varying:
        name = next(iter(columns[-1].distinct), "") if columns else ""
        return [facility_named(name, names) or name or None] * table.length
    if not table.having(*PERIODS):
        cause = "several facilities share the table, but no column has the periods"
        raise table.refusal(varying[0].heading, cause, *other_kinds(table))
    for column in varying:
        if "" in column.texts:
            blank = column.cell(column.texts.index(""))
            raise table.refusal(blank, "the facility is blank; name it", heading=column.heading)
    texts = varying[0].texts
    if len(varying) > 1:
        texts = list(map(" / ".join, zip(*(column.texts for column in varying))))
    known = {text: facility_named(text, names) or text for text in set(texts)}
    count = len(set(known.values()))
    table.sheet.note(f"Took each row as one period of one of {count} facilities.")
    return list(map(known.__getitem__, texts))


class _Grid:
    """The rows of a table, by facility and period."""

    def __init__(self, contents: Contents, owners: list[str | None], timeline: Timeline):
        self.contents, self.table, self.timeline = contents, contents.table, timeline
        number = {owner: j for j, owner in enumerate(dict.fromkeys(owners))}
        self.sole_owner = owners[0] if len(number) == 1 else None
        self.shape = len(number), timeline.count
        self._check_size()
        self.owners = {name: j for name, j in number.items() if not self._is_a_total(name)}
        rows = np.fromiter(map(number.__getitem__, owners), int, len(owners))
        self.squares = rows * timeline.count + np.asarray(timeline.place, int)
        self.counts = self._added(None)[list(self.owners.values())]
        if self.counts.max(initial=0) > 1:
            self._allow_repeats()

    def _check_size(self) -> None:
        try:
            check_size(*self.shape)
        except TooLargeError as error:
            keys = self.table.having("facility")
            choices = tuple(
                self.table.choice(f"To add up over {column.title!r}", column, "ignore")
                for column in (keys if len(keys) > 1 else [])
            )
            raise Remark(str(error), choices).refusal(TooLargeError) from None

    def _is_a_total(self, name: str | None) -> bool:
        if is_total := bool(name) and meaning(name) == "total":
            self.table.sheet.note(f"Ignored the rows of {name!r}.")
        return is_total

    def _added(self, amounts: np.ndarray | None) -> np.ndarray:
        size = self.shape[0] * self.shape[1]
        return np.bincount(self.squares, amounts, size).reshape(self.shape)

    def _allow_repeats(self) -> None:
        """Rows of one period are added if they are orders. Otherwise they are a mistake."""
        table = self.table
        if table.has_orders or table.having("order number"):
            table.sheet.note("Added up the orders of each period.")
        elif self.timeline.is_dated or merged_keys(table):
            table.sheet.warn("Some periods have several rows, so their demands were added up.")
        else:
            raise self._repeated_period()

    def _repeated_period(self) -> ProblemError:
        table, labels = self.table, self.table.having(*PERIODS)[-1]
        first, second = next(rows for rows in self._rows.values() if len(rows) > 1)[:2]
        cell = labels.cell(second)
        keys = table.having(*PERIODS, "facility")
        choices = [
            table.choice(f"If {column.title!r} names the items", column, "facility")
            for column in table.having(None, "name", "remark")
            if column.is_words and "" not in column.texts and not repeats([*keys, column])
        ]
        for column in table.having("demand")[:1]:
            choices.append(table.choice("If they are orders, to be added", column, "orders"))
        if self.shape[0] == 1 and len(table.having(*PERIODS)) == 1:
            choices.append(table.choice("If they are different periods", labels, "ignore"))
        cause = f"the period {cell.text!r} is also in {labels.cell(first).place}"
        return table.refusal(cell, cause, *choices, heading=labels.heading)

    @cached_property
    def _rows(self) -> dict[int, list[int]]:
        rows = defaultdict(list)
        for k, square in enumerate(self.squares.tolist()):
            rows[square].append(k)
        return dict(rows)

    def keep_demands(self, column: Column) -> None:
        first_row = dict(zip(reversed(column.values), range(len(column.values) - 1, -1, -1)))
        amount = {
            value: self._demand(column, k)
            for value, k in sorted(first_row.items(), key=lambda pair: pair[1])
        }
        totals = self._added(np.array(list(map(amount.__getitem__, column.values)), float))
        if not self.counts.all() and len(self.owners) > 1:
            self.table.sheet.note(
                "Where a facility has no row for a period, took its demand as 0.",
                is_warning=not (self.timeline.is_dated or self.table.has_orders),
            )
        for owner, j in self.owners.items():
            self.contents.keep("demand", column.owner or owner, column.heading, totals[j].tolist())

    def _demand(self, column: Column, k: int) -> float:
        cell = column.cell(k)
        if not cell.blank:
            return float(self.contents.value(cell, "demand", column.heading))
        if self.table.has_orders:
            return 0
        choice = self.table.choice("If a blank is a period with no orders", column, "orders")
        cause = "the demand is blank; write 0 if there is none"
        raise self.table.refusal(cell, cause, choice, heading=column.heading)

    def keep_other_values(self, column: Column) -> None:
        count = self.timeline.count
        for owner, j in self.owners.items():
            squares = range(j * count, (j + 1) * count)
            by_period = [self._rows.get(square, []) for square in squares]
            cells = [column.cell(k) for rows in by_period for k in rows]
            if not all(cell.blank for cell in cells):
                value = self._value(column, cells, all(len(rows) == 1 for rows in by_period))
                self.contents.keep(column.role or "", column.owner or owner, column.heading, value)

    def _value(self, column: Column, cells: list[Cell], has_one_row_each: bool) -> Any:
        """One value for all periods, or a list with one for each."""
        sheet, name = self.table.sheet, column.role or ""
        filled = [cell for cell in cells if not cell.blank]
        if filled == cells[:1]:
            if len(cells) > 1 and name in BY_PERIOD:
                sheet.note(f"Took the {name} in {cells[0].place} for every period.")
            cells = filled
        elif name == "capacity" and filled != cells:
            sheet.note("Took a blank capacity as unlimited.")
        read = self.contents.value
        values = [
            None if cell.blank and name == "capacity" else read(cell, name, column.heading)
            for cell in cells
        ]
        others = [cell for cell, value in zip(cells, values) if value != values[0]]
        if not others or (name == "initial_stock" and not any(values[1:])):
            return values[0]
        if name in BY_PERIOD and has_one_row_each:
            return values
        why = "needs one row for each period" if name in BY_PERIOD else "does not vary by period"
        choice = self.table.choice("To leave it out", column, "ignore")
        raise self.table.refusal(others[0], f"{name} {why}", choice, heading=column.heading)


def _keep_opening_stock(contents: Contents, row: list[Cell], owner: str | None) -> list[Column]:
    """Take the stock in period 0 as the initial stock, and return the columns that had one."""
    used = []
    for column, cell in zip(contents.table.columns, row):
        if column.role in ("stock", "projected stock", "initial_stock") and not cell.blank:
            contents.facts.pop(("initial_stock", column.owner or owner), None)
            value = contents.value(cell, "initial_stock", column.heading)
            contents.keep("initial_stock", column.owner or owner, column.heading, value)
            contents.table.sheet.note(f"Took {cell.place}, in period 0, as the initial stock.")
            used.append(column)
    return used


def _keep_extras(contents: Contents) -> None:
    """In a table of items, a line such as "unit cost" has a value for each of them."""
    table = contents.table
    for line in table.extras:
        label, *rest = (cell for cell in line if not cell.blank)
        role = table.headings.role(label)
        name = "initial_stock" if role == "stock" else role or ""
        own = [(c, cell) for c, cell in zip(table.columns, line) if c.role == "demand"]
        is_for_each = bool(own) and all(c.owner and (table.across or not x.blank) for c, x in own)
        if name in FIELDS[1:] and is_for_each:
            for column, cell in own:
                if not cell.blank:
                    contents.keep(name, column.owner, label, contents.value(cell, name, label))
        elif name in FIELDS[1:] and len({cell.text for cell in rest}) == 1:
            contents.keep(name, None, label, contents.value(rest[0], name, label))
        elif role != "ignore":
            leave_out(table, label, rest, "column" if table.across else "row")
