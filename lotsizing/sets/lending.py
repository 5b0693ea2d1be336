"""Theorem 1(c) for a network without backlog (lesson 07b): which equation fixes which lot.

Hold the zero and full lots still. Each sequence then says "I make just what I am asked for", which
is one equation in the partial lots: its own, and those of its customers. A plan is a corner exactly
when these equations have one solution, and for that each partial lot needs an equation of its own.

A supplier's sequence with no partial lot does not need its equation. It *lends* the equation to a
customer, whose sequence can then have two partial lots. The construction misses such corners.
"""

from typing import NamedTuple

import networkx as nx

from ..model.plan import Plan
from ..support import checks
from ..support.errors import ProblemError
from .guarantees import refuse_resources
from .sequences import ProductionSequence, production_sequences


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
        raise ProblemError("The sequences' equations are written for problems without backlog")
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
