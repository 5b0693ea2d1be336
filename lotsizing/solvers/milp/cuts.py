"""Inequalities that every plan obeys but the relaxation's fractional set-ups do not.

No plan is behind the latest plan. So each facility, whatever its customers do, is a single
facility whose "demand" is the latest plan's lots and whose "stock" is its lead over that plan.
This is the echelon view, and it stays valid with backlog, lead times and initial stock.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..._internal.progress import Progress
from .formulation import Formulation

REACH = 24  # an inequality spans at most this many periods
SHORT = 4  # periods, for `add_short`
VIOLATION = 1e-6  # as a share of the facility's largest lot
ROUNDING = 1e-9  # a set-up, or a number of lots, this close to a whole number is whole
SHORTAGE = 1e-7  # of set-ups: any less is within HiGHS's tolerance


class Stretch(NamedTuple):
    """Periods whose demand takes more set-ups than the relaxation has paid for."""

    remainder: float  # the last of the lots, as a share of a full one
    shortage: float  # the set-ups needed, less those paid for
    last: int  # its last period
    needed: int


class Separator:
    """Finds inequalities that a relaxed solution violates, and adds them to the model."""

    def __init__(self, model: Formulation, progress: Progress):
        self.model, self.progress, problem = model, progress, model.problem
        self.demand_so_far = problem.demand.cumsum(axis=1)
        self.customers = [model.customers(j) for j in range(len(problem.names))]
        self.made_by = cache(self._made_by)
        # Row l lists the periods t ≤ l within reach; `real` is False where there is none.
        n = problem.periods
        t = np.arange(n)[:, None] + np.arange(1 - min(n, REACH), 1)
        self.t, self.real = t.clip(min=0), t >= 0

    def add_violated(self, values: np.ndarray) -> bool:
        """Add what can be found; say whether there was anything."""
        model, before = self.model, len(self.model.program.rows)
        for j, (x, y) in enumerate(zip(values[model.X], values[model.y])):
            if (y * (1 - y)).max() > ROUNDING:
                self.progress.update(f"looking for cuts at {model.problem.names[j]}")
                slack = VIOLATION * model.largest[j].max()
                self._echelon(j, x, y, slack)
                self._mixing(j, x, y, slack)
        return len(model.program.rows) > before

    def add_short(self) -> None:
        """Add every (l, S) inequality over a few periods in a row, violated or not.

        Where hours are shared, branching moves lots far from the relaxation, and then needs these.
        """
        model, n = self.model, self.model.problem.periods
        for j, f in enumerate(model.problem.facilities):
            self.progress.update(f"writing the cuts of {f.name}")
            if f.backlog_periods:
                continue
            made = model.made[j].tolist()
            for first in range(1, n):
                for l in range(first + 1, min(first + SHORT, n)):
                    self._add_cover(j, l, {t: made[l + 1] - made[t] for t in range(first, l + 1)})

    def _echelon(self, j: int, x: np.ndarray, y: np.ndarray, slack: float) -> None:
        """For each l, the most violated (l, S) inequality (Barany, Van Roy and Wolsey)."""
        made = self.model.made[j]
        for l, S in self._violated(j, x, y, made, stock=x.cumsum() - made[1:] + slack):
            self._add_cover(j, l, S)

    def _violated(
        self, j: int, x: np.ndarray, y: np.ndarray, demand: np.ndarray, stock: np.ndarray
    ) -> Iterator[tuple[int, dict[int, float]]]:
        """Each l whose `stock` is less than what the lots in S make beyond what they can serve.

        `demand` is cumulative, from 0. S[t] is the most that lot t can serve of the demand up to l.
        """
        model, t = self.model, self.t
        size = np.minimum(model.largest[j][t], demand[1:, None] - demand[t])
        excess = (x[t] - size * y[t]) * self.real
        in_S = excess > ROUNDING * model.unit[j]
        is_violated = ((excess * in_S).sum(axis=1) > stock) & in_S.any(axis=1)
        for l in np.flatnonzero(is_violated).tolist():
            yield l, dict(zip(t[l, in_S[l]].tolist(), size[l, in_S[l]].tolist()))

    def _add_cover(self, j: int, l: int, S: dict[int, float]) -> None:
        """(l, S): a lot t in S serves at most S[t] of the demand up to l, and only if set up."""
        model, first = self.model, min(S)
        terms, constant = self.made_by(j, first)
        lots = [
            (model.y.item(j, t), S[t]) if t in S else (model.X.item(j, t), 1.0)
            for t in range(first, l + 1)
        ]
        model.program.row([*terms, *lots], low=model.made[j, l + 1] - constant, unit=model.unit[j])

    def _mixing(self, j: int, x: np.ndarray, y: np.ndarray, slack: float) -> None:
        """Capacity cuts: what stock does not cover takes a whole number of set-ups.

        For each later period l, stock + C × (set-ups from k to l) ≥ demand from k to l. Rounding
        these and mixing them (Günlük and Pochet) gives one inequality for each k.
        """
        model = self.model
        made, largest, setups = model.made[j].tolist(), model.largest[j].tolist(), y.tolist()
        for k, so_far in enumerate([0, *x.cumsum()[:-1].tolist()]):
            C = max(largest[k : k + REACH])
            stretches = _short_of_setups(k, C, made, setups) if C else []
            if not stretches:
                continue
            chain, rest = _chain(stretches)
            remainders = [stretch.remainder for stretch in chain]
            weights = [C * (a - b) for a, b in zip(remainders, [*remainders[1:], -rest])]
            least_stock = sum(w * s.shortage for w, s in zip(weights, chain)) - C * rest
            if least_stock > so_far - made[k] + slack:
                terms, constant = self.made_by(j, k)
                ending = {s.last: w for w, s in zip(weights, chain)}
                periods = range(max(ending), k - 1, -1)
                sums = accumulate(ending.get(t, 0) for t in periods)
                sizes = zip(model.y[j, periods].tolist(), sums)
                low = made[k] + sum(w * s.needed for w, s in zip(weights, chain)) - C * rest
                model.program.row([*terms, *sizes], low=low - constant, unit=model.unit[j])

    def _made_by(self, j: int, k: int) -> tuple[list[tuple[int, float]], float]:
        """What j makes in the first k periods, as inventories plus a constant: a sparser sum."""
        model, problem = self.model, self.model.problem
        if k == 0 or k >= problem.periods:
            return [], problem.total_production[j] if k else 0.0
        terms = defaultdict(float, model.inventory(j, k - 1))
        constant = self.demand_so_far.item(j, k - 1) - problem.facilities[j].initial_stock
        for h, units, lead_time in self.customers[j]:
            theirs, more = self.made_by(h, k + lead_time)
            constant += units * more
            for column, a in theirs:
                terms[column] += units * a
        return list(terms.items()), constant


def _short_of_setups(k: int, C: float, made: list[float], setups: list[float]) -> list[Stretch]:
    """The stretches that start in period k, when a full lot is C."""
    stretches, paid = [], 0.0
    for l in range(k, min(len(setups), k + REACH)):
        paid += setups[l]
        lots = (made[l + 1] - made[k]) / C
        needed = math.ceil(lots - ROUNDING)
        if needed > paid + SHORTAGE:
            stretches.append(Stretch(lots - needed + 1, needed - paid, l, needed))
    return stretches


def _chain(stretches: list[Stretch]) -> tuple[list[Stretch], float]:
    """The stretches to mix, with falling remainders and rising shortages.

    If more than a whole set-up is short, the rest of the first stretch's last lot counts too.
    """
    chain, level = [], max(0, max(stretch.shortage for stretch in stretches) - 1)
    is_a_setup_short = level > 0
    for stretch in sorted(stretches, reverse=True):
        if stretch.shortage > level + SHORTAGE:
            chain.append(stretch)
            level = stretch.shortage
    return chain, 1 - chain[0].remainder if is_a_setup_short else 0
