"""The parts of a problem: facilities, the links between them, and shared set-ups."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ..support import checks
from ..support.errors import ProblemError
from .costs import Cost
from .fields import CURVES, FACILITY_FIELDS, Field, Shape

# What may be given for a field that can vary: one value for all periods, or one for each.
Amounts: TypeAlias = float | Sequence[float] | np.ndarray
Capacities: TypeAlias = float | Sequence[float | None] | np.ndarray | None
Costs: TypeAlias = Cost | Sequence[Cost] | np.ndarray


@dataclass(frozen=True)
class Facility:
    """One facility and its product. Inside a Problem, the by-period fields are tuples.

    Each of these is one value or one per period:
        demand: R, the market's demand.
        capacity: C, the most that can be completed; None is unlimited.
        setup_cost: paid in a period where X > 0.
        unit_cost: per unit made, or a concave curve of the lot X (see `lotsizing.model.costs`).
        holding_cost: per unit of end-of-period stock, or a concave curve of I.
        storage: the most that can be in stock at the end of the period; None is unlimited.
        backlog_cost: per unit owed at the end of the period, or a concave curve of −I.
    And these are single values:
        backlog_periods: α, how many periods late a demand may be met.
        lead_time: λ, the periods between drawing inputs and completing.
        initial_stock: the inventory before period 1.
        safety_stock: the least that must be in stock at the end of every period.
        final_stock: the least that must be in stock at the end of the last period.
    """

    name: str
    demand: Amounts = 0
    capacity: Capacities = None
    setup_cost: Amounts = 0
    unit_cost: Costs = 0
    holding_cost: Costs = 0
    backlog_cost: Costs = 0
    backlog_periods: int = 0
    lead_time: int = 0
    initial_stock: float = 0
    safety_stock: float = 0
    final_stock: float = 0
    storage: Capacities = None


@dataclass(frozen=True)
class Link:
    """Each unit that `customer` makes uses `units` (the paper's a) of `supplier`'s product."""

    supplier: str
    customer: str
    units: float = 1


@dataclass(frozen=True)
class JointSetup:
    """A `cost` (one, or one per period) paid once in a period where any of `facilities` runs."""

    facilities: Sequence[str]
    cost: Amounts


if TYPE_CHECKING:  # for editors: inside a Problem, every field that can vary is a tuple

    class CheckedFacility(Facility):
        demand: tuple[float, ...]
        capacity: tuple[float, ...]
        setup_cost: tuple[float, ...]
        unit_cost: tuple[Cost, ...]
        holding_cost: tuple[Cost, ...]
        backlog_cost: tuple[Cost, ...]
        storage: tuple[float, ...]

    class CheckedJointSetup(JointSetup):
        cost: tuple[float, ...]

else:
    CheckedFacility, CheckedJointSetup = Facility, JointSetup


class Times(Mapping[str, float]):
    """Hours by facility name: a dictionary that cannot change."""

    def __init__(self, hours: Mapping[str, float]):
        self._hours = dict(hours)

    def __getitem__(self, name: str) -> float:
        return self._hours[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._hours)

    def __len__(self) -> int:
        return len(self._hours)

    def __hash__(self) -> int:
        return hash(frozenset(self._hours.items()))

    def __repr__(self) -> str:
        return repr(self._hours)


def called(name: str) -> str:
    """How a message refers to a facility."""
    return name if name.lower().startswith("facility") else f"Facility {name}"


def curves_of(facility: CheckedFacility) -> list[str]:
    """The names of the facility's costs that are a curve in some period, and not a rate."""
    return [key for key in CURVES if any(map(callable, getattr(facility, key)))]


def checked_fields(
    part: Any, fields: Mapping[str, Field], owner: str, periods: int, names: Sequence[str] = ()
) -> dict[str, Any]:
    """The fields of a facility or a resource, each validated and brought into its shape."""
    checked = {}
    for key, field in fields.items():
        given, place = getattr(part, key), f"{owner}: {key}"
        if field.shape is Shape.SINGLE:
            checked[key] = field.read(given, place)
        elif field.shape is Shape.BY_PERIOD:
            checked[key] = checks.per_period(given, periods, place, field.read)
        else:
            checked[key] = _checked_times(given, place, names)
    return checked


def _checked_times(given: Any, place: str, names: Sequence[str]) -> Times:
    """Hours by facility, without those that are zero."""
    if not isinstance(given, Mapping):
        raise ProblemError(f"{place} must give hours by facility, as in {{{names[0]!r}: 2}}")
    require_known(list(given), names, place)
    hours = {n: checks.amount(given[n], f"{place} of {n}") for n in names if n in given}
    return Times({name: time for name, time in hours.items() if time})


def checked_facility(facility: Any, position: int, periods: int) -> CheckedFacility:
    """A copy with every field validated and spread over the periods."""
    expect(facility, Facility, f"Facility number {position}")
    name = checks.text(facility.name, f"The name of facility number {position}")
    fields = checked_fields(facility, FACILITY_FIELDS, called(name), periods)
    if fields["safety_stock"] and fields["backlog_periods"]:
        raise ProblemError(
            f"{called(name)} has a safety_stock and backlog_periods, which contradict each other: "
            "one keeps the inventory above zero, and the other lets it go below"
        )
    return CheckedFacility(name, **fields)


def checked_link(link: Any, position: int, names: Sequence[str]) -> Link:
    """A copy whose ends are known facilities and whose units are an amount."""
    expect(link, Link, f"Link {position}")
    require_known([link.supplier, link.customer], names, f"Link {position}")
    place = f"Link {link.supplier} → {link.customer}: units"
    return replace(link, units=checks.amount(link.units, place))


def checked_joint_setup(
    joint: Any, position: int, names: Sequence[str], periods: int
) -> CheckedJointSetup:
    """A copy that names known facilities, once each, and has a cost for every period."""
    place = f"Joint set-up {position}"
    expect(joint, JointSetup, place)
    members = checks.items(joint.facilities, f"{place}: facilities")
    require_known(members, names, place)
    if not members or len(set(members)) < len(members):
        raise ProblemError(f"{place} must name one or more facilities, each once")
    cost = checks.per_period(joint.cost, periods, f"{place}: cost", checks.amount)
    return CheckedJointSetup(tuple(members), cost)


def expect(value: Any, kind: type, place: str) -> None:
    if not isinstance(value, kind):
        raise ProblemError(
            f"{place} must be a {kind.__name__}, not a {type(value).__name__}; "
            "Problem.from_dict reads dictionaries"
        )


def require_known(members: Sequence[Any], names: Sequence[str], place: str) -> None:
    for member in members:
        if not isinstance(member, str) or member not in names:
            raise ProblemError(f"{place}: {checks.unknown('facility', member, names)}")
