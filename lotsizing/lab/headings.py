"""Pasted headings: which of the grid's columns they are, and which periods they add."""

import re
from collections.abc import Sequence

from .._internal.display import first_few
from .._internal.errors import ProblemError
from ..files.months import is_calendar_word


def under_headings(pasted: Sequence[str], headings: Sequence[str]) -> tuple[int, list[str]]:
    """The column at which pasted headings start, and the grid's headings afterwards.

    They may run past the last. Months or dates take the place of the numbers 1, 2, 3…

    >>> under_headings(["Week 2", "Week 3"], ["1", "2"])
    (1, ['1', '2', '3'])
    >>> under_headings(["Jan", "Feb", "Mar"], ["1", "2"])
    (0, ['Jan', 'Feb', 'Mar'])
    """
    given = list(pasted) or [""]
    while len(given) > 1 and not given[-1]:
        given.pop()
    for start in range(len(headings)):
        if all(map(_is_the_same, given, headings[start:])):
            return start, _extended(headings, given[len(headings) - start :], like=given[0])
    if _replace_numbers(given, headings):
        return 0, [*_extended(given[:1], given[1:], like=given[0]), *headings[len(given) :]]
    odd = next((g for g in given if not any(_is_the_same(g, h) for h in headings)), given[0])
    raise ProblemError(
        f"The first pasted line has no name, and “{odd}” does not fit the headings of the grid "
        f"({first_few(list(headings))}). Correct that line, or paste without it"
    )


def _is_the_same(pasted: str, heading: str) -> bool:
    """For instance, "Week 3" is "3" and "W03", and "January" is "Jan"."""
    a, b = pasted.casefold(), heading.casefold()
    if is_calendar_word(a) and is_calendar_word(b):
        return a == b or (a.isalpha() and b.isalpha() and (a.startswith(b) or b.startswith(a)))
    is_numbered = _number_in(a).isdecimal() and (b.isdecimal() or a[:1] == b[:1])
    return a == b or (is_numbered and not _is_a_date(a) and _number_in(a) == _number_in(b))


def _replace_numbers(given: Sequence[str], headings: Sequence[str]) -> bool:
    """Whether these are the real names of periods that are so far called 1, 2, 3…"""
    n = len(headings)
    if list(headings) != [str(i) for i in range(1, n + 1)]:
        return False
    if _is_a_date(given[0]):
        return len(given) >= min(3, n)
    number = _number_in(given[0])
    return len(given) >= n and number.isdecimal() and int(number) > n + 1


def _extended(labels: Sequence[str], new: Sequence[str], like: str) -> list[str]:
    """These labels and the new ones, which must look `like` a period, and count on if numbers."""
    labels, are_numbers = list(labels), all(label.isdecimal() for label in labels)
    for heading in new:
        label = str(int(labels[-1]) + 1) if are_numbers else heading
        if _shape(heading) != _shape(like) or label not in (heading, _number_in(heading)):
            raise ProblemError(
                f"The pasted heading “{heading}” is not the next period. Paste without it"
            )
        labels.append(label)
    return labels


def _shape(heading: str) -> str:
    """What the headings of periods have in common: "5 Jan" and "12 Feb" are both "0 month"."""
    parts = re.findall(r"\d+|[^\W\d_]+", heading.casefold())
    return " ".join("0" if p.isdecimal() else "month" if is_calendar_word(p) else p for p in parts)


def _is_a_date(heading: str) -> bool:
    shape = _shape(heading).split()
    return "month" in shape or shape.count("0") > 1


def _number_in(heading: str) -> str:
    """The 3 of "Week 03"."""
    return re.sub(r"^\D*0*(?=\d)", "", heading)
