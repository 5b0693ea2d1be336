"""The rows of a demand table that are no periods: totals, period 0, and other facts."""

import math
from collections import Counter

from ..files.cells import Cell, filled, has_numbers
from ..files.remarks import short
from ..files.vocabulary import is_description
from . import dates, periods
from .headings import PERIODS, STOCKS
from .table import Column, InputTable


def set_other_labels_aside(table: InputTable) -> None:
    """At either end of a row of items, a label of another kind heads another fact about them."""
    labels = table.having(*PERIODS)
    if not labels or not table.across or table.has_demand_heading:
        return
    if usual := _usual_shape(labels[-1]):
        shapes = list(map(periods.shape, labels[-1].texts))
        table.extras += table.take_rows(len(shapes) - shapes[::-1].index(usual), len(shapes))
        table.extras += table.take_rows(0, shapes.index(usual))
    elif periods.are_on_a_calendar(texts := labels[-1].texts) and len(texts) < 1000:
        others = [k for k, text in enumerate(texts) if text and not periods.is_on_a_calendar(text)]
        for k in reversed(others):  # such as "Price" after "Spring" and "Summer"
            table.extras += table.take_rows(k, k + 1)


def _usual_shape(labels: Column) -> str | None:
    """What most labels are like, if they are months or have numbers, and some others are not."""
    shapes = set(map(periods.shape, labels.distinct))
    if len(shapes) < 2 or all(map(dates.is_date, labels.distinct)):
        return None
    usual, count = Counter(map(periods.shape, labels.texts)).most_common(1)[0]
    return usual if usual not in ("a", "") and count > 1 else None


def name_the_items(table: InputTable) -> None:
    """In "Family, Item, Week 1, …", the names of the items are not in the first line."""
    if not table.across:
        return
    headings = table.headings
    first = [column.heading for column in table.columns]

    def preference(line: list[Cell]) -> tuple[bool, ...]:
        texts = [cell.text for cell in line[1:] if not cell.blank]
        is_item = headings.role(line[0]) == "facility"
        return (
            headings.chosen(line[0]) == "facility",
            any(headings.facility(cell) for cell in line[1:]),
            is_item and len(set(texts)) == len(texts),
            is_item and not is_description(line[0].text),
            not any(map(dates.is_date, texts)) and 0 < len(set(texts)) == len(texts),
        )

    lines = [line for line in table.extras if _may_be_names(table, line)]
    best = max([first, *lines], key=preference)
    if best is first or (table.has_demand_heading and headings.role(best[0]) != "facility"):
        return
    table.extras.remove(best)
    if table.has_demand_heading:  # the first line says "Forecast" or "Capacity"
        name = None
        for column, cell in list(zip(table.columns, best))[1:]:
            column.owner = name = headings.facility(cell) or cell.text or name
        return
    if filled(first):
        table.extras.append(first)
    for column, cell in zip(table.columns, best):
        column.heading = cell
        if column.role not in PERIODS:
            column.role, column.owner = headings.meaning(cell)


def _may_be_names(table: InputTable, line: list[Cell]) -> bool:
    role = table.headings.role(line[0])
    is_words = not any(cell.is_numeric or cell.blank for cell in line[1:])
    return role == "facility" or (role in (None, "name") and is_words)


def trim(table: InputTable) -> list[Cell]:
    """Remove the rows that are no periods. Return that of period 0, if there is one."""
    labels, demands = table.having(*PERIODS), table.having("demand")
    if not labels or not demands:
        return []
    _drop_unused_tail(table, demands)
    _drop_unnamed_total(table, labels, demands[0])
    _refuse_other_labels(table, labels[-1])
    has_stock = has_numbers(column.cell(0) for column in table.having(*STOCKS))
    nothing = ("", "-", "0") if has_stock else ("", "-")
    is_opening = labels[-1].texts[0] == "0" and table.length > 1
    if is_opening and all(column.texts[0] in nothing for column in demands):
        return table.take_rows(0, 1)[0]
    return []


def _drop_unused_tail(table: InputTable, demands: list[Column]) -> None:
    """A template has more periods than were filled in. One blank alone is probably a mistake."""
    used = table.length
    while used and all(column.values[used - 1] is None for column in demands):
        used -= 1
    if used and table.length - used > 1 and not table.has_orders:
        count, place = table.length - used, demands[0].cell(used).place
        table.take_rows(used, table.length)
        table.sheet.warn(
            f"Left out the last {count} periods, from {place}, whose demand is blank. "
            "To keep them, write 0."
        )


def _drop_unnamed_total(table: InputTable, labels: list[Column], demand: Column) -> None:
    if table.length < 3 or periods.looks_like_one(labels[-1].texts[-1]):
        return
    *earlier, last = (cell.readings for cell in demand.cells())
    sums = {mark: sum(each.get(mark, math.nan) for each in earlier) for mark in last}
    if any(math.isclose(sums[mark], last[mark]) for mark in last):
        place = demand.cell(table.length - 1).place
        if all(column.values[-1] is None for column in labels):
            table.sheet.note(f"Ignored the totals in {place}.")
            table.take_rows(table.length - 1, table.length)
        else:
            table.sheet.warn(f"Took {place} as a period, though it is the sum of the others.")


def _refuse_other_labels(table: InputTable, labels: Column) -> None:
    """Among months, numbers or dates, a label of another kind is no period."""
    usual = _usual_shape(labels)
    others = [text for text in labels.distinct if usual and periods.shape(text) != usual]
    if others:
        cell = labels.cell(labels.texts.index(others[0]))
        cause = f"{short(cell.text)!r} is not like the other periods; name it as they are"
        is_label = labels is table.columns[0] and not table.having("facility")
        choices = [table.headings.leave_out(cell)] if is_label else []
        raise table.refusal(cell, cause, *choices, heading=labels.heading)
