"""Which columns of a bill of materials are the parent or level, the component and the units."""

from typing import NamedTuple

from ..files.vocabulary import is_description, words_of
from . import periods
from .bill_signs import overlapping_names
from .headings import BILL_ROLES
from .table import Column, InputTable

_TENS = {str(k) for k in range(10, 1000, 10)}  # how planning systems number the lines of a bill


class Layout(NamedTuple):
    """A bill has `parents` or `levels`. With neither, it lists the parts of one product."""

    components: Column
    parents: Column | None = None
    levels: Column | None = None
    steps: tuple[Column, ...] = ()  # "Level 0, Level 1, …", with each name in its own column
    units: Column | None = None
    base: Column | None = None  # how many parents the units are for

    def roles(self) -> dict[Column, str]:
        single = {self.components: "component", self.parents: "parent", self.levels: "level"}
        single |= {self.units: "units", self.base: "base quantity"}
        found = {column: role for column, role in single.items() if column}
        return found | dict.fromkeys(self.steps, "level")


def layout_of(table: InputTable) -> Layout:
    """The layout. Only the columns that are in it keep the roles of a bill."""
    layout = _names(table)
    _refuse_a_column_for_each_part(table, layout)
    units = _units(table, layout)
    layout = layout._replace(units=units, base=_base(table, layout, units))
    roles = layout.roles()
    for column in table.columns:
        if column in roles or column.role in (*BILL_ROLES, "facility"):
            column.role = roles.get(column)
    return layout


def _refuse_a_column_for_each_part(table: InputTable, layout: Layout) -> None:
    """Of "Part 1" and "Part 2", only one would be read."""
    title = layout.components.heading.text
    stem = title.rstrip("0123456789")
    for column in table.columns:
        is_alike = stem not in ("", title) and column.heading.text.rstrip("0123456789") == stem
        is_spare = column not in layout.roles() and not table.is_chosen(column)
        if is_alike and is_spare and column.distinct:
            cause = "this bill of materials has a column for each part. Give each part its own "
            cause += "row, with the parent, the component and the units"
            raise table.refusal(column.heading, cause)


def _best(table: InputTable, columns: list[Column]) -> Column:
    """Of a code and a description, the code; but above all, the one that the user chose."""
    return min(columns, key=lambda c: (not table.is_chosen(c), is_description(c.heading.text)))


def _names(table: InputTable) -> Layout:
    levels = table.having("level")
    if len(steps := [column for column in levels if column.is_words or not column.distinct]) > 1:
        return Layout(steps[-1], steps=tuple(steps))
    if table.having_chosen("level") or (levels and not table.having("parent")):
        level = _best(table, levels)
        if table.headings.role(level.heading) != "level":
            table.sheet.warn(f"Took {level.title!r} as the levels of an indented bill.")
        return Layout(_components(table, levels), levels=level)
    pair = overlapping_names(table)
    if parents := table.having("parent"):
        best = _best(table, parents)
        if best in pair and not table.having("component"):
            pair.remove(best)
            return Layout(components=pair[0], parents=best)
        components = _components(table, parents)
        # Of "End product" and "Parent", the direct parent is the one that is also a component.
        direct = [c for c in parents if set(c.distinct) & set(components.distinct)]
        return Layout(components, direct[0] if direct and not table.is_chosen(best) else best)
    if table.having("component"):
        components = _best(table, table.having("component"))
        if components in pair:
            pair.remove(components)
            return Layout(components, parents=pair[0])
        if named := [c for c in table.having("facility", "name") if _may_be_parents(c)]:
            return Layout(components, _best(table, named))
        if not (pair := [c for c in table.having(None) if c.is_words and _may_be_parents(c)]):
            return Layout(components)
    choices = table.choices_among(pair, "parent")
    if table.having("component"):
        choices.append(table.choice("If all are parts of one product", pair[0], "ignore"))
    cause = "this is a bill of materials, but which column has the parent, the item that is made?"
    raise table.refusal((pair or table.columns)[0].heading, cause, *choices)


def _may_be_parents(column: Column) -> bool:
    """Whether it is more than the number or the description of each row."""
    if not column.distinct:
        return False
    is_code = column.role == "facility" and not is_description(column.heading.text)
    is_one_row = len(column.texts) == 1 and column.is_words
    return len(column.distinct) < len(column.texts) or is_one_row or (is_code and column.is_words)


def _components(table: InputTable, taken: list[Column]) -> Column:
    free = [column for column in table.columns if column not in taken and column.distinct]
    for role in ("component", "facility", "name", None):
        if found := [c for c in free if c.role == role and (role or c.is_words)]:
            return _best(table, [c for c in found if not _numbers_the_rows(c)] or found)
    cause = "this is a bill of materials, but which column has the components?"
    raise table.refusal(taken[0].heading, cause, *table.choices_among(free, "component"))


def _numbers_the_rows(column: Column) -> bool:
    """1, 2, 3, or positions such as 10, 20, 10."""
    are_positions = column.is_numbers and all(t.lstrip("0") in _TENS for t in column.distinct)
    are_rows = column.has_each_once and periods.are_counting(column.texts)
    return (are_positions and column.role is not None) or (are_rows and len(column.texts) > 2)


def _units(table: InputTable, layout: Layout) -> Column | None:
    free = [c for c in table.columns if c not in layout.roles() and c.distinct]
    headed = [
        c
        for c in free
        if c.role == "units" and (c.is_numbers or any(text[0].isdigit() for text in c.distinct))
    ]
    unknown = [c for c in free if c.role in (None, "demand") and c.is_numbers]
    found = (
        [column for column in table.having_chosen("units") if column in free]
        or [column for column in headed if "per" in words_of(column.heading.text)]
        or [column for column in headed if _shares_a_word(column, layout.components)]
        or headed
        or [column for column in unknown if not _numbers_the_rows(column)]
    )
    if len(found) > 1:
        choices = table.choices_among(found, "units")
        if table.is_chosen(found[1]):
            choices = [table.headings.leave_out(found[0].heading, "this one")]
        cause = "which column of this bill of materials has the units that one parent uses?"
        raise table.refusal(found[0].heading, cause, *choices)
    if not found:
        table.sheet.warn("The bill of materials gives no units, so took each as 1.")
        return None
    if found[0].role != "units":
        choice = table.choice("To confirm it", found[0], "units")
        table.sheet.warn(f"Took {found[0].title!r} as the units that one parent uses.", choice)
    return found[0]


def _shares_a_word(units: Column, components: Column) -> bool:
    """Of "Component quantity" and a plain "Quantity", the second may be the parent's."""
    return bool(set(words_of(units.heading.text)) & set(words_of(components.heading.text)))


def _base(table: InputTable, layout: Layout, units: Column | None) -> Column | None:
    """A column that is headed so, or a second quantity that stands beside the parent."""
    if not units or not layout.parents:
        return None
    places = [table.columns.index(column) for column in (layout.parents, layout.components)]
    between = table.columns[places[0] : places[1]]
    beside = [c for c in between if c.role == "units" and c is not units and c.is_numbers]
    return next(iter(table.having("base quantity") or beside), None)
