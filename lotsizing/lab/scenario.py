"""What the lab's views work from, and what they hand back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from .._internal import checks
from .._internal.display import Table
from .._internal.errors import ProblemError, TooLargeError
from ..plan import Plan
from ..plots.plan_layout import Look
from ..plots.scene import Scene
from ..problem import Problem
from ..solvers import Solution, solve
from ..solvers.mending import Floor

MOST_PERIODS, MOST_CELLS = 400, 6000


class Scenario(NamedTuple):
    """A problem under the name that the lab lists it by."""

    name: str
    problem: Problem
    whole_units: bool = False

    def asks_the_same(self, other: "Scenario") -> bool:
        return (self.problem, self.whole_units) == (other.problem, other.whole_units)


def fitting(problem: Problem) -> Problem:
    """The problem, unless it is too large for the lab."""
    checks.instance(problem, Problem)
    if problem.periods > MOST_PERIODS or problem.demand.size > MOST_CELLS:
        raise TooLargeError(
            f"The lab takes up to {MOST_PERIODS} periods, and {MOST_CELLS:,} for facilities × "
            "periods; call solve(problem) for more"
        )
    return problem


@dataclass(frozen=True)
class Outcome:
    """A scenario with the solution found in so many `seconds`, or the `error` in its place.

    If it is infeasible, `mended` is a plan for a problem near it, and the `floors` would also do.
    """

    scenario: Scenario
    seconds: float
    solution: Solution | None
    error: Exception | None = None
    mended: Plan | None = None
    floors: tuple[Floor, ...] = ()


class Swept(NamedTuple):
    """The number that a sweep varies, from `low` to `high`. No `period` means all of them."""

    owner: str
    field: str
    period: int | None
    low: float = 0
    high: float = 0

    @property
    def target(self) -> tuple[str, str, int | None]:
        """Which number it is, without its range."""
        return self.owner, self.field, self.period


class Choices(NamedTuple):
    """What the controls of the views say. `drawn` are facilities, and `item` has the MRP record."""

    drawn: tuple[str, ...]
    item: str
    against: Scenario
    swept: Swept
    by_period: bool


class Result(NamedTuple):
    """What a view shows: a `lead` in words, tables, a picture, and a remark for the status line.

    `links` is the HTML that offers it for download.
    """

    scene: Scene | None = None
    tables: tuple[Table, ...] = ()
    remark: str = ""
    lead: str = ""
    links: str = ""


@dataclass(frozen=True)
class Request:
    """What a view is given. It can get the `outcome_of` another scenario, and show `progress`."""

    outcome: Outcome
    choices: Choices
    network: Result | None
    seconds: float
    outcome_of: Callable[[Scenario], Outcome]
    progress: Callable[[Result], None]

    @property
    def problem(self) -> Problem:
        return self.outcome.scenario.problem

    @property
    def solution(self) -> Solution:
        if self.outcome.solution is None:
            raise self.outcome.error or ProblemError("There is no plan to show")
        return self.outcome.solution

    @property
    def look(self) -> Look:
        return Look(rows=[self.problem.index(name) for name in self.choices.drawn], is_low=True)

    def solve(self, problem: Problem) -> Solution:
        """Solve a variation under the lab's settings."""
        return solve(problem, "auto", self.outcome.scenario.whole_units, self.seconds)
