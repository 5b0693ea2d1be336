"""Step 3: read a bill of materials, as pairs of parent and component or as an indented list."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from ...model.parts import Link
from ...support.errors import ProblemError
from ..remarks import listed
from ..vocabulary import is_description, words_of
from . import periods
from .contents import Contents
from .headings import BILL_ROLES
from .item_list import keep_facts
from .kinds import overlapping_names
from .table import Column, Table

DATED = "components that change with the date"


class Use(NamedTuple):
    """A row of the bill. An end product has no `parent`."""

    row: int
    parent: str
    component: str


def read_bill(table: Table) -> Contents:
    is_indented = bool(table.having("level")) and not table.having("parent")
    is_indented = is_indented or bool(table.having_chosen("level"))
    if is_indented:
        above, components = _levels(table), _components(table, table.having("level"))
    else:
        above, components = _two_ends(table)
    units = _units_column(table, [above, components])
    _mark_roles(
        table,
        {above: "level" if is_indented else "parent", components: "component", units: "units"},
    )
    if is_indented:
        uses = _indented_uses(table, above, components, units)
    else:
        uses = _without_second_listings(table, _paired_uses(table, above, components), units)
    names = [name for use in uses for name in (use.parent, use.component) if name]
    contents = Contents(table, list(dict.fromkeys(names)))
    _refuse_repeated_links(table, uses, components)
    for use in (use for use in uses if use.parent):
        amount = contents.value(units.cell(use.row), "units", units.heading) if units else 1
        contents.links.append(Link(use.component, use.parent, amount))
    if not contents.links:
        raise table.refusal(above.heading, "in this bill of materials, nothing goes into anything")
    facts = keep_facts(contents, [(use.row, use.component) for use in uses if use.component])
    for column in table.having("period", "due date"):
        column.role = DATED
    contents.use_only([above, components, units, *facts])
    return contents


# Its columns.


def _mark_roles(table: Table, roles: dict[Column | None, str]) -> None:
    """Leave the roles of a bill on only the columns that are read as such."""
    for column in table.columns:
        if column in roles:
            column.role = roles[column]
        elif column.role in (*BILL_ROLES, "facility"):
            column.role = None


def _best(table: Table, columns: list[Column]) -> Column:
    """Of a code and a description, the code; but above all, the one that the user chose."""
    return min(columns, key=lambda c: (not table.is_chosen(c), is_description(c.heading.text)))


def _levels(table: Table) -> Column:
    levels = _best(table, table.having("level"))
    if levels.heading.blank or table.headings.role(levels.heading) != "level":
        table.sheet.warn(f"Took {levels.title!r} as the levels of an indented bill of materials.")
    return levels


def _components(table: Table, taken: list[Column]) -> Column:
    free = [column for column in table.columns if column not in taken and column.distinct]
    for roles in (("component",), ("facility",), ("name",), (None,)):
        found = [c for c in free if c.role in roles and (c.role or c.is_words)]
        if found:
            return _best(table, found)
    choices = [table.choice(f"If it is {c.title!r}", c, "component") for c in free[:3]]
    cause = "this is a bill of materials, but which column has the components?"
    raise table.refusal(taken[0].heading, cause, *choices)


def _two_ends(table: Table) -> tuple[Column, Column]:
    """The column of parents, and that of components."""
    pair = overlapping_names(table)
    if table.having("parent"):
        parents = _best(table, table.having("parent"))
        if parents in pair and not table.having("component"):
            return parents, pair[1 - pair.index(parents)]
        components = _components(table, table.having("parent"))
        alike = [c for c in table.having("parent") if _is_alike(c, components)]
        return (parents if table.is_chosen(parents) or not alike else alike[0]), components
    if table.having("component"):
        components = _best(table, table.having("component"))
        if components in pair:
            return pair[1 - pair.index(components)], components
        if table.having("facility"):
            return _best(table, table.having("facility")), components
        pair = [c for c in table.having(None, "name") if c.distinct]
    choices = [table.choice(f"If it is {c.title!r}", c, "parent") for c in pair[:3]]
    cause = "this is a bill of materials, but which column has the parent, the item that is made?"
    raise table.refusal((pair or table.columns)[0].heading, cause, *choices)


def _is_alike(parents: Column, components: Column) -> bool:
    """Of "End product" and "Parent", the direct parent is the one that is also a component."""
    return bool(set(parents.distinct) & set(components.distinct))


def _units_column(table: Table, taken: list[Column]) -> Column | None:
    headed = [column for column in table.having("units") if column.distinct]
    headed = table.having_chosen("units") or [c for c in headed if not c.is_words]
    per_unit = [column for column in headed if "per" in words_of(column.heading.text)]
    unknown = [c for c in table.having(None, "demand") if c.is_numbers and c not in taken]
    found = per_unit or headed or [c for c in unknown if not _numbers_the_rows(c)]
    if len(found) > 1:
        choices = [table.choice(f"If it is {c.title!r}", c, "units") for c in found[:3]]
        if table.is_chosen(found[1]):
            choices = [table.choice("To leave this one out", found[0], "ignore")]
        cause = "which column of this bill of materials has the units that one parent uses?"
        raise table.refusal(found[0].heading, cause, *choices)
    spelt = [c for c in table.having("units") if any(text[0].isdigit() for text in c.distinct)]
    if spelt and not headed:
        return spelt[0]  # such as "2 pcs", which reading refuses
    if not found:
        table.sheet.warn(
            "The bill of materials gives no units, so each parent uses 1 of each part."
        )
        return None
    if not headed:
        choice = table.choice("If they are not", found[0], "ignore")
        table.sheet.warn(f"Took {found[0].title!r} as the units that one parent uses.", choice)
    return found[0]


def _numbers_the_rows(column: Column) -> bool:
    return len(column.texts) > 3 and column.has_each_once and periods.are_counting(column.texts)


# Pairs of parent and component.


def _paired_uses(table: Table, parents: Column, components: Column) -> list[Use]:
    """A blank parent marks an end product, or else stands for the parent above it."""
    named = [text for text in parents.texts if text]
    is_first = table.columns.index(parents) < table.columns.index(components)
    fills_down = is_first and bool(parents.texts[0]) and len(set(named)) == len(named)
    uses, parent = [], ""
    for k, (own, component) in enumerate(zip(parents.texts, components.texts)):
        parent = own or (parent if fills_down else "")
        if not parent and component not in parents.distinct and (is_first or not component):
            raise table.refusal(
                parents.cell(k), "the parent is blank; name it", heading=parents.heading
            )
        if not component and any(c.cell(k).is_numeric for c in table.having("units")):
            raise _blank_component(table, components, k)
        uses.append(Use(k, parent, component) if component else Use(k, "", parent))
    if fills_down and len(named) < table.length:
        table.sheet.note("Took a blank parent as the one above it.")
    return uses


def _blank_component(table: Table, components: Column, k: int) -> ProblemError:
    cause = "the component is blank; name it"
    return table.refusal(components.cell(k), cause, heading=components.heading)


def _without_second_listings(table: Table, uses: list[Use], units: Column | None) -> list[Use]:
    """An exploded bill lists all the parts of a sub-assembly again, each time that it is used."""
    times_used = Counter(use.component for use in uses if use.parent)
    listings: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for use in uses:
        listings[use.parent][use.component, units.texts[use.row] if units else ""] += 1
    again = [
        parent
        for parent, counts in listings.items()
        if parent and times_used[parent] > 1 and set(counts.values()) == {times_used[parent]}
    ]
    if again:
        table.sheet.note(f"The parts of {listed(again)} are listed again; took them once.")
    first_row = {(use.parent, use.component): use.row for use in reversed(uses)}
    return [u for u in uses if u.parent not in again or u.row == first_row[u.parent, u.component]]


def _refuse_repeated_links(table: Table, uses: list[Use], components: Column) -> None:
    first_row: dict[tuple[str, str], int] = {}
    for use in (use for use in uses if use.parent):
        earlier = first_row.setdefault((use.parent, use.component), use.row)
        if earlier == use.row:
            continue
        dates = table.having(DATED, "period")
        advice = "add the units into one row, or remove the row that is too many"
        if any(column.texts[earlier] != column.texts[use.row] for column in dates):
            advice = f"the model cannot hold {DATED}, so keep only the row that applies now"
        link = f"{use.component[:40]!r} goes into {use.parent[:40]!r}"
        cause = f"{link} here and in {components.cell(earlier).place}; {advice}"
        raise table.refusal(components.cell(use.row), cause, heading=components.heading)


# An indented list.


def _indented_uses(table: Table, levels: Column, names: Column, units: Column | None) -> list[Use]:
    """The parent of a row is the nearest row above it that is one level higher."""
    depths = _depths(table, levels)
    path: list[int] = []  # the rows from an end product down to the last row
    children: dict[int | None, list[int]] = defaultdict(list)
    for k, depth in enumerate(depths):
        if not names.texts[k]:
            raise _blank_component(table, names, k)
        if not 0 <= depth - depths[0] <= len(path):
            cause = f"level {levels.texts[k]} has no parent: no row above it is one level higher"
            raise table.refusal(levels.cell(k), cause, heading=levels.heading)
        del path[depth - depths[0] :]
        children[path[-1] if path else None].append(k)
        path.append(k)
    tops = children.pop(None)
    if depths[0] > 0 and len(tops) > 1:
        table.sheet.warn(
            f"Took {listed([names.texts[k] for k in tops])} as end products. If they all go into "
            "one product, give it the first row, with level 0."
        )
    uses = [Use(k, "", names.texts[k]) for k in tops]
    for parent, rows in _first_listings(table, children, names, units).items():
        uses += [Use(k, parent, names.texts[k]) for k in rows]
    return sorted(uses)


def _depths(table: Table, levels: Column) -> list[int]:
    """Levels may be written 2, "..2" or "Level 2", or as the outline number 1.3."""
    is_outline = any(re.fullmatch(r"\d+(\.\d*[1-9]\d*)+", text) for text in levels.distinct)
    depths = []
    for cell in levels.cells():
        text = cell.text.removesuffix(".0")
        if is_outline and re.fullmatch(r"\d+(\.\d+)*", text):
            depths.append(0 if text == "0" else text.count(".") + 1)
        elif match := re.fullmatch(r"(?i)(?:[.\s*_>-]*|l\D{0,6})(\d{1,3})\.*", text):
            depths.append(int(match[1]))
        else:
            cause = f"the level must be a whole number, not {text[:20]!r}"
            raise table.refusal(cell, cause, heading=levels.heading)
    return depths


def _first_listings(
    table: Table, children: dict[int | None, list[int]], names: Column, units: Column | None
) -> dict[str, list[int]]:
    """The rows under each parent. A sub-assembly that is listed again must have the same parts."""

    def parts(rows: list[int]) -> list[tuple[str, str]]:
        return sorted((names.texts[k], units.texts[k] if units else "") for k in rows)

    first: dict[str, int] = {}
    for row in sorted(row for row in children if row is not None):
        name = names.texts[row]
        earlier = first.setdefault(name, row)
        if parts(children[earlier]) != parts(children[row]):
            cause = f"{name[:40]!r} has other parts or units here than under "
            cause += f"{names.cell(earlier).place}. Give the units for one parent, not in total"
            raise table.refusal(names.cell(row), cause, heading=names.heading)
        if earlier != row:
            table.sheet.note(f"The parts of {name[:40]} are listed again; took them once.")
    return {name: children[row] for name, row in first.items()}
