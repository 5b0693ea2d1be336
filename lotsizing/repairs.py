"""The two results that repair the paper (lesson 07b).

1. The construction is exact where value is added. If producing early never pays, then D¹ holds
an optimum, although it is smaller than D.

2. Theorem 1(c) for a network without backlog. Hold the zero and full lots still. Each sequence then
says "I make just what I am asked for", which is one equation in the partial lots: its own, and
those of its customers. A plan is a corner exactly when these equations have one solution, and for
that each partial lot needs an equation of its own.

A supplier's sequence with no partial lot does not need its equation. It *lends* the equation to a
customer, whose sequence can then have two partial lots. The construction misses such corners.
"""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx

from ._internal import checks
from ._internal.errors import ProblemError
from .costs import charge
from .dominant import theorem_2_obstacles
from .facilities import curves_of
from .feasibility import storage_can_bind
from .plan import Plan
from .problem import Problem, refuse_resources
from .sequences import ProductionSequence, production_sequences

ROUNDING = 1e-15  # a saving below this share of the costs is only floating-point noise


class EarlySaving(NamedTuple):
    """A unit made in `period` (from 1) and held costs `early`; a period later it costs `late`."""

    period: int
    early: float
    late: float


def early_savings(problem: Problem) -> Iterator[EarlySaving]:
    """Each place where making a unit one period early pays. The costs must be rates.

    Lesson 07b's condition is  c[j,i] + h[j,i]  ≥  c[j,i+1] + Σₛ a[s,j] · h[s,i−λⱼ],  with unit
    costs c and holding costs h. The sum is over the suppliers s, who hold the parts for longer.
    """
    for f, inputs in zip(problem.facilities, problem.counted.inputs):
        for i in range(f.lead_time, problem.periods - 1):
            parts_held = sum(
                charge(problem.facilities[j].holding_cost[i - f.lead_time], float(units))
                for j, units in inputs
            )
            early = charge(f.unit_cost[i], 1) + charge(f.holding_cost[i], 1)
            late = charge(f.unit_cost[i + 1], 1) + parts_held
            if early < late * (1 - ROUNDING):
                yield EarlySaving(i + 1, early, late)


def adds_value(problem: Problem) -> bool:
    """Whether there is no backlog, the costs are rates, and producing early never pays.

    With steady costs, that is when each product costs at least as much to hold as its parts.
    A store or a resource may leave no room to produce later, so there must be neither.
    """
    if problem.resources or any(storage_can_bind(problem, j) for j in problem.order):
        return False
    for f in problem.facilities:
        if f.backlog_periods or {"unit_cost", "holding_cost"} & set(curves_of(f)):
            return False
    return problem.joint_cost is None and not any(early_savings(problem))


def construction_is_exact(problem: Problem) -> bool:
    """Whether D¹ is proved to hold an optimum: it is all of D, or value is added."""
    return not theorem_2_obstacles(problem) or adds_value(problem)


class Lot(NamedTuple):
    """The lot of the facility in this `row`, in a `period` (from 1)."""

    row: int
    period: int


class Equation(NamedTuple):
    """The sequence `first` to `last` (from 1) of a facility, and the partial lots in it."""

    row: int
    first: int
    last: int
    lots: tuple[Lot, ...]


def equations(plan: Plan) -> list[Equation]:
    """One equation for each sequence of each facility."""
    checks.instance(plan, Plan)
    problem = plan.problem
    refuse_resources(problem)
    if any(f.backlog_periods for f in problem.facilities):
        raise ProblemError(
            "The sequences' equations are written for problems without backlog: a sequence that "
            "ends at a backlog limit has another equation. Call is_extreme(plan)"
        )
    if not plan.feasible:
        raise ProblemError(f"Only a feasible plan has equations: {plan.violations[0]}")
    sequences = [production_sequences(plan, name) for name in problem.names]
    partial = [Lot(j, i) for j, own in enumerate(sequences) for s in own for i in s.partial]

    def appears(lot: Lot, j: int, sequence: ProductionSequence) -> bool:
        """Whether the lot is made in this sequence of facility j, or draws its parts from it."""
        if lot.row == j:
            return sequence.first <= lot.period <= sequence.last
        suppliers = [supplier for supplier, _ in problem.counted.inputs[lot.row]]
        started = lot.period - problem.facilities[lot.row].lead_time
        return j in suppliers and sequence.first <= started <= sequence.last

    found = []
    for j, own in enumerate(sequences):
        for sequence in own:
            lots = tuple(lot for lot in partial if appears(lot, j, sequence))
            found.append(Equation(j, sequence.first, sequence.last, lots))
    return found


def pairing(plan: Plan) -> dict[Lot, Equation]:
    """An equation for as many partial lots as possible: their own sequence's, if it can be.

    This is a matching in the graph that joins each lot to the equations in which it appears.
    """
    graph: nx.Graph = nx.Graph()
    for equation in equations(plan):
        for lot in equation.lots:
            is_its_own = lot.row == equation.row  # the larger weight makes the matching prefer it
            graph.add_edge(lot, equation, weight=2 if is_its_own else 1)
    pairs = nx.max_weight_matching(graph, maxcardinality=True)  # each pair is in either order
    return dict(sorted((a, b) if isinstance(a, Lot) else (b, a) for a, b in pairs))
