"""Pasted headings: which of the grid's columns they are, and which periods they add."""

import re
from collections.abc import Sequence

from ...files.months import is_calendar_word
from ...support.display import first_few
from ...support.errors import ProblemError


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
    forms = [[text.casefold(), _number_in(text)] for text in given]
    for start in range(len(headings)):
        if all(heading.casefold() in each for heading, each in zip(headings[start:], forms)):
            return start, _extended(headings, given[len(headings) - start :], like=given[0])
    is_numbered = list(headings) == [str(i) for i in range(1, len(headings) + 1)]
    if is_numbered and len(given) >= min(3, len(headings)) and _is_a_date(given[0]):
        return 0, [*_extended(given[:1], given[1:], like=given[0]), *headings[len(given) :]]
    raise ProblemError(
        "The first pasted line must start with a name, or have the headings of the grid "
        f"({first_few(list(headings))}). Correct that line, or paste without it"
    )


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
