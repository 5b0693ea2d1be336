"""The textbook mixed-integer model: balance equations, and X ≤ M·y for each set-up y.

A curve is replaced by its secants, which lie below it because it is concave. So the model's
optimum is a lower bound, and it is the true optimum once the secants meet the curves there.
"""

import math
from collections.abc import Iterable
from copy import copy
from itertools import pairwise

import numpy as np

from ..._internal.progress import Progress
from ...costs import Cost, Discount, charge, is_function
from ...facilities import CheckedResource, allowed_overtime, hours_of, most_hours
from ...plan import Plan
from ...problem import Problem, has_functions
from .highs import Program, Terms, unit_for

Knots = dict[tuple[str, int, int], set[float]]  # by field, facility and period
# HiGHS's tolerances are absolute, and suit totals and costs of about these sizes.
QUANTITY_RANGE = (10, 1e6)
COST_RANGE = (100, 2e7)
# HiGHS may overlook 1e-7 of cost on every unit, so the stake must be large beside the totals too.
STAKE_PER_UNIT = 10
# No good plan pays this many times the stake for one step of the data, so no cost need be higher.
DETERRENT = 1e4
FIRST_KNOT = 1 / 8  # of its range: where a smooth curve first meets its secants
FINEST_SCALE = 1e9  # data such as π have no real step; this stands in for it


class Formulation:
    """The model of a problem. X, y, stock and owed are M×N tables of column numbers.

    No plan is behind the `latest` one, even if that breaks a store or a resource. So facility j
    has made at least `made[j, i]` after i periods. This gives M, the `largest` that a lot can be.

    Every plan pays `offset`, which is left out of the objective so that the rest is not lost in
    rounding. The `best` cost so far, less the offset, is the `stake`. It sets the scale of costs.
    """

    def __init__(
        self, latest: Plan, knots: Knots, whole_units: bool, best: float, progress: Progress
    ):
        self.problem = problem = latest.problem
        self.latest, self.knots, self.whole_units = latest, knots, whole_units
        self.made = np.pad(latest.production.cumsum(axis=1), ((0, 0), (1, 0)))
        to_come = latest.production[:, ::-1].cumsum(axis=1)[:, ::-1]
        self.largest = np.minimum(
            np.minimum(problem.capacity, to_come), _fits_the_resources(problem)
        )
        self.left_over = latest.inventory[:, -1]
        self.least_stock = np.zeros(problem.demand.shape)
        self.unit = [unit_for(total, *QUANTITY_RANGE) for total in problem.total_production]
        self.offset = unavoidable_cost(problem)
        self.stake = abs(best - self.offset)
        largest_total = float((problem.total_production / self.unit).max())
        self.least_stake = max(COST_RANGE[0], STAKE_PER_UNIT * largest_total)
        self.program = Program(unit_for(self.stake, self.least_stake, COST_RANGE[1]))
        self.setup_rows: list[int] = []
        self._resource_rows: dict[int, CheckedResource] = {}
        self.X, self.y, self.stock, self.owed = np.zeros((4, *problem.demand.shape), dtype=int)
        for j, name in enumerate(problem.names):
            progress.update(f"writing the variables of {name}")
            self._add_columns(j)
        for j, name in enumerate(problem.names):
            progress.update(f"writing the equations of {name}")
            self._add_balances(j)
        for joint in problem.joint_setups:
            for i, cost in enumerate(joint.cost):
                shared = self.program.column(cost, 1, whole=True)
                for name in joint.facilities:
                    self.program.row([(shared, 1), (self.y[problem.index(name), i], -1)], low=0)
        for resource in problem.resources:
            progress.update(f"writing the hours of {resource.name}")
            self._add_resource(resource)
        self.first_cut = len(self.program.rows)
        if self.stake and not has_functions(problem):
            # A prohibitive cost would swamp HiGHS's tolerances. Lowering it keeps the bound valid.
            deterrent = DETERRENT * self.stake * min(problem.counted.scale, FINEST_SCALE)
            self.program.cost = [min(cost, deterrent) for cost in self.program.cost]

    def with_room_for_rounding(self) -> Program:
        """A copy of the program that keeps back the hours for one more unit in every lot."""
        program = copy(self.program)
        program.rows = list(program.rows)
        for k, resource in self._resource_rows.items():
            row = program.rows[k]
            program.rows[k] = row._replace(high=row.high - sum(resource.unit_time.values()))
        return program

    def _add_columns(self, j: int) -> None:
        program, f, unit = self.program, self.problem.facilities[j], self.unit[j]
        total, floor = self.problem.total_production[j], _least_rate(self.problem, j)
        for i, largest in enumerate(self.largest[j].tolist()):
            y = self.y[j, i] = program.column(f.setup_cost[i], float(largest > 0), whole=True)
            x = self.X[j, i] = self._quantity("unit_cost", j, i, largest, y, self.whole_units)
            program.cost[x] -= floor
            self.setup_rows.append(len(program.rows))
            program.row([(x, 1), (y, -largest)], high=0, unit=unit)
            last = i + 1 == self.problem.periods
            most = self.left_over[j] if last else total + f.initial_stock
            held = self.stock[j, i] = self._quantity("holding_cost", j, i, most)
            if not last and not callable(f.holding_cost[i]):
                program.upper[held] = np.inf  # the balances imply the bound; it only slows HiGHS
            least = min(max(f.safety_stock, f.final_stock) if last else f.safety_stock, most)
            program.lower[held] = self.least_stock[j, i] = least
            if f.storage[i] < np.inf:
                program.row([(held, 1)], high=f.storage[i], unit=unit)
            may_owe = f.backlog_periods and not last
            owed = self.owed[j, i] = self._quantity("backlog_cost", j, i, total if may_owe else 0)
            if may_owe and (is_function(f.holding_cost[i]) or is_function(f.backlog_cost[i])):
                # A function may fall, and then it could pay to hold and to owe at once.
                owes = program.column(0, 1, whole=True)
                program.row([(owed, 1), (owes, -total)], high=0, unit=unit)
                program.row([(held, 1), (owes, most)], high=most, unit=unit)

    def _quantity(
        self, field: str, j: int, i: int, most: float, y: int | None = None, whole: bool = False
    ) -> int:
        """A variable from 0 to `most` that is charged a rate, or else one secant of a curve."""
        program, unit = self.program, self.unit[j]
        cost: Cost = getattr(self.problem.facilities[j], field)[i]
        column = program.column(0 if callable(cost) else cost, most, unit, whole)
        if not callable(cost) or most <= 0:
            return column
        first = cost.breaks if isinstance(cost, Discount) else [FIRST_KNOT * most]
        knots = self.knots.setdefault((field, j, i), set(first))
        pieces, choices = [(column, -1.0)], []
        for a, b in pairwise([0, *sorted(q for q in knots if q < most), most]):
            slope = (charge(cost, b) - charge(cost, a)) / (b - a)
            chosen = program.column(charge(cost, a) - slope * a, 1, whole=True)
            piece = program.column(slope, b, unit)
            program.row([(piece, 1), (chosen, -b)], high=0, unit=unit)
            program.row([(piece, 1), (chosen, -a)], low=0, unit=unit)
            pieces.append((piece, 1))
            choices.append((chosen, 1))
        program.row(pieces, 0, 0, unit)
        if y is None:
            program.row(choices, high=1)
        else:
            program.row([*choices, (y, -1)], 0, 0)
        return column

    def _add_balances(self, j: int) -> None:
        f, unit, n = self.problem.facilities[j], self.unit[j], self.problem.periods
        customers = self.customers(j)

        def drawn(i: int) -> list[tuple[int, float]]:
            return [(self.X.item(h, i + lead), a) for h, a, lead in customers if i + lead < n]

        for i in range(n):  # I[i] − I[i−1] − X[i] + what customers draw = −R[i]
            terms = [*self.inventory(j, i), (self.X.item(j, i), -1), *drawn(i)]
            if i > 0:
                terms += [(k, -a) for k, a in self.inventory(j, i - 1)]
            right = (0 if i else f.initial_stock) - f.demand[i]
            self.program.row(terms, right, right, unit)
            if 0 < f.backlog_periods <= i < n - 1:  # owe no more than the last α demands
                recent = range(i + 1 - f.backlog_periods, i + 1)
                terms = [(self.owed[j, i], 1), *((k, -a) for t in recent for k, a in drawn(t))]
                self.program.row(terms, high=sum(f.demand[t] for t in recent), unit=unit)

    def _add_resource(self, resource: CheckedResource) -> None:
        """In each period, the lots that start then fit into the hours and the overtime."""
        problem, overtime = self.problem, allowed_overtime(resource)
        for i in np.flatnonzero(np.isfinite(resource.capacity)).tolist():
            terms, most = [], 0.0
            for j, f in enumerate(problem.facilities):
                if (t := i + f.lead_time) < problem.periods:
                    each, once = hours_of(resource, f.name)
                    terms += [(self.X.item(j, t), each), (self.y.item(j, t), once)]
                    most += each * self.largest[j, t] + once
            unit = unit_for(max(most, resource.capacity[i]), *QUANTITY_RANGE)
            if overtime[i]:
                extra = self.program.column(resource.overtime_cost[i], overtime[i], unit)
                terms.append((extra, -1))
            self._resource_rows[len(self.program.rows)] = resource
            self.program.row(
                [term for term in terms if term[1]], high=resource.capacity[i], unit=unit
            )

    def setups_of(self, plan: Plan) -> dict[int, float]:
        """The plan's set-ups, by column, for HiGHS to start from."""
        return dict(zip(self.y.flat, (plan.production > 0).astype(float).flat))

    def inventory(self, j: int, i: int) -> Terms:
        """I[j, i] as terms."""
        owed = [(self.owed[j, i], -1)] if self.problem.facilities[j].backlog_periods else []
        return [(self.stock.item(j, i), 1), *owed]

    def customers(self, j: int) -> list[tuple[int, float, int]]:
        """Each customer's row, the units of j that it uses, and its lead time."""
        data = self.problem.counted
        return [
            (h, float(units), data.lead_time[h])
            for h, inputs in enumerate(data.inputs)
            for supplier, units in inputs
            if supplier == j
        ]


def _fits_the_resources(problem: Problem) -> np.ndarray:
    """The largest lot that could be completed in each period, if it had the resources to itself."""
    largest = np.full(problem.demand.shape, np.inf)
    for resource in problem.resources:
        for f, row in zip(problem.facilities, largest):
            each, once = hours_of(resource, f.name)
            hours = most_hours(resource) - once
            fits = hours.clip(min=0) / each if each else np.where(hours < 0, 0, np.inf)
            started = row[f.lead_time :]
            np.minimum(started, fits[: len(started)], out=started)
    return largest


def add_knots(knots: Knots, plans: Iterable[Plan]) -> bool:
    """Make the secants meet the curves at these plans too. Say whether any had to move."""
    count = sum(map(len, knots.values()))
    for plan in plans:
        tables = {"unit_cost": plan.production, "holding_cost": plan.inventory}
        for (field, j, i), known in knots.items():
            q = float(tables.get(field, -plan.inventory)[j, i])
            exact = isinstance(getattr(plan.problem.facilities[j], field)[i], Discount)
            if q > 0 and not exact and not any(math.isclose(q, knot) for knot in known):
                known.add(q)
    return sum(map(len, knots.values())) > count


def unavoidable_cost(problem: Problem) -> float:
    """Each facility's fixed total at its lowest unit rate: every feasible plan pays this."""
    return sum(_least_rate(problem, j) * float(t) for j, t in enumerate(problem.total_production))


def _least_rate(problem: Problem, j: int) -> float:
    rates = problem.facilities[j].unit_cost
    return 0.0 if any(map(callable, rates)) else min(charge(rate, 1) for rate in rates)
