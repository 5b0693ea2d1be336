"""Step 4: join the contents of the tables, and any network, into one problem."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from ...model import schema
from ...model.editing import with_periods
from ...model.parts import USUAL, Facility, Link
from ...model.problem import MOST_FACILITIES, Problem, check_size
from ...support import checks
from ...support.errors import ProblemError
from ..remarks import Remark, listed
from ..vocabulary import squeezed
from . import lead_times
from .contents import Contents, Fact
from .table import Kind, title_of
from .timeline import Timeline, of_labels

UNNAMED = "Item"


class Factory:
    """The facilities, links and values that the tables have given so far."""

    def __init__(self, onto: Problem | None, notes: list[Remark]):
        self.onto, self.notes = onto, notes
        self.names: list[str] = list(onto.names) if onto else []
        self.links = {(link.supplier, link.customer): link for link in onto.links} if onto else {}
        self.values: dict[str, dict[str, Any]] = defaultdict(dict)  # by facility and field
        self.timeline = of_labels(onto.labels) if onto else Timeline(0, [])
        self._sources: dict[tuple[str, str], tuple[Contents, Fact]] = {}

    def note(self, sentence: str, is_warning: bool = False) -> None:
        self.notes.append(Remark(sentence, is_warning=is_warning))

    def end_products(self) -> list[str]:
        suppliers = {supplier for supplier, _ in self.links}
        return [name for name in self.names if name not in suppliers]

    def match(self, contents: Contents, other_names: dict[str, str]) -> dict[str, str]:
        """The known facility that each name in a table stands for, where there is one."""
        alike = defaultdict(list)
        for name in set(self.names) - set(contents.names):
            alike[squeezed(name)].append(name)
        known, found = set(self.names), {}
        for name in contents.names:
            if name in known:
                found[name] = name
            elif squeezed(name) and len(alike[squeezed(name)]) == 1:
                found[name] = alike[squeezed(name)].pop()
            elif other_names.get(name) in known:
                found[name] = other_names[name]
        if respelt := [f"{name} as {own}" for name, own in found.items() if name != own]:
            contents.table.sheet.note(f"Took {listed(respelt, 4)}.")
        return found

    def add_values(self, contents: Contents, own_name: dict[str, str], unnamed: list[str]) -> None:
        """Keep a table's facts. Those that name no facility are for the `unnamed` ones."""
        for (field, owner), fact in contents.facts.items():
            if owner is None:
                taken = {own_name.get(name or "") for key, name in contents.facts if key == field}
                owners = [name for name in unnamed if name not in taken]
            else:
                owners = [own_name[owner]] if owner in own_name else []
            for name in owners:
                self._add_value(contents, fact, field, name)

    def _add_value(self, contents: Contents, fact: Fact, field: str, name: str) -> None:
        value = fact.value
        if isinstance(value, lead_times.Span):
            value = _lead_time(contents, fact, self.timeline)
        is_second = (name, field) in self._sources
        if is_second and (field == "demand" or self.values[name][field] != value):
            other, earlier = self._sources[name, field]
            place = f"{other.table.sheet.source} {earlier.heading.place}".strip()
            cause = f"the {field} of {name[:40]} is given twice, here and in {place}"
            choice = contents.table.headings.choice("To leave this one out", fact.heading, "ignore")
            raise contents.table.refusal(fact.heading, cause, choice)
        self.values[name][field], self._sources[name, field] = value, (contents, fact)

    def problem(self) -> Problem:
        timeline, links = self.timeline, list(self.links.values())
        check_size(len(self.names), timeline.count)
        if not self.onto:
            given = {field for values in self.values.values() for field in values}
            if missing := [field for field in USUAL if field not in given]:
                self.note(f"Defaulted {schema.defaults(missing)}.")
            facilities = [Facility(name, **self.values[name]) for name in self.names]
            return Problem(timeline.count, facilities, links, period_labels=timeline.labels)
        self.note("Kept the network's links, and every value that the tables do not give.")
        base = with_periods(self.onto, timeline.count, timeline.labels)
        old = {facility.name: facility for facility in base.facilities}
        facilities = [replace(old.get(n) or Facility(n), **self.values[n]) for n in self.names]
        changes: dict[str, Any] = {"facilities": facilities, "links": links}
        return replace(base, **changes)


def join(read: list[Contents], onto: Problem | None, notes: list[Remark]) -> Problem:
    """The problem. What concerns no single table is added to the `notes`."""
    bills, lists, demands = (
        [contents for contents in read if contents.table.kind is kind]
        for kind in (Kind.BILL, Kind.ITEMS, Kind.DEMAND)
    )
    if onto and demands and not _fits(onto, read):
        notes.append(
            Remark("The table names no facility of the network, so it is a problem of its own.")
        )
        onto = None
    factory = Factory(_named_after_the_bill(onto, bills, notes), notes)
    if demands:
        _set_periods(factory, demands)
    for bill in bills:
        _add_bill(factory, bill, must_fit=bool(onto) and not demands)
    other_names = {text: name for items in lists for text, name in items.other_names.items()}
    sole_item = lists[0].names if len(lists) == 1 and len(lists[0].names) == 1 else [UNNAMED]
    for demand in demands:
        _add_demand(factory, demand, other_names, sole_item[0], has_bill=bool(bills))
    for items in lists:
        _add_item_list(factory, items, is_alone=len(read) == 1)
    kept = [name for name in onto.names if "demand" not in factory.values[name]] if onto else []
    if kept and demands:
        factory.note(f"Kept the demand of {listed(kept)}: the table gives none.")
    _warn_of_unused_products(factory, bills, has_demand=bool(demands))
    return factory.problem()


def _fits(onto: Problem, read: list[Contents]) -> bool:
    """Whether the tables are about the network: they name a part of it, or give demands alone."""
    known = set(map(squeezed, onto.names))
    if any(squeezed(name) in known for contents in read for name in contents.names):
        return True
    ends = [name for name, degree in onto.network.out_degree if not degree]
    return len(read) == 1 and list(read[0].facts) == [("demand", None)] and len(ends) == 1


def _named_after_the_bill(
    onto: Problem | None, bills: list[Contents], notes: list[Remark]
) -> Problem | None:
    """A demand that was loaded with no name is that of the end product of a later bill."""
    links = [link for bill in bills for link in bill.links]
    ends = {link.customer for link in links} - {link.supplier for link in links}
    if not onto or onto.names != (UNNAMED,) or len(ends) != 1 or onto.resources:
        return onto
    [end] = ends
    notes.append(Remark(f"Took the demand as that of the end product, {end}."))
    return replace(onto, facilities=[replace(onto.facilities[0], name=end)])


def _set_periods(factory: Factory, demands: list[Contents]) -> None:
    timelines = [contents.timeline for contents in demands if contents.timeline]
    for contents, timeline in zip(demands, timelines):
        if (timeline.count, timeline.labels) != (timelines[0].count, timelines[0].labels):
            first, table = demands[0].table.sheet.source, contents.table
            cause = f"this table has other periods than the one in {first}; make them the same"
            raise table.refusal(table.columns[0].heading, cause)
    factory.timeline, onto = timelines[0], factory.onto
    if onto and (count := factory.timeline.count) != onto.periods:
        how = "repeat their last period" if count > onto.periods else "were cut short"
        factory.note(f"The table has {count} periods, not {onto.periods}: other values {how}.")


def _add_bill(factory: Factory, bill: Contents, must_fit: bool) -> None:
    own_name = factory.match(bill, {})
    if must_fit and not own_name:
        raise _shares_no_name(factory, bill)
    new = [name for name in bill.names if name not in own_name]
    if factory.onto and new:
        bill.table.sheet.note(f"Added {listed(new)} to the network.")
    spellings = defaultdict(list)
    for name in bill.names:
        spellings["".join(name.casefold().split())].append(name)
    for same in (same for same in spellings.values() if len(same) > 1):
        bill.table.sheet.warn(f"Took {listed(list(map(repr, same)))} as different items.")
    factory.names += new
    own_name |= {name: name for name in new}
    for link in bill.links:
        ends = own_name[link.supplier], own_name[link.customer]
        if ends in factory.links and factory.links[ends].units != link.units:
            before = factory.links[ends].units
            said = f"{ends[1]} now uses {link.units:g} of {ends[0]}, and not {before:g}."
            bill.table.sheet.note(said, is_warning=not factory.onto)
        factory.links[ends] = Link(*ends, link.units)
    factory.add_values(bill, own_name, list(own_name.values()))


def _add_demand(
    factory: Factory, demand: Contents, other_names: dict[str, str], unnamed: str, has_bill: bool
) -> None:
    has_network = has_bill or bool(factory.onto)
    own_name = factory.match(demand, other_names)
    new = [name for name in demand.names if name not in own_name]
    if new and has_network and not (has_bill and own_name):
        raise _unknown_facilities(factory, demand, new)
    if new and has_bill:
        demand.table.sheet.warn(
            f"In the demand but not in the bill of materials, so with no parts: {listed(new)}."
        )
    factory.names += new
    own_name |= {name: name for name in new}
    owners = list(own_name.values())
    if without_owner := [key for key in demand.facts if key[1] is None]:
        if not owners:
            owners = [_owner_of_unnamed(factory, demand, without_owner[0][0], unnamed)]
        elif has_network and len(owners) > 1:
            raise _whose(factory, demand, without_owner[0][0])
    factory.add_values(demand, own_name, owners)


def _owner_of_unnamed(factory: Factory, demand: Contents, field: str, unnamed: str) -> str:
    if not factory.names:
        factory.names.append(unnamed)
        return unnamed
    if len(ends := factory.end_products()) > 1:
        raise _whose(factory, demand, field)
    factory.note(f"Took the {field} as that of the end product, {ends[0]}.")
    return ends[0]


def _whose(factory: Factory, demand: Contents, field: str) -> ProblemError:
    heading, example = demand.facts[field, None].heading, f"{factory.end_products()[0]} {field}"
    choice = demand.table.headings.choice("To leave it out", heading, "ignore")
    cause = f"say whose {field} this is, with a heading such as {example!r}"
    return demand.table.refusal(heading, cause, *([] if field == "demand" else [choice]))


def _unknown_facilities(factory: Factory, demand: Contents, new: list[str]) -> ProblemError:
    table = demand.table
    heading = next(fact.heading for (_, owner), fact in demand.facts.items() if owner == new[0])
    cause = checks.unknown("facility", new[0], factory.names)
    if new[1:]:
        cause = f"{len(new)} names are not in the network: {listed(new)}. The first is an {cause}"
    for column in table.having("facility"):
        if new[0] in column.texts:
            return table.refusal(
                column.cell(column.texts.index(new[0])), cause, heading=column.heading
            )
    choices = [table.headings.choice("To leave it out", heading, "ignore")]
    return table.refusal(heading, cause, *(choices if len(new) < len(demand.names) else []))


def _add_item_list(factory: Factory, items: Contents, is_alone: bool) -> None:
    sheet = items.table.sheet
    own_name = factory.match(items, {})
    if not own_name and is_alone:
        raise _shares_no_name(factory, items)
    new = [name for name in items.names if name not in own_name]
    if absent := [name for name in factory.names if name not in own_name.values()]:
        sheet.warn(f"The item list has no row, and so no values, for {listed(absent)}.")
    if new and own_name and not factory.links and len(factory.names + new) <= MOST_FACILITIES:
        sheet.warn(f"Only in the item list, and so with no demand or links: {listed(new)}.")
        factory.names += new
        own_name |= {name: name for name in new}
    elif new:
        sheet.warn(f"Only in the item list, and so left out: {listed(new)}.")
    factory.add_values(items, own_name, list(own_name.values()))


def _shares_no_name(factory: Factory, contents: Contents) -> ProblemError:
    table = contents.table
    cause = f"this is {table.kind.value}, but none of its items ({listed(contents.names, 3)}) is "
    cause += f"in the network ({listed(factory.names, 3)}). Load it together with its demand"
    return table.refusal(table.columns[0].heading, cause)


def _warn_of_unused_products(factory: Factory, bills: list[Contents], has_demand: bool) -> None:
    if not bills or not has_demand or factory.onto:
        return
    if idle := [name for name in factory.end_products() if "demand" not in factory.values[name]]:
        factory.note(f"End products that are not in the demand: {listed(idle)}.", is_warning=True)


def _lead_time(contents: Contents, fact: Fact, timeline: Timeline) -> int:
    """A lead time in days or weeks, as whole periods."""
    table, (amount, unit) = contents.table, fact.value
    title = title_of(fact.heading)
    if not amount:
        return 0
    if timeline.period_days and unit in lead_times.DAYS_IN:
        length = lead_times.in_words(timeline.period_days)
        table.sheet.note(f"Converted {title!r} from {unit} to periods of {length}, rounding up.")
        return lead_times.in_periods(fact.value, timeline.period_days)
    is_told = table.headings.chosen(fact.heading) == "lead_time"
    is_likely = timeline.unit is None and unit in ("weeks", "months") and not timeline.is_dated
    if amount == int(amount) and (is_told or unit == timeline.unit or is_likely):
        said = f"Took the {unit} of {title!r} as periods."
        table.sheet.note(said, is_warning=not is_told and unit != timeline.unit)
        return int(amount)
    choices = [table.headings.choice("To leave it out", fact.heading, "ignore")]
    if amount == int(amount):
        purpose = f"If a period is one of these {unit}"
        choices.insert(0, table.headings.choice(purpose, fact.heading, "lead_time"))
    cause = f"this lead time is in {unit}: how many periods is that? Write it in whole periods, "
    cause += "or in days with the periods as evenly spaced dates, such as 2027-03-01"
    raise table.refusal(fact.heading, cause, *choices)
