"""The evidence that a table is a bill of materials."""

import re
from itertools import combinations, pairwise

from ..files.vocabulary import FIELDS, is_description, words_of
from . import periods
from .dates import is_date
from .headings import ITEM_ROLES, PERIODS
from .table import Column, InputTable

OUTLINE_NUMBER = re.compile(r"\d+(\.\d+)*")


def is_a_bill(table: InputTable) -> bool:
    chosen = {table.headings.chosen(column.heading) for column in table.columns}
    if chosen & {"parent", "component", "level"}:
        return True
    if chosen & {"demand", "orders", *PERIODS} or (table.across and has_periods_first(table)):
        return False
    has_periods = bool(table.having("period", "due date"))
    if table.has_demand_heading and (has_periods or not table.having("component")):
        return False
    parents, components = table.having("parent"), table.having("component")
    if parents and components:
        return True
    if has_periods or any(periods.are_on_a_calendar(c.texts) for c in table.having(None)[:1]):
        return bool(components and table.having("facility") and table.having("units"))
    return _has_two_ends(table) or _has_levels(table) or bool(overlapping_names(table))


def has_periods_first(table: InputTable) -> bool:
    labels = table.columns[0].texts
    are_periods = periods.may_be_periods(labels) or periods.are_rising(labels)
    return are_periods and not table.having("units")


def _has_two_ends(table: InputTable) -> bool:
    """Whether the headings name both ends of a link, as "Item, Used in" or "Product, Part" do."""
    names = [c for c in table.having("facility") if not is_description(c.heading.text)]
    if table.having("parent", "component") and table.having("facility"):
        end = table.having("parent", "component")[0]
        is_one_item = end.has_each_once and table.having("facility")[0].has_each_once
        return end.role == "parent" or not is_one_item or bool(table.having("units"))
    if table.having("component") and table.having("units") and not table.having(*FIELDS, "stock"):
        return True  # the parent is in a column of its own name, or is the one product
    if table.having("parent") and table.having("name") and table.having("units"):
        return True
    codes_last = sorted(table.columns, key=lambda column: not is_description(column.heading.text))
    by_word = {word: column for column in codes_last for word in words_of(column.heading.text)}
    if {"supplier", "customer"} <= set(by_word) and not names:
        by_word["customer"].role, by_word["supplier"].role = "parent", "component"
        return True
    product, part = by_word.get("product"), by_word.get("part") or by_word.get("material")
    are_two = product in names and part in names and product is not part
    if product and part and are_two and table.having("units"):
        product.role, part.role = "parent", "component"
        return True
    return False


def _has_levels(table: InputTable) -> bool:
    """Whether a column gives the depth of each row in an indented list."""
    if len(table.having("level")) > 1:
        return True
    if table.having("level"):  # in an item list, it is the item's lowest level
        return bool(table.having("units")) or not table.having(*FIELDS, "stock")
    for column in table.having(None, "facility", "name")[:2]:
        others = [c for c in table.columns if c is not column and c.is_words]
        is_unknown = column.role is None and not table.having(*FIELDS, "stock")
        if others and (_is_an_outline(column) or (is_unknown and _are_depths(column, others[0]))):
            column.role = "level"
            return True
    return False


def _is_an_outline(column: Column) -> bool:
    """1, 1.1, 1.2, 2."""
    if not all(map(OUTLINE_NUMBER.fullmatch, column.distinct)):
        return False
    above = {text.rpartition(".")[0] for text in column.distinct} - {""}
    firsts = {f"{text}.1" for text in above}
    return bool(above) and above | firsts <= set(column.distinct)


def _are_depths(column: Column, names: Column) -> bool:
    """0, 1, 2, 2, 1, with another name at each step down."""
    if not all(text.isdecimal() and len(text) == 1 for text in column.texts):
        return False
    rows = list(zip(map(int, column.texts), names.texts))
    top = rows[0][0]
    steps_are_right = all(
        top <= b <= a + 1 and (a > top or b > a) and name != other
        for (a, name), (b, other) in pairwise(rows)
    )
    return top <= 1 and steps_are_right and not column.has_each_once


def overlapping_names(table: InputTable) -> list[Column]:
    """Two columns that share names, but never in one row: what is made here is used there."""
    columns = [c for c in table.having(None, "name", *ITEM_ROLES) if c.is_words]
    for a, b in combinations(columns[:6], 2):
        shared = {text for text in set(a.distinct) & set(b.distinct) if not is_date(text)}
        if shared and not any(x == y != "" for x, y in zip(a.texts, b.texts)):
            return [a, b]
    return []
