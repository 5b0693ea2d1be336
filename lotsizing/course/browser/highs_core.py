"""`highspy._core` for a browser, over HiGHS in WebAssembly: the JavaScript package `highs`.

The rest of highspy is plain Python, and runs on this as it is. So do our solver and the lessons.
The names are highspy's. Only the calls that build, change and solve a linear model are here.
"""

import math
import weakref
from collections.abc import Callable
from enum import IntEnum
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import highs_js
import numpy as np
from js import Object
from pyodide.ffi import JsException, create_proxy, to_js

from lotsizing._internal.progress import BROWSER_SECONDS, stopped

kHighsInf, kHighsIInf = math.inf, 2**31 - 1
HIGHS_VERSION_MAJOR, HIGHS_VERSION_MINOR, HIGHS_VERSION_PATCH = map(
    int, highs_js.version.string.split(".")
)
STATUS_WORDS = {
    "kNotset": "Not Set",
    "kLoadError": "Load error",
    "kModelError": "Model error",
    "kPresolveError": "Presolve error",
    "kSolveError": "Solve error",
    "kPostsolveError": "Postsolve error",
    "kModelEmpty": "Empty",
    "kOptimal": "Optimal",
    "kInfeasible": "Infeasible",
    "kUnboundedOrInfeasible": "Primal infeasible or unbounded",
    "kUnbounded": "Unbounded",
    "kObjectiveBound": "Bound on objective reached",
    "kObjectiveTarget": "Target for objective reached",
    "kTimeLimit": "Time limit reached",
    "kIterationLimit": "Iteration limit reached",
    "kUnknown": "Unknown",
    "kSolutionLimit": "Solution limit reached",
    "kInterrupt": "Interrupted by user",
}
CALLBACKS = (
    "Logging SimplexInterrupt IpmInterrupt MipSolution MipImprovingSolution MipLogging "
    "MipInterrupt MipGetCutPool MipDefineLazyConstraints MipUserSolution PdlpInterrupt Max"
)
ABOUT_THREADS = ("parallel", "threads")  # options that mean nothing here


class _Named(IntEnum):
    def __str__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


def _numbered(name: str, members: list[str], first: int = 0) -> Any:
    return _Named(name, members, start=first)  # type: ignore[call-arg, arg-type]


HighsStatus = _numbered("HighsStatus", ["kError", "kOk", "kWarning"], first=-1)
HighsModelStatus = _numbered("HighsModelStatus", list(STATUS_WORDS))
HighsVarType = _numbered(
    "HighsVarType", ["kContinuous", "kInteger", "kSemiContinuous", "kSemiInteger"]
)
SolutionStatus = _numbered(
    "SolutionStatus", [f"kSolutionStatus{word}" for word in ("None", "Infeasible", "Feasible")]
)
ObjSense = IntEnum("ObjSense", {"kMinimize": 1, "kMaximize": -1})
cb = SimpleNamespace(
    HighsCallbackType=_numbered("HighsCallbackType", [f"kCallback{x}" for x in CALLBACKS.split()])
)


def __getattr__(name: str) -> Any:
    """highspy imports some thirty more names, for what is not here."""
    if name.startswith("__"):
        raise AttributeError(name)
    return _Absent(name)


class _Absent:
    def __init__(self, name: str):
        self.name = name

    def __call__(self, *_: Any) -> None:
        raise NotImplementedError(_not_here(self.name))

    def __getattr__(self, _: str) -> Any:
        raise AttributeError(_not_here(self.name))


def _not_here(name: str) -> str:
    return f"HiGHS in the browser has no {name}. If highspy has it, install the course to use it"


def _reals(values: Any) -> Any:
    return to_js(np.ascontiguousarray(values, dtype=np.float64))


def _integers(values: Any) -> Any:
    return to_js(np.ascontiguousarray(values, dtype=np.int32))


def _array(typed: Any) -> np.ndarray:
    return np.frombuffer(typed.to_bytes())


def _record(**fields: Any) -> Any:
    return to_js(fields, dict_converter=Object.fromEntries)


def _entries(indices: Any, values: Any) -> Any:
    return _record(indices=_integers(indices), values=_reals(values))


def _matrix(kind: str, rows: int, columns: int, starts: Any, indices: Any, values: Any) -> Any:
    """highspy leaves out the last of the `starts`, and all of them if there are no values."""
    count = rows if kind == "csr" else columns
    starts = [*starts[:count], len(values)] if len(values) else [0] * (count + 1)
    lists = {"starts": _integers(starts), "indices": _integers(indices), "values": _reals(values)}
    return _record(format=kind, numRows=rows, numCols=columns, **lists)


def _chosen(indices: Any, *lists: Any) -> list[Any]:
    """A selection and a value for each of its members, in the increasing order that HiGHS wants."""
    order = np.argsort(indices)
    selection = _record(kind="set", indices=_integers(np.asarray(indices)[order]))
    return [selection, *(np.asarray(values)[order] for values in lists)]


class _Fields:
    """A record whose fields are fetched when they are read."""

    def __init__(self, fetch: Callable[[str], Any]):
        self._fetch = fetch

    def __getattr__(self, name: str) -> Any:
        return self._fetch(name)


class _Highs:
    def __init__(self) -> None:
        self._raw = highs_js.raw.createModel()
        weakref.finalize(self, self._raw.dispose)  # JavaScript would never free it
        self._callback: Any = None
        self._wanted: set[int] = set()  # the kinds of callback
        self._has_time_limit = self._has_integers = False
        self.setOptionValue("presolve", "off")  # with it, HiGHS 1.15 proves wrong optima

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(_not_here(name))

    def _call(self, name: str, *arguments: Any) -> Any:
        """Like highspy, answer bad arguments with a status."""
        try:
            return HighsStatus(getattr(self._raw, name)(*arguments).status)
        except JsException as error:
            if not error.name.startswith("Highs"):
                raise
            return HighsStatus.kError

    # Building and changing a model.

    def addVar(self, lower: float, upper: float) -> Any:
        return self._call("addVar", float(lower), float(upper))

    def addCol(self, cost: float, lower: float, upper: float, _: int, *entries: Any) -> Any:
        return self._call("addCol", float(cost), float(lower), float(upper), _entries(*entries))

    def addRow(self, lower: float, upper: float, _: int, *entries: Any) -> Any:
        return self._call("addRow", float(lower), float(upper), _entries(*entries))

    def addCols(self, count: int, cost: Any, lower: Any, upper: Any, _: int, *entries: Any) -> Any:
        matrix = _matrix("csc", self.getNumRow(), count, *entries)
        data = _record(cost=_reals(cost), lower=_reals(lower), upper=_reals(upper), matrix=matrix)
        return self._call("addCols", data)

    def addRows(self, count: int, lower: Any, upper: Any, _: int, *entries: Any) -> Any:
        matrix = _matrix("csr", count, self.getNumCol(), *entries)
        data = _record(lower=_reals(lower), upper=_reals(upper), matrix=matrix)
        return self._call("addRows", data)

    def deleteRows(self, _: int, rows: Any) -> Any:
        return self._call("deleteRows", *_chosen(rows))

    def changeColCost(self, column: int, cost: float) -> Any:
        return self._call("changeColCost", int(column), float(cost))

    def changeColsCost(self, _: int, columns: Any, costs: Any) -> Any:
        selection, costs = _chosen(columns, costs)
        return self._call("changeColsCost", selection, _reals(costs))

    def changeColBounds(self, column: int, lower: float, upper: float) -> Any:
        return self._call("changeColBounds", int(column), float(lower), float(upper))

    def changeColsBounds(self, _: int, columns: Any, lower: Any, upper: Any) -> Any:
        selection, lower, upper = _chosen(columns, lower, upper)
        return self._call("changeColsBounds", selection, _reals(lower), _reals(upper))

    def changeRowBounds(self, row: int, lower: float, upper: float) -> Any:
        return self._call("changeRowBounds", int(row), float(lower), float(upper))

    def changeCoeff(self, row: int, column: int, value: float) -> Any:
        return self._call("changeCoeff", int(row), int(column), float(value))

    def changeColIntegrality(self, column: int, kind: int) -> Any:
        return self.changeColsIntegrality(1, [int(column)], [int(kind)])

    def changeColsIntegrality(self, _: int, columns: Any, kinds: Any) -> Any:
        selection, kinds = _chosen(columns, kinds)
        self._has_integers |= bool(kinds.any())
        return self._call("changeColsIntegrality", selection, _integers(kinds))

    def changeObjectiveSense(self, sense: int) -> Any:
        return self._call("changeObjectiveSense", int(sense))

    def changeObjectiveOffset(self, offset: float) -> Any:
        return self._call("changeObjectiveOffset", float(offset))

    def passColName(self, column: int, name: str) -> Any:
        return self._call("passColName", int(column), name)

    def passRowName(self, row: int, name: str) -> Any:
        return self._call("passRowName", int(row), name)

    def clear(self) -> Any:
        return self._call("clearModel")

    # Solving it.

    def setOptionValue(self, name: str, value: Any) -> Any:
        if name in ABOUT_THREADS:
            return HighsStatus.kOk
        value = value.item() if isinstance(value, np.generic) else value
        if name == "time_limit":
            self._has_time_limit = math.isfinite(value)
            value = min(value, kHighsIInf)  # only a finite number is taken
        return self._call("setOptionValue", name, value)

    def setSolution(self, _: int, columns: Any, values: Any) -> Any:
        return self._call("setSparseSolution", _entries(columns, values))

    def setCallback(self, function: Callable[..., None] | None, owner: Any) -> Any:
        self._callback = function and (function, weakref.proxy(owner))
        return HighsStatus.kOk

    def startCallback(self, kind: int) -> Any:
        self._wanted.add(int(kind))
        return HighsStatus.kOk

    def stopCallback(self, kind: int) -> Any:
        self._wanted.discard(int(kind))
        return HighsStatus.kOk

    def _round_bounds_of_integers(self) -> None:
        """Presolve would do it. With 2.5 as an integer's bound, HiGHS 1.15 proves wrong optima."""
        model = self._raw.getLp().value
        tolerance = self._raw.getOptionValue("mip_feasibility_tolerance").value
        lower, upper = _array(model.colLower), _array(model.colUpper)
        low, high = np.ceil(lower - tolerance), np.floor(upper + tolerance)
        is_integer = np.frombuffer(model.integrality.to_bytes(), np.int32) == HighsVarType.kInteger
        columns = np.flatnonzero(is_integer & ((low != lower) | (high != upper)))
        if len(columns):
            self.changeColsBounds(len(columns), columns, low[columns], high[columns])

    def run(self) -> Any:
        if self._has_integers and not self._raw.getOptionValue("solve_relaxation").value:
            self._round_bounds_of_integers()
        if not self._has_time_limit:
            # The clock of a linear program goes on from run to run, unless it is set back.
            self._raw.zeroAllClocks()
            self._raw.setOptionValue("time_limit", BROWSER_SECONDS)
        listener = create_proxy(self._hear)
        try:
            self._raw.setCallback(listener)
            for kind in self._wanted:
                self._call("startCallback", kind)
            status = self._call("run")
        finally:
            self._raw.setCallback(None)
            listener.destroy()
        if not self._has_time_limit and self.getModelStatus() == HighsModelStatus.kTimeLimit:
            print(f'{stopped("HiGHS")} For longer, use model.setOptionValue("time_limit", 300).')
        return status

    def _hear(self, event: Any) -> None:
        def fetch(name: str) -> Any:
            value = getattr(event.data, name)
            return _array(value) if name == "mip_solution" else value

        if self._callback:
            function, owner = self._callback
            answer = SimpleNamespace(user_interrupt=False)
            kind = cb.HighsCallbackType(event.type)
            function(kind, event.message, _Fields(fetch), answer, owner)
            if answer.user_interrupt:
                event.interrupt()

    # Reading the answer.

    def getNumCol(self) -> int:
        return self._raw.getDimensions().numCols

    def getNumRow(self) -> int:
        return self._raw.getDimensions().numRows

    def getNumNz(self) -> int:
        return self._raw.getDimensions().numNonzeros

    def version(self) -> str:
        return highs_js.version.string

    def writeModel(self, path: str) -> Any:
        is_lp = str(path).lower().endswith(".lp")
        written = self._raw.exportModel("lp" if is_lp else "mps").value
        Path(path).write_bytes(written.encode() if is_lp else written.to_bytes())
        return HighsStatus.kOk

    def getRunTime(self) -> float:
        return self._raw.getRunTime()

    def getModelStatus(self) -> Any:
        return HighsModelStatus(self._raw.getModelStatus())

    def modelStatusToString(self, status: Any) -> str:
        return STATUS_WORDS[status.name]

    def getObjectiveValue(self) -> float:
        return float(self._raw.getObjectiveValue())

    def getSolution(self) -> SimpleNamespace:
        found = self._raw.getSolution().value
        return SimpleNamespace(
            col_value=_array(found.colValue).tolist(),
            col_dual=_array(found.colDual).tolist(),
            row_value=_array(found.rowValue).tolist(),
            row_dual=_array(found.rowDual).tolist(),
        )

    def getInfo(self) -> _Fields:
        def fetch(name: str) -> float:
            value = self._raw.getInfoValue(name).value
            return int(value) if name.endswith(("_count", "_status")) else float(value)

        return _Fields(fetch)
