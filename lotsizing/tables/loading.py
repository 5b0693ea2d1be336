"""`load`: from the names of some files to a problem."""

import os
import reprlib
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from .._internal import checks
from .._internal.errors import ProblemError
from ..files import limits
from ..files.saving import FileName
from ..problem import Problem
from .reading import File, Reading


def load(
    path: FileName | Sequence[FileName],
    onto: Problem | None = None,
    on_note: Callable[[str], object] | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem from JSON, CSV, TSV or xlsx: a saved network, or your own tables.

    The tables are the demand, a bill of materials and an item list. They may be files, in any
    order, or the sheets of a workbook. Only the demand is needed.

    Args:
        path: the file, or a list of files that make one problem together.
        onto: a network to which the tables add demands, links or other values.
        on_note: told, a sentence at a time, what was ignored or defaulted. By default the
            notes are printed to standard error. One that starts with "Warning: " deserves a look.
        columns: what headings mean, such as {"Max output": "capacity"}. A key may also be an
            address, such as "C1", and may start with its file or sheet: "bom.csv:C1". A value is
            a field of `Facility`, "period", "facility", "parent", "component", "units", "level",
            "ignore", or another of the meanings in the reference.
        sheet: the name of the one sheet to read from a workbook.
        encoding: that of the text files, such as "cp1251".
    """
    if onto is not None:
        checks.instance(onto, Problem)
    reading = Reading(read_files(path), onto)
    problem = reading.problem(columns, sheet, encoding)
    prefix = f"{reading.files[0].name}: " if len(reading.files) == 1 else ""
    for note in reading.notes:
        if on_note is None:
            print(prefix + note.as_note(), file=sys.stderr)
        else:
            on_note(note.as_note())
    return problem


def read_files(path: FileName | Sequence[FileName]) -> list[File]:
    """The contents, up to just past the limit. Files of one name are known by their paths."""
    given = list(path) if isinstance(path, Iterable) and not isinstance(path, str) else [path]
    if not given or not all(isinstance(each, str | os.PathLike) for each in given):
        raise ProblemError(f"load needs a path or a list of paths, not {reprlib.repr(path)}")
    limits.check_files(len(given))
    paths = [Path(each) for each in given]
    files, room = [], limits.MOST_BYTES + 1
    for k, each in enumerate(paths):
        if each.resolve() in (earlier.resolve() for earlier in paths[:k]):
            raise ProblemError(f"{each} is given twice")
        with open(each, "rb") as file:
            content = file.read(room)
        room -= len(content)
        is_unique = sum(other.name == each.name for other in paths) == 1
        files.append(File(each.name if is_unique else str(each), content))
    return files
