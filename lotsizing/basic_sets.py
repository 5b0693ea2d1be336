"""Basic sets, and the test for an extreme point (the paper's section 3, and lesson 02).

A basic set holds the feasible plans whose inventories have given signs. It is named by the
paper's k, an M×N table: 0 asks for I ≥ 0 and 1 for I ≤ 0. The cost is concave on each basic set,
so it is least at a corner of one.
"""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ._internal import checks
from ._internal.display import Shown, Table, number, vector
from ._internal.errors import ProblemError, TooLargeError
from ._internal.exact import exact
from .plan import Plan, evaluate, tolerance
from .problem import Problem, refuse_resources

MOST_CELLS = 400  # facilities × periods, for the exact algebra below


class BasicSets(Shown):
    """The tables k of the basic sets that a plan lies in: I = 0 allows both 0 and 1."""

    def __init__(self, plan: Plan):
        self._plan = plan
        self._choices = [(0, 1) if I == 0 else (int(I < 0),) for I in plan.inventory.flat]
        self.count = 2 ** int((plan.inventory == 0).sum()) if plan.feasible else 0

    def __len__(self) -> int:
        if self.count > sys.maxsize:
            raise TooLargeError("There are too many basic sets for len(); read .count instead")
        return self.count

    def __iter__(self) -> Iterator[tuple[tuple[int, ...], ...]]:
        if not self._plan.feasible:
            return
        n = self._plan.problem.periods
        for k in product(*self._choices):
            yield tuple(k[start : start + n] for start in range(0, len(k), n))

    def __contains__(self, k: Any) -> bool:
        signs = (-1) ** read_pattern(self._plan.problem, k)
        return self._plan.feasible and bool((signs * self._plan.inventory >= 0).all())

    def _table(self) -> Table:
        problem = self._plan.problem
        words = [" or ".join(map(str, choice)) for choice in self._choices]
        rows = [[n, *row] for n, row in zip(problem.names, np.reshape(words, problem.demand.shape))]
        title = f"Basic sets that hold this plan: {self.count}"
        return Table(["k", *problem.labels], rows if self.count else [], title)


def basic_sets_of(plan: Plan) -> BasicSets:
    """The basic sets that contain a plan: sized, iterable, and usable with `in`."""
    checks.instance(plan, Plan)
    refuse_resources(plan.problem)
    return BasicSets(plan)


def read_pattern(problem: Problem, k: Any) -> np.ndarray:
    """A basic set's k as an M×N array."""
    m, n = problem.demand.shape
    try:
        pattern = np.atleast_2d(np.array(k, dtype=float))
    except (TypeError, ValueError):
        pattern = np.empty(0)
    if pattern.shape != (m, n) or not np.isin(pattern, (0, 1)).all():
        raise ProblemError(f"A basic set is a {m} × {n} table of 0 (I ≥ 0) and 1 (I ≤ 0)")
    return pattern.astype(int)


class Kind(Enum):
    TOTAL = auto()  # an equation: the facility makes its fixed total
    ZERO_LOT = auto()  # X ≥ 0
    FULL_LOT = auto()  # X ≤ C
    LEAST_STOCK = auto()  # I ≥ 0, or the safety stock, or the backlog limit
    FULL_STORE = auto()  # I ≤ storage
    SIGN = auto()  # the plane I = 0 between two basic sets; a plan may lie on either side


class Constraint(NamedTuple):
    """`row` · (X, 1) ≥ 0. Where it is *tight*, so that this is 0, the `words` are true.

    Y and I are linear in the lots X. So each is a *row*: a coefficient for each of the M × N lots,
    and then a constant. With one facility, two periods and the demand (3, 4), the first inventory
    is X₁ − 3, and its row is (1, 0, −3). Adding rows adds what they stand for.
    """

    kind: Kind
    period: int  # from 0
    words: str
    row: np.ndarray  # of exact numbers


def constraints(problem: Problem, j: int) -> list[Constraint]:
    """Facility j's constraints, and the planes that separate its basic sets.

    >>> from lotsizing import Facility
    >>> for c in constraints(Problem(2, [Facility("A", [3, 4])]), 0)[1:]:
    ...     print(c.words, c.row.tolist())
    A, period 1: X = 0 [1, 0, 0]
    A, period 2: X = 0 [0, 1, 0]
    A, period 1: I = 0 [1, 0, -3]
    """
    facility, n = problem.facilities[j], problem.periods
    alpha = facility.backlog_periods
    identity = np.eye(problem.demand.size + 1, dtype=int).astype(object)
    one = identity[-1]  # the row of the constant 1; in the example above, (0, 0, 1)
    X = identity[:-1].reshape(*problem.demand.shape, -1)  # X[0, 0] is then (1, 0, 0)
    Y = np.array([exact(R) * one for R in facility.demand])
    for link in problem.links:
        if link.supplier == facility.name:
            m = problem.index(link.customer)
            started = X[m, problem.facilities[m].lead_time :]
            Y[: len(started)] += exact(link.units) * started
    I = exact(facility.initial_stock) * one + np.cumsum(X[j] - Y, axis=0)

    found = []

    def add(kind: Kind, i: int, words: str, row: np.ndarray) -> None:
        found.append(Constraint(kind, i, f"{facility.name}, period {i + 1}: {words}", row))

    total = Fraction(problem.counted.total[j], problem.counted.scale)
    add(Kind.TOTAL, n - 1, f"{number(float(total))} made in all", X[j].sum(axis=0) - total * one)
    for i in range(n):
        add(Kind.ZERO_LOT, i, "X = 0", X[j, i])
    for i in range(n - 1):  # the total fixes the last inventory
        if alpha:
            may_owe = Y[max(0, i + 1 - alpha) : i + 1].sum(axis=0)
            add(Kind.LEAST_STOCK, i, "backlog at its limit", I[i] + may_owe)
        elif facility.safety_stock:
            add(Kind.LEAST_STOCK, i, "I = safety stock", I[i] - exact(facility.safety_stock) * one)
        else:
            add(Kind.LEAST_STOCK, i, "I = 0", I[i])
    for i, storage in enumerate(facility.storage):
        if storage < math.inf:
            add(Kind.FULL_STORE, i, "the store is full", exact(storage) * one - I[i])
    for i, capacity in enumerate(problem.capacity[j]):
        if capacity < math.inf:
            add(Kind.FULL_LOT, i, "X = C", exact(capacity) * one - X[j, i])
    if alpha:
        for i in range(n - 1):
            add(Kind.SIGN, i, "I = 0", I[i])
    return found


@dataclass(frozen=True, repr=False)
class Extremeness(Shown):
    """True or false, with the evidence.

    `tight` describes the constraints that hold with equality; in an extreme plan they fix every
    quantity. Otherwise `ends` holds two feasible plans, in the same basic set as the plan,
    of which it is the midpoint.
    """

    tight: tuple[str, ...]
    ends: tuple[Plan, Plan] | None

    def __bool__(self) -> bool:
        return self.ends is None

    def _table(self) -> Table:
        if self.ends is None:
            title = "Extreme: only this plan makes all of these hold"
            return Table(["tight constraint"], [[words] for words in self.tight], title)
        rows = [[vector(end.production), end.cost] for end in self.ends]
        return Table(["plan", "cost"], rows, "Not extreme: it is the midpoint of these two")


def is_extreme(plan: Plan) -> Extremeness:
    """Whether a feasible plan is an extreme point of its basic sets, and why.

    It is one when its tight constraints leave no direction in which it could move. If there is
    such a direction, it can move a little both ways, and so it is a midpoint.

    >>> from lotsizing.examples import counterexample
    >>> verdict = is_extreme(evaluate(counterexample(), [[3, 2], [2, 3]]))
    >>> bool(verdict), [str(end) for end in verdict.ends]
    (False, ['(3, 2 / 1, 4)', '(3, 2 / 3, 2)'])
    """
    checks.instance(plan, Plan)
    problem = plan.problem
    refuse_resources(problem)
    if plan.production.size > MOST_CELLS:
        raise TooLargeError(
            f"is_extreme takes up to {MOST_CELLS} quantities, not {plan.production.size}; "
            "production_sequences reads one facility's schedule at any size"
        )
    if not (whole := evaluate(problem, plan.production)).feasible:
        raise ProblemError(f"Only a feasible plan can be extreme: {whole.violations[0]}")
    point = np.append(plan.production, 1)
    tight, loose = [], []
    for j, noise in enumerate(tolerance(problem)):
        for constraint in constraints(problem, j):
            if abs(constraint.row.astype(float) @ point) <= noise:
                tight.append(constraint)
            else:
                loose.append(constraint)
    words = tuple(constraint.words for constraint in tight)
    direction = _free_direction(np.array([constraint.row[:-1] for constraint in tight]))
    if direction is None:
        return Extremeness(words, None)
    step = min(_distance_to(constraint, point, direction) for constraint in loose)
    move = step * direction.reshape(plan.production.shape)
    ends = evaluate(problem, plan.production + move), evaluate(problem, plan.production - move)
    return Extremeness(words, ends)


def _distance_to(constraint: Constraint, point: np.ndarray, direction: np.ndarray) -> float:
    """How far the point can move along the direction, or against it, before this is tight."""
    row = constraint.row.astype(float)
    slack, change_per_unit = abs(row @ point), abs(row[:-1] @ direction)
    return slack / change_per_unit if change_per_unit else math.inf


def _free_direction(rows: np.ndarray) -> np.ndarray | None:
    """A direction d ≠ 0 with rows · d = 0, or None. This is Gauss-Jordan elimination."""
    rows = rows.copy()
    for column in range(rows.shape[1]):
        candidates = column + np.flatnonzero(rows[column:, column])
        if not candidates.size:  # this column is a combination of the earlier ones
            # Its entries are the weights of that combination. So it, less the combination, is 0.
            direction = np.zeros(rows.shape[1])
            direction[:column], direction[column] = -rows[:column, column], 1
            return direction
        rows[[column, candidates[0]]] = rows[[candidates[0], column]]  # swap a pivot into place
        used = np.flatnonzero(rows[column])
        rows[column, used] /= Fraction(rows[column, column])
        for other in np.flatnonzero(rows[:, column]):
            if other != column:
                rows[other, used] -= rows[other, column] * rows[column, used]
    return None
