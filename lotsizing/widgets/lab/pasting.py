"""A pasted block whose lines start with names, perhaps under a line of headings."""

import re
from collections.abc import Callable, Sequence

from ...support import checks
from ...support.errors import ProblemError

Block = Sequence[Sequence[str]]  # what was typed or pasted, line by line
Cell = tuple[int, int, str]  # a row, a column, and the text for it


def by_name(
    block: Block,
    rows: Sequence[str],
    headings: Sequence[str],
    left: int,
    is_value: Callable[[str], bool],
) -> list[Cell]:
    """The cells, or none if the lines start with values.

    They start under their own heading if they have one, at the first column if they fill the row,
    and otherwise at the column `left`.
    """
    row_of = {name.casefold(): r for r, name in enumerate(rows)} | {
        n: r for r, n in enumerate(rows)
    }
    lines = [[text.strip() for text in line] for line in block if "".join(line).strip()]
    found = [row_of.get(line[0], row_of.get(line[0].casefold())) for line in lines]
    width = max(map(len, lines), default=0) - 1
    has_headings = len(lines) > 1 and found[0] is None and found[1] is not None
    if has_headings and width > 0 and not (lines[0][0] and is_value(lines[0][0])):
        left = _column_of(lines[0][1:], headings)
        lines, found = lines[1:], found[1:]
    elif width < 1 or _start_with_values(lines, None not in found, len(headings), is_value):
        return []
    elif width >= len(headings):
        left = 0
    cells: list[Cell] = []
    for k, ((name, *texts), r) in enumerate(zip(lines, found)):
        if r is None:
            raise ProblemError(f"A pasted row starts with an {checks.unknown('name', name, rows)}")
        if r in found[:k]:
            raise ProblemError(f"{name} is in two of the pasted rows")
        cells += [(r, left + c, text) for c, text in enumerate(texts)]
    return cells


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
    words = [[text.casefold(), re.sub(r"^\D+", "", text)] for text in given]
    for start in range(len(headings)):
        if all(heading.casefold() in forms for heading, forms in zip(headings[start:], words)):
            return start
    raise ProblemError(
        "The first pasted line does not start with a name, nor has it the grid's headings. "
        "Check its name, or paste without it"
    )
