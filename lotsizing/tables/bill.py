"""Step 3: read a bill of materials, as pairs of parent and component or as an indented list."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from .._internal.checks import check_size
from ..facilities import Link
from ..files.remarks import listed, short
from ..files.vocabulary import DATED
from .bill_columns import Layout, layout_of
from .bill_signs import OUTLINE_NUMBER
from .contents import Contents
from .item_list import keep_facts
from .table import Column, InputTable
from .units import warn_of_batches


class Use(NamedTuple):
    """A row of the bill. An item at the top has no `parent`."""

    row: int
    parent: str
    component: str


def read_bill(table: InputTable) -> Contents:
    layout = layout_of(table)
    check_size(len(layout.components.distinct) or 1, 1)
    uses = _uses(table, layout)
    names = [name for use in uses for name in (use.parent, use.component) if name]
    contents = Contents(table, list(dict.fromkeys(names)))
    _refuse_repeated_links(table, uses, layout.components)
    bases = _base_quantities(contents, layout.base, uses) if layout.base else {}
    if layout.units and not layout.base:
        warn_of_batches(table, layout.units)
    for use in uses:
        if use.parent:
            units = _units(contents, layout.units, use.row) / bases.get(use.parent, 1)
            contents.links.append(Link(use.component, use.parent, units))
        elif not layout.parents:
            is_given = layout.units and layout.units.cell(use.row).readings
            units = _units(contents, layout.units, use.row) if is_given else 1
            contents.top_items[use.component] = contents.top_items.get(use.component, 0) + units
    rows = [(use.row, use.component) for use in uses if use.component]
    facts = keep_facts(contents, rows)
    for column in table.having("period", "due date"):
        column.role = DATED
    contents.use_only([*layout.roles(), *facts])
    return contents


def _uses(table: InputTable, layout: Layout) -> list[Use]:
    if layout.steps:
        return _without_second_listings(table, _stepped_uses(layout.steps), layout.units)
    if layout.levels:
        return _indented_uses(table, layout.levels, layout.components, layout.units)
    if layout.parents:
        uses = _paired_uses(table, layout.parents, layout.components)
        return _without_second_listings(table, uses, layout.units)
    if "" in layout.components.texts:
        raise table.blank_name(layout.components, layout.components.texts.index(""), "component")
    return [Use(k, "", name) for k, name in enumerate(layout.components.texts)]


def _units(contents: Contents, column: Column | None, row: int) -> float:
    if column is None:
        return 1
    if (cell := column.cell(row)).blank:
        cause = "this is blank; write how many units of the component one parent uses"
        raise contents.table.refusal(cell, cause, heading=column.heading)
    pieces = re.fullmatch(r"(?i)(\d+) ?(x|pcs?|ea|each)\.?", cell.text)
    cell = cell._replace(value=pieces[1]) if pieces else cell
    return float(contents.value(cell, "quantity", column.heading))


def _base_quantities(contents: Contents, column: Column, uses: list[Use]) -> dict[str, float]:
    """The parents whose units are given for a batch, and the size of the batch."""
    bases: dict[str, float] = {}
    for use in uses:
        if (cell := column.cell(use.row)).blank:
            continue
        parent, amount = use.parent or use.component, contents.value(cell, "base", column.heading)
        if not amount or bases.setdefault(parent, amount) != amount:
            cause = f"{short(parent)!r} needs one base quantity, above 0"
            choice = contents.table.headings.leave_out(column.heading, "the column")
            raise contents.table.refusal(cell, cause, choice, heading=column.heading)
    if set(bases.values()) - {1}:
        contents.table.sheet.note(
            f"Divided the units by {column.title!r}, as the number of parents that they are for.",
            is_warning=contents.table.headings.role(column.heading) != "base quantity",
        )
    return bases


# Pairs of parent and component.


def _paired_uses(table: InputTable, parents: Column, components: Column) -> list[Use]:
    """A blank parent marks an end product, or else stands for the parent above it."""
    named = [text for text in parents.texts if text]
    is_first = table.columns.index(parents) < table.columns.index(components)
    fills_down = is_first and bool(parents.texts[0]) and len(set(named)) == len(named)
    uses, parent = [], ""
    for k, (own, component) in enumerate(zip(parents.texts, components.texts)):
        parent = own or (parent if fills_down else "")
        if not parent and component not in parents.distinct and (is_first or not component):
            raise table.blank_name(parents, k, "parent")
        if not component and any(c.cell(k).is_numeric for c in table.having("units")):
            raise table.blank_name(components, k, "component")
        uses.append(Use(k, parent, component) if component else Use(k, "", parent))
    if fills_down and len(named) < table.length:
        table.sheet.note("Took a blank parent as the one above it.")
    return uses


def _without_second_listings(table: InputTable, uses: list[Use], units: Column | None) -> list[Use]:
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


def _refuse_repeated_links(table: InputTable, uses: list[Use], components: Column) -> None:
    first_row: dict[tuple[str, str], int] = {}
    for use in uses:
        earlier = first_row.setdefault((use.parent, use.component), use.row)
        if earlier == use.row or not use.parent:
            continue
        dates = table.having(DATED, "period")
        advice = "add the units into one row, or remove the row that is too many"
        if any(column.texts[earlier] != column.texts[use.row] for column in dates):
            advice = f"the model cannot hold {DATED}, so keep only the row that applies now"
        link = f"{short(use.component)!r} goes into {short(use.parent)!r}"
        cause = f"{link} here and in {components.cell(earlier).place}; {advice}"
        raise table.refusal(components.cell(use.row), cause, heading=components.heading)


# An indented list.


def _stepped_uses(steps: tuple[Column, ...]) -> list[Use]:
    """Each level has its own column. The parent is the latest name in the column before."""
    uses, latest = [], [""] * len(steps)
    for k, names in enumerate(zip(*(column.texts for column in steps))):
        latest = [name or before for name, before in zip(names, latest)]
        if depths := [depth for depth, name in enumerate(names) if name]:
            depth = depths[-1]
            uses.append(Use(k, latest[depth - 1] if depth else "", names[depth]))
    return uses


def _indented_uses(
    table: InputTable, levels: Column, names: Column, units: Column | None
) -> list[Use]:
    """The parent of a row is the nearest row above it that is one level higher."""
    depths = _depths(table, levels)
    path: list[int] = []  # the rows from an end product down to the last row
    children: dict[int | None, list[int]] = defaultdict(list)
    for k, depth in enumerate(depths):
        if not names.texts[k]:
            raise table.blank_name(names, k, "component")
        if not 0 <= depth - depths[0] <= len(path):
            cause = f"level {levels.texts[k]} has no parent: no row above it is one level higher"
            raise table.refusal(levels.cell(k), cause, heading=levels.heading)
        del path[depth - depths[0] :]
        children[path[-1] if path else None].append(k)
        path.append(k)
    tops = children.pop(None)
    uses = [Use(k, "", names.texts[k]) for k in tops]
    for parent, rows in _first_listings(table, children, names, units).items():
        uses += [Use(k, parent, names.texts[k]) for k in rows]
    return sorted(uses)


def _depths(table: InputTable, levels: Column) -> list[int]:
    """Levels may be written 2, "..2" or "Level 2", or as the outline number 1.3."""
    is_outline = any(re.fullmatch(r"\d+(\.\d*[1-9]\d*)+", text) for text in levels.distinct)
    depths = []
    for cell in levels.cells():
        text = cell.text.removesuffix(".0")
        if is_outline and OUTLINE_NUMBER.fullmatch(text):
            depths.append(0 if text == "0" else text.count(".") + 1)
        elif match := re.fullmatch(r"(?i)(?:[.\s*_>-]*|l\D{0,6})(\d{1,3})\.*", text):
            depths.append(int(match[1]))
        else:
            cause = f"the level must be a whole number, not {text[:20]!r}"
            raise table.refusal(cell, cause, heading=levels.heading)
    return depths


def _first_listings(
    table: InputTable, children: dict[int | None, list[int]], names: Column, units: Column | None
) -> dict[str, list[int]]:
    """The rows under each parent. A sub-assembly that is listed again must have the same parts."""

    def parts(rows: list[int]) -> list[tuple[str, str]]:
        return sorted((names.texts[k], units.texts[k] if units else "") for k in rows)

    first: dict[str, int] = {}
    for row in sorted(row for row in children if row is not None):
        name = names.texts[row]
        earlier = first.setdefault(name, row)
        if parts(children[earlier]) != parts(children[row]):
            cause = f"{short(name)!r} has other parts or units here than under "
            cause += f"{names.cell(earlier).place}. Give the units for one parent, not in total"
            raise table.refusal(names.cell(row), cause, heading=names.heading)
        if earlier != row:
            table.sheet.note(f"The parts of {short(name)} are listed again; took them once.")
    return {name: children[row] for name, row in first.items()}
