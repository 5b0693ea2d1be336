"""D[r] and Dᵇ as the lessons use them: sets that have a length, a `best` plan and a table.

A small set is listed by the plain functions of `schedules` and `construction`. For a larger one,
the folder `fast` gives the same answers.
"""

from collections.abc import Iterable, Iterator, Sequence, Sized
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

from ..model.feasibility import bottleneck
from ..model.parts import Facility
from ..model.plan import Plan
from ..model.problem import Problem
from ..support import checks
from ..support.display import Shown, Table, pluralize, superscript, vector
from ..support.errors import InfeasibleError, ProblemError, TooLargeError
from ..support.progress import Progress
from .construction import (
    CornerFinder,
    PartialPlan,
    as_plan,
    cheapest,
    demand_on,
    facility_numbered,
    partial_plans,
)
from .fast.construction import Construction
from .fast.schedules import Budget
from .guarantees import refuse_resources, storage_can_bind
from .schedules import corners

LIMIT = 2_000_000  # members
JOINT_COST_SLOWDOWN = 20  # with a joint cost, the limit of `best` is divided by this
ROWS_SHOWN = 20
# A facility's total is fixed, so M × (N − 1) lots are free. Up to here, plain listing takes only
# milliseconds. The paper's example has 6.
FREE_LOTS_FOR_PLAIN = 6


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
        return Table(["", names, "cost"], rows, title, _more(len(self)))


class PartialDominantSet(PlanSet):
    """Dᵇ, for b = `level`. Each plan's `parent` is the member of Dᵇ⁺¹ that it extends."""

    def __init__(self, problem: Problem, level: int, budget: Budget):
        self.problem, self.level, self.name = problem, level, budget.name
        self._limit = budget.limit
        self._fast: Construction | None = None
        self._corners: CornerFinder = corners
        if len(problem.names) * (problem.periods - 1) <= FREE_LOTS_FOR_PLAIN:
            self._size = len(list(partial_plans(problem, level)))
            budget.spend(steps=0, members=self._size)  # refuses a set that is past the limit
        else:
            self._fast = Construction(problem, level, budget)
            self._size, self._corners = self._fast.size, self._fast.corners
        # Each plan is costed together with its parent. Plans with the same parent come one after
        # another, so we remember the last two lines of parents, and do not cost them again.
        self._costed = lru_cache(maxsize=2 * len(problem.names))(self._with_parents)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Plan]:
        return map(self._costed, self._partial_plans(self.level))

    def dead_ends(self) -> list[Plan]:
        """The members of Dᵇ⁺¹ whose demand facility b cannot meet."""
        problem, b = self.problem, self.level
        facility, found = facility_numbered(problem, b), []
        for Z in self._partial_plans(b + 1):
            schedules = iter(self._corners(demand_on(problem, b, Z), facility))
            if Z and next(schedules, None) is None:  # Z is empty for b = M, which has no parents
                found.append(self._costed(Z))
        return found

    def _partial_plans(self, b: int) -> Iterator[PartialPlan]:
        return partial_plans(self.problem, b, self._corners)

    def _with_parents(self, Z: PartialPlan) -> Plan:
        """Z as a `Plan` that knows its parent, which knows its own parent, and so on."""
        parent = self._costed(Z[1:]) if len(Z) > 1 else None
        return as_plan(self.problem, Z, parent)

    def _cheapest(self) -> Plan:
        if self._fast is None:
            return self._costed(cheapest(self.problem, self.level))
        if not (self.problem.joint_setups or self.problem.joint_cost):
            return self._costed(self._fast.cheapest)
        if len(self) > self._limit // JOINT_COST_SLOWDOWN:
            raise TooLargeError(
                f"With a joint cost each of the {len(self):,} plans must be costed in turn, "
                f"which is past a twentieth of the limit of {self._limit:,}. "
                "Pass a larger limit=, or call solve(problem)"
            )
        return super()._cheapest()


def partial_dominant_set(
    problem: Problem, level: int = 1, *, limit: int = LIMIT
) -> PartialDominantSet:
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
    return PartialDominantSet(problem, b, Budget(limit, f"D{superscript(b)}"))


class ScheduleSet(Shown):
    """D[r]. It has a length and iterates over schedules, each a tuple of quantities."""

    def __init__(self, problem: Problem, limit: int):
        self._D1 = PartialDominantSet(problem, 1, Budget(limit, "D[r]"))  # D¹ of one facility

    def __len__(self) -> int:
        return len(self._D1)

    def __iter__(self) -> Iterator[tuple[float, ...]]:
        for (X,) in self._D1._partial_plans(1):
            yield tuple(float(x) if x % 1 else int(x) for x in X)

    def _table(self) -> Table:
        rows = [[k, vector([lots])] for k, lots in enumerate(islice(self, ROWS_SHOWN), 1)]
        return Table(["", "schedule X"], rows, f"D[r]: {len(self):,} in all", _more(len(self)))


def extreme_schedules(
    demand: Sequence[float], capacity: Any = None, backlog_periods: int = 0, *, limit: int = LIMIT
) -> ScheduleSet:
    """D[r]: the extreme points of one facility's basic sets. Empty if the demand cannot be met.

    Args:
        demand: r, one value per period.
        capacity: C, one value or one per period; None is unlimited.
        backlog_periods: α.
        limit: the largest set that is not refused with a TooLargeError.

    >>> list(extreme_schedules([3, 4, 5], 7))
    [(3, 4, 5), (3, 7, 2), (5, 7, 0), (7, 0, 5), (7, 5, 0)]
    """
    demand = checks.items(demand, "demand")
    facility = Facility("1", demand, capacity, backlog_periods=backlog_periods)
    return ScheduleSet(Problem(len(demand), [facility]), limit)


def _more(size: int) -> list[str]:
    """The note under a table that shows only the first members of a set."""
    return [f"… and {size - ROWS_SHOWN:,} more"] if size > ROWS_SHOWN else []
