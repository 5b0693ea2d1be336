"""The rows of a demand table, sorted into a matrix of facilities and periods."""

from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from .._internal.checks import check_size
from .._internal.errors import ProblemError, TooLargeError
from ..facilities import BY_PERIOD
from ..files.cells import Cell, filled
from ..files.remarks import Remark, short
from ..files.vocabulary import meaning
from .contents import Contents
from .demand_columns import has_merged_keys
from .headings import PERIODS
from .table import Column, repeats
from .timeline import Timeline


class DemandMatrix:
    """Facilities by periods. `flat_index` has each row's place in the flattened matrix."""

    def __init__(self, contents: Contents, owners: list[str | None], timeline: Timeline):
        self.contents, self.table, self.timeline = contents, contents.table, timeline
        number = {owner: j for j, owner in enumerate(dict.fromkeys(owners))}
        self.sole_owner = owners[0] if len(number) == 1 else None
        self.shape = len(number), timeline.count
        self._check_size()
        self.owners = {name: j for name, j in number.items() if not self._is_a_total(name)}
        rows = np.fromiter(map(number.__getitem__, owners), int, len(owners))
        self.flat_index = rows * timeline.count + np.asarray(timeline.place, int)
        self.counts = self._added(None)[list(self.owners.values())]
        if self.counts.max(initial=0) > 1:
            self._allow_repeats()

    def _check_size(self) -> None:
        try:
            check_size(*self.shape)
        except TooLargeError as error:
            table = self.table
            keys = table.having("facility")
            choices = []
            if len(keys) > 1:
                choices = [table.choice(f"To add up over {c.title!r}", c, "ignore") for c in keys]
            raise Remark(str(error), tuple(choices)).refusal(TooLargeError) from None

    def _is_a_total(self, name: str | None) -> bool:
        if is_total := bool(name) and meaning(name) == "total":
            self.table.sheet.note(f"Ignored the rows of {name!r}.")
        return is_total

    def _added(self, amounts: np.ndarray | None) -> np.ndarray:
        size = self.shape[0] * self.shape[1]
        return np.bincount(self.flat_index, amounts, size).reshape(self.shape)

    def _allow_repeats(self) -> None:
        """Rows of one period are added if they are orders. Otherwise they are a mistake."""
        table = self.table
        if table.has_orders or table.having("order number"):
            table.sheet.note("Added up the orders of each period.")
        elif self.timeline.is_dated or has_merged_keys(table):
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
        if demands := table.having("demand"):
            choices.append(table.choice("If they are orders, to be added", demands[0], "orders"))
        if self.shape[0] == 1 and len(table.having(*PERIODS)) == 1:
            choices.append(table.choice("If they are different periods", labels, "ignore"))
        cause = f"the period {cell.text!r} is also in {labels.cell(first).place}"
        return table.refusal(cell, cause, *choices, heading=labels.heading)

    @cached_property
    def _rows(self) -> dict[int, list[int]]:
        rows = defaultdict(list)
        for k, index in enumerate(self.flat_index.tolist()):
            rows[index].append(k)
        return dict(rows)

    def keep_demands(self, column: Column) -> None:
        first_row = dict(zip(reversed(column.values), range(len(column.values) - 1, -1, -1)))
        amount = {column.values[k]: self._demand(column, k) for k in sorted(first_row.values())}
        totals = self._added(np.array(list(map(amount.__getitem__, column.values)), float))
        if not self.counts.all() and len(self.owners) > 1:
            self.table.sheet.note(
                "Where a facility has no row for a period, took its demand as 0.",
                is_warning=not (self.timeline.is_dated or self.table.has_orders),
            )
        for owner, j in self.owners.items():
            name = column.owner or owner
            if ("demand", name) in self.contents.facts and name and self.table.across:
                self._add_to_earlier_line(column, name, totals[j])
            else:
                self.contents.keep("demand", name, column.heading, totals[j].tolist())

    def _add_to_earlier_line(self, column: Column, name: str, demands: np.ndarray) -> None:
        """An item may have several lines, if they are of customers or of orders."""
        table, earlier = self.table, self.contents.facts["demand", name]
        labels = [table.headings.role(line[0]) for line in table.extras]
        if not table.has_orders and ("remark" not in labels or table.has_demand_heading):
            place = earlier.heading.place
            cause = f"the demand of {short(name)} is given twice, here and at {place}"
            add = table.choice("To add them", column, "orders")
            leave_out = table.headings.leave_out(column.heading, "this one")
            raise table.refusal(column.heading, cause, add, leave_out)
        table.sheet.note("Added up the lines of each item.", is_warning=not table.has_orders)
        earlier.value[:] = (demands + earlier.value).tolist()

    def _demand(self, column: Column, k: int) -> float:
        cell = column.cell(k)
        if not cell.blank:
            return float(self.contents.value(cell, "demand", column.heading))
        if self.table.has_orders:
            return 0
        choice = self.table.choice("To take every blank in the table as 0", column, "orders")
        cause = "the demand is blank; write 0 if there is none"
        raise self.table.refusal(cell, cause, choice, heading=column.heading)

    def keep_other_values(self, column: Column) -> None:
        count = self.timeline.count
        for owner, j in self.owners.items():
            by_period = [self._rows.get(j * count + i, []) for i in range(count)]
            cells = [column.cell(k) for rows in by_period for k in rows]
            if filled(cells):
                value = self._value(column, cells, all(len(rows) == 1 for rows in by_period))
                self.contents.keep(column.role or "", column.owner or owner, column.heading, value)

    def _value(self, column: Column, cells: list[Cell], has_one_row_each: bool) -> Any:
        """One value for all periods, or a list with one for each."""
        sheet, name = self.table.sheet, column.role or ""
        given = filled(cells)
        if given == cells[:1]:
            if len(cells) > 1 and name in BY_PERIOD:
                sheet.note(f"Took the {name} in {cells[0].place} for every period.")
            cells = given
        elif name == "capacity" and given != cells:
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
        why = "does not vary by period"
        if name in BY_PERIOD:
            why = "needs one row for each period of each item"
        choice = self.contents.without(column.heading, "it")
        raise self.table.refusal(others[0], f"{name} {why}", choice, heading=column.heading)
