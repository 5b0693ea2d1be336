"""Step 2: decide what kind of table each one is, and which columns say so."""

import re

from ..files.remarks import Choice, short
from ..files.vocabulary import (
    FIELDS,
    OTHER_FIELDS,
    ends_with_an_item,
    is_a_stock_list,
    is_description,
    words_of,
)
from . import periods
from .bill_signs import has_periods_first, is_a_bill
from .headings import PERIODS
from .period_column import are_dates, find_period_column
from .table import MOST_COLUMNS, Column, InputTable, Kind, repeats

MOSTLY = 0.5  # a column names items if more than this share of its texts are known names
_RECEIPTS = re.compile(r"\breceipts?\b|\bopen (pos?|purchase)|\bpurchase orders?\b|\bon order\b")


def decide_kind(table: InputTable) -> None:
    """Give the table its kind, and its columns the roles that the evidence supports."""
    if len(table.columns) > MOST_COLUMNS:
        return  # reading refuses it
    for column in table.columns:
        column.role, column.owner = table.headings.meaning(column.heading)
        if not column.role and column.is_words and ends_with_an_item(column.heading.text):
            column.role = "facility"
    table.has_demand_heading = any(column.is_numbers for column in table.having("demand"))
    if is_a_bill(table):
        table.kind = Kind.BILL
        return
    _find_names(table)
    find_period_column(table)
    if _is_an_item_list(table):
        table.kind = Kind.ITEMS
    elif _is_receipts(table):
        table.kind = Kind.RECEIPTS
    else:
        table.kind = Kind.DEMAND


def _find_names(table: InputTable) -> None:
    """Mark the columns that name items: by a heading, or by holding the names that are known."""
    corner = table.columns[0]
    is_over_items = table.across and corner.role in ("facility", "parent", "component", "name")
    if is_over_items and has_periods_first(table) and not table.having(*PERIODS, "due date"):
        corner.role = "period"  # "Item, Week 1, Week 2": the heading is over the items
    if not table.having("facility"):
        for column in table.having("parent", "component"):
            column.role = "facility"
    for column in table.having(None, "name"):
        may_be_names = column.is_words or column.role == "name"
        if may_be_names and not table.is_chosen(column) and known_share(table, column) > MOSTLY:
            column.role = "facility"


def known_share(table: InputTable, column: Column) -> float:
    """The part of a column's texts that are the names of known facilities."""
    sample = column.distinct[:30]
    known = [text for text in sample if table.headings.names.find(text)]
    return len(known) / max(len(sample), 1)


def is_row_number(column: Column) -> bool:
    return periods.are_counting(column.texts) and column.texts[0] in ("0", "1")


def name_columns(table: InputTable) -> list[Column]:
    """The columns that may name the items of a list, with the likeliest first."""
    headed = [column for column in table.having("facility", "name") if column.distinct]
    headed.sort(key=lambda c: (is_row_number(c), c.role != "facility", is_description(c.title)))
    unknown = [column for column in table.having(None) if column.is_words][:1]
    codes = [column for column in table.having(None)[:1] if known_share(table, column) > MOSTLY]
    found = [*headed, *codes] or unknown
    return sorted(found, key=lambda c: (not table.is_chosen(c), -known_share(table, c)))


def other_kinds(table: InputTable) -> list[Choice]:
    """The choices that make a bill or a demand table of one in which no periods were found."""
    if not table.amounts() and not table.has_demand_heading:
        return []
    free = [c for c in table.having(None, "name", "facility") if not table.is_chosen(c)]
    return [*_as_a_bill(table, free), *_as_a_demand(table, free)]


def _as_a_bill(table: InputTable, free: list[Column]) -> list[Choice]:
    words = [column for column in free if column.is_words]
    if not words or table.has_demand_heading or table.having(*FIELDS, "stock"):
        return []
    parents = [column for column in words if len(column.distinct) < table.length]
    if parents and len(words) > 1:
        purpose = f"If it is a bill of materials, and {parents[0].title!r} is what is made"
        return [table.choice(purpose, parents[0], "parent")]
    parts = next((column for column in name_columns(table) if column in words), words[0])
    return [table.choice("If it lists the parts of one product", parts, "component")]


def _as_a_demand(table: InputTable, free: list[Column]) -> list[Choice]:
    items = [column for column in free if table.headings.own_role(column.heading) == "facility"]
    if table.length > 1 and any(column.has_each_once for column in items):
        return []  # a row for each item leaves no room for periods
    first = table.columns[0]
    labels = [column for column in free if column.is_words]
    if first in free and periods.are_rising(first.distinct):
        labels.insert(0, first)
    labels = [column for column in labels if column not in items][:2]
    return [table.choice(f"If {short(c.distinct[0])!r} is a period", c, "period") for c in labels]


def _is_an_item_list(table: InputTable) -> bool:
    """Whether names stand down the side, and nothing shows the rows to be periods."""
    if table.having_chosen(*PERIODS) or not name_columns(table):
        return False
    names, has_facts = name_columns(table)[0], bool(table.having(*OTHER_FIELDS, "stock"))
    has_a_row_for_each_item = names.role == "facility" and names.has_each_once
    if table.having(*PERIODS):
        return has_a_row_for_each_item and _is_a_dated_count(table, has_facts)
    if table.has_demand_heading:
        return has_a_row_for_each_item and table.length > 1 and has_facts
    if not table.amounts():
        return has_facts or len(names.distinct) > 1 or table.length == 1
    if names.has_each_once:
        return len(names.distinct) > 1 or table.length == 1
    others = [column for column in table.having(None, "name") if column is not names]
    may_be_periods = any(not repeats([names, column]) for column in others[:-1] or others)
    return len(names.distinct) > 1 and not may_be_periods


def _is_a_dated_count(table: InputTable, has_facts: bool) -> bool:
    """Whether the dates only say when the stock was counted."""
    if table.has_demand_heading or not all(map(are_dates, table.having(*PERIODS))):
        return False
    return is_a_stock_list(table.sheet.subject) or (has_facts and not table.having("units"))


def _is_receipts(table: InputTable) -> bool:
    if table.has_demand_heading or table.headings.whole:
        return False
    title = " ".join(words_of(table.sheet.subject))
    return bool(table.having("scheduled receipts") or _RECEIPTS.search(title))
