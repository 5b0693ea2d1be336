"""`load` and `save`: choosing the format, and never leaving half a file."""

import errno
import gc
import os
import shutil
import sys
import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..model.plan import KINDS, Plan, has_lead_time
from ..model.problem import Problem
from ..support import checks
from ..support.errors import ProblemError, TooLargeError
from . import json_text, network_sheet, sheets
from .cells import Rows
from .reading import Reading

MOST_BYTES = 20_000_000


def load(
    path: str | os.PathLike[str],
    onto: Problem | None = None,
    on_note: Callable[[str], object] | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem from JSON, CSV, TSV or xlsx: a saved network, or a simple table.

    Args:
        path: the file.
        onto: a network on which to lay a table that has a demand column per facility.
        on_note: told, a sentence at a time, what was ignored or defaulted. By default the
            notes are printed to standard error. One that starts with "Warning: " deserves a look.
        columns: what a table's headings mean, such as {"Max output": "capacity"}. A key may also
            be a heading's address, such as "C1". A value is a field of `Facility`, "period",
            "day-first date", "month-first date", "facility" or "ignore".
        sheet: the name of the workbook's sheet to read.
        encoding: that of a text file, such as "cp1251".
    """
    if onto is not None:
        checks.instance(onto, Problem)
    with open(path, "rb") as file:
        content = file.read(MOST_BYTES + 1)
    choices = {"columns": columns, "sheet": sheet, "encoding": encoding}
    problem, notes = from_bytes(content, Path(path).name, onto, **choices)
    for note in notes:
        if on_note is None:
            print(f"{Path(path).name}: {note}", file=sys.stderr)
        else:
            on_note(note)
    return problem


def from_bytes(
    content: bytes, name: str, onto: Problem | None = None, **choices: Any
) -> tuple[Problem, list[str]]:
    """The problem in a file's content, with the notes."""
    reading = Reading(content, name, onto)
    return read(reading, **choices), reading.notes


def read(reading: Reading, **choices: Any) -> Problem:
    """The problem, under the choices that `load` takes. Every error starts with the file's name."""
    was_collecting = gc.isenabled()
    gc.disable()  # a long table is many small objects, and searching them doubles the wait
    try:
        _check_size(reading.content)
        return reading.problem(**choices)
    except ProblemError as error:
        raise type(error)(f"{reading.name}: {error}") from None
    finally:
        if was_collecting:
            gc.enable()


def save(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem as .json, .csv, .tsv or .xlsx. A failed save leaves the old file alone."""
    checks.instance(problem, Problem)
    _replace(Path(path), to_bytes(problem, Path(path).suffix))


def to_bytes(problem: Problem, suffix: str) -> bytes:
    """The content of a problem file with this ending."""
    data = problem.to_dict()  # refuses a Python function by name
    if suffix.lower() in (".json", ""):
        content = json_text.write(data).encode()
    else:
        content = sheets.write(network_sheet.rows(problem), suffix, "Problem")
    _check_size(content)
    return content


def save_plan(plan: Plan, path: str | os.PathLike[str]) -> None:
    """Write a plan as .csv, .tsv or .xlsx: a row for each facility and period, then the total.

    With a lead time, the last column has the releases. Under the total come the hours of any resources.
    """
    checks.instance(plan, Plan)
    _replace(Path(path), plan_to_bytes(plan, Path(path).suffix))


def plan_to_bytes(plan: Plan, suffix: str) -> bytes:
    """The content of a plan file with this ending."""
    problem = plan.problem
    tables = {"market demand": problem.demand, "total demand": plan.demand}
    tables |= {"production": plan.production, "inventory": plan.inventory}
    tables |= {f"{kind} cost": plan.costs[kind] for kind in KINDS}
    tables["cost"] = sum(plan.costs.values(), 0 * plan.production)
    before_cost = [None] * len(tables)
    if has_lead_time(problem):
        tables["releases"] = plan.releases
    labels = problem.period_labels or range(1, problem.periods + 1)
    rows: Rows = [["facility", "period", *tables]]
    for j in plan.scheduled:
        for i, label in enumerate(labels):
            rows.append([problem.names[j], label, *(float(t[j, i]) for t in tables.values())])
    if plan.joint_cost:
        rows.append(["joint costs", *before_cost, plan.joint_cost])
    for resource, overtime_costs in zip(problem.resources, plan.overtime_cost):
        rows.append([f"{resource.name}, overtime", *before_cost, float(overtime_costs.sum())])
    rows.append(["total", *before_cost, plan.cost])
    if problem.resources:
        rows += [[], ["resource", "period", "hours used", "overtime"]]
    for resource, *columns in zip(problem.resources, plan.load.tolist(), plan.overtime.tolist()):
        rows += [[resource.name, *row] for row in zip(labels, *columns)]
    return sheets.write(rows, suffix, "Plan")


def _check_size(content: bytes) -> None:
    if len(content) > MOST_BYTES:
        raise TooLargeError(f"the file is past the limit of {MOST_BYTES // 10**6} MB")


def _is_read_only(path: Path) -> bool:
    """Whether the file is protected, or is marked so: the marking binds an administrator too."""
    return path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)


def _replace(path: Path, content: bytes) -> None:
    """Write beside the target and rename, which is all or nothing."""
    target = path.resolve()
    if _is_read_only(target):  # renaming asks only the folder's permission, not the file's
        raise PermissionError(errno.EACCES, "The file is read-only", str(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
