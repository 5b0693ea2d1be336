"""The construction D^M → … → D² → D¹: the paper's section 3, after Zangwill (1966). Lesson 05.

Facilities are numbered 1 to M so that a supplier comes before its customers. The last facility
faces only the market, so its schedules are D[R^M]. Each of those puts a demand on the facility
before it, which has its own corners for that demand, and so on back to facility 1.

A partial plan Z = (Xᵇ, Xᵇ⁺¹, …, X^M) is a tuple of schedules, so here X is one facility's row.
Lesson 05 calls it an *unfinished plan*. The lesson's steps are the first functions here:

    the lesson                          this file
    the loops for D3, D2 and D1         partial_plans
    demand_on_frames, demand_on_tubes   demand_on
    ls.extreme_schedules                corners, from `schedules.py`
    min(D1, key=cost_of)                cheapest

To try one, write `from lotsizing.construction import partial_plans`. The lessons call
`partial_dominant_set`, which hands them the same plans as a set. It runs these functions up to the
size of the lesson's factory, 3 × 3. For a larger one it takes a faster method.
"""

from collections.abc import Iterable, Iterator, Sized
from functools import cached_property, lru_cache
from itertools import islice
from typing import TypeAlias

import numpy as np

from ._internal import checks
from ._internal.display import ROWS_SHOWN, Shown, Table, and_more, pluralize, superscript
from ._internal.errors import InfeasibleError, ProblemError, TooLargeError
from ._internal.exact import Exact, exact
from ._internal.fast_construction import Construction
from ._internal.fast_schedules import Budget
from ._internal.progress import Progress
from .facilities import CheckedFacility
from .feasibility import bottleneck, storage_can_bind
from .plan import Plan, evaluate_rows
from .problem import Problem, refuse_resources
from .schedules import LIMIT, Schedule, corners, fast_scheduler, is_small

PartialPlan: TypeAlias = tuple[Schedule, ...]
JOINT_COST_SLOWDOWN = 20  # with a joint cost, the limit of `best` is divided by this


def partial_plans(problem: Problem, b: int) -> Iterator[PartialPlan]:
    """Dᵇ = {(Xᵇ, Z) : Z ∈ Dᵇ⁺¹, Xᵇ ∈ D[Yᵇ(Z)]}, the paper's partial dominant set.

    The function calls itself until it is past facility M, and so builds D^M first. `yield` hands
    over one plan at a time, where the lesson appends it to a list. A Z that facility b cannot
    supply is a dead end: it has no corners, so it adds nothing.

    >>> from lotsizing.examples import counterexample
    >>> list(partial_plans(counterexample(), 1))
    [((2, 3), (1, 4)), ((3, 2), (1, 4))]
    """
    refuse_resources(problem)
    if b == len(problem.facilities) + 1:
        yield ()  # one partial plan, with no schedules yet
        return
    facility = facility_numbered(problem, b)
    for Z in partial_plans(problem, b + 1):
        Y = demand_on(problem, b, Z)
        for X in corners(Y, facility):
            yield (X, *Z)


def demand_on(problem: Problem, b: int, Z: PartialPlan) -> list[Exact]:
    """Yᵇ(Z), the total demand on facility b when the facilities after it follow Z.

    Yᵇ[i] = Rᵇ[i] + Σₘ aᵇᵐ · Xᵐ[i + λₘ], over the customers m. This is one row of `total_demand`
    in `plan.py`. `exact` turns a float into a fraction, so that nothing is rounded.

    >>> from lotsizing.examples import paper_example
    >>> demand_on(paper_example(), 2, ((7, 0, 5),))  # the market takes (1, 2, 3) of facility 2
    [8, 2, 8]
    """
    supplier = facility_numbered(problem, b)
    shape = [len(X) if checks.is_list(X) else None for X in Z]
    if shape != [problem.periods] * (len(problem.facilities) - b):
        raise ProblemError(f"Z needs a schedule of {problem.periods} lots per facility after {b}")
    Y = [exact(R) for R in supplier.demand]
    for m, X in enumerate(Z, start=b + 1):
        customer = facility_numbered(problem, m)
        link = problem.network.get_edge_data(supplier.name, customer.name, default={"units": 0})
        started = X[customer.lead_time :]  # a lot draws its parts in the period in which it starts
        for i, lot in enumerate(started):
            Y[i] += exact(link["units"]) * lot
    return Y


def cheapest(problem: Problem, b: int) -> PartialPlan:
    """The paper's last step: cost every member of Dᵇ, and take the cheapest.

    Like every Z, it has suppliers first. `as_plan` puts the schedules into the problem's own rows.

    >>> from lotsizing.examples import paper_example
    >>> cheapest(paper_example(), 1)
    ((11, 14, 14), (4, 8, 6), (3, 4, 5))
    """
    facility = facility_numbered(problem, b)
    best = min(partial_plans(problem, b), key=lambda Z: as_plan(problem, Z).cost, default=None)
    if best is None:
        raise ProblemError(f"D{superscript(b)} is empty: no branch reaches {facility.name}")
    return best


def dead_ends(problem: Problem, b: int) -> Iterator[PartialPlan]:
    """The members of Dᵇ⁺¹ whose demand facility b cannot meet. The last facility has none.

    >>> from lotsizing.examples import bicycle_factory_in_three_weeks
    >>> list(dead_ends(bicycle_factory_in_three_weeks(), 2))
    [((5, 0, 4),), ((7, 0, 2),), ((7, 2, 0),)]
    """
    for Z in partial_plans(problem, b + 1):
        if Z and not corners(demand_on(problem, b, Z), facility_numbered(problem, b)):
            yield Z


def facility_numbered(problem: Problem, b: int) -> CheckedFacility:
    """The paper's facility b, counted from 1.

    A user may list the facilities in any order, and Python counts from 0. `problem.order` has
    their rows, with suppliers first.
    """
    if not 1 <= b <= len(problem.facilities):
        raise ProblemError(f"Facilities are numbered from 1 to {len(problem.facilities)}, not {b}")
    return problem.facilities[problem.order[b - 1]]


def as_plan(problem: Problem, Z: PartialPlan, parent: Plan | None = None) -> Plan:
    """A partial plan with its inventories and its cost. The other facilities' rows are zero.

    `parent` is the plan of Z[1:], which Z extends. It is only stored, for the lessons' pictures.
    """
    rows = list(problem.order[-len(Z) :])
    production = np.zeros(problem.demand.shape)
    production[rows] = Z
    return evaluate_rows(problem, production, rows, parent)


def partial_dominant_set(
    problem: Problem, level: int = 1, *, limit: int = LIMIT
) -> "PartialDominantSet":
    """Dᵇ: the paper's partial plans for facilities b = `level` to M, numbered suppliers first.

    D¹ holds only extreme points, but may miss some: see `theorem_2_obstacles`.
    A set of more than `limit` plans is refused with a TooLargeError.

    >>> from lotsizing.examples import paper_example
    >>> [len(partial_dominant_set(paper_example(), level)) for level in (3, 2, 1)]
    [5, 14, 13]
    """
    checks.instance(problem, Problem)
    refuse_resources(problem)
    b = checks.whole(level, "level")
    if not 1 <= b <= len(problem.names):
        raise ProblemError(f"level must be from 1 to {len(problem.names)}, not {level}")
    budget = Budget(limit, f"D{superscript(b)}")
    if is_small(problem):
        return PartialDominantSet(problem, b, budget)
    return LargePartialDominantSet(problem, b, budget)


# The rest of this file gives a set its length, its `best` plan and its table.


class PlanSet(Shown, Sized, Iterable[Plan]):
    """A finite set of plans: it has a length, iterates over its plans and knows its `best`."""

    problem: Problem
    name: str

    def best(self) -> Plan:
        """A cheapest plan of the set. An empty set raises InfeasibleError with the reason."""
        if not len(self):
            raise self._why_empty()
        return self._best

    @cached_property
    def _best(self) -> Plan:
        """Worked out on first use, and then remembered."""
        return self._cheapest()

    def _cheapest(self) -> Plan:
        """Cost every plan in turn. A subclass may know a quicker way."""
        plans = iter(self)
        best = next(plans)
        with Progress(f"Costing {self.name}") as progress:
            for done, plan in enumerate(plans, 1):
                progress.update(f"{done:,} of {len(self):,} plans")
                if plan.cost < best.cost:
                    best = plan
        return best

    def _why_empty(self) -> ProblemError:
        if error := bottleneck(self.problem):
            return error
        for j, name in enumerate(self.problem.names):
            if storage_can_bind(self.problem, j):
                return ProblemError(
                    f"{self.name} is empty: it has no plan within the storage limits, such as "
                    f"that of {name}. diagnose(problem) says whether any plan is feasible"
                )
        return InfeasibleError(f"{self.name} is empty, although the problem is feasible")

    def _table(self) -> Table:
        plans = list(islice(self, ROWS_SHOWN))
        rows = [[k, str(plan), plan.cost] for k, plan in enumerate(plans, 1)]
        names = " / ".join(self.problem.names[j] for j in plans[0].scheduled) if plans else "plan"
        title = f"{self.name}: {pluralize(len(self), 'plan')}"
        return Table(["", names, "cost"], rows, title, and_more(len(self)))


class PartialDominantSet(PlanSet):
    """Dᵇ, for b = `level`. Each plan's `parent` is the member of Dᵇ⁺¹ that it extends."""

    def __init__(self, problem: Problem, level: int, budget: Budget):
        self.problem, self.level, self.name = problem, level, budget.name
        self._size = sum(1 for _ in partial_plans(problem, level))
        budget.check_size(self._size)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Plan]:
        return as_plans(self.problem, partial_plans(self.problem, self.level))

    def dead_ends(self) -> list[Plan]:
        """The members of Dᵇ⁺¹ whose demand facility b cannot meet."""
        return list(as_plans(self.problem, dead_ends(self.problem, self.level)))

    def _cheapest(self) -> Plan:
        return next(as_plans(self.problem, [cheapest(self.problem, self.level)]))


class LargePartialDominantSet(PartialDominantSet):
    """The same answers, by a faster method that counts the plans without listing them."""

    def __init__(self, problem: Problem, level: int, budget: Budget):
        self.problem, self.level, self.name = problem, level, budget.name
        self._fast = fast_construction(problem, level, budget)
        self._size, self._limit = self._fast.size, budget.limit

    def __iter__(self) -> Iterator[Plan]:
        return as_plans(self.problem, self._fast.partial_plans())

    def dead_ends(self) -> list[Plan]:
        return list(as_plans(self.problem, self._fast.dead_ends()))

    def _cheapest(self) -> Plan:
        if not (self.problem.joint_setups or self.problem.joint_cost):
            return next(as_plans(self.problem, [self._fast.cheapest]))
        if len(self) > self._limit // JOINT_COST_SLOWDOWN:
            raise TooLargeError(
                f"With a joint cost each of the {len(self):,} plans must be costed in turn, "
                f"which is past a twentieth of the limit of {self._limit:,}. "
                "Pass a larger limit=, or call solve(problem)"
            )
        return PlanSet._cheapest(self)


def as_plans(problem: Problem, members: Iterable[PartialPlan]) -> Iterator[Plan]:
    """Each Z as a `Plan` that knows its parent, which knows its own parent, and so on."""

    @lru_cache(maxsize=2 * len(problem.names))  # neighbours share their parents
    def with_parents(Z: PartialPlan) -> Plan:
        return as_plan(problem, Z, parent=with_parents(Z[1:]) if len(Z) > 1 else None)

    return map(with_parents, members)


def fast_construction(problem: Problem, b: int, budget: Budget) -> Construction:
    schedulers = {j: fast_scheduler(problem, j, budget) for j in problem.order[b - 1 :]}
    return Construction(problem.counted, problem.names, schedulers, budget)
