"""What a problem is (lesson 01): facilities in an acyclic network, over a horizon of periods.

`facilities.py` has its parts, and `plan.py` works out what a plan for it costs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from ._internal import checks, concavity, schema
from ._internal.counted import Counted
from ._internal.display import Shown, Table, number, vector
from ._internal.errors import ProblemError, TooLargeError
from ._internal.fields import Shape, called
from .costs import Cost, is_function
from .facilities import (
    FACILITY_FIELDS,
    RESOURCE_FIELDS,
    Amounts,
    CheckedFacility,
    CheckedJointSetup,
    CheckedResource,
    Facility,
    JointSetup,
    Link,
    Resource,
    checked_facilities,
    checked_joint_setups,
    checked_links,
    checked_resources,
    curves_of,
    fields_of,
    hours_of,
    title_of,
)


@dataclass(frozen=True, repr=False, init=False)
class Problem(Shown):
    """A production planning problem. It is checked once, here, and never changes.

    Args:
        periods: N, the horizon.
        facilities: the M facilities, in any order. It is the row order of every table.
        links: who supplies whom.
        joint_setups: set-ups that several facilities share.
        period_labels: a name for each period, for tables and plots.
        joint_cost: a concave function of the M×N production table, added to the cost.
        resources: machines whose hours the facilities share.

    >>> parts, assembly = Facility("Parts", capacity=3), Facility("Assembly", demand=[1, 4])
    >>> Problem(2, [parts, assembly], [Link("Parts", "Assembly", 2)]).total_production
    array([10.,  5.])
    """

    periods: int
    facilities: Sequence[CheckedFacility]
    links: Sequence[Link] = ()
    joint_setups: Sequence[CheckedJointSetup] = ()
    period_labels: Sequence[str] | None = None
    joint_cost: Callable[[np.ndarray], float] | None = None
    resources: Sequence[CheckedResource] = ()

    def __init__(
        self,
        periods: int,
        facilities: Sequence[Facility],
        links: Sequence[Link] = (),
        joint_setups: Sequence[JointSetup] = (),
        period_labels: Sequence[str] | None = None,
        joint_cost: Callable[[np.ndarray], float] | None = None,
        resources: Sequence[Resource] = (),
    ):
        periods = checks.whole(periods, "periods")
        checks.check_size(len(checks.items(facilities, "facilities")), periods)
        checks.check_size(len(checks.items(resources, "resources")) or 1, periods, "resources")
        facilities = checked_facilities(facilities, periods)
        names = [facility.name for facility in facilities]
        vars(self).update(  # a frozen dataclass refuses `self.periods = periods`
            periods=periods,
            facilities=facilities,
            links=checked_links(links, names),
            joint_setups=checked_joint_setups(joint_setups, names, periods),
            period_labels=checks.period_labels(period_labels, periods),
            joint_cost=joint_cost,
            resources=checked_resources(resources, names, periods),
        )
        if not nx.is_directed_acyclic_graph(self.network):
            cycle = [supplier for supplier, _ in nx.find_cycle(self.network)]
            raise ProblemError(f"The links form a cycle: {' → '.join([*cycle, cycle[0]])}")
        _check_totals(self)
        _check_functions(self)

    def what_if(self, facility: str, *, period: int | None = None, **changes: Any) -> "Problem":
        """A copy with some of one facility's fields changed, in one `period` (from 1) or in all.

        The name of a resource changes that resource.

        >>> from lotsizing.examples import paper_example
        >>> paper_example().what_if("F2", capacity=10, period=3).capacity[1]
        array([ 8.,  8., 10.])
        """
        part = named(self, facility)
        fields = fields_of(part)
        checks.keys(changes, title_of(part), [], fields)
        if period is not None:
            i = checks.whole(period, "period") - 1
            if not 0 <= i < self.periods:
                raise ProblemError(f"period must be from 1 to {self.periods}, not {period}")
            for key, value in changes.items():
                if fields[key].shape is not Shape.BY_PERIOD:
                    raise ProblemError(f"{title_of(part)}: {key} does not vary by period")
                row = getattr(part, key)
                changes[key] = (*row[:i], value, *row[i + 1 :])
        changed: Any = replace(part, **changes)
        return replace(
            self,
            facilities=[changed if f is part else f for f in self.facilities],
            resources=[changed if r is part else r for r in self.resources],
        )

    def index(self, facility: str) -> int:
        """The row (from 0) of the facility with this name."""
        if facility not in self.names:
            raise ProblemError(checks.unknown("facility", facility, self.names))
        return self.names.index(facility)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The facilities' names, in row order."""
        return tuple(facility.name for facility in self.facilities)

    @property
    def labels(self) -> tuple[str, ...]:
        """What to call each period: its label, or else its number."""
        return tuple(self.period_labels or map(str, range(1, self.periods + 1)))

    @cached_property
    def network(self) -> nx.DiGraph:
        """A frozen graph of the names, with edges from supplier to customer that carry `units`."""
        graph: nx.DiGraph = nx.DiGraph()
        graph.add_nodes_from(self.names)
        for link in self.links:
            graph.add_edge(link.supplier, link.customer, units=link.units)
        return nx.freeze(graph)

    @cached_property
    def order(self) -> tuple[int, ...]:
        """The rows as the paper would number them: suppliers first, and otherwise as given."""
        return tuple(map(self.index, nx.lexicographical_topological_sort(self.network, self.index)))

    @cached_property
    def demand(self) -> np.ndarray:
        """R, the M×N market demand."""
        return frozen([facility.demand for facility in self.facilities])

    @cached_property
    def capacity(self) -> np.ndarray:
        """C, M×N, as it can be used: infinite where unlimited, and 0 during the lead time."""
        started = np.arange(self.periods) >= np.array([[f.lead_time] for f in self.facilities])
        return frozen(np.where(started, [f.capacity for f in self.facilities], 0))

    @cached_property
    def total_production(self) -> np.ndarray:
        """What each facility makes over the horizon. It is the same in every feasible plan."""
        return frozen([total / self.counted.scale for total in self.counted.total])

    @cached_property
    def counted(self) -> Counted:
        """The quantities counted in whole steps, for the solvers and the fast listing."""
        links = [(self.index(k.supplier), self.index(k.customer), k.units) for k in self.links]
        return Counted(self.facilities, self.capacity.tolist(), links, self.order)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Problem":
        """The problem that a dictionary in the layout of the problem file describes."""
        schema.check_keys(data, FACILITY_FIELDS, RESOURCE_FIELDS)
        return cls(
            data["periods"],
            [Facility(**item) for item in data["facilities"]],
            [Link(k["from"], k["to"], k.get("units", 1)) for k in data.get("links", [])],
            [JointSetup(**item) for item in data.get("joint_setups", [])],
            data.get("period_labels"),
            resources=[Resource(**item) for item in data.get("resources", [])],
        )

    def to_dict(self) -> dict[str, Any]:
        """The problem in the layout of the problem file. A Python function is refused by name."""
        return schema.write(self, FACILITY_FIELDS, RESOURCE_FIELDS)

    def _table(self) -> Table:
        columns = {"facility": list(self.names)}
        for key, field in FACILITY_FIELDS.items():
            column = [summary(getattr(facility, key)) for facility in self.facilities]
            unused = "∞" if key == "storage" else "0"
            if set(column) != {unused}:
                columns[field.heading] = column
        notes = [
            f"Joint set-up of {', '.join(joint.facilities)}: {summary(joint.cost)}"
            for joint in self.joint_setups
        ]
        if self.links:
            links = (f"{k.supplier} → {k.customer} ×{number(k.units)}" for k in self.links)
            notes.insert(0, "Links: " + "; ".join(links))
        notes += map(_describe, self.resources)
        if self.joint_cost is not None:
            notes.append("Plus a joint cost, given as a Python function")
        title = f"M = {len(self.names)}, N = {self.periods}"
        return Table(list(columns), zip(*columns.values()), title, notes)


def named(problem: Problem, name: str) -> Any:
    """The resource or the facility with this name."""
    resources = {resource.name: resource for resource in problem.resources}
    return resources.get(name) or problem.facilities[problem.index(name)]


def alone(problem: Problem, j: int, demand: Amounts) -> Problem:
    """Facility j as a problem of its own, facing this total demand."""
    facility = replace(problem.facilities[j], demand=demand)
    return Problem(problem.periods, [facility], period_labels=problem.period_labels)


def refuse_resources(problem: Problem) -> None:
    """Refuse a problem with a shared resource: with a set-up time, its plans are no polyhedron."""
    if problem.resources:
        raise ProblemError(
            "The paper's sets have no place for a shared resource, but there is "
            f"{problem.resources[0].name}. Call solve(problem)"
        )


def has_functions(problem: Problem) -> bool:
    """Whether any cost is a Python function. Only such a cost can be negative."""
    curves = (c for f in problem.facilities for key in curves_of(f) for c in getattr(f, key))
    return problem.joint_cost is not None or any(map(is_function, curves))


def frozen(values: Any) -> np.ndarray:
    """A read-only array of floats."""
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


def _check_totals(problem: Problem) -> None:
    for name, total in zip(problem.names, problem.counted.total):
        if total > int(checks.LARGEST_NUMBER) * problem.counted.scale:
            raise TooLargeError(
                f"{called(name)} must make more than the limit of "
                f"{checks.LARGEST_NUMBER:g} units; use larger units"
            )


def _check_functions(problem: Problem) -> None:
    """Test each cost that is a Python function, over the quantities that it can be given."""
    largest_lot = np.minimum(problem.capacity, problem.total_production[:, None])
    for j, facility in enumerate(problem.facilities):
        largest_stock = problem.total_production[j] + facility.initial_stock
        for key in curves_of(facility):
            largest = largest_lot[j].max() if key == "unit_cost" else largest_stock
            row = getattr(facility, key)
            functions = {id(c): (i, c) for i, c in enumerate(row, 1) if is_function(c)}
            for i, function in functions.values():
                when = "" if all(c is function for c in row) else f" in period {i}"
                concavity.check_concave(function, largest, f"{called(facility.name)}: {key}{when}")
    if problem.joint_cost is not None:
        concavity.check_jointly_concave(problem.joint_cost, largest_lot)


def summary(value: Any) -> str:
    """A field as one table cell: a single value where it is the same in every period."""
    values = value if isinstance(value, tuple) else (value,)
    words = [_in_words(v) for v in values]
    if len(set(words)) == 1:
        return words[0]
    return "; ".join(words) if any(map(callable, values)) else vector([values])


def _in_words(value: Cost) -> str:
    if is_function(value):
        return "function"
    return str(value) if callable(value) else number(value)


def _describe(resource: CheckedResource) -> str:
    words = [f"Resource {resource.name}: {summary(resource.capacity)} hours"]
    if min(resource.overtime_cost) < np.inf:
        limit = summary(resource.overtime_limit)
        words[0] += f", and overtime up to {limit} at {summary(resource.overtime_cost)} an hour"
    for name in {**resource.unit_time, **resource.setup_time}:
        hours = hours_of(resource, name)
        words.append(f"{name} takes {number(hours.unit)} a unit")
        if hours.setup:
            words[-1] += f" and {number(hours.setup)} a set-up"
    return ". ".join(words)
