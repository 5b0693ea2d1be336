"""Labelled values around a table: "Set-up cost: 500", or with the 500 beside or below."""

from itertools import islice

from ..files.cells import Cell
from ..files.vocabulary import OTHER_FIELDS, UNSUPPORTED
from .contents import Contents, leave_out
from .table import Kind

MOST_LOOSE_CELLS = 5000  # that are searched
MOST_SETTINGS = 30  # in one column
Place = tuple[int, int]


def keep_settings(contents: Contents) -> set[Cell]:
    """Add the settings on a table's sheet to its contents. Return the cells that gave them."""
    table = contents.table
    cells = list(islice(table.sheet.cells(), MOST_LOOSE_CELLS))
    if table.kind is Kind.DEMAND:  # settings that touch the table look like more columns
        for column in contents.unused:
            if len(column.distinct) < MOST_SETTINGS and (column.has_each_once or column.is_numbers):
                cells += [column.heading, *islice(column.cells(), MOST_SETTINGS)]
    loose = {(cell.row, cell.column): cell for cell in cells if not cell.blank}
    used: set[Cell] = set()
    labels = [cell for cell in loose.values() if not cell.readings]
    for label in labels:
        words, _, inline = label.text.replace("=", ":").partition(":")
        role, owner = table.headings.meaning(label._replace(value=words))
        is_a_heading = any(
            label == column.heading and column.is_numbers for column in table.columns
        )
        name = "initial_stock" if role == "stock" else role or ""
        if name not in (*OTHER_FIELDS, *UNSUPPORTED) or is_a_heading:
            continue
        if (cell := _value_near(loose, label, inline.strip())) is None:
            continue
        if name in UNSUPPORTED:
            leave_out(table, label._replace(value=words), [cell], "setting")
        else:
            contents.keep(name, owner, label, contents.value(cell, name, label))
        used |= {label, loose.pop((cell.row, cell.column))}
    return used


def _value_near(loose: dict[Place, Cell], label: Cell, inline: str) -> Cell | None:
    """The label's one value. The start of a series of numbers is none."""

    def at(row: int, column: int) -> Cell:
        return loose.get((row, column), Cell(row, column))

    if (own := label._replace(value=inline or None)).starts_with_a_number:
        return own
    for down, right in ((0, 1), (1, 0), (0, 2)):
        cell = at(label.row + down, label.column + right)
        if cell.starts_with_a_number:
            after = at(cell.row + 1, cell.column) if down else at(cell.row, cell.column + 1)
            return None if after.readings else cell
    return None
