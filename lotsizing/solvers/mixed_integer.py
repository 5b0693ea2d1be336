"""Solving the mixed-integer model: as the textbook has it, or strengthened first.

HiGHS works to tolerances, so its answer is only a proposal. The plan is read off with the
set-ups fixed and is costed again by `evaluate`; it is optimal only if that meets the bound.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import compress
from typing import Any

import numpy as np

from ..costs import Discount
from ..feasibility import latest_plan
from ..model import Problem
from ..plan import Plan, evaluate, is_whole
from ..progress import OutOfTime, Progress, seconds_left, within
from .cuts import Separator
from .formulation import Formulation, Knots
from .highs import Solver
from .preconditions import (
    linear_costs,
    may_be_negative,
    no_backlog,
    no_capacity,
    no_joint_function,
    require,
)
from .warm_start import search_patterns

CUT_ROUNDS = 30
# With a plan to beat already in hand, HiGHS's own search for one is mostly wasted time.
WARM_OPTIONS = {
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


def mixed_integer(
    problem: Problem, whole_units: bool, strong: bool, starts: Sequence[Plan] = ()
) -> tuple[Plan, float]:
    """The best plan found, and a lower bound that equals its cost if it is proved optimal."""
    require(problem, "strong" if strong else "textbook", no_joint_function)
    bound = -math.inf
    if whole_units and problem.total_production.max() > 1e5:
        # HiGHS is unsure of integers this large, and the real optimum is often whole anyway.
        with within(seconds_left() / 2):
            plan, bound = mixed_integer(problem, False, strong, starts)
        if is_whole(plan) and bound >= plan.cost:
            return plan, bound
        starts = [*starts, plan]
    starts = [plan for plan in starts if is_whole(plan) or not whole_units]
    with Progress("Solving") as progress:
        search = _Search(latest_plan(problem, whole_units), whole_units, progress, starts)
        with suppress(OutOfTime):
            while not search.proved():
                search.attempt(strong)
                if not search.refine():
                    break
    if search.proved():
        return search.best, search.best.cost
    return search.best, max(bound, search.floor if search.out_of_scale() else search.bound)


def relaxed_cost(problem: Problem, strong: bool) -> float:
    """The optimum of the linear relaxation, with or without the cuts."""
    require(problem, "relaxation", no_joint_function)
    with Progress("Relaxing") as progress:
        search = _Search(latest_plan(problem), False, progress)
        search.relax(Solver(search.model.program, presolve="off"), CUT_ROUNDS if strong else 0)
    return search.bound


class _Search:
    """The best plan and the best bound so far, and the model that is to bring them together."""

    def __init__(
        self, latest: Plan, whole_units: bool, progress: Progress, starts: Sequence[Plan] = ()
    ):
        self.latest, self.whole_units, self.progress = latest, whole_units, progress
        self.problem = problem = latest.problem
        self.best = min([latest, *starts], key=lambda plan: plan.cost)
        self.knots: Knots = {}
        self.model = Formulation(latest, self.knots, whole_units, self.best.cost)
        self.bound = self.floor = -math.inf if may_be_negative(problem) else self.model.offset
        self.proposal = latest  # HiGHS's last
        # X ≤ M·y lets M × tolerance through without a set-up, so a wide range needs a fine one.
        sizes = np.where(problem.demand > 0, problem.demand, np.inf).min(axis=1)
        wide = (self.model.largest.max(axis=1) > 1e4 * np.minimum(sizes, 1)).any()
        self.tolerances = [1e-9, 1e-7, 1e-6] if wide else [1e-6, 1e-9]  # to be tried in turn

    def out_of_scale(self) -> bool:
        """Whether the model was scaled for plans so much dearer that its bound is only noise."""
        stake = abs(self.best.cost - self.model.offset)
        return (
            1e-13 * abs(self.best.cost)
            < stake
            < min(self.model.stake / 2, 10 * self.model.program.cost_unit)
        )

    def proved(self) -> bool:
        cost = self.best.cost
        noise = 1e-13 * abs(cost) + 1e-11 * self.model.program.cost_unit
        allowance = 1e-9 * abs(cost - self.model.offset) + noise
        return cost - self.bound <= allowance and not self.out_of_scale()

    def attempt(self, strong: bool) -> None:
        """Solve the model as it stands."""
        model, problem = self.model, self.problem
        options: dict[str, Any] = {"mip_feasibility_tolerance": self.tolerances[0]}
        start: dict[int, float] = {}
        if strong:
            self._prepare()
            if self.proved() or self.out_of_scale():
                return
            start = dict(zip(model.y.flat, (self.best.production > 0).ravel().astype(float)))
            unforeseen = no_backlog(problem) or linear_costs(problem) or problem.joint_setups
            if not unforeseen and not self.whole_units:  # then the warm start can be relied on
                options |= WARM_OPTIONS | {"mip_pscost_minreliable": 1 if model.y.size < 100 else 2}
        self.progress.update("starting HiGHS")
        solver = Solver(model.program, **options)
        values = solver.branch(start, self.progress, model.offset)
        self.bound = max(self.bound, solver.bound + model.offset)
        if values is not None:
            exact = Solver(model.program, primal_feasibility_tolerance=1e-10)
            choices = values[model.program.whole].round()
            exact.restrict(model.program.whole, choices, choices)
            polished = exact.relax()
            self.proposal = self._offer(values if polished is None else polished)

    def _prepare(self) -> None:
        """Raise the bound with cuts, and lower the best cost with a warm start."""
        model, uncut = self.model, len(self.model.program.rows)
        solver = Solver(model.program, presolve="off")
        with within(seconds_left() / 3):
            relaxed = self.relax(solver, CUT_ROUNDS)
        if relaxed is None:
            return
        capacitated = bool(no_capacity(self.problem))  # it names a capacity, if any binds
        self._dive(solver, relaxed, steps=0 if capacitated else 10)
        if self.proved():
            return
        pricer = Solver(model.program, presolve="off")
        pricer.drop([*model.setup_rows, *range(uncut, len(model.program.rows))])
        self._price(pricer, relaxed[model.y] > 1e-9)
        if model.y.size >= (30 if capacitated else 100) and not self.proved():
            with suppress(OutOfTime), within(seconds_left() / 2):
                search_patterns(
                    model, relaxed[model.y], partial(self._price, pricer), self.progress
                )

    def _dive(self, solver: Solver, values: np.ndarray | None, steps: int) -> None:
        """Round the largest fractional set-up the cheaper way, until none is left."""
        columns = self.model.y.ravel()
        while values is not None:
            fractions = np.where(values[columns] < 1 - 1e-9, values[columns], 0)
            if fractions.max() < 1e-9:
                self._offer(values)
            if fractions.max() < 1e-9 or not steps:
                return
            chosen, before, tries = [columns[fractions.argmax()]], solver.bound, []
            for setting in (1, 0):
                solver.restrict(chosen, setting, setting)
                if (values := solver.relax(seconds_left())) is not None:
                    tries.append((solver.bound, setting, values))
                    if math.isclose(solver.bound, before):
                        break
            if not tries:
                return
            solver.bound, setting, values = min(tries, key=lambda tried: tried[0])
            solver.restrict(chosen, setting, setting)
            steps -= 1

    def relax(self, solver: Solver, rounds: int) -> np.ndarray | None:
        """Solve the relaxation, and again after each round of cuts."""
        separator = Separator(self.model)
        rows, first_cut = self.model.program.rows, len(self.model.program.rows)
        values, idle = None, np.zeros(first_cut, dtype=bool)
        for done in range(rounds + 1):
            if (solved := solver.relax(seconds_left())) is None:
                break
            values, idle = solved, solver.idle_rows()
            self.bound = max(self.bound, solver.bound + self.model.offset)
            self.progress.say(f"lower bound {self.bound:.2f}")
            if done == rounds or not seconds_left() or not separator.add_violated(values):
                break
            solver.pass_rows()
        rows[first_cut:] = compress(rows[first_cut:], ~idle[first_cut:])  # they only slow HiGHS
        return values

    def _price(self, pricer: Solver, pattern: np.ndarray) -> float:
        """Offer the cheapest plan that sets up only where the pattern allows; return its cost."""
        model = self.model
        self.progress.update(f"best plan {self.best.cost:.2f}")
        allowed = (pattern & (model.largest > 0)).astype(float)
        pricer.restrict(model.y.ravel(), allowed.ravel(), allowed.ravel())
        pricer.restrict(model.X.ravel(), 0, (allowed * model.largest).ravel())
        values = pricer.relax(seconds_left())
        if values is None:
            return math.inf
        unused = model.y[pattern & (values[model.X] <= 0)]
        cost = pricer.bound + model.offset - sum(model.program.cost[k] * values[k] for k in unused)
        if cost < self.best.cost:
            self._offer(values)
        return cost

    def _offer(self, values: np.ndarray) -> Plan:
        """Read a plan off a solution, and keep it if it is feasible and the best so far."""
        lots = values[self.model.X].clip(min=0)
        if self.whole_units:
            plan = evaluate(self.problem, lots.round())
        else:
            plan = evaluate(self.problem, _tidy(lots, self.problem))
            plan = plan if plan.feasible else evaluate(self.problem, lots)
        if plan.feasible and plan.cost < self.best.cost:
            self.best = plan
        return plan

    def refine(self) -> bool:
        """Prepare another attempt, with new secants, a new scale or another tolerance."""
        if self.proved() or not seconds_left():
            return False
        count = sum(map(len, self.knots.values()))
        for plan in (self.best, self.proposal):
            tables = {"unit_cost": plan.production, "holding_cost": plan.inventory}
            for (field, j, i), knots in self.knots.items():
                q = float(tables.get(field, -plan.inventory)[j, i])
                exact = isinstance(getattr(self.problem.facilities[j], field)[i], Discount)
                if q > 0 and not exact and not any(math.isclose(q, knot) for knot in knots):
                    knots.add(q)
        if self.out_of_scale():
            self.bound = self.floor
        elif sum(map(len, self.knots.values())) == count:
            if len(self.tolerances) == 1:
                return False
            del self.tolerances[0]
        self.model = Formulation(self.latest, self.knots, self.whole_units, self.best.cost)
        return True


def _tidy(lots: np.ndarray, problem: Problem) -> np.ndarray:
    """The lots with rounding noise removed: corners are simple fractions of the data's step."""
    scale, tidy = problem.counted.scale, lots.copy()
    for (j, i), lot in np.ndenumerate(lots):
        if not lot.is_integer():
            near = float((Fraction(lot) * scale).limit_denominator(1000) / scale)
            if abs(near - lot) <= 1e-10 * problem.total_production[j]:
                tidy[j, i] = near
    return tidy
