"""A linear or mixed-integer program, written in the problem's own units and solved by HiGHS."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import highspy
import numpy as np

from ..._internal.errors import ProblemError
from ..._internal.progress import IN_BROWSER, OutOfTime, Progress, may_start_threads, seconds_left

Terms = Iterable[tuple[int, float]]  # (column, coefficient) pairs
News = Callable[[float, float], str]  # a line of progress, from an objective and a bound
SMALLEST_COEFFICIENT = 1e-9  # HiGHS would drop any up to this size
QUICK_ROWS = 5000  # a linear program up to this size takes under a second, and needs no thread
REPORT_SECONDS = 0.05
GRACE_SECONDS = 0.2  # how long we wait for HiGHS after its time is up
# With a plan to beat already in hand, HiGHS's own search for one is mostly wasted time.
WARM_OPTIONS: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_pool_soft_limit": 30,
    "mip_root_presolve_only": True,
}


def _insist(status: Any, task: str) -> None:
    """Stop unless HiGHS did just what it was asked. Even a warning means a changed model."""
    if status != highspy.HighsStatus.kOk:
        raise ProblemError(
            f"The solver HiGHS could not {task} as given. The likely cause is numbers that differ "
            'too much in size: use other units, or method="dominant-set" for a small problem'
        )


def unit_for(size: float, low: float, high: float) -> float:
    """A power of two that brings `size` into [low, high], where HiGHS's tolerances are apt."""
    if size > high:
        return 2.0 ** math.ceil(math.log2(size / high))
    return 2.0 ** math.floor(math.log2(size / low)) if 0 < size < low else 1.0


class Row(NamedTuple):
    terms: list[tuple[int, float]]
    low: float
    high: float
    unit: float


class Program:
    """Columns and rows. Each is handed to HiGHS as a multiple of its `unit`."""

    def __init__(self, cost_unit: float):
        self.cost_unit = cost_unit
        self.cost: list[float] = []
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.unit: list[float] = []
        self.whole: list[int] = []
        self.rows: list[Row] = []

    def column(self, cost: float, upper: float, unit: float = 1, whole: bool = False) -> int:
        """Add a variable between 0 and `upper`, and return its number."""
        if whole:
            self.whole.append(len(self.cost))
        self.cost.append(cost)
        self.lower.append(0)
        self.upper.append(upper)
        self.unit.append(1 if whole else unit)
        return len(self.cost) - 1

    def row(
        self, terms: Terms, low: float = -math.inf, high: float = math.inf, unit: float = 1
    ) -> None:
        """Add the constraint low ≤ Σ coefficient × variable ≤ high."""
        self.rows.append(Row(list(terms), low, high, unit))


class Solver:
    """One HiGHS instance holding a program."""

    def __init__(self, program: Program, **options: Any):
        self.program, self._highs, self.unit = program, highspy.Highs(), np.array(program.unit)
        self._idle = threading.Event()
        self._idle.set()
        for name, value in {"output_flag": False, **options}.items():
            self._set(name, value)
        n, nothing = len(program.cost), np.zeros(0, dtype=np.int32)
        cost = self.unit * program.cost / program.cost_unit
        self.upper = program.upper / self.unit
        lower = program.lower / self.unit
        added = self.highs.addCols(n, cost, lower, self.upper, 0, nothing, nothing, [])
        _insist(added, "take the variables")
        self.bound = -math.inf
        self._rows_passed = 0
        self.pass_rows()

    @property
    def highs(self) -> highspy.Highs:
        """The instance. Two threads must not use it at once, so this waits for a late run."""
        while not self._idle.wait(min(REPORT_SECONDS, seconds_left())):
            if not seconds_left():
                raise OutOfTime
        return self._highs

    def _set(self, option: str, value: Any) -> None:
        if self.highs.setOptionValue(option, value) != highspy.HighsStatus.kOk:
            raise RuntimeError(f"This version of HiGHS refuses the option {option} = {value}")

    def pass_rows(self) -> None:
        """Hand over the rows that the program has gained.

        A term that is too small for HiGHS is left out, and its row is widened by the most that it
        could have added. Every plan still fits the model, so the bound stays valid.
        """
        rows = self.program.rows[self._rows_passed :]
        if not rows:
            return
        self._rows_passed += len(rows)
        terms, low, high, unit = zip(*rows)
        lengths, units = [len(row) for row in terms], np.array(unit)
        columns = np.array([k for row in terms for k, _ in row], dtype=np.int32)
        values = [a for row in terms for _, a in row] * self.unit[columns] / units.repeat(lengths)
        starts = np.cumsum([0, *lengths[:-1]], dtype=np.int32)
        lows, highs = low / units, high / units
        for k in np.flatnonzero((np.abs(values) <= SMALLEST_COEFFICIENT) & (values != 0)):
            widened = lows if values[k] > 0 else highs
            widened[starts.searchsorted(k, "right") - 1] -= values[k] * self.upper[columns[k]]
            values[k] = 0
        added = self.highs.addRows(len(rows), lows, highs, len(columns), starts, columns, values)
        _insist(added, "take the constraints")

    def restrict(self, columns: Any, low: Any, high: Any) -> None:
        """Change the bounds of some columns."""
        columns = np.asarray(columns, dtype=np.int32)
        unit = self.unit[columns]
        changed = self.highs.changeColsBounds(len(columns), columns, low / unit, high / unit)
        _insist(changed, "take the bounds")

    def drop(self, rows: Any) -> None:
        """Delete some rows; those after them move up."""
        _insist(self.highs.deleteRows(len(rows), np.asarray(rows, dtype=np.int32)), "drop the rows")

    def idle_rows(self) -> np.ndarray:
        """For each row, whether the last relaxation's optimum would stand without it."""
        return np.abs(self.highs.getSolution().row_dual) < 1e-9

    def relax(
        self, progress: Progress | None = None, seconds: float | None = None
    ) -> np.ndarray | None:
        """Solve the linear relaxation: the variables' values, or None without an optimum.

        Sets `bound`, which is infinite if no values fit.
        """
        self.bound = -math.inf
        seconds = seconds_left() if seconds is None else seconds
        self._set("time_limit", self.highs.getRunTime() + seconds)
        if self._rows_passed <= QUICK_ROWS:
            self.highs.run()  # the model's status says more than this call's
        elif not self._run_in_a_thread(seconds, progress, lambda: "solving the relaxation"):
            return None
        status = self.highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            self.bound = math.inf
        if status != highspy.HighsModelStatus.kOptimal:
            return None
        self.bound = self.highs.getObjectiveValue() * self.program.cost_unit
        return self._values()

    def branch(
        self, start: Mapping[int, float], progress: Progress, news: News, gap: float = 0
    ) -> np.ndarray | None:
        """Solve with the whole-number columns whole, from a partial `start`, to this `gap`.

        Returns the best values found, if any, and sets `bound`. The line of progress is `news` of
        the best objective and the bound so far.
        """
        highs, whole = self.highs, np.array(self.program.whole, dtype=np.int32)
        kinds = np.full(len(whole), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        _insist(highs.changeColsIntegrality(len(whole), whole, kinds), "take the set-ups")
        self._set("mip_rel_gap", float(gap))
        self._set("mip_abs_gap", 0.0)
        self._set("time_limit", seconds_left())
        if self._rows_passed > QUICK_ROWS:  # this heuristic would ignore the clock for many seconds
            self._set("mip_heuristic_run_feasibility_jump", False)
        if start:  # only a hint, so it does no harm if HiGHS turns it down
            columns = np.array(list(start), dtype=np.int32)
            highs.setSolution(len(columns), columns, list(start.values()) / self.unit[columns])
        best_cost, best_values = math.inf, None

        def note_the_bound(event: Any) -> None:
            self.bound = event.data_out.mip_dual_bound * self.program.cost_unit
            if IN_BROWSER:  # no other thread can report
                progress.say(news(best_cost, self.bound))

        def note_the_plan(event: Any) -> None:
            nonlocal best_cost, best_values
            best_cost = event.data_out.objective_function_value * self.program.cost_unit
            best_values = np.array(event.data_out.mip_solution) * self.unit

        highs.cbMipInterrupt.subscribe(note_the_bound)
        highs.cbMipImprovingSolution.subscribe(note_the_plan)
        if not self._run_in_a_thread(seconds_left(), progress, lambda: news(best_cost, self.bound)):
            return best_values
        info, status = highs.getInfo(), highspy.HighsModelStatus
        is_sound = highs.getModelStatus() in (status.kOptimal, status.kTimeLimit)
        self.bound = info.mip_dual_bound * self.program.cost_unit if is_sound else -math.inf
        found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        return self._values() if found else None

    def _run_in_a_thread(
        self, seconds: float, progress: Progress | None, news: Callable[[], str]
    ) -> bool:
        """Run HiGHS while this thread reports, and listens for an interrupt. Say if it finished.

        HiGHS looks at the clock only now and then. If it is late, it is told to stop, and we
        go on without it.
        """
        if not may_start_threads():
            self.highs.run()
            return True
        highs, stop, idle = self.highs, threading.Event(), self._idle

        def interrupt_if_told(event: Any) -> None:
            if stop.is_set():
                event.interrupt()

        def work() -> None:
            callbacks = (highs.cbMipInterrupt, highs.cbSimplexInterrupt)
            try:
                for callback in callbacks:
                    callback.subscribe(interrupt_if_told)
                highs.run()
                for callback in callbacks:
                    callback.unsubscribe(interrupt_if_told)
                highspy.Highs.resetGlobalScheduler(False)  # this thread's workers end with it
            finally:
                idle.set()

        give_up = time.monotonic() + seconds + GRACE_SECONDS
        idle.clear()
        threading.Thread(target=work, name="HiGHS").start()
        try:
            while not idle.wait(REPORT_SECONDS) and time.monotonic() < give_up:
                if progress:
                    progress.say(news())
        finally:
            stop.set()
        return idle.is_set()

    def _values(self) -> np.ndarray:
        return np.array(self.highs.getSolution().col_value) * self.unit
