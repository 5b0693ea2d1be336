"""Step 3: read an item list, which has a row for each item and no periods."""

from ..files.cells import filled
from ..files.remarks import listed, short
from ..files.vocabulary import OTHER_FIELDS, is_a_stock_list, likely_field
from . import lead_times
from .contents import Contents
from .kinds import name_columns, other_kinds
from .table import Column, InputTable


def read_item_list(table: InputTable) -> Contents:
    names, *other_names = name_columns(table)
    other_names = [column for column in other_names if column.role]
    if not table.having("stock", "initial_stock") and len(table.having("units")) == 1:
        _take_quantity_as_stock(table)
    _refuse_if_unclear(table, names)
    names.role = "facility"
    rows = _rows_by_name(table, names)
    contents = Contents(table, list(rows))
    for column in other_names:
        column.role = "name"
        if column.has_each_once:
            contents.other_names |= {column.texts[k]: name for name, k in rows.items()}
    used = keep_facts(contents, [(k, name) for name, k in rows.items()])
    contents.use_only([names, *other_names, *used])
    for line in map(filled, table.extras):
        has_units = lead_times.unit_in(" ".join(cell.text for cell in line))
        if not has_units and table.headings.chosen(line[0]) != "ignore":
            table.sheet.ignore(line)
    return contents


def keep_facts(contents: Contents, rows: list[tuple[int, str]]) -> list[Column]:
    """Keep what these rows say of their items, and return the columns that said it."""
    table = contents.table
    stocks = [] if table.having("initial_stock") else _stock_columns(table)
    columns = [*table.having(*OTHER_FIELDS), *stocks]
    columns = [c for c in columns if c.has_values or table.is_chosen(c)]
    contents.keep_measures(rows)
    for column in columns:
        name = "initial_stock" if column in stocks else column.role or ""
        column.role, unit = name, _unit_of(table, column)
        for k, item in rows:
            if (cell := column.cell(k)).blank:
                continue
            value = contents.value(cell, name, column.heading, unit[k])
            earlier = contents.facts.get((name, item))
            if not earlier or earlier.heading != column.heading:
                contents.keep(name, item, column.heading, value)
            elif earlier.value != value:
                cause = f"{short(item)!r} has another {name} in an earlier row"
                choice = table.headings.leave_out(column.heading, "the column")
                raise table.refusal(cell, cause, choice, heading=column.heading)
        blanks = dict.fromkeys(item for _, item in rows if (name, item) not in contents.facts)
        if blanks:
            said = f"The {name} is blank for {listed(list(blanks))}."
            table.sheet.note(said, is_warning=name.endswith("_cost"))
    return [*columns, *filter(None, (_unit_column(table, column) for column in columns))]


def _stock_columns(table: InputTable) -> list[Column]:
    """The stock "On hand" comes before "Available", which has the reserved stock taken off."""
    stocks = table.having("stock")
    return [c for c in stocks if "hand" in c.heading.text.lower()] or stocks


def _unit_column(table: InputTable, column: Column) -> Column | None:
    """The next column, if it says "days" or "weeks"."""
    after = table.columns[table.columns.index(column) + 1 :][:1]
    texts = after[0].distinct if after else []
    return after[0] if texts and all(t.isalpha() and lead_times.unit_in(t) for t in texts) else None


def _unit_of(table: InputTable, column: Column) -> list[str]:
    """The unit of time in each row: from the next column, or from a row under the headings."""
    if units := _unit_column(table, column):
        return units.texts
    k = table.columns.index(column)
    return [" ".join(line[k].text for line in table.extras)] * table.length


def _take_quantity_as_stock(table: InputTable) -> None:
    [column] = table.having("units")
    if is_a_stock_list(table.sheet.subject):
        column.role = "initial_stock"
        table.sheet.note(f"Took {column.title!r} as the initial stock, since this is a stock list.")


def _refuse_if_unclear(table: InputTable, names: Column) -> None:
    """Ask about a list that has numbers, none of whose headings is known."""
    numbers = [column for column in table.amounts() if column is not names]
    if numbers and not table.having(*OTHER_FIELDS, "stock") and not table.having_chosen("ignore"):
        column = numbers[0]
        if any(c.title in names.distinct or table.headings.facility(c.heading) for c in numbers):
            cause = "this looks like a bill of materials with items along the top and down the "
            cause += "side. Write it with a row for each link: parent, component and units"
            raise table.refusal(column.heading, cause)
        guess = likely_field(column.heading.text) or "initial_stock"
        choice = table.choice(f"If it is the {guess}", column, guess)
        cause = f"this table has names and no periods. What are the numbers of {column.title!r}?"
        raise table.refusal(column.heading, cause, choice, *other_kinds(table))


def _rows_by_name(table: InputTable, names: Column) -> dict[str, int]:
    rows: dict[str, int] = {}
    for k, name in enumerate(names.texts):
        if not name:
            raise table.blank_name(names, k, "item")
        if name in rows:
            cause = f"{short(name)!r} is also in {names.cell(rows[name]).place}. An item list has "
            cause += "one row for each item: add its stocks together, or remove a row"
            raise table.refusal(names.cell(k), cause, heading=names.heading)
        rows[name] = k
    return rows
