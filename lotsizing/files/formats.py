"""`load` and `save`: choosing the format, and never leaving half a file."""

import errno
import os
import reprlib
import shutil
import sys
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from ..model.plan import KINDS, Plan, has_lead_time
from ..model.problem import Problem
from ..support import checks
from ..support.errors import ProblemError
from . import json_text, limits, network_sheet, sheets
from .cells import Rows
from .reading import File, Reading

FileName = str | os.PathLike[str]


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


def save(problem: Problem, path: FileName) -> None:
    """Write a problem as .json, .csv, .tsv or .xlsx. A failed save leaves the old file alone."""
    checks.instance(problem, Problem)
    replace_file(Path(path), to_bytes(problem, Path(path).suffix))


def to_bytes(problem: Problem, suffix: str) -> bytes:
    """The content of a problem file with this ending."""
    data = problem.to_dict()  # refuses a Python function by name
    if suffix.lower() in (".json", ""):
        content = json_text.write(data).encode()
    else:
        content = sheets.write(network_sheet.rows(problem), suffix, "Problem")
    limits.check_bytes(len(content))
    return content


def save_plan(plan: Plan, path: FileName) -> None:
    """Write a plan as .csv, .tsv or .xlsx: a row for each facility and period, then the total.

    With a lead time, the last column has the releases. Under the total come the hours of any
    resources.
    """
    checks.instance(plan, Plan)
    replace_file(Path(path), plan_to_bytes(plan, Path(path).suffix))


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


def _is_read_only(path: Path) -> bool:
    """Whether the file is protected, or is marked so: the marking binds an administrator too."""
    return path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)


def replace_file(path: Path, content: bytes) -> None:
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
