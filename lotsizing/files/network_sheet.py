"""A whole network on one sheet, in blocks that a person can edit.

    facility      field     all periods  1  2  3
    F1            demand                 2  3  4
    F1            capacity  14
    from          to        units
    F1            F2        1
    joint set-up  facility  all periods  1  2  3
    1             F1        10
    1             F2
    resource      field     all periods  1  2  3
    Press         capacity  40
    resource      facility  unit_time    setup_time
    Press         F1        2            5

A value under a period overrides the one under "all periods". The last two blocks are format 2's.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import Any

from .._internal import checks, schema
from .._internal.fields import Shape, with_shape
from ..facilities import (
    FACILITY_FIELDS,
    FORMAT_1,
    RESOURCE_FIELDS,
    SINGLE,
    Facility,
    JointSetup,
    Link,
    Resource,
)
from ..problem import Problem
from .cells import Cell, Rows, Sheet
from .remarks import defaults
from .vocabulary import Names, meaning, squeezed

Lines = list[list[Cell]]
HOURS = with_shape(RESOURCE_FIELDS, Shape.BY_PERIOD)
TIMES = with_shape(RESOURCE_FIELDS, Shape.BY_FACILITY)
FORMAT = "lotsizing format"
FACILITIES = ("facility", "field", "all periods")
LINKS = ("from", "to", "units")
JOINT = ("joint set-up", "facility", "all periods")
RESOURCES = ("resource", "field", "all periods")
USES = ("resource", "facility", *TIMES)
BLOCKS = (FACILITIES, LINKS, JOINT, RESOURCES, USES)
_HEADERS: dict[Sequence[str], Sequence[str]] = {header: header for header in BLOCKS}
_HEADERS |= dict.fromkeys([("from", "to", ""), ("supplier", "customer", "units")], LINKS)


def rows(problem: Problem) -> Rows:
    """The problem as the rows of a sheet."""

    def spread(values: Sequence[Any], infinity: str = "unlimited") -> list[Any]:
        cells = [str(v) if callable(v) else infinity if math.isinf(v) else v for v in values]
        return cells[:1] if len(set(cells)) == 1 else [None, *cells]

    def row_of(part: Facility | Resource, key: str) -> list[Any]:
        values = [getattr(part, key)] if key in SINGLE else getattr(part, key)
        return [part.name, key, *spread(values, "none" if key == "overtime_cost" else "unlimited")]

    labels = problem.period_labels or range(1, problem.periods + 1)
    version = problem.to_dict()["format"]
    table: Rows = [[FORMAT, version], [], [*FACILITIES, *labels]]
    for f in problem.facilities:
        for key, field in FACILITY_FIELDS.items():
            if field.format <= version:
                table.append(row_of(f, key))
    table += [[], list(LINKS), *([k.supplier, k.customer, k.units] for k in problem.links)]
    table += [[], [*JOINT, *labels]]
    for number, joint in enumerate(problem.joint_setups, 1):
        first, *others = joint.facilities
        table += [[number, first, *spread(joint.cost)], *([number, name] for name in others)]
    if problem.resources:
        table += [[], [*RESOURCES, *labels]]
        for r in problem.resources:
            table += [row_of(r, key) for key in HOURS]
        table += [[], list(USES)]
        for r in problem.resources:
            users = (name for name in problem.names if name in {*r.unit_time, *r.setup_time})
            table += [[r.name, n, *(getattr(r, key).get(n, 0) for key in TIMES)] for n in users]
    return table


def _heads(sheet: Sheet, cell: Cell, header: Sequence[str]) -> bool:
    texts = ((sheet.beside(cell, k) if k else cell).text for k in range(len(header)))
    return all(squeezed(text) == squeezed(word) for text, word in zip(texts, header))


def _field(heading: Cell, known: Sequence[str]) -> str:
    """The field that a row is for: by its own name, or by a usual word for it."""
    exact = (key for key in known if squeezed(key) == squeezed(heading.text))
    field = next(exact, None) or meaning(heading.text)
    if field is None or field not in known:
        raise heading.fault(checks.unknown("field", heading.text, known))
    return field


def _lines(sheet: Sheet) -> Iterator[list[Cell]]:
    return (list(line) for _, line in groupby(sheet.cells(), lambda cell: cell.row))


def recognises(sheet: Sheet) -> bool:
    """Whether the sheet is in this layout."""
    headers, first = ([FORMAT], FACILITIES), islice(_lines(sheet), 1000)
    return any(_heads(sheet, line[0], header) for line in first for header in headers)


def read(sheet: Sheet) -> Problem:
    """The problem on a sheet in this layout."""
    blocks: dict[Sequence[str], list[list[Cell]]] = {header: [] for header in ((), *BLOCKS)}
    current, corner = blocks[()], None
    for line in _lines(sheet):
        header = next((h for words, h in _HEADERS.items() if _heads(sheet, line[0], words)), None)
        if header is None and corner is None and _heads(sheet, line[0], [FORMAT]):
            schema.check_format(sheet.entry(sheet.beside(line[0], 1), "format"))
        elif header is None:
            current.append(line)
        elif header == FACILITIES and corner is not None:
            raise line[0].fault("the facility header is repeated")
        else:
            current, corner = blocks[header], line if header == FACILITIES else corner
    if corner is None:
        raise Cell(0, 0).fault(f"no header row reads: {', '.join(FACILITIES)}, then the periods")
    sheet.ignore(cell for line in blocks[()] for cell in line)
    return _Reader(sheet, corner).problem(*(blocks[header] for header in BLOCKS))


class _Reader:
    def __init__(self, sheet: Sheet, header: list[Cell]):
        self.sheet, self.left, self.periods = sheet, header[0].column, header[3:]
        self.columns = {cell.column for cell in header}
        self.fields: dict[str, dict[str, Any]] = {}
        self._lookalikes: list[tuple[Cell, str]] = []
        if not self.periods:
            raise header[-1].fault("the periods' numbers or names must follow this cell")

    def problem(
        self, facilities: Lines, links: Lines, joint: Lines, resources: Lines, uses: Lines
    ) -> Problem:
        for line in facilities:
            self._facility_row(line)
        for cell, known in self._lookalikes:
            if len(self.fields[cell.text]) < len(self.fields[known]):
                raise cell.fault(
                    f"is {cell.text!r} the same as {known!r}, which has this row already?"
                )
        lacking: dict[str, list[str]] = {}
        for name, fields in self.fields.items():
            if missing := [key for key in FORMAT_1 if key not in fields]:
                lacking.setdefault(defaults(missing), []).append(name)
        for taken, names in lacking.items():
            who = "Every facility" if len(names) == len(self.fields) > 1 else ", ".join(names)
            self.sheet.note(f"{who}: defaulted {taken}.")
        groups: dict[str, tuple[list[str], list[Any]]] = {}
        for line in joint:
            number, member, _ = self._start(line)
            members, costs = groups.setdefault(number.text, ([], []))
            members.append(self._name(member))
            if line[-1].column > member.column or not costs:
                costs.append(self._values(line, "setup_cost"))
            if costs[-1] != costs[0]:
                raise line[-1].fault(f"joint set-up {number.text} already has another cost")
        return Problem(
            len(self.periods),
            [Facility(name, **fields) for name, fields in self.fields.items()],
            [self._link(line) for line in links],
            [JointSetup(members, costs[0]) for members, costs in groups.values()],
            [cell.text for cell in self.periods],
            resources=self._resources(resources, uses),
        )

    def _resources(self, resources: Lines, uses: Lines) -> list[Resource]:
        found: dict[str, dict[str, Any]] = {}
        for line in resources:
            name, heading, _ = self._start(line)
            fields = found.setdefault(name.text, {key: {} for key in TIMES})
            field = _field(heading, HOURS)
            if field in fields:
                raise heading.fault(f"{name.text} already has a row for {field}")
            if line[-1] != heading:
                fields[field] = self._values(line, field)
        for line in uses:
            name, user, _ = self._start(line)
            known = Names(found).find(name.text)
            if known is None:
                raise name.fault(checks.unknown("resource", name.text, found))
            last = self.sheet.beside(user, len(TIMES))
            self.sheet.ignore(cell for cell in line if cell.column > last.column)
            for k, key in enumerate(TIMES, 1):
                cell = self.sheet.beside(user, k)
                if self._name(user) in found[known][key]:
                    raise user.fault(f"{known} already has a row for {user.text}")
                found[known][key][self._name(user)] = (
                    0 if cell.blank else self.sheet.entry(cell, key)
                )
        for line in resources:
            if "capacity" not in found[line[0].text]:
                raise line[0].fault(f"the resource {line[0].text} has no capacity")
        return [Resource(name, **fields) for name, fields in found.items()]

    def _start(self, line: list[Cell]) -> list[Cell]:
        """A row's first three cells."""
        cells = [self.sheet.beside(Cell(line[0].row, self.left), k) for k in range(3)]
        for cell in cells[:2]:
            if cell.blank:
                raise cell.fault("this cell is blank, but the rest of its row needs it")
        return cells

    def _facility_row(self, line: list[Cell]) -> None:
        name, heading, value = self._start(line)
        field = _field(heading, list(FACILITY_FIELDS))
        fields = self.fields.setdefault(self._owner(name), {})
        if field in fields:
            raise heading.fault(f"{name.text} already has a row for {field}")
        if field in SINGLE and line[-1].column > value.column:
            raise line[-1].fault(f"{field} does not vary by period; put it under 'all periods'")
        if line[-1] != heading:
            read = self.sheet.entry(value, field) if field in SINGLE else self._values(line, field)
            fields[field] = read

    def _owner(self, name: Cell) -> str:
        """The facility that a row belongs to. "bikes" is "Bikes", unless that is already whole."""
        known = Names(self.fields).find(name.text)
        if known is None or len(self.fields[known]) < len(FORMAT_1):
            return known or name.text
        if known != name.text:
            self._lookalikes.append((name, known))
        return name.text

    def _values(self, line: list[Cell], field: str) -> list[Any]:
        for cell in line:
            if cell.column not in self.columns:
                raise cell.fault("this value has no period above it in the header")
        always = self._start(line)[2]
        usual = None if always.blank else self.sheet.entry(always, field)
        cells = [self.sheet.at(always.row, period.column) for period in self.periods]
        filled = [not cell.blank for cell in cells]
        if not always.blank and any(filled):
            if len(cells) > 2 and all(filled[:-1]) and not filled[-1]:
                raise always.fault(
                    "this row seems to start one cell early; leave 'all periods' blank"
                )
            self.sheet.note(f"Took {always.place} for the periods that its row leaves blank.")
        return [
            usual if c.blank and not always.blank else self.sheet.entry(c, field) for c in cells
        ]

    def _link(self, line: list[Cell]) -> Link:
        supplier, customer, units = self._start(line)
        self.sheet.ignore(cell for cell in line if cell.column > units.column)
        if units.blank:
            self.sheet.note(f"Defaulted the units in {units.place} to 1.")
        amount = 1 if units.blank else self.sheet.entry(units, "units")
        return Link(self._name(supplier), self._name(customer), amount)

    def _name(self, cell: Cell) -> str:
        name = Names(self.fields).find(cell.text)
        if name is None:
            raise cell.fault(checks.unknown("facility", cell.text, self.fields))
        return name
