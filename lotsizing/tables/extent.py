"""Where a table ends, and which of its rows are totals, units or footnotes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from .._internal.checks import MOST_PERIODS
from ..files.cells import Cell, filled, has_numbers
from ..files.limits import check_cells
from ..files.vocabulary import FIELDS, meaning, squeezed
from . import periods
from .headings import ITEM_ROLES, Headings
from .table import LONGEST_GAP, Column, InputTable, OrientedSheet, tidy


@dataclass
class Extent:
    """The columns of a table, the row of its headings, and the rows under it by their use."""

    view: OrientedSheet
    top: int
    span: list[int]
    rows: list[int] = field(default_factory=list)
    extras: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)

    def line(self, row: int) -> list[Cell]:
        return self.view.line(row, self.span)

    def next_line(self, row: int) -> tuple[int, list[Cell]]:
        """The first row from this one that is not blank. Past the end, it has no cells."""
        for found in range(row, row + LONGEST_GAP + 1):
            if filled(line := self.line(found)):
                return found, line
        return row, []

    def skip_totals(self, row: int, label: Cell) -> None:
        self.view.sheet.note(f"Ignored the totals that start at {label.place}.")
        self.skipped.append(row)

    def add_plain_rows(self, row: int, anchor: int, is_plain: Callable[[Cell], bool]) -> int:
        """Add the rows from here that have a plain label, and a value in the `anchor` column.

        This is the quick way through a long table. It returns the first row that is not plain.
        """
        labels, numbers = set(), set()  # the values that have passed
        first, column = self.span[0], self.span[anchor]
        lines = [] if self.view.across else self.view.sheet.rows
        start = row
        while row < len(lines) and column < len(line := lines[row]):
            if line[column] not in numbers:
                if not _is_no_heading(Cell(row, column, line[column])):
                    break
                numbers.add(line[column])
            if line[first] not in labels:
                if line[first] is None or not is_plain(Cell(row, first, line[first])):
                    break
                labels.add(line[first])
            row += 1
        self.rows += range(start, row)
        check_cells(len(self.rows) * len(self.span))
        return row

    def take(self, headings: Headings, has_headings: bool = True) -> InputTable:
        """The table, which is taken off its sheet."""
        view = self.view
        titles = self.line(self.top)
        if not has_headings:
            titles = [cell._replace(value=None) for cell in self.line(self.rows[0])]
        titles = [
            c._replace(value=tidy(c.value)) if isinstance(c.value, str) else c for c in titles
        ]
        columns = [
            Column(title, view.values(self.rows, column), self.rows, view.across)
            for title, column in zip(titles, self.span)
        ]
        table = InputTable(headings, view.across, columns, [self.line(row) for row in self.extras])
        top = [self.top] if has_headings else []
        view.take([*top, *self.rows, *self.extras, *self.skipped], self.span)
        return table


def _is_no_heading(cell: Cell) -> bool:
    """Whether a cell is a number, or a code that ends in one."""
    return cell.text[-1:].isdigit() or cell.is_numeric


def of_a_list(view: OrientedSheet, top: int, span: list[int], headings: Headings) -> Extent:
    """The rows under the headings of a list, in which each row names an item."""
    extent = Extent(view, top, span)
    titles = extent.line(top)
    name_columns = [k for k, title in enumerate(titles) if headings.role(title) in ITEM_ROLES]
    has_names_first = headings.role(titles[0]) != "period"

    def role_of(label: Cell) -> str | None:
        return headings.role_of_label(label, is_item=has_names_first)

    expected = top + 1
    while True:
        row, line = extent.next_line(expected)
        cells, is_after_gap = filled(line), row > expected
        expected = row + 1
        if not cells:
            return extent
        names = [line[k] for k in name_columns if not line[k].text.startswith("-")]
        if [cell.text for cell in line] == [cell.text for cell in titles]:
            if not extent.rows:
                return extent
            extent.skipped.append(row)  # as at the top of each printed page
        elif extent.rows and _starts_another_block(extent, row, is_after_gap):
            return extent
        elif role_of(cells[0]) == "total":
            extent.skip_totals(row, cells[0])
        elif role_of(cells[0]) or (not extent.rows and _is_units(line, names)):
            extent.extras.append(row)
        elif len(cells) > 1 or not _is_a_remark(cells[0].text):
            extent.rows.append(row)
            numbers = [k for k, cell in enumerate(line) if cell.is_numeric]
            anchor = numbers[-1] if numbers else len(line) - 1
            expected = extent.add_plain_rows(expected, anchor, lambda label: not role_of(label))


def _starts_another_block(extent: Extent, row: int, is_after_gap: bool) -> bool:
    """Whether a row is the title or the headings of another table, or a setting."""
    line, last = extent.line(row), extent.line(extent.rows[-1])
    cells = filled(line)
    meanings = [meaning(cell.text) for cell in cells if len(cell.text) > 1]
    has_words_for_numbers = any(a.is_numeric and not b.blank for a, b in zip(last, line))
    has_words_for_numbers = has_words_for_numbers and not has_numbers(line)
    if not has_numbers(line) and len(meanings) - meanings.count(None) > 1:
        return is_after_gap or has_words_for_numbers
    if not is_after_gap:
        return False
    if len(cells) == 1:  # a title, unless it is a parent above its components
        below = extent.view.at(row + 1, extent.view.position(cells[0]).column)
        return not below.blank or not filled(extent.line(row + 1))
    label = meaning(cells[0].text) if len(cells[0].text) > 3 else None
    return has_words_for_numbers or label in (*FIELDS, "period", "facility")


def is_a_setting(label: Cell) -> bool:
    return len(label.text) > 3 and meaning(label.text) in FIELDS


def _is_units(line: list[Cell], labels: list[Cell]) -> bool:
    """Whether a row is such as ", pcs, days": no numbers, and `labels` blank or in brackets."""
    return not has_numbers(line) and all(label.text[0] in "([" for label in filled(labels))


def _is_a_remark(text: str) -> bool:
    return ":" in text or not text[0].isalnum() or len(text.split()) > 3


def of_periods(
    view: OrientedSheet,
    top: int,
    anchor: int,
    span: list[int],
    headings: Headings,
    has_headings: bool = True,
) -> Extent:
    """The rows under the headings in row `top`, with numbers in the column `anchor`."""
    extent = Extent(view, top, _with_named_columns(view, top, anchor, span, headings))
    titles, k = extent.line(top), extent.span.index(anchor)
    has_items = _has_items_first(extent, k, headings)

    def role_of(label: Cell) -> str | None:
        if not has_headings and view.position(label).row == top + 1:
            return None  # what the user says of this cell is about its column
        return headings.role_of_label(label, has_items)

    expected, had_gap, is_spaced = top + 1, False, True  # spaced: a gap before every row
    while True:
        row, line = extent.next_line(expected)
        if not line:
            break
        is_after_gap, first = row > expected, filled(line)[0]
        expected, had_gap = row + 1, had_gap or is_after_gap
        if role_of(first) == "total":
            extent.skip_totals(row, first)
        elif role_of(first) and is_after_gap and not has_numbers(line):
            break  # the heading of another block
        elif has_items and is_after_gap and len(filled(line)) <= 2 and is_a_setting(first):
            break
        elif role_of(first) or (not extent.rows and _describes(line, k, view.across)):
            extent.extras.append(row)
        elif extent.rows and had_gap and len(line) == 1 and first.is_numeric and not is_spaced:
            extent.rows.append(row - 1)  # a blank demand, which reading refuses
            break
        elif extent.rows and had_gap and not _continues(extent, line, k, is_after_gap):
            break
        elif extent.rows and (first.value, line[k].value) == (titles[0].value, titles[k].value):
            break  # the same headings again
        else:
            extent.rows.append(row)
            if view.across and len(extent.rows) > 2 * MOST_PERIODS:
                break  # far too many, as reading will say
            expected = extent.add_plain_rows(expected, k, lambda label: not role_of(label))
            is_spaced, had_gap = is_spaced and had_gap and expected == row + 1, False
    has_labels = len(titles) > 1
    while has_labels and len(extent.rows) > 1 and _is_footnote(extent.line(extent.rows[-1]), k):
        extent.rows.pop()
    return extent


def _has_items_first(extent: Extent, anchor: int, headings: Headings) -> bool:
    """Whether the first column has names, among which "Cap" is an item and no capacity."""
    titles = extent.line(extent.top)
    if extent.view.across or headings.role(titles[0]) == "period":
        return False
    if headings.role(titles[0]) == "facility":
        return True
    labels = [cell.text for cell in islice(extent.view.walk(titles[0], down=1), 50)]
    are_settings = 2 * sum(meaning(label) in FIELDS for label in labels) > len(labels)
    is_beside_demand = anchor == 1 and headings.role(titles[1]) == "demand"
    return anchor > 0 and not (are_settings or is_beside_demand or periods.may_be_periods(labels))


def _with_named_columns(
    view: OrientedSheet, top: int, anchor: int, span: list[int], headings: Headings
) -> list[int]:
    """The span, with the columns beyond a gap whose headings say that they belong."""
    more = []
    for edge, step in ((span[0], -1), (span[-1], 1)):
        for title in view.walk(view.at(top, edge), right=step):
            role, below = headings.role(title), islice(view.walk(title, down=1), 2)
            is_series = sum(cell.is_numeric for cell in below) == 2
            if squeezed(title.text) == squeezed(view.at(top, anchor).text):
                break
            is_label = role == "period" or (role == "facility" and not view.across)
            if (role in FIELDS and is_series) or (is_label and step < 0):
                more.append(view.position(title).column)
    return sorted([*span, *more])


def _describes(line: list[Cell], anchor: int, is_across: bool) -> bool:
    """Whether a row before the first period has units or descriptions."""
    first = filled(line)[0]
    if _is_units(line, labels=filled(line[:anchor])[:1]):
        return True
    if has_numbers(line) or line[anchor].blank:
        return False
    is_a_period = periods.looks_like_one(first.text) or periods.is_on_a_calendar(first.text)
    return (is_across and not is_a_period) or meaning(first.text) in ("name", "facility")


def _continues(extent: Extent, line: list[Cell], anchor: int, is_after_gap: bool) -> bool:
    """Whether a row after a gap is more of the same table: it has labels of the same kind."""

    def kind(cell: Cell) -> str:
        return "9" if cell.is_numeric else periods.shape(cell.text)

    last = extent.line(extent.rows[-1])
    pairs = [(kind(a), kind(b)) for a, b in zip(last, line)][: anchor or None]
    if any(a not in ("", "a") and b for a, b in pairs):
        return any(a == b not in ("", "a") for a, b in pairs)
    return is_after_gap and not extent.extras and ("a", "a") in pairs and line[anchor].is_numeric


def _is_footnote(line: list[Cell], anchor: int) -> bool:
    has_period = any(periods.looks_like_one(cell.text) for cell in line[:anchor])
    return line[anchor].blank and not has_period and not has_numbers(line[anchor:])
