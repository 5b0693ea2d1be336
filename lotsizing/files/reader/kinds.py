"""Step 2: decide what kind of table each one is, and which columns say so."""

import re
from itertools import combinations, pairwise

from ..remarks import Choice
from ..vocabulary import FIELDS, facility_named, is_description, words_of
from . import periods
from .dates import is_date
from .headings import BILL_ROLES, PERIODS
from .table import Column, Kind, Table, repeats

_RECEIPTS = re.compile(r"\breceipts?\b|\bopen (pos?|purchase)|\bpurchase orders?\b|\bon order\b")
_OUTLINE = re.compile(r"\d+(\.\d+)*")


def decide_kind(table: Table, file_name: str) -> None:
    """Give the table its kind, and its columns the roles that the evidence supports."""
    for column in table.columns:
        column.role, column.owner = table.headings.meaning(column.heading)
    table.has_demand_heading = any(column.is_numbers for column in table.having("demand"))
    if _is_a_bill(table):
        table.kind = Kind.BILL
        return
    _find_names(table)
    _find_periods_column(table)
    if _is_an_item_list(table):
        table.kind = Kind.ITEMS
    elif _is_receipts(table, file_name):
        table.kind = Kind.RECEIPTS
    else:
        table.kind = Kind.DEMAND


# A bill of materials.


def _is_a_bill(table: Table) -> bool:
    told = {table.headings.chosen(column.heading) for column in table.columns}
    if told & {"parent", "component", "level"}:
        return True
    if told & {"demand", "orders", *PERIODS} or (table.across and _has_periods_first(table)):
        return False
    has_periods = bool(table.having("period", "due date"))
    if table.has_demand_heading and (has_periods or not table.having("component")):
        return False
    parents, components = table.having("parent"), table.having("component")
    if parents and components:
        return True
    if has_periods or any(periods.are_on_a_calendar(c.texts) for c in table.having(None)[:1]):
        return bool(components and table.having("facility") and table.having("units"))
    return _has_two_ends(table) or _has_levels(table) or _has_names_in_two_columns(table)


def _has_periods_first(table: Table) -> bool:
    labels = table.columns[0].texts
    return (periods.may_be_periods(labels) or periods.are_rising(labels)) and not table.having(
        "units"
    )


def _has_two_ends(table: Table) -> bool:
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
    by_word = {word: column for column in table.columns for word in words_of(column.heading.text)}
    if {"supplier", "customer"} <= set(by_word) and not names:
        by_word["customer"].role, by_word["supplier"].role = "parent", "component"
        return True
    product, part = by_word.get("product"), by_word.get("part") or by_word.get("material")
    if product in names and part in names and product is not part and table.having("units"):
        assert product and part
        product.role, part.role = "parent", "component"
        return True
    return False


def _has_levels(table: Table) -> bool:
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
    if not all(map(_OUTLINE.fullmatch, column.distinct)):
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


def _has_names_in_two_columns(table: Table) -> bool:
    """Whether what is made in one row is used in another. Reading asks which is which."""
    return bool(overlapping_names(table))


def overlapping_names(table: Table) -> list[Column]:
    """Two columns that share names, though never in one row."""
    columns = [c for c in table.having(None, "facility", "name", *BILL_ROLES[:2]) if c.is_words]
    for a, b in combinations(columns[:6], 2):
        shared = {text for text in set(a.distinct) & set(b.distinct) if not is_date(text)}
        if shared and not any(x == y != "" for x, y in zip(a.texts, b.texts)):
            return [a, b]
    return []


# Names and periods.


def _find_names(table: Table) -> None:
    """Mark the columns that name items: by a heading, or by holding the names that are known."""
    corner = table.columns[0]
    is_over_items = table.across and corner.role in ("facility", "parent", "component", "name")
    if is_over_items and _has_periods_first(table) and not table.having(*PERIODS, "due date"):
        corner.role = "period"  # "Item, Week 1, Week 2": the heading is over the items
    if not table.having("facility"):
        for column in table.having("parent", "component"):
            column.role = "facility"
    for column in table.having(None, "name"):
        if not table.is_chosen(column) and column.is_words and known_share(table, column) > 0.5:
            column.role = "facility"


def known_share(table: Table, column: Column) -> float:
    """The part of a column's texts that are the names of known facilities."""
    sample = column.distinct[:30]
    known = [text for text in sample if facility_named(text, table.headings.names)]
    return len(known) / max(len(sample), 1)


def _find_periods_column(table: Table) -> None:
    """Mark the column of periods, if a heading or the labels themselves show one."""
    _part_a_title_from_its_periods(table)
    told = [c for c in table.having(*PERIODS) if table.is_chosen(c) and _are_dates(c)]
    due = [c for c in table.having("due date") if c.distinct and not table.having_chosen(*PERIODS)]
    if preferred := told or due[:1]:
        for column in table.having("period"):
            column.role = column.role if table.is_chosen(column) else None
        preferred[0].role = preferred[0].role if told else "period"
    candidates = _candidates(table)
    if table.having(*PERIODS):
        if repeats(table.having(*PERIODS)):  # a year, perhaps, beside months with no heading
            for column in candidates:
                if periods.shape(column.texts[0]) == "month" and _is_calendar(column):
                    column.role = "period"
        return
    if found := _on_a_calendar(candidates) or _counted(table, candidates):
        found.role = "period"


def _are_dates(column: Column) -> bool:
    return all(map(is_date, column.distinct[:20]))


def _is_calendar(column: Column) -> bool:
    return periods.are_on_a_calendar(column.texts)


def _part_a_title_from_its_periods(table: Table) -> None:
    """The word "Demand" may stand over the periods, as the title of the numbers beside them."""
    for column, after in pairwise(table.columns):
        if column.role != "demand" or table.is_chosen(column) or not after.is_numbers:
            continue
        if column.is_numbers and not (periods.are_counting(column.texts) or _is_calendar(column)):
            continue
        if after.heading.text in ("", column.heading.text):
            after.role, after.owner = column.role, column.owner
            column.role, column.owner = "period", None
            table.has_demand_heading = True
        elif not column.is_numbers or (table.across and len(table.having("demand")) > 1):
            column.role = None
            table.has_demand_heading = bool(table.having("demand"))


def _before_the_demand(table: Table) -> list[Column]:
    demands = table.having("demand")
    return table.columns[: table.columns.index(demands[0])] if demands else table.columns


def _candidates(table: Table) -> list[Column]:
    """The columns that could be periods: mostly filled, and not needed as the demand."""
    before = _before_the_demand(table)
    found = [c for c in table.having(None, "name", "remark") if c in before or not c.is_numbers]
    found = [c for c in found if 2 * c.texts[:50].count("") < len(c.texts[:50])]
    numbers = [column for column in table.having(None, "units") if column.is_numbers]
    if not table.having("demand") and len(numbers) == 1:
        return [column for column in found if not column.is_numbers]
    return found


def _on_a_calendar(candidates: list[Column]) -> Column | None:
    found = list(filter(_is_calendar, candidates))
    return next((c for c in found if not c.has_each_once), found[0] if found else None)


def _counted(table: Table, candidates: list[Column]) -> Column | None:
    """1, 2, 3 or P1, P2, P3. These may as well be row numbers or part numbers."""
    found = [column for column in candidates if column in _before_the_demand(table)]
    if not table.has_demand_heading:
        found = [column for column in found if column.role != "name"]
    numbered = [column for column in found if periods.are_numbered(column.texts)]
    counting = [column for column in found if periods.are_counting(column.texts)]
    in_order = [
        *(column for column in numbered if column.has_each_once),
        *sorted(counting, key=lambda column: column.has_each_once),
        *numbered,
    ]
    if not in_order or table.has_demand_heading:
        return in_order[0] if in_order else None
    others = [column for column in table.columns if column is not in_order[0]]
    has_amounts = any(c.is_numbers and c.role in (None, "units") for c in others)
    names = [c for c in others if c.role in (None, "name", "facility") and _is_a_key(c)]
    return in_order[0] if has_amounts and not names else None


def _is_a_key(column: Column) -> bool:
    """Whether each row has a name of its own."""
    is_names = column.is_words or column.role == "facility"
    return is_names and len(column.distinct) == len(column.texts) > 1


# The other kinds.


def is_row_number(column: Column) -> bool:
    return periods.are_counting(column.texts) and column.texts[0] in ("0", "1")


def name_columns(table: Table) -> list[Column]:
    """The columns that may name the items of a list, with the likeliest first."""
    headed = [column for column in table.having("facility", "name") if column.distinct]
    headed.sort(key=lambda c: (is_row_number(c), c.role != "facility", is_description(c.title)))
    unknown = [column for column in table.having(None) if column.is_words][:1]
    codes = [column for column in table.having(None)[:1] if known_share(table, column) > 0.5]
    found = [*headed, *codes] or unknown
    return sorted(found, key=lambda c: (not table.is_chosen(c), -known_share(table, c)))


def other_kinds(table: Table) -> list[Choice]:
    """The choices that make a bill or a demand table of one in which no periods were found."""
    free = [c for c in table.having(None, "name", "facility") if not table.is_chosen(c)]
    words = [column for column in free if column.is_words]
    if not _has_amounts(table) and not table.has_demand_heading:
        return []
    choices = []
    if not table.has_demand_heading and not table.having(*FIELDS, "stock"):
        if parents := [c for c in words[:-1] if len(c.distinct) < table.length]:
            purpose = f"If it is a bill of materials, and {parents[0].title!r} is what is made"
            choices.append(table.choice(purpose, parents[0], "parent"))
        elif words:
            purpose = "If it lists the parts of one product"
            choices.append(
                table.choice(
                    purpose,
                    name_columns(table)[0] if name_columns(table)[0] in words else words[0],
                    "component",
                )
            )
    labels = [c for c in free if table.headings.own_role(c.heading) != "facility" and c.distinct]
    for column in [c for c in labels if c.is_words or periods.are_rising(c.distinct)][:2]:
        choices.append(
            table.choice(f"If {column.distinct[0][:40]!r} is a period", column, "period")
        )
    return choices


def _is_an_item_list(table: Table) -> bool:
    """Whether names stand down the side, and nothing shows the rows to be periods."""
    if table.having_chosen(*PERIODS) or not (names := name_columns(table)):
        return False
    has_facts = bool(table.having(*FIELDS[1:], "stock"))
    is_one_each = names[0].has_each_once and (names[0].role == "facility" or table.length > 1)
    if table.having(*PERIODS):  # perhaps the date of the last count
        has_amounts = table.has_demand_heading or table.having("units")
        is_dated = all(map(_are_dates, table.having(*PERIODS)))
        is_named = names[0].role == "facility" and is_one_each
        return is_named and is_dated and has_facts and not has_amounts
    if table.has_demand_heading:
        return names[0].role == "facility" and is_one_each and table.length > 1 and has_facts
    if not names[0].has_each_once and _has_amounts(table):
        others = [column for column in table.having(None, "name") if column is not names[0]]
        if any(not repeats([names[0], column]) for column in others[:-1] or others):
            return False  # that column may be the periods, which reading will ask
    return (
        len(names[0].distinct) > 1 or table.length == 1 or (has_facts and not _has_amounts(table))
    )


def _has_amounts(table: Table) -> bool:
    return any(column.is_numbers for column in table.having(None, "units"))


def _is_receipts(table: Table, file_name: str) -> bool:
    if table.has_demand_heading:
        return False
    title = " ".join(words_of(f"{file_name} {table.sheet.title}"))
    return bool(table.having("scheduled receipts") or _RECEIPTS.search(title))
