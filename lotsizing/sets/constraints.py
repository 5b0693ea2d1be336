"""The model's constraints as rows of coefficients, for `is_extreme` and `dominant_set`.

Y and I are linear in the lots X. So each is a *row*: a coefficient for each of the M × N lots,
and then a constant. With one facility, two periods and the demand (3, 4), the first inventory is
X₁ − 3, and its row is (1, 0, −3). Adding rows adds what they stand for.
"""

import math
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..model.exact import exact
from ..model.problem import Problem
from ..support.display import number


class Kind(Enum):
    TOTAL = auto()  # an equation: the facility makes its fixed total
    ZERO_LOT = auto()  # X ≥ 0
    FULL_LOT = auto()  # X ≤ C
    LEAST_STOCK = auto()  # I ≥ 0, or the safety stock, or the backlog limit
    FULL_STORE = auto()  # I ≤ storage
    SIGN = auto()  # the plane I = 0 between two basic sets; a plan may lie on either side


class Constraint(NamedTuple):
    """`row` · (X, 1) ≥ 0. Where it is *tight*, so that this is 0, the `words` are true."""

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
