"""Reading the parts of a problem, by a table of their fields. `facilities.py` has the tables."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from . import checks
from .errors import ProblemError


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


def with_shape(fields: dict[str, Field], shape: Shape) -> list[str]:
    """The names of the fields that have this shape."""
    return [name for name, field in fields.items() if field.shape is shape]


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


def called(name: str) -> str:
    """How a message refers to a facility."""
    return name if name.lower().startswith("facility") else f"Facility {name}"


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


def check_once(
    descriptions: Sequence[str], things: Sequence[Any], advice: str = "it may be given only once"
) -> None:
    times = Counter(things)
    for description, thing in zip(descriptions, things):
        if times[thing] > 1:
            raise ProblemError(f"{description} is repeated: {advice}")
