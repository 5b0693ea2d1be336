"""`save` and `save_plan`: choosing the format, and never leaving half a file."""

import errno
import os
import shutil
import time
import uuid
from contextlib import suppress
from pathlib import Path

from .._internal import checks
from ..plan import KINDS, Plan, has_lead_time
from ..problem import Problem
from . import json_text, limits, network_sheet, sheets
from .cells import Rows

FileName = str | os.PathLike[str]
RETRIES, SECONDS_BETWEEN = 10, 0.1  # for a file that another program holds
IS_HELD = (
    "Another program, such as Excel or a virus scanner, may have the file open. Close it there, "
    "and try again"
)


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
        rename(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        with suppress(OSError):  # a scanner may hold the draft too, which must not hide the cause
            draft.unlink()


def rename(source: Path, target: Path) -> None:
    """Move a file over another. Windows refuses while either is open, so wait a moment for that."""
    for _ in range(RETRIES):
        with suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(SECONDS_BETWEEN)
    try:
        return os.replace(source, target)
    except PermissionError as error:
        cause = f"{error.strerror or error}. {IS_HELD}"
        raise PermissionError(errno.EACCES, cause, str(target)) from None
