"""What a pasted block means. Its lines may start with names, perhaps under a line of headings."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...files.months import is_calendar_word
from ...files.vocabulary import is_summary, meaning
from ...support import checks
from ...support.errors import ProblemError

Block = Sequence[Sequence[str]]  # what was typed or pasted, line by line
Cell = tuple[int, int, str]  # a row, a column, and the text for it


class Pasted(NamedTuple):
    """The `cells`, and any pasted headings that run past the grid's last."""

    cells: list[Cell]
    new_headings: Sequence[str] = ()


def trimmed(block: Block, rows: Sequence[str], headings: Sequence[str]) -> Block:
    """A block without the totals that it names, and without blank columns at its end."""
    names = {name.casefold() for name in rows}

    def is_named(line: Sequence[str]) -> bool:
        return line[0].strip().casefold() in names

    lines = [line for line in block if is_named(line) or meaning(line[0]) != "total"] or block
    if len(lines) > 1 and is_named(lines[1]) and not is_named(lines[0]):  # it has headings
        totals = [c for c, t in enumerate(lines[0]) if c and is_summary(t) and t not in headings]
        lines = [[text for c, text in enumerate(line) if c not in totals] for line in lines]
    last = max((c for line in lines for c, text in enumerate(line) if text.strip()), default=0)
    return [line[: last + 1] for line in lines]


def by_name(
    block: Block,
    rows: Sequence[str],
    headings: Sequence[str],
    left: int,
    is_value: Callable[[str], bool],
) -> Pasted | None:
    """What was pasted, or None if the lines start with values.

    The cells start under their own heading if they have one, at the first column if they fill the
    row, and otherwise at the column `left`.
    """
    row_of = {name.casefold(): r for r, name in enumerate(rows)}
    row_of |= {name: r for r, name in enumerate(rows)}
    lines = [[text.strip() for text in line] for line in block if "".join(line).strip()]
    found = [row_of.get(line[0], row_of.get(line[0].casefold())) for line in lines]
    width, new_headings = max(map(len, lines), default=0) - 1, []
    has_headings = len(lines) > 1 and found[0] is None and found[1] is not None
    if has_headings and width > 0 and not (lines[0][0] and is_value(lines[0][0])):
        left = _column_of(lines[0][1:], headings)
        new_headings = lines[0][1 + len(headings) - left :]
        lines, found = lines[1:], found[1:]
    elif width < 1 or _start_with_values(lines, None not in found, len(headings), is_value):
        return None
    elif width >= len(headings):
        left = 0
    cells: list[Cell] = []
    for k, ((name, *texts), r) in enumerate(zip(lines, found)):
        if r is None:
            raise ProblemError(f"A pasted row starts with an {checks.unknown('name', name, rows)}")
        if r in found[:k]:
            raise ProblemError(f"{name} is in two of the pasted rows")
        cells += [(r, left + c, text) for c, text in enumerate(texts)]
    return Pasted(cells, new_headings)


def labels_for(headings: Sequence[str], old: Sequence[str], periods: int) -> list[str]:
    """The labels of a longer horizon, from pasted headings. Among numbers, "Week 9" becomes "9"."""
    for heading in headings:
        if not (re.search(r"\d", heading) or is_calendar_word(heading)):
            raise ProblemError(f"The pasted heading “{heading}” is not a period. Paste without it")
    if all(label.isdecimal() for label in old):
        headings = [_number_in(heading) or heading for heading in headings]
    labels = [*old, *headings]
    return [*labels, *map(str, range(len(labels) + 1, periods + 1))][:periods]


def ends_with_its_sum(values: Sequence[Any]) -> bool:
    if len(values) < 3 or any(map(callable, values)):
        return False
    return math.isclose(sum(values[:-1]), values[-1])


def _number_in(heading: str) -> str:
    return re.sub(r"^\D+", "", heading)


def _start_with_values(
    lines: Block, are_names: bool, columns: int, is_value: Callable[[str], bool]
) -> bool:
    """A part number such as 1002 could be either. Then the length of the line may decide."""
    if not all(is_value(line[0]) for line in lines):
        return False
    if not are_names or len(lines[0]) == columns:
        return True
    return len(lines[0]) != columns + 1 and any(len(line[0]) < 3 for line in lines)


def _column_of(given: Sequence[str], headings: Sequence[str]) -> int:
    """Where pasted headings start. "Week 3" agrees with "3", and they may run past the last."""
    words = [[text.casefold(), _number_in(text)] for text in given]
    for start in range(len(headings)):
        if all(heading.casefold() in forms for heading, forms in zip(headings[start:], words)):
            return start
    raise ProblemError(
        "The first pasted line does not start with a name, nor has it the grid's headings. "
        "Check its name, or paste without it"
    )
