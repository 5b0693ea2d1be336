"""Which columns of a demand table are the demand, and which tell its facilities apart."""

from itertools import combinations

from ..files.remarks import short
from ..files.vocabulary import (
    FIELDS,
    OTHER_FIELDS,
    ends_with_an_item,
    is_description,
    squeezed,
    words_of,
)
from . import periods
from .headings import PERIODS
from .kinds import is_row_number, known_share
from .period_column import are_dates
from .table import Column, InputTable, repeats

_FREE = (None, "name", "remark", "level", "units", "parent", "component", "status")

# A key column makes a grid of facilities and periods. It may have this many cells for each row.
# Numbers must fill it more closely than names, because they may be amounts.
GRID_CELLS_FOR_NAMES, GRID_CELLS_FOR_NUMBERS = 3, 1.25


def settle_columns(table: InputTable) -> None:
    """Finish the roles of the columns, now that the table is known to be of demands."""
    _drop_false_headings(table)
    _take_known_names(table)
    _choose_among_demands(table)
    if not table.having(*PERIODS) and table.having("demand"):
        _take_names_as_periods(table)
    if not table.having("demand"):
        _guess_the_demand(table)
    _find_facilities(table)
    _drop_false_owner(table)


def _drop_false_owner(table: InputTable) -> None:
    """Where the rows name the items, "Export demand" is not the demand of an item "Export"."""
    demands = table.having("demand")
    rows_name_items = not table.across and any(
        ends_with_an_item(column.title) or len(column.distinct) > 1 or known_share(table, column)
        for column in table.having("facility")
    )
    if rows_name_items and len(demands) == 1 and demands[0].owner not in table.headings.names:
        demands[0].owner = None


def _drop_false_headings(table: InputTable) -> None:
    """In a table of items, "Cap" is an item. Over words, "Capacity" is no capacity."""
    for column in table.columns:
        if table.is_chosen(column) or column.role in PERIODS:
            continue
        has_items = table.has_a_column_for_each_item and not table.has_demand_heading
        is_a_fact = (
            column.role in (*FIELDS, "total", "scheduled receipts") and len(column.title) > 3
        )
        has_no_values = column.role in OTHER_FIELDS and not column.has_values
        if (has_items and not is_a_fact) or has_no_values:
            column.role = None


def _take_known_names(table: InputTable) -> None:
    """A column that is headed with the name of a facility is its demand."""
    for column in table.columns:
        name = table.headings.facility(column.heading)
        is_free = column.role not in PERIODS and not table.is_chosen(column)
        if name and is_free and (column.is_numbers or not column.distinct):
            column.role, column.owner = "demand", name


def _choose_among_demands(table: InputTable) -> None:
    """The user's choice comes before "Demand", and that before "Sales" or "Net requirements"."""
    demands = table.having("demand")
    chosen = [c for c in demands if table.headings.chosen(c.heading) == "demand"]
    words = {column: squeezed(column.heading.text.split("(")[0]) for column in demands}
    plain = (
        [column for column in demands if words[column] == "demand"]
        or [column for column in demands if words[column].startswith("gross")]
        or [column for column in demands if words[column] not in ("customerorders", "mps")]
    )
    if len(chosen) > 1:
        for column in chosen:
            column.owner = column.owner or column.title
    for column in demands:
        is_passed_over = (chosen or plain) and column not in (chosen or plain)
        if is_passed_over and column.owner not in table.headings.names:
            column.role = None
    if table.across and not chosen and not _has_its_own_heading(table):
        _take_every_line(table)


def _has_its_own_heading(table: InputTable) -> bool:
    return any(table.headings.own_role(c.heading) == "demand" for c in table.having("demand"))


def _take_every_line(table: InputTable) -> None:
    """Where one line beside a row of periods is the demand of an item, so are the others."""
    lines = [column for column in table.having(None, "demand") if column.is_numbers or column.role]
    if table.having("demand") and (len(lines) > 1 or table.has_a_column_for_each_item):
        for column in lines:
            column.role, column.owner = "demand", column.owner or column.title


def _take_names_as_periods(table: InputTable) -> None:
    """Beside a column that is headed as the demand, any labels are periods, with a warning."""
    before = table.columns[: table.columns.index(table.having("demand")[0])]
    allowed_blanks = 1 if table.length > 2 else 0
    for k, column in reversed(list(enumerate(before))):
        is_full = column.texts.count("") <= allowed_blanks
        is_label = not column.is_numbers or column.heading.blank
        is_one_name = table.length > 1 and len(set(column.texts)) == 1
        is_item = not column.has_each_once and any(c.is_numbers for c in before[:k])
        if column.role in (None, "name") and is_full and is_label and not (is_one_name or is_item):
            column.role = "period"
            if column.is_words and not all(map(periods.looks_like_one, column.distinct)):
                table.sheet.warn(
                    f"Took the labels that start with {short(column.distinct[0])!r} as periods.",
                    table.choice("If they are items", column, "facility"),
                )
            return


def _guess_the_demand(table: InputTable) -> None:
    """With no heading for it: the only column of numbers, or else a column for each item."""
    found = table.amounts()
    if len(found) > 1 and not table.across:
        found = _without_keys(table, found)
    if len(found) == 1:
        found[0].role = "demand"
        if table.has_a_column_for_each_item:
            found[0].owner = found[0].heading.text or None
    elif _are_items(table, [column.heading.text for column in found]):
        for column in found:
            column.role, column.owner = "demand", column.heading.text or column.title


def _without_keys(table: InputTable, numbers: list[Column]) -> list[Column]:
    """The columns of numbers that are not the numbers of rows, shops or items."""
    amounts = [column for column in numbers if column.role == "units"]
    if len(amounts) == 1 and (table.having("facility") or repeats(table.having(*PERIODS))):
        return amounts
    keys = _keys(table, numbers[:-1])
    found = [c for c in numbers if c not in keys and not is_row_number(c)]
    varying = [column for column in found if len(set(column.texts)) > 1]
    return varying if varying and repeats(table.having(*PERIODS)) else found


def _are_items(table: InputTable, names: list[str]) -> bool:
    """Whether headings are the names of items: beside a row of periods, or alike, as A, B, C."""
    if not names or all(name.isdecimal() and 1900 < int(name[:5]) < 2100 for name in names):
        return False
    stems = {name.split()[0] if " " in name else name.rstrip("0123456789") for name in names}
    are_alike = all(names) and (len(stems) == 1 or max(map(len, names)) == 1)
    return table.across or are_alike


def _find_facilities(table: InputTable) -> None:
    """One column of known names is enough. Otherwise shop and item together make a name."""
    chosen = table.having_chosen("facility")
    known = [column for column in table.having("facility") if known_share(table, column) > 0]
    if known:
        best = max(known, key=lambda c: (known_share(table, c), not is_description(c.title)))
        for column in table.having("facility"):
            column.role = "facility" if column in (chosen or [best]) else None
        return
    for column, after in combinations(table.having("facility"), 2):
        if (
            column.role
            and not table.is_chosen(after)
            and repeats([column]) == repeats([column, after])
        ):
            after.role = "name"  # a description, which tells no more rows apart
    for column in _keys(table, table.having(*_FREE)):
        column.role = "facility"


def _describes_orders(table: InputTable, column: Column) -> bool:
    """A status is no item. Nor is the customer, in dated rows that name their items."""
    are_orders = table.having("facility") and all(map(are_dates, table.having(*PERIODS)))
    return column.role == "status" or bool(are_orders and "customer" in words_of(column.title))


def _keys(table: InputTable, candidates: list[Column]) -> list[Column]:
    """The columns that tell apart the rows of one period: few values, each used many times."""
    known = table.having(*PERIODS, "facility")
    words = [column for column in table.having(*_FREE) if not column.is_numbers]
    candidates = [*words, *(column for column in candidates if column not in words)]
    candidates = [column for column in candidates if not _describes_orders(table, column)]
    if not candidates or not table.having(*PERIODS):
        return []
    keys: list[Column] = []
    left = repeats(known)
    for column in candidates:
        room = len(column.distinct) * (table.length - left)
        per_row = GRID_CELLS_FOR_NUMBERS if column.is_numbers else GRID_CELLS_FOR_NAMES
        fills_a_grid = room <= table.length * per_row
        is_a_comment = column.role == "remark" and column.has_each_once and table.length > 2
        could_be_one = left and fills_a_grid and "" not in column.texts and not is_a_comment
        if could_be_one and (fewer := repeats([*known, *keys, column])) < left:
            keys.append(column)
            left = fewer
    return keys


def has_merged_keys(table: InputTable) -> bool:
    """Whether an unused column explains why periods repeat: customers, or shops in every period."""
    known = table.having(*PERIODS, "facility")
    pairs = table.length - repeats(known)  # of a period and a facility
    keys = [
        column
        for column in table.having(*_FREE, "ignore")
        if "" not in column.texts and 1 < len(column.distinct) <= table.length / 2
        if "customer" in words_of(column.title) or pairs * len(column.distinct) <= table.length
    ]
    return bool(keys) and not repeats([*known, *keys])
