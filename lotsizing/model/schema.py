"""A problem's parts to and from the plain dictionary that a problem file holds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, asdict
from typing import TYPE_CHECKING, Any

from ..support import checks
from ..support.errors import ProblemError
from .costs import Discount, Power
from .fields import FACILITY_FIELDS, RESOURCE_FIELDS, Shape
from .parts import Facility, JointSetup, Link, called
from .resources import Resource, fields_of, title_of

if TYPE_CHECKING:
    from .problem import Problem

FORMATS = (1, 2)  # 2 adds stock bounds and resources


def check_format(version: Any) -> None:
    """Refuse a format that this release does not know."""
    if checks.whole(version, "format") not in FORMATS:
        raise ProblemError(
            f"This problem has format {version:g}, and this release of lotsizing reads formats "
            "1 and 2; a later format needs a later release"
        )


def defaults(fields: Sequence[str]) -> str:
    """What these fields are taken to be when a file leaves them out."""
    return ", ".join(f"{key} to {'unlimited' if key == 'capacity' else 0}" for key in fields)


def read(data: Any) -> dict[str, Any]:
    """The arguments of Problem. Only the keys are checked here; Problem checks the values."""
    check_format(data.get("format", 1) if isinstance(data, Mapping) else 1)
    optional = ["links", "joint_setups", "period_labels", "resources", "format"]
    checks.keys(data, "The problem", ["periods", "facilities"], optional)
    facilities, links, joint_setups = [], [], []
    for k, item in enumerate(checks.items(data["facilities"], "facilities"), 1):
        name = item.get("name") if isinstance(item, Mapping) else None
        place = called(name) if isinstance(name, str) else f"Facility number {k}"
        checks.keys(item, place, ["name"], FACILITY_FIELDS)
        facilities.append(Facility(**item))
    for k, item in enumerate(checks.items(data.get("links", []), "links"), 1):
        checks.keys(item, f"Link {k}", ["from", "to"], ["units"])
        links.append(Link(item["from"], item["to"], item.get("units", 1)))
    for k, item in enumerate(checks.items(data.get("joint_setups", []), "joint_setups"), 1):
        checks.keys(item, f"Joint set-up {k}", ["facilities", "cost"])
        joint_setups.append(JointSetup(**item))
    resources = []
    for k, item in enumerate(checks.items(data.get("resources", []), "resources"), 1):
        checks.keys(item, f"Resource number {k}", ["name", "capacity"], RESOURCE_FIELDS)
        resources.append(Resource(**item))
    return {
        "resources": resources,
        "periods": data["periods"],
        "facilities": facilities,
        "links": links,
        "joint_setups": joint_setups,
        "period_labels": data.get("period_labels"),
    }


def write(problem: "Problem") -> dict[str, Any]:
    """The shortest dictionary that `read` turns back into this problem, in the oldest format."""
    if problem.joint_cost is not None:
        raise _unsavable("joint_cost")
    data: dict[str, Any] = {"format": 1, "periods": problem.periods}
    if problem.period_labels:
        data["period_labels"] = list(problem.period_labels)
    data["facilities"] = [_entry(facility) for facility in problem.facilities]
    data["links"] = [
        {"from": link.supplier, "to": link.customer, "units": _plain(link.units, "")}
        for link in problem.links
    ]
    if problem.joint_setups:
        data["joint_setups"] = [
            {"facilities": list(joint.facilities), "cost": _row(joint.cost, "")}
            for joint in problem.joint_setups
        ]
    if problem.resources:
        data["resources"] = [_entry(resource) for resource in problem.resources]
        data["format"] = 2
    for key, field in FACILITY_FIELDS.items():
        if any(key in entry for entry in data["facilities"]):
            data["format"] = max(data["format"], field.format)
    return data


def _entry(part: Facility | Resource) -> dict[str, Any]:
    """A facility or a resource, without the fields that have their default."""
    entry = {"name": part.name}
    for key, field in fields_of(part).items():
        value, place = getattr(part, key), f"{title_of(part)}: {key}"
        value = _row(value, place) if field.shape is Shape.BY_PERIOD else _plain(value, place)
        if value != {} and value != getattr(type(part), key, MISSING):
            entry[key] = value
    return entry


def _row(values: Sequence[Any], place: str) -> Any:
    row = [_plain(value, place) for value in values]
    return row[0] if all(value == row[0] for value in row) else row


def _plain(value: Any, place: str) -> Any:
    if isinstance(value, Discount | Power):
        value = asdict(value)
    if isinstance(value, Mapping):
        return {key: _plain(item, place) for key, item in value.items()}
    if callable(value):
        raise _unsavable(place)
    if isinstance(value, tuple):
        return [_plain(item, place) for item in value]
    if math.isinf(value):
        return None
    return int(value) if float(value).is_integer() else value


def _unsavable(place: str) -> ProblemError:
    """The refusal to put code in a file."""
    return ProblemError(
        f"{place} is a Python function, which cannot be saved: a file holds only numbers, "
        "discounts, power costs and joint set-ups"
    )
