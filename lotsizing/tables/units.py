"""Warnings about the units in a heading, a row next to it or a title. None is converted."""

import re
from collections.abc import Iterable

from ..files.cells import SCALED, Cell
from ..files.vocabulary import LONGEST_HEADING, subject_of, words_of
from . import lead_times
from .contents import Contents
from .table import Column, InputTable
from .timeline import Timeline

# The patterns are over words in lower case, with "per" for a slash.
_MONEY = r"\b(money|usd|eur|gbp|value|revenue)\b"
_HOURS = r"\b(hours|hrs|minutes|mins)\b|(?<!per) (h|min)$"
_MANY = (
    r"\b(per|pro|(batch|case|pack|box|pallet)\w* of) ([2-9]|\d\d|1 \d{3}|hundred|thousand|dozen)"
)
_NO_STOCK = rf"{_MONEY}|\b(days|weeks|months)\b"
_WRONG_FOR = {
    "demand": rf"{_MONEY}|{_HOURS}|\b(cumulative|cum|ytd)\b",
    "capacity": rf"{_MONEY}|{_HOURS}|\bper (shift|hour|hr|h)\b",
    "setup_cost": _HOURS,
} | dict.fromkeys(("initial_stock", "safety_stock", "final_stock", "storage"), _NO_STOCK)
_YEARLY = r"\b(year|yr|annual|annum|yearly|p a)\b"
_RATES = ("demand", "capacity", "holding_cost", "backlog_cost")  # they grow with a period's length
_PLAINER = dict.fromkeys("$€£", " money ") | {"/": " per "}
_PER = {"daily": "per day", "weekly": "per week", "monthly": "per month"}


def say_units(contents: Contents, timeline: Timeline) -> None:
    """Warn of each value that may be in other units than the model's."""
    table = contents.table
    given = {(name, fact.heading): owner for (name, owner), fact in contents.facts.items()}
    for (name, heading), owner in given.items():
        if name == "lead_time":
            continue
        is_an_item = owner is not None and table.headings.role(heading) is None
        text = _label(table, heading, owner if owner and is_an_item else "")
        is_doubtful = _is_doubtful(text, name, timeline) or bool(re.search(_YEARLY, _words(text)))
        if is_doubtful or re.search(r"[(\[/]|[ _]per[ _]", text):
            _say_unconverted(table, text, name, is_warning=is_doubtful)
    fields = {name for name, _ in given}
    for title in table.titles:
        if (subject := subject_of(title)) and subject in fields:
            # An "Annual forecast" may be by week, but an annual holding cost is not.
            is_yearly = subject != "demand" and re.search(_YEARLY, _words(title))
            if is_yearly or _is_doubtful(title, subject, timeline):
                _say_unconverted(table, title, subject, is_warning=True)


def warn_of_batches(table: InputTable, units: Column) -> None:
    """A bill of materials with no base quantity must give the units for one parent."""
    for text in (_label(table, units.heading), *table.titles):
        if re.search(rf"{_MANY}|\bper (batch|lot)|\bfor 1 ?0+\b", _words(text)) or "%" in text:
            table.sheet.warn(
                f"Took the units as those for one parent, in spite of {text[:60]!r}. If they are "
                "for several, divide them, or add a column 'Base quantity' that says for how many."
            )


def _label(table: InputTable, heading: Cell, item: str = "") -> str:
    """A heading's text, less the name of its `item`, with any words over and under it."""
    own = heading.text.replace(item, "")
    places = [k for k, column in enumerate(table.columns) if column.heading == heading]
    if not places:  # a setting beside the table
        return own
    k, lines = places[0], table.extras
    if table.across:  # there a line with a heading describes the items
        over, lines = [], [line for line in lines if line[0].blank]
    else:  # over the first column stands the title
        over = [table.sheet.at(heading.row - 1, heading.column)] if k else []
    under = (line[k] for line in lines)
    return " ".join(filter(None, [_first_words(over), own.strip(), _first_words(under)]))


def _first_words(cells: Iterable[Cell]) -> str:
    return next((c.text for c in cells if SCALED.search(c.text) or not (c.blank or c.readings)), "")


def _words(text: str) -> str:
    words = words_of(text[:LONGEST_HEADING].translate(str.maketrans(_PLAINER)))
    return " ".join(_PER.get(word, word) for word in words)


def _is_doubtful(text: str, name: str, timeline: Timeline) -> bool:
    """Whether it counts several at once, the wrong kind of thing, or another length of period."""
    words = _words(text)
    if SCALED.search(text) or re.search(_MANY, words):
        return True
    if name in _WRONG_FOR and re.search(_WRONG_FOR[name], words):
        return True
    unit = lead_times.unit_in(" ".join(re.findall(r"\bper (\w+)", words)))
    days = lead_times.DAYS_IN.get(unit or "", 0)
    return name in _RATES and bool(days and timeline.days) and days != timeline.days


def _say_unconverted(table: InputTable, text: str, name: str, is_warning: bool) -> None:
    said = f"Took {text[:60]!r} as the {name}, without converting units."
    if is_warning:
        said += " The model counts in single items, in money and in the demand's periods."
    table.sheet.note(said, is_warning=is_warning)
