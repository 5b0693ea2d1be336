"""A fresh problem from a seed, small enough to do by hand."""

import random
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._internal.display import Shown, Table
from .._internal.errors import ProblemError
from ..construction import partial_dominant_set
from ..facilities import Facility, Link
from ..problem import Problem
from ..solvers import solve
from .judging import Feedback, any_of, judge
from .plans import best_of_d1


@dataclass(frozen=True, repr=False)
class Practice(Shown):
    """A `problem` to do by the paper's construction, with `check` and an `answer_key`."""

    seed: int | str
    problem: Problem

    def check(self, production: Any) -> Feedback:
        """Judge a plan: it must be feasible, and cost no more than the best of D¹."""
        return judge(any_of(partial(best_of_d1, self.problem)), production)

    @property
    def answer_key(self) -> Table:
        """D², its dead ends, D¹ with its costs, and the true optimum."""
        d1, solution = partial_dominant_set(self.problem), solve(self.problem)
        dead, least = d1.dead_ends(), d1.best().cost
        rows: list[list[object]] = [
            ["D²", str(plan), "", "dead end" if plan in dead else ""]
            for plan in partial_dominant_set(self.problem, 2)
        ]
        rows += [
            ["D¹", str(plan), plan.cost, "best of D¹" if plan.cost == least else ""] for plan in d1
        ]
        rows.append(["D", str(solution.plan), solution.cost, "optimal"])
        return Table(["set", "plan", "cost", ""], rows, f"Answer key for seed {self.seed}")

    def _table(self) -> Table:
        table = self.problem._table()
        table.title = f"Practice {self.seed}: list D² and D¹, and find the cheapest plan of D¹"
        return table


def practice(seed: int | str) -> Practice:
    """A feasible problem with two facilities, three periods and four to eight plans in D¹.

    The same seed, a number or a text such as a student number, gives the same problem.

    >>> practice(7).problem == practice(7).problem != practice(8).problem
    True
    """
    if not isinstance(seed, int | str):
        raise ProblemError(f"A seed is a whole number or a text, not a {type(seed).__name__}")
    rng = random.Random(str(seed))

    def draw(low: int, high: int) -> int:
        return low + int(rng.random() * (high - low + 1))  # random() is the same in every Python

    while True:
        parts = Facility(
            "Parts", [draw(0, 2) for _ in range(3)], draw(5, 9), draw(2, 9), 0, draw(1, 4)
        )
        assembly = Facility(
            "Assembly", [draw(1, 6) for _ in range(3)], draw(4, 8), draw(2, 9), 0, draw(1, 4)
        )
        problem = Problem(3, [parts, assembly], [Link("Parts", "Assembly")])
        d1, d2 = partial_dominant_set(problem), partial_dominant_set(problem, 2)
        if 4 <= len(d1) <= 8 and len(d2) >= 3:
            return Practice(seed, problem)
