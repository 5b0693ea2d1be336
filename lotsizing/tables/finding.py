"""Step 1: find the tables on a sheet, by their headings or else by their shape."""

import re
from collections.abc import Iterator
from itertools import chain, groupby, islice, product, takewhile
from typing import NamedTuple

from ..files.cells import Cell, filled, has_numbers
from ..files.vocabulary import FIELDS, meaning, squeezed
from . import extent, periods
from .headings import BILL_ROLES, ITEM_ROLES, SEARCHED_ROWS, Headings
from .table import InputTable, OrientedSheet

NAME_ROLES = (*ITEM_ROLES, "level")
SEARCHED_COLUMNS = 30  # a list that runs across starts within these
MOST_HEADINGS = 300  # in one row, and also the rows of words that are tried as headings


def find_tables(headings: Headings) -> list[InputTable]:
    """Every list on the sheet, and one table of periods. They are taken off the sheet."""
    tables = [*_lists(headings, across=False), *_lists(headings, across=True)]
    cells = list(takewhile(lambda cell: cell.row < SEARCHED_ROWS, headings.sheet.cells()))
    other = _under_a_demand_heading(cells, headings) or _by_shape(cells, headings, bool(tables))
    return [*tables, other] if other else tables


# Lists, whose headings say that each row names an item.


def _lists(headings: Headings, across: bool) -> Iterator[InputTable]:
    view = OrientedSheet(headings.sheet, across)
    rows = view.sheet.rows[:SEARCHED_ROWS]
    width = max(map(len, rows), default=0)
    tops = range(min(SEARCHED_COLUMNS, width) if across else len(rows))
    rows_of_words = filter(None, (_blocks_of_words(view, top, headings) for top in tops))
    for titles in chain.from_iterable(islice(rows_of_words, MOST_HEADINGS)):
        if _are_list_headings(view, titles, headings):
            top = view.position(titles[0]).row
            found = extent.of_a_list(view, top, _span_of(view, titles), headings)
            fewest = 2 if across else 1  # one item that runs across is a block of settings
            if len(found.rows) >= fewest:
                yield found.take(headings)


def _span_of(view: OrientedSheet, titles: list[Cell]) -> list[int]:
    """The columns under these headings, with any before them that have no heading."""
    (top, first), (_, last) = view.position(titles[0]), view.position(titles[-1])
    while not view.across and view.at(top, first - 1).blank:
        if view.at(top + 1, first - 1).blank:
            break
        first -= 1
    return list(range(first, last + 1))


def _blocks_of_words(view: OrientedSheet, top: int, headings: Headings) -> list[list[Cell]]:
    """The runs of cells in a row that have no number. A blank may separate two tables."""
    length = len(view.sheet.rows if view.across else view.sheet.rows[top])
    line = view.line(top, range(min(MOST_HEADINGS, length)))
    blocks: list[list[Cell]] = []
    for is_blank, run in groupby(line, lambda cell: cell.blank):
        block = list(run)
        if is_blank or has_numbers(block):
            continue
        if blocks and _belong_together(view, blocks[-1], block, headings):
            blocks[-1] += block
        else:
            blocks.append(block)
    return blocks


def _belong_together(
    view: OrientedSheet, left: list[Cell], right: list[Cell], headings: Headings
) -> bool:
    last = left[-1]
    if view.across or right[0].column - last.column > 2:
        return False
    if not view.at(last.row + 1, last.column + 1).blank:  # a column that has no heading
        return True
    roles = {headings.role(cell) for cell in right}
    is_own_table = len(right) > 1 and bool(roles & {*NAME_ROLES, "period"})
    has_names = any(headings.role(cell) in NAME_ROLES for cell in left)
    is_complete = len(left) > 1 and has_names
    return not (is_own_table and is_complete) and "demand" not in roles


def _are_list_headings(view: OrientedSheet, titles: list[Cell], headings: Headings) -> bool:
    if len(titles) < 2:
        return False
    meanings = [headings.role(cell) for cell in titles]
    roles = [role for role in meanings if role not in (None, "total", "ignore")]
    is_chosen = any(headings.chosen(cell) in BILL_ROLES for cell in titles)
    is_chosen = is_chosen and not any(map(headings.is_pointed_at, titles))
    if "name" in roles and {"stock", "lead_time"} & set(roles) and "period" not in roles:
        meanings = ["facility" if role == "name" else role for role in meanings]
    elif not set(roles) & set(NAME_ROLES) or (len(roles) < 2 and not is_chosen):
        return False
    unknown = [cell.text for cell, role in zip(titles, meanings) if role is None]
    has_periods_along = len(unknown) > 1 and periods.may_be_periods(unknown)
    if has_periods_along or ("demand" in roles and not {"parent", "component"} <= set(roles)):
        return False
    names = next(cell for cell, role in zip(titles, meanings) if role in NAME_ROLES)
    below = [cell.text for cell in islice(view.walk(names, down=1), 50)]
    if view.across:  # items called "Cap" or "Stock" do not make their column a row of headings
        are_headings = [role for role in map(meaning, below[:5]) if role]
        return (
            2 * len(roles) > len(titles) and not are_headings and not periods.may_be_periods(below)
        )
    return len(roles) == len(titles) or not periods.are_on_a_calendar(below)


# A table with a heading such as "Demand".


class _Candidate(NamedTuple):
    heading: Cell
    across: bool
    numbers: int  # how many it is the heading of


def _under_a_demand_heading(cells: list[Cell], headings: Headings) -> InputTable | None:
    sheet = headings.sheet
    numbers = [cell for cell in cells if cell.is_numeric]
    rows, columns = {cell.row for cell in numbers}, {cell.column for cell in numbers}
    near = (cell for cell in cells if cell.row in rows or cell.column in columns)
    words = (cell for cell in near if not cell.readings and not periods.looks_like_one(cell.text))
    candidates = [
        _Candidate(cell, across, count)
        for cell in islice((cell for cell in words if headings.role(cell) == "demand"), 500)
        for across in (False, True)
        if (count := _numbers_under(OrientedSheet(sheet, across), cell))
        and not _is_a_period(cell, headings)
    ]
    if not candidates:
        return None

    def preference(candidate: _Candidate) -> tuple[int, ...]:
        """The user's choice first; then a plain heading, most numbers, leftmost and lowest."""
        cell = candidate.heading
        is_chosen = headings.is_pointed_at(cell), headings.chosen(cell) is not None
        is_plain = headings.meaning(cell).owner is None
        leftness = 0 if candidate.across else -cell.column
        return *is_chosen, is_plain, candidate.numbers, leftness, cell.row

    best = max(candidates, key=preference)
    view = OrientedSheet(sheet, best.across)
    top, anchor = view.position(best.heading)
    span = list(view.span_around(top, anchor, depth=3))
    found = extent.of_periods(view, top, anchor, span, headings)
    if not found.rows:
        return None
    found.extras += _names_above(found, headings)
    table = found.take(headings)
    own = {column.heading for column in table.columns}
    if not headings.is_pointed_at(best.heading):
        table.duplicate_headings = [
            other.heading
            for other in candidates
            if other.numbers > 1 and other.across == best.across and other.heading not in own
            if squeezed(other.heading.text) == squeezed(best.heading.text)
        ]
    return table


def _is_a_period(heading: Cell, headings: Headings) -> bool:
    """In "Item, Demand 1, Demand 2", each heading is a period."""
    if headings.meaning(heading).owner is None or headings.chosen(heading):
        return False
    down = OrientedSheet(headings.sheet, across=False)
    first, *rest = down.line(heading.row, down.span_around(heading.row, heading.column, 1)[:60])
    has_periods = any(headings.role(cell) == "period" for cell in rest)
    labels = [cell.text for cell in rest if headings.role(cell) == "demand"]
    return headings.role(first) == "facility" and not has_periods and periods.may_be_periods(labels)


def _numbers_under(view: OrientedSheet, heading: Cell) -> int:
    """How many numbers a cell is the heading of. A title is the heading of none."""
    below = list(islice(view.walk(heading, down=1), 300))
    beside = (cell.text for step in (-1, 1) for cell in islice(view.walk(heading, right=step), 9))
    is_alone = set(beside) <= {heading.text}
    if not below or below[0].text == heading.text:
        return 0
    if is_alone and not below[0].is_numeric and next(view.walk(below[0], right=1), None):
        return 0
    first_two, rest = below[:2], below[2:]  # units or a description may come before the numbers
    in_block = [*first_two, *takewhile(lambda cell: cell.is_numeric, rest)]
    return sum(cell.is_numeric for cell in in_block)


def _names_above(found: extent.Extent, headings: Headings) -> list[int]:
    """In "Item, Measure, Week 1, …", the items stand before the headings, such as "Forecast"."""
    if not found.view.across:
        return []
    rows = range(max(0, found.top - 3), found.top)
    return [row for row in rows if headings.role(found.line(row)[0]) == "facility"]


# Any other table with numbers.


def _by_shape(cells: list[Cell], headings: Headings, needs_periods: bool) -> InputTable | None:
    """The table around the longest line of numbers. Its labels say which way it runs."""
    down = OrientedSheet(headings.sheet, across=False)
    if not (runs := _runs_of_numbers(cells, headings)):
        return None
    seed = max(runs, key=lambda run: (run.length, -run.start.row, run.start.column)).start
    span = down.span_around(seed.row, seed.column, depth=2)
    top = _top_row(seed.row, span, headings)
    above = down.span_around(top, seed.column, depth=1)
    if periods.may_be_periods([cell.text for cell in down.line(top, above[1:])]):
        span = range(min(span.start, above.start), max(span.stop, above.stop))  # past blank demands
    corner = down.at(top, span[0])
    view = OrientedSheet(headings.sheet, _runs_across(corner, span, headings))
    top, left = view.position(corner)
    span = range(left, view.span_around(top, left, depth=2).stop)
    gap = 2 if _has_units_under(view, top, span) else 1  # from the headings to the numbers
    has_headings = _are_headings(view.line(top, span), view.line(top + gap, span))
    if not has_headings:
        top -= 1
    anchor = next((c for c in span[1:] if view.at(top + gap, c).is_numeric), span[-1])
    found = extent.of_periods(
        view, top, anchor, _more_items(view, top + 1, span), headings, has_headings
    )
    labels = [view.at(row, left).text for row in found.rows[:50]]
    if not found.rows or (needs_periods and not periods.may_be_periods(labels)):
        return None
    return found.take(headings, has_headings)


class _Run(NamedTuple):
    """Numbers that follow each other in a row or a column."""

    start: Cell
    length: int


def _runs_of_numbers(cells: list[Cell], headings: Headings) -> list[_Run]:
    def is_a_setting(cell: Cell) -> bool:
        label, after = (headings.sheet.at(cell.row, cell.column + k) for k in (-1, 1))
        return after.blank and extent.is_a_setting(label)

    numbers = [cell for cell in cells if cell.is_numeric and not is_a_setting(cell)]
    places = {(cell.row, cell.column) for cell in numbers}
    runs = []
    for cell, (down, right) in product(numbers, [(1, 0), (0, 1)]):
        if (cell.row - down, cell.column - right) not in places:
            length = 1
            while (cell.row + length * down, cell.column + length * right) in places:
                length += 1
            runs.append(_Run(cell, length))
    return runs


def _top_row(top: int, span: range, headings: Headings) -> int:
    """Go up from a row of the table until its headings, a title, a setting or a gap."""
    sheet = headings.sheet
    while has_numbers(sheet.at(top, c) for c in span):
        above = top - 1
        is_gap = all(sheet.at(above, c).blank for c in span)
        if is_gap and _is_one_table(top - 2, top, span, headings):
            above -= 1
        line = filled(sheet.at(above, c) for c in span)
        is_one_text = len({cell.text for cell in line}) == 1 and not line[0].is_numeric
        is_title = is_one_text and len(span) > 1 and line[0].column == span[0]
        is_setting = len(line) == 2 and line[1].is_numeric and headings.role(line[0]) in FIELDS
        if not line or is_title or is_setting or 2 * len(line) < len(span):
            break
        top = above
    return top - 1 if _has_units_under(OrientedSheet(sheet, across=False), top - 1, span) else top


def _has_units_under(view: OrientedSheet, top: int, span: range) -> bool:
    """As ", kegs, kegs" is under "Week, Ale, Lager": only the upper row tells the columns apart."""
    line = view.line(top + 1, span)
    if view.across or not line[0].blank or not filled(line) or has_numbers(line):
        return False
    titles = [cell.text for cell in view.line(top, span)]
    units = [cell.text for cell in line[1:]]
    are_alike = len(set(units)) < len(units) or all(text[:1] in "([" for text in units)
    return are_alike and all(titles) and len(set(titles)) == len(titles)


def _is_one_table(upper: int, lower: int, span: range, headings: Headings) -> bool:
    """Whether the rows on both sides of a blank one belong together."""
    first, second = ([headings.sheet.at(row, c) for c in span] for row in (upper, lower))
    if periods.shape(first[0].text) == periods.shape(second[0].text) != "a":
        return True
    are_headings = not any(cell.is_numeric or cell.blank for cell in first)
    texts = [cell.text for cell in first[1:]]
    is_known = any(map(headings.role, first[1:])) or periods.may_be_periods(texts)
    return are_headings and is_known and not headings.role(second[0])


def _runs_across(corner: Cell, span: range, headings: Headings) -> bool:
    down = OrientedSheet(headings.sheet, across=False)
    first_row = down.line(corner.row, span[1:])
    along = [cell.text for cell in first_row]
    under = [cell.text for cell in islice(down.walk(corner, down=1), 300)]
    if periods.are_on_a_calendar(under) and len(under) > 1:
        return False
    has_items = headings.role(corner) in NAME_ROLES
    unknown = [c.text for c in first_row if not headings.role(c) or _is_a_period(c, headings)]
    below = (down.line(corner.row + k, span[1:]) for k in (1, 2, 3))
    if (len(unknown) > 1 or has_items) and periods.are_on_a_calendar(unknown):
        return any(map(has_numbers, below)) or not under
    if periods.are_on_a_calendar(under):
        return False
    if has_items and periods.are_rising(unknown):
        return True
    are_codes = periods.are_numbered(under) and all(re.fullmatch(r"1[0-8]\d\d", t) for t in unknown)
    if periods.are_counting(unknown) and not are_codes:
        return has_items or not periods.are_counting(under)
    if periods.are_numbered(unknown):
        return has_items or not periods.may_be_periods(under)
    are_values = all(cell.is_numeric for cell in down.line(corner.row + 1, span[1:]))
    are_labels = not any(cell.readings for cell in first_row)
    is_one_line = not under or (len(under) == 1 and are_labels and are_values)
    return is_one_line and len(along) > 1 and not has_items


def _are_headings(first: list[Cell], second: list[Cell]) -> bool:
    corner, label = first[0].text, second[0].text
    if meaning(corner) in ("facility", "name", "period", "remark") and len(corner) > 2:
        return not periods.looks_like_one(corner)
    kind, next_kind = periods.shape(corner), periods.shape(label)
    if len(first) > 1 and kind == next_kind != "a":
        return False
    if periods.is_on_a_calendar(label) and not periods.is_on_a_calendar(corner):
        return not periods.looks_like_one(corner) or next_kind != kind
    has_words_over_numbers = any(b.is_numeric and not a.is_numeric for a, b in zip(first, second))
    return has_words_over_numbers or next_kind not in (kind, "")


def _more_items(view: OrientedSheet, row: int, span: range) -> list[int]:
    """The span, and in a table that runs across, the items that follow single blank lines."""
    columns, label = list(span), view.at(row, span[0])
    if not view.across:
        return columns
    for cell in view.walk(view.at(row, span[-1]), right=1):
        column = view.position(cell).column
        is_a_series = cell.is_numeric and view.at(row + 1, column).is_numeric
        if column > columns[-1] + 2 or cell.text == label.text or not is_a_series:
            break
        columns.append(column)
    return columns
