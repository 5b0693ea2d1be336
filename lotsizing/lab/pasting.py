"""What a pasted block means. Its lines may start with names, perhaps under a line of headings."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from .._internal import checks
from .._internal.errors import ProblemError
from ..files.cells import decimal_marks, is_ambiguous, readings
from ..files.vocabulary import is_summary, meaning, squeezed
from .headings import under_headings

ROUNDED = 0.01  # a total of rounded figures may miss their sum by this share
LARGE = 100  # beside a number of this size, 1.200 is taken as 1200
EARLIEST_YEAR = 1900  # 1, 2, 3, 4 may be demands, but 2026, 2027… are headings
Block = Sequence[Sequence[str]]  # what was typed or pasted, line by line
Cell = tuple[int, int, str]  # a row, a column, and the text for it


class Pasted(NamedTuple):
    """The `cells`; and the grid's `headings` afterwards, if some were pasted."""

    cells: list[Cell]
    headings: Sequence[str] = ()


def starts_with_title(block: Block, title: str) -> bool:
    """Whether the block is a list of names and values, under the name of the grid's quantity."""
    return len(block) > 1 and [squeezed(text) for text in block[0][1:]] == [squeezed(title)]


def trimmed(block: Block, rows: Sequence[str], headings: Sequence[str]) -> Block:
    """A block without the rows and columns of totals that it names."""
    names = {name.casefold() for name in rows}

    def is_named(line: Sequence[str]) -> bool:
        return line[0].strip().casefold() in names

    lines = [line for line in block if is_named(line) or meaning(line[0]) != "total"] or block
    if len(lines) == 1 or is_named(lines[0]) or not is_named(lines[1]):
        return lines
    totals = [c for c, t in enumerate(lines[0]) if c and is_summary(t) and t not in headings]
    return [[text for c, text in enumerate(line) if c not in totals] for line in lines]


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
    row_of = {name.lstrip("0"): r for r, name in enumerate(rows) if name.isdecimal() and int(name)}
    row_of |= {name.casefold(): r for r, name in enumerate(rows)}
    row_of |= {name: r for r, name in enumerate(rows)}
    lines = [[text.strip() for text in line] for line in block if "".join(line).strip()]
    found = [row_of.get(line[0], row_of.get(line[0].casefold())) for line in lines]
    width, afterwards = max(map(len, lines), default=0) - 1, list[str]()
    has_headings = len(lines) > 1 and found[0] is None and found[1] is not None
    if has_headings and width > 0 and not (lines[0][0] and is_value(lines[0][0])):
        left, afterwards = under_headings(lines[0][1:], headings)
        lines, found = lines[1:], found[1:]
    elif width < 1 or _start_with_values(lines, row_of, len(headings), is_value):
        _refuse_counting(lines)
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
    return Pasted(cells, afterwards)


def with_one_reading(cells: Sequence[Cell]) -> Iterator[Cell]:
    """The cells, with 1.200 or 1,200 written as what the other numbers of the block make it."""
    found = [readings(text.strip()) for _, _, text in cells]
    marks = decimal_marks(found)
    doubtful = [text for (_, _, text), each in zip(cells, found) if is_ambiguous(each)]
    has_hundreds = any(min(each.values()) >= LARGE for each in found if each)
    are_thousands = has_hundreds or all(re.search(r",\d\d0", text) for text in doubtful)
    for (r, c, text), each in zip(cells, found):
        if len(cells) == 1 or not is_ambiguous(each):
            yield r, c, text
        elif len(marks) == 1:
            yield r, c, f"{each[min(marks)]:.4f}"
        elif are_thousands and not marks:
            yield r, c, f"{max(each.values()):.0f}"
        else:
            small, large = sorted(each.values())
            raise ProblemError(
                f"The pasted “{text.strip()}” may be {large:g} or {small:g}. "
                "Copy the numbers without a mark between thousands, or with four decimals"
            )


def refuse_totals(rows: Sequence[Sequence[Any]]) -> None:
    """A column of totals that was pasted with no heading must not become a period."""
    if len(rows[0]) < 3 or any(value is None or callable(value) for row in rows for value in row):
        return
    are_sums = all(math.isclose(sum(row[:-1]), row[-1], rel_tol=ROUNDED) for row in rows)
    if are_sums and any(0 < row[-1] < math.inf for row in rows):
        raise ProblemError(
            "The last pasted column is the sum of the others. Paste without it. "
            "If it is a period, first add that period under Structure"
        )


def _refuse_counting(lines: Block) -> None:
    """A first line such as 202601, 202602… over lines with no names is probably of headings."""
    if len(lines) > 1 and len(lines[0]) > 3 and all(map(str.isdecimal, lines[0])):
        steps = {int(b) - int(a) for a, b in pairwise(lines[0])}
        if steps == {1} and int(lines[0][0]) > EARLIEST_YEAR:
            raise ProblemError(
                "The first pasted line counts up, like headings. Paste without it. "
                "If these are values, start each row with its name"
            )


def _start_with_values(
    lines: Block, names: Collection[str], columns: int, is_value: Callable[[str], bool]
) -> bool:
    """A part number such as 1002 could be either. Then the length of the line may decide."""
    starts, length = [line[0] for line in lines], len(lines[0])
    if not all(map(is_value, starts)):
        return False
    long_codes = {len(name) for name in names if name.isdecimal() and len(name) > 4}
    codes = [
        s for s in starts if (s in names and len(s) > 2) or (s.isdecimal() and len(s) in long_codes)
    ]
    if length == columns and any(code in names for code in codes):
        raise ProblemError(
            f"The pasted {codes[0]} may be a name or a value. "
            "Paste each row with its name and a value for every column"
        )
    if codes and length != columns:
        return False
    return length != columns + 1 or not all(start in names for start in starts)
