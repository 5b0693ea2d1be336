"""Answers typed as text, in the notation of the lessons or in the student's own.

Text can be ambiguous: "4,5" is two numbers or four and a half, and a slash makes a fraction or
starts a row. A `Style` settles such questions. We read the text in every style, and the exercise
decides which reading makes sense.

A reading has two steps. `tokens` cuts the text into numbers, brackets and row breaks, and `parse`
nests those as lists.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence, ValuesView
from itertools import islice
from typing import Any, NamedTuple

from .numerals import (
    DECIMAL_COMMA,
    FRACTION,
    FRACTION_SIGN,
    LONE_FRACTION,
    MIXED_NUMBER,
    PLAIN,
    POWER,
    THOUSANDS,
    Numeral,
)

LONGEST = 5000  # letters or items
DEEPEST = 20  # brackets inside each other

OPEN, CLOSE, NEW_ROW = "(", ")", "/"
OPENING, CLOSING = re.compile(r"[(\[{（]"), re.compile(r"[)\]}）]")
NOUNS = "week|month|period|unit|bike|frame|tube|table|hour|euro?|dollar|partial|lot|sequence"
# What only separates numbers, or adds nothing to them.
FILLER = re.compile(rf"[\s,;，、،€$£¥₹%≈]|\b(and|or|about|at least|({NOUNS})s?)\b|\.$", re.I)
LABEL = re.compile(r"\b((?:[^\W\d]+ )?\w+)['\"]? ?[:=]")  # the "F1:" of "F1: 27, F2: 12"


class Unreadable(Exception):
    """The text is not numbers and brackets in this style."""


class Style(NamedTuple):
    """How numbers may be written, in the order in which to try them; and what starts a row.

    A numeral in `alone` counts only if it is the whole text.
    """

    numerals: Sequence[Numeral]
    alone: Sequence[Numeral] = ()
    row_break: str = "/"


STYLES = (
    Style([PLAIN], alone=[MIXED_NUMBER, DECIMAL_COMMA, THOUSANDS, POWER]),  # "4,5" is one number
    Style([PLAIN]),  # the lessons' own: (4, 5 / 2, 7)
    Style([DECIMAL_COMMA, PLAIN]),  # (4,5; 3,5)
    Style([FRACTION, PLAIN]),  # (9/2, 7/2)
    Style([FRACTION_SIGN, MIXED_NUMBER, FRACTION, DECIMAL_COMMA, PLAIN]),  # (4½; 3 1/2; 2,5)
    Style([PLAIN], row_break=r"/|[;\n]+"),  # 4 5; 2 7
)


def readings(answer: Any) -> list[Any]:
    """What an answer may stand for. The last reading is the answer as it was given.

    >>> readings("(2, −1 / 1, 4.5)")
    [[[2.0, -1.0], [1.0, 4.5]], '(2, −1 / 1, 4.5)']
    >>> readings("4,5"), readings("9/2")
    ([4.5, [4.0, 5.0], '4,5'], [4.5, '9/2'])
    """
    if isinstance(answer, Iterator | ValuesView):
        answer = list(islice(answer, LONGEST))
    found = [_read(answer, style) for style in STYLES]
    different = {repr(reading): reading for reading in [*found, answer]}
    return list(different.values())


def _read(answer: Any, style: Style) -> Any:
    """The answer, with each text in it read in this style. An unreadable text stays as it is."""
    if isinstance(answer, Mapping):
        return {key: _read(value, style) for key, value in answer.items()}
    if isinstance(answer, list | tuple | set):
        return [_read(item, style) for item in answer]
    if not isinstance(answer, str) or len(answer) > LONGEST:
        return answer
    text = _without_its_name(answer).strip()
    if labelled := _by_label(text):
        return _read(labelled, style)
    try:
        for numeral in [LONE_FRACTION, *style.alone]:  # "9/2" is never two rows of one lot
            if match := numeral.pattern.fullmatch(text):
                return _value(numeral, match)
        return parse(tokens(text, style))
    except Unreadable:
        return answer


def _without_its_name(text: str) -> str:
    """The right side of "S = {2, 3}"."""
    return text.partition("=")[2] if text.count("=") == 1 else text


def _by_label(text: str) -> dict[str, str]:
    """The texts after each label.

    >>> _by_label("F1: 27, F2: (5, 7)")
    {'F1': '27', 'F2': '(5, 7)'}
    """
    _before, *pieces = LABEL.split(text)
    labels, texts = pieces[::2], pieces[1::2]
    return {label: text.strip(" ,;/'\"}\n") for label, text in zip(labels, texts)}


def tokens(text: str, style: Style) -> Iterator[float | str]:
    """The numbers of a text, with OPEN, CLOSE and NEW_ROW.

    Rows may have brackets of their own, so ") / (" is a row break too.

    >>> list(tokens("(1, 2) / (3 units)", Style([PLAIN])))
    ['(', 1.0, 2.0, '/', 3.0, ')']
    """
    between_brackets = rf"{CLOSING.pattern}[ ]*(?:{style.row_break})\s*{OPENING.pattern}"
    row_break = re.compile(f"{between_brackets}|{style.row_break}")
    marks = [(row_break, NEW_ROW), (OPENING, OPEN), (CLOSING, CLOSE), (FILLER, None)]
    position = 0
    while position < len(text):
        token, position = _next_token(text, position, style, marks)
        if token is not None:
            yield token


def _next_token(
    text: str, start: int, style: Style, marks: Sequence[tuple[re.Pattern[str], str | None]]
) -> tuple[float | str | None, int]:
    """The token that starts at this position, and the position after it."""
    for numeral in style.numerals:
        if match := numeral.pattern.match(text, start):
            return _value(numeral, match), match.end()
    for pattern, token in marks:
        if match := pattern.match(text, start):
            return token, match.end()
    raise Unreadable


def _value(numeral: Numeral, match: re.Match[str]) -> float:
    try:
        value = numeral.value(*match.groups())
    except (ZeroDivisionError, OverflowError):
        raise Unreadable from None
    if not math.isfinite(value):
        raise Unreadable
    return value


def parse(stream: Iterator[float | str]) -> Any:
    """A number, or a list. Brackets that have row breaks in them are a list of rows.

    >>> parse(iter([OPEN, 1, 2, NEW_ROW, 3, 4, CLOSE]))
    [[1, 2], [3, 4]]
    """
    items = _items(stream, depth=0)
    if not items:
        raise Unreadable
    return items[0] if len(items) == 1 else items


def _items(stream: Iterator[float | str], depth: int) -> list[Any]:
    """All up to the bracket that closes this `depth`. Depth 0 goes to the end of the text."""
    if depth > DEEPEST:
        raise Unreadable
    rows: list[list[Any]] = [[]]
    is_closed = False
    for token in stream:
        if token == CLOSE:
            is_closed = True
            break
        if token == NEW_ROW:
            rows.append([])
        elif token == OPEN:
            rows[-1].append(_items(stream, depth + 1))
        else:
            rows[-1].append(token)
    if is_closed != (depth > 0):  # a bracket has no partner
        raise Unreadable
    return rows[0] if len(rows) == 1 else rows
