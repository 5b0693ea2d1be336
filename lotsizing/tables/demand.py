"""Step 3: read a demand table, with any other values that it gives for each period."""

from .._internal.checks import check_size
from .._internal.errors import ProblemError
from ..files.cells import Cell, filled
from ..files.remarks import listed
from ..files.vocabulary import FIELDS, OTHER_FIELDS, ends_with_an_item, meaning
from . import demand_rows, periods
from .contents import Contents, leave_out
from .demand_columns import settle_columns
from .demand_matrix import DemandMatrix
from .headings import PERIODS, STOCKS
from .kinds import other_kinds
from .table import MOST_COLUMNS, Column, InputTable
from .timeline import timeline_of


def read_demand(
    table: InputTable, fills_gaps: bool, needs_demand: bool, is_alone: bool
) -> Contents:
    """`fills_gaps` makes dated periods equally long. A table may have only capacities or costs."""
    if len(table.columns) > MOST_COLUMNS:
        check_size(len(table.columns) - 1, table.length)
    _refuse_two_tables(table)
    _refuse_unknown_kind(table)
    demand_rows.set_other_labels_aside(table)
    demand_rows.name_the_items(table)
    settle_columns(table)
    if table.is_of_another_field and (not needs_demand or table.headings.whole):
        _take_as_the_subject(table)
    if not table.having("demand") and (
        needs_demand or table.amounts() or not table.having(*FIELDS)
    ):
        raise _which_is_the_demand(table)
    _refuse_unquoted_commas(table)
    opening = demand_rows.trim(table)
    owners = _owners(table)
    timeline = timeline_of(table, owners, fills_gaps)
    contents = Contents(table, timeline=timeline)
    matrix = DemandMatrix(contents, owners, timeline)
    _say_what_was_guessed(table, is_alone)
    for column in table.having(*FIELDS):
        if column.role == "demand":
            matrix.keep_demands(column)
        elif column.distinct:
            matrix.keep_other_values(column)
    used = _keep_opening_stock(contents, opening, matrix.sole_owner)
    _keep_extras(contents)
    contents.keep_measures(enumerate(owners))
    contents.use_only([*used, *table.having(*FIELDS, *PERIODS, "facility")])
    contents.names = list(dict.fromkeys(owner for _, owner in contents.facts if owner))
    return contents


def _refuse_two_tables(table: InputTable) -> None:
    if table.duplicate_headings and table.having("demand"):
        both = sorted([table.having("demand")[0].heading, table.duplicate_headings[0]])
        choices = [table.headings.choice(f"To read {c.address}", c, "demand") for c in both]
        cause = f"there are two tables, headed here and in {both[1].place}"
        raise table.refusal(both[0], cause, *choices)


def _refuse_unknown_kind(table: InputTable) -> None:
    """With no periods and no heading for it, only a bare line of numbers can be the demand."""
    if table.having(*PERIODS) or table.has_demand_heading:
        return
    names = [column for column in table.having(None, "name", "facility") if column.is_words]
    if any(len(column.distinct) > 1 for column in names):
        cause = "this table has names, but no periods and no heading for the demand. What is it?"
        raise table.refusal(table.corner, cause, *other_kinds(table))
    if not table.amounts():
        cause = "this table has no demand, no periods, and no column that names its items"
        raise table.refusal(table.corner, cause)


def _which_is_the_demand(table: InputTable) -> ProblemError:
    numbers = table.amounts()
    likely = [column for column in numbers if not periods.may_be_periods(column.texts)] or numbers
    if not likely:
        return table.refusal(table.corner, "no column of this table is the demand")
    titles = ", ".join(repr(column.title) for column in numbers[:6])
    cause = f"which of {titles} is the demand? It may be several, one for each facility"
    if all(column.heading.blank for column in table.columns):
        cause += '. The table has no headings: add a row of them, such as "Demand A, Demand B"'
    return table.refusal(numbers[0].heading, cause, *table.choices_among(likely, "demand"))


def _refuse_unquoted_commas(table: InputTable) -> None:
    headed = [column for column in table.columns if not column.heading.blank]
    if table.sheet.separator != "," or not headed or table.across:
        return
    last = headed[-1]
    rows, beyond = table.sheet.original_rows, last.heading.column + 1
    for row in [row for row in last.rows if len(rows[row]) > beyond]:
        cell = Cell(row, beyond, rows[row][beyond])
        if cell.text.isdecimal() and all(column in headed for column in table.having("demand")):
            cause = "this number has no heading; is a comma inside a number unquoted?"
            raise table.refusal(cell, cause, heading=last.heading)


def _take_as_the_subject(table: InputTable) -> None:
    """In a table that is called "Capacity", the numbers are capacities."""
    for column in table.having("demand"):
        column.role = table.subject
    if not table.headings.whole:
        choice = table.headings.choice_for_all("If they are demands", "demand")
        table.sheet.note(f"Took the numbers as the {table.subject}, by the table's name.", choice)


def _say_what_was_guessed(table: InputTable, is_alone: bool) -> None:
    """A warning, unless the table has a shape that demands have, and nothing speaks against it."""
    demands, names = table.having("demand"), table.headings.names
    if not demands or table.has_demand_heading or table.headings.whole:
        return
    are_known = all(column.owner in names for column in demands)
    is_usual = are_known or (
        bool(table.having(*PERIODS))
        and (_is_items_by_periods(table) or meaning(demands[0].title) == "units")
    )
    is_one_day = table.length > 1 and all(len(c.distinct) == 1 for c in table.having(*PERIODS))
    is_doubted = table.subject != "demand" and (bool(table.subject) or is_one_day or not is_alone)
    titles = listed([repr(column.owner or column.title) for column in demands], 3)
    said = f"Took {titles} as the demand, though no heading says that it is."
    if is_doubted or not is_usual:
        table.sheet.warn(said, table.headings.choice_for_all("To confirm it", "demand"))
    elif not are_known:
        table.sheet.note(said)


def _is_items_by_periods(table: InputTable) -> bool:
    """Whether the lines are items. Under "Student" or "Machine" they may be anything."""
    demands, corner = table.having("demand"), table.corner
    if not table.across or not demands[0].owner:
        return False
    is_over_items = corner.blank or table.headings.role(corner) or ends_with_an_item(corner.text)
    if not is_over_items and table.subject != "demand":
        return False
    are_codes = all(column.heading.blank or column.heading.readings for column in demands)
    return table.has_a_column_for_each_item or not are_codes


def _owners(table: InputTable) -> list[str | None]:
    """The facility of each row. Several columns, such as shop and item, make one name."""
    columns, names = table.having("facility"), table.headings.names
    varying = [column for column in columns if len(column.distinct) > 1]
    if not varying:
        name = next(iter(columns[-1].distinct), "") if columns else ""
        return [names.find(name) or name or None] * table.length
    if not table.having(*PERIODS):
        cause = "several facilities share the table, but no column has the periods"
        raise table.refusal(varying[0].heading, cause, *other_kinds(table))
    for column in varying:
        if "" in column.texts:
            raise table.blank_name(column, column.texts.index(""), "facility")
    texts = varying[0].texts
    if len(varying) > 1:
        texts = list(map(" / ".join, zip(*(column.texts for column in varying))))
    known = {text: names.find(text) or text for text in set(texts)}
    count = len(set(known.values()))
    labels = table.having(*PERIODS)[-1]
    is_guessed = all(table.headings.role(column.heading) != "facility" for column in varying)
    replaces_a_name = is_guessed and len(varying) < len(columns)
    is_headed = table.headings.role(labels.heading) in (*PERIODS, "due date")
    table.sheet.note(
        f"Took {labels.title!r} as the periods, and {varying[-1].title!r} as {count} facilities.",
        is_warning=replaces_a_name or not (is_headed or periods.are_on_a_calendar(labels.texts)),
    )
    return list(map(known.__getitem__, texts))


def _keep_opening_stock(contents: Contents, row: list[Cell], owner: str | None) -> list[Column]:
    """Take the stock in period 0 as the initial stock, and return the columns that had one."""
    used = []
    for column, cell in zip(contents.table.columns, row):
        if column.role in STOCKS and not cell.blank:
            contents.facts.pop(("initial_stock", column.owner or owner), None)
            value = contents.value(cell, "initial_stock", column.heading)
            contents.keep("initial_stock", column.owner or owner, column.heading, value)
            contents.table.sheet.note(f"Took {cell.place}, in period 0, as the initial stock.")
            used.append(column)
    return used


def _keep_extras(contents: Contents) -> None:
    """In a table of items, a line such as "unit cost" has a value for each of them."""
    table = contents.table
    for line in table.extras:
        label, *rest = filled(line)
        role = table.headings.role(label)
        name = "initial_stock" if role == "stock" else role or ""
        own = [(c, cell) for c, cell in zip(table.columns, line) if c.role == "demand"]
        is_for_each = bool(own) and all(c.owner and (table.across or not x.blank) for c, x in own)
        if name in OTHER_FIELDS and is_for_each:
            for column, cell in own:
                if not cell.blank:
                    contents.keep(name, column.owner, label, contents.value(cell, name, label))
        elif name in OTHER_FIELDS and len({cell.text for cell in rest}) == 1:
            contents.keep(name, None, label, contents.value(rest[0], name, label))
        elif name in OTHER_FIELDS:  # it has several values, and they are not one for each item
            table.sheet.ignore([label, *rest])
        elif role != "ignore":
            leave_out(table, label, rest, "column" if table.across else "row")
