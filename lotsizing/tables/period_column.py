"""Which column of a table has the periods, if any has."""

from itertools import pairwise

from . import periods
from .dates import is_date
from .headings import PERIODS
from .table import Column, InputTable, repeats


def find_period_column(table: InputTable) -> None:
    """Mark the column of periods, if a heading or the labels themselves show one."""
    _separate_a_title_from_its_periods(table)
    chosen = [c for c in table.having(*PERIODS) if table.is_chosen(c) and are_dates(c)]
    due = [c for c in table.having("due date") if c.distinct and not table.having_chosen(*PERIODS)]
    if preferred := chosen or due[:1]:
        for column in table.having("period"):
            column.role = column.role if table.is_chosen(column) else None
        preferred[0].role = preferred[0].role if chosen else "period"
    candidates = _candidates(table)
    if table.having(*PERIODS):
        if repeats(table.having(*PERIODS)):  # a year, perhaps, beside months with no heading
            for column in candidates:
                if periods.shape(column.texts[0]) == "month" and _is_calendar(column):
                    column.role = "period"
        return
    if found := _on_a_calendar(candidates) or _counted(table, candidates):
        found.role = "period"


def are_dates(column: Column) -> bool:
    return all(map(is_date, column.distinct[:20]))


def _is_calendar(column: Column) -> bool:
    return periods.are_on_a_calendar(column.texts)


def _separate_a_title_from_its_periods(table: InputTable) -> None:
    """The word "Demand" may stand over the periods, as the title of the numbers beside them."""
    first = table.columns[0]
    has_periods = bool(table.having(*PERIODS)) or (not first.role and _is_calendar(first))
    for column, after in pairwise(table.columns):
        if column.role != "demand" or table.is_chosen(column) or not after.is_numbers:
            continue
        may_be_periods = periods.are_counting(column.texts) or _is_calendar(column)
        if column.is_numbers and (has_periods or not may_be_periods):
            continue
        if after.heading.text in ("", column.heading.text):
            after.role, after.owner = column.role, column.owner
            column.role, column.owner = "period", None
            table.has_demand_heading = True
        elif not column.is_numbers or (table.across and len(table.having("demand")) > 1):
            column.role = None
            table.has_demand_heading = bool(table.having("demand"))


def _before_the_demand(table: InputTable) -> list[Column]:
    demands = table.having("demand")
    return table.columns[: table.columns.index(demands[0])] if demands else table.columns


def _candidates(table: InputTable) -> list[Column]:
    """The columns that could be periods: mostly filled, and not needed as the demand."""
    before = _before_the_demand(table)
    found = [c for c in table.having(None, "name", "remark") if c in before or not c.is_numbers]
    found = [c for c in found if 2 * c.texts[:50].count("") < len(c.texts[:50])]
    numbers = table.amounts()
    if not table.having("demand") and len(numbers) == 1:
        return [column for column in found if not column.is_numbers]
    return found


def _on_a_calendar(candidates: list[Column]) -> Column | None:
    found = list(filter(_is_calendar, candidates))
    return next((c for c in found if not c.has_each_once), found[0] if found else None)


def _counted(table: InputTable, candidates: list[Column]) -> Column | None:
    """1, 2, 3 or P1, P2, P3. These may as well be row numbers or part numbers."""
    found = [column for column in candidates if column in _before_the_demand(table)]
    if not table.has_demand_heading:
        found = [column for column in found if column.role != "name"]
    numbered = [column for column in found if periods.are_numbered(column.texts)]
    counting = [column for column in found if periods.are_counting(column.texts)]
    in_order = [
        *(column for column in numbered if column.has_each_once),
        *sorted(counting, key=lambda column: column.has_each_once),
        *numbered,
        *(c for c in found[:1] if c.heading.blank and periods.are_rising(c.distinct)),
    ]
    if not in_order or table.has_demand_heading:
        return in_order[0] if in_order else None
    others = [column for column in table.columns if column is not in_order[0]]
    has_amounts = any(column in others for column in table.amounts())
    names = [c for c in others if c.role in (None, "name", "facility") and _is_a_key(c)]
    return in_order[0] if has_amounts and not names else None


def _is_a_key(column: Column) -> bool:
    """Whether each row has a name of its own."""
    is_names = column.is_words or column.role == "facility"
    return is_names and len(column.distinct) == len(column.texts) > 1
