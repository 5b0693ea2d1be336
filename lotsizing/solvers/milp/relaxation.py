"""Raising the lower bound: solve the relaxation, add the cuts that it violates, and repeat."""

from itertools import compress

import numpy as np

from ..._internal.progress import OutOfTime
from .cuts import Separator
from .highs import Solver
from .incumbent import Incumbent

CUT_ROUNDS = 30  # a safeguard: the cuts nearly always run out sooner


def relax(
    best: Incumbent, solver: Solver, separator: Separator, rounds: int = CUT_ROUNDS
) -> np.ndarray | None:
    """The values of the last relaxation solved, if any. The cuts that matter stay in the model."""
    rows, progress = best.model.program.rows, separator.progress
    first_cut = len(rows)
    values, idle = None, np.zeros(first_cut, dtype=bool)
    for done in range(rounds + 1):
        if (solved := solver.relax(progress)) is None:
            break
        values, idle = solved, solver.idle_rows()
        best.raise_bound(solver.bound)
        progress.say(f"lower bound {best.bound:.2f}")
        try:
            if done == rounds or not separator.add_violated(values):
                break
        except OutOfTime:
            break
        solver.pass_rows()
    rows[first_cut:] = compress(rows[first_cut:], ~idle[first_cut:])  # idle cuts only slow HiGHS
    return values
