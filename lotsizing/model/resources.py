"""A machine that several facilities share. This goes beyond the paper: see lesson 10."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..support import checks
from ..support.errors import ProblemError
from .fields import FACILITY_FIELDS, RESOURCE_FIELDS, Field
from .parts import Capacities, Facility, called, checked_fields, expect


@dataclass(frozen=True)
class Resource:
    """Hours that are shared. A lot uses them in the period in which it starts.

    Each of these is one value or one per period:
        capacity: the hours that cost nothing.
        overtime_cost: the price of each further hour. None means that there is no overtime.
        overtime_limit: the most hours of overtime. None is unlimited.
    And these go by facility name:
        unit_time: the hours for each unit.
        setup_time: the hours for each lot above zero.
    """

    name: str
    capacity: Capacities
    unit_time: Mapping[str, float] = field(default_factory=dict)
    setup_time: Mapping[str, float] = field(default_factory=dict)
    overtime_cost: Capacities = None
    overtime_limit: Capacities = None


if TYPE_CHECKING:  # inside a Problem these are tuples, with infinity in place of None

    class CheckedResource(Resource):
        capacity: tuple[float, ...]
        overtime_cost: tuple[float, ...]
        overtime_limit: tuple[float, ...]

else:
    CheckedResource = Resource


class Hours(NamedTuple):
    """The hours that a lot takes: so many for each `unit`, and so many for its `setup`."""

    unit: float
    setup: float


def checked_resource(
    resource: Any, position: int, names: Sequence[str], periods: int
) -> CheckedResource:
    """A copy with every field validated."""
    expect(resource, Resource, f"Resource number {position}")
    name = checks.text(resource.name, f"The name of resource number {position}")
    if name in names:
        raise ProblemError(f"Resource {name} has the name of a facility; give it another")
    fields = checked_fields(resource, RESOURCE_FIELDS, f"Resource {name}", periods, names)
    return CheckedResource(name, **fields)


def hours_of(resource: CheckedResource, facility: str) -> Hours:
    """What one facility takes of the resource."""
    return Hours(resource.unit_time.get(facility, 0), resource.setup_time.get(facility, 0))


def allowed_overtime(resource: CheckedResource) -> np.ndarray:
    """The most overtime in each period: none where it has no price."""
    return np.where(np.less(resource.overtime_cost, math.inf), resource.overtime_limit, 0)


def most_hours(resource: CheckedResource) -> np.ndarray:
    """The hours in each period, with all the overtime."""
    return resource.capacity + allowed_overtime(resource)


def fields_of(part: Facility | Resource) -> dict[str, Field]:
    """The table of fields for this kind of part."""
    return RESOURCE_FIELDS if isinstance(part, Resource) else FACILITY_FIELDS


def title_of(part: Facility | Resource) -> str:
    """How a message refers to this part."""
    return f"Resource {part.name}" if isinstance(part, Resource) else called(part.name)
