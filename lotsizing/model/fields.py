"""The fields of a facility and of a resource, in one table.

Input checks, files, `what_if` and the lab all go by this table. `Facility` and `Resource` say
what each field means.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from ..support.checks import amount, ceiling, whole
from .costs import read_cost


class Shape(Enum):
    """How many values a field holds."""

    SINGLE = auto()
    BY_PERIOD = auto()
    BY_FACILITY = auto()


class Field(NamedTuple):
    shape: Shape
    read: Callable[[Any, str], Any]  # checks one value
    words: str  # its name in the lab
    heading: str = ""  # its column in the table of a problem
    format: int = 1  # the first file format that has it


FACILITY_FIELDS = {
    "demand": Field(Shape.BY_PERIOD, amount, "demand", "demand R"),
    "capacity": Field(Shape.BY_PERIOD, ceiling, "capacity", "capacity C"),
    "setup_cost": Field(Shape.BY_PERIOD, amount, "set-up cost", "set-up"),
    "unit_cost": Field(Shape.BY_PERIOD, read_cost, "unit cost", "unit cost"),
    "holding_cost": Field(Shape.BY_PERIOD, read_cost, "holding cost", "holding"),
    "backlog_cost": Field(Shape.BY_PERIOD, read_cost, "backlog cost", "backlog cost"),
    "backlog_periods": Field(Shape.SINGLE, whole, "backlog periods", "backlog limit α"),
    "lead_time": Field(Shape.SINGLE, whole, "lead time", "lead time λ"),
    "initial_stock": Field(Shape.SINGLE, amount, "initial stock", "initial stock"),
    "safety_stock": Field(Shape.SINGLE, amount, "safety stock", "safety stock", format=2),
    "final_stock": Field(Shape.SINGLE, amount, "final stock", "final stock", format=2),
    "storage": Field(Shape.BY_PERIOD, ceiling, "storage", "storage", format=2),
}
RESOURCE_FIELDS = {
    "capacity": Field(Shape.BY_PERIOD, ceiling, "hours", format=2),
    "overtime_cost": Field(Shape.BY_PERIOD, ceiling, "overtime cost", format=2),
    "overtime_limit": Field(Shape.BY_PERIOD, ceiling, "overtime limit", format=2),
    "unit_time": Field(Shape.BY_FACILITY, amount, "hours a unit", format=2),
    "setup_time": Field(Shape.BY_FACILITY, amount, "hours a set-up", format=2),
}


def with_shape(fields: dict[str, Field], shape: Shape) -> list[str]:
    """The names of the fields that have this shape."""
    return [name for name, field in fields.items() if field.shape is shape]


BY_PERIOD = with_shape(FACILITY_FIELDS, Shape.BY_PERIOD)
SINGLE = with_shape(FACILITY_FIELDS, Shape.SINGLE)
CURVES = [name for name, field in FACILITY_FIELDS.items() if field.read is read_cost]
FORMAT_1 = [name for name, field in FACILITY_FIELDS.items() if field.format == 1]
