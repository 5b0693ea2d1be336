"""The plain dictionary that a problem file holds: its keys, and how values are written in it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING
from typing import Any

from . import checks
from .concavity import Curve
from .errors import ProblemError
from .fields import Field, Shape, called

FORMATS = (1, 2)  # 2 adds stock bounds and resources


def check_format(version: Any) -> None:
    """Refuse a format that this release does not know."""
    if checks.whole(version, "format") not in FORMATS:
        raise ProblemError(
            f"This problem has format {version:g}, and this release of lotsizing reads formats "
            "1 and 2; a later format needs a later release"
        )


def check_keys(data: Any, facility_keys: Iterable[str], resource_keys: Iterable[str]) -> None:
    """Refuse a key that is missing or unknown. `Problem` checks the values."""
    check_format(data.get("format", 1) if isinstance(data, Mapping) else 1)
    optional = ["links", "joint_setups", "period_labels", "resources", "format"]
    checks.keys(data, "The problem", ["periods", "facilities"], optional)
    for k, item in checks.numbered(data["facilities"], "facilities"):
        name = item.get("name") if isinstance(item, Mapping) else None
        place = called(name) if isinstance(name, str) else f"Facility number {k}"
        checks.keys(item, place, ["name"], facility_keys)
    for k, item in checks.numbered(data.get("links", []), "links"):
        checks.keys(item, f"Link {k}", ["from", "to"], ["units"])
    for k, item in checks.numbered(data.get("joint_setups", []), "joint_setups"):
        checks.keys(item, f"Joint set-up {k}", ["facilities", "cost"])
    for k, item in checks.numbered(data.get("resources", []), "resources"):
        checks.keys(item, f"Resource number {k}", ["name", "capacity"], resource_keys)


def write(
    problem: Any, facility_fields: Mapping[str, Field], resource_fields: Mapping[str, Field]
) -> dict[str, Any]:
    """The shortest dictionary that describes a `Problem`, in the oldest format that can."""
    if problem.joint_cost is not None:
        raise _unsavable("joint_cost")
    data: dict[str, Any] = {"format": 1, "periods": problem.periods}
    if problem.period_labels:
        data["period_labels"] = list(problem.period_labels)
    data["facilities"] = [_entry(f, facility_fields, called(f.name)) for f in problem.facilities]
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
        data["resources"] = [
            _entry(r, resource_fields, f"Resource {r.name}") for r in problem.resources
        ]
        data["format"] = 2
    for key, field in facility_fields.items():
        if any(key in entry for entry in data["facilities"]):
            data["format"] = max(data["format"], field.format)
    return data


def _entry(part: Any, fields: Mapping[str, Field], title: str) -> dict[str, Any]:
    """A facility or a resource, without the fields that have their default."""
    entry = {"name": part.name}
    for key, field in fields.items():
        value, place = getattr(part, key), f"{title}: {key}"
        value = _row(value, place) if field.shape is Shape.BY_PERIOD else _plain(value, place)
        if value != {} and value != getattr(type(part), key, MISSING):
            entry[key] = value
    return entry


def _row(values: Sequence[Any], place: str) -> Any:
    row = [_plain(value, place) for value in values]
    return row[0] if all(value == row[0] for value in row) else row


def _plain(value: Any, place: str) -> Any:
    if isinstance(value, Curve):
        value = vars(value)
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
