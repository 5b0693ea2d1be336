"""Ways of judging an answer. Each raises `Wrong` with a reason that hides the right answer."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.plan import Plan, evaluate, is_whole
from ..model.problem import Problem
from ..sets.listing import partial_dominant_set
from ..sets.sequences import production_sequences
from ..solvers import solve
from ..support import checks
from ..support.display import escape, number, vector
from ..support.errors import ProblemError
from .notation import understood


class Wrong(Exception):
    """Why an answer is not right."""


class Unanswered(Exception):
    """What the student has yet to do."""


@dataclass(frozen=True, repr=False)
class Feedback:
    """True if the answer is `right`; None while there is no answer."""

    right: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.right)

    def __repr__(self) -> str:
        return {None: "", True: "✓ ", False: "✗ Not yet: "}[self.right] + self.message

    def _repr_html_(self) -> str:
        colour = {None: "#999999", True: "#009e73", False: "#c1121f"}[self.right]
        style = f"border-left:4px solid {colour};padding:2px 8px"
        return f'<div style="{style}">{escape(repr(self))}</div>'


def judge(rule: Callable[[Any], None], answer: Any) -> Feedback:
    """Apply a rule to an answer. A missing or malformed one gets feedback, not an exception."""
    if answer is None or answer is Ellipsis:
        return Feedback(None, "Not answered yet. Put your answer in place of None.")
    try:
        rule(understood(answer))
    except Unanswered as task:
        return Feedback(None, f"Not answered yet. {task}")
    except (Wrong, ProblemError) as fault:
        return Feedback(False, str(fault) if str(fault).endswith("?") else f"{fault}.")
    return Feedback(True, "Right.")


def equals(answer: Any, right: float, mistakes: Mapping[float, str], hint: str) -> None:
    """A number, right to two decimal places, with a word for each well-known mistake."""
    value = checks.amount(answer, "the answer")
    if not math.isclose(value, right, abs_tol=0.005):
        for mistake, why in mistakes.items():
            if math.isclose(value, mistake):
                raise Wrong(why)
        raise Wrong(f"{number(value)} is too {'high' if value > right else 'low'}; {hint}")


def numbers(answer: Any) -> list[float]:
    """A list of numbers of either sign."""
    if isinstance(answer, int | float | np.ndarray):
        answer = np.ravel(answer)
    if not isinstance(answer, str):
        with suppress(TypeError, ValueError, OverflowError):
            return [float(value) for value in answer]
    raise Wrong("the answer must be a list of numbers")


def by_period(answer: Any, right: Any, hint: str, mistakes: Sequence[tuple[Any, str]]) -> None:
    """One number for each period, with a word for each well-known mistake."""
    values = numbers(answer)
    if len(values) != len(right):
        raise Wrong(f"there are {len(right)} periods, but {len(values)} numbers")
    for mistake, why in mistakes:
        if np.allclose(values, mistake) and not np.allclose(values, right):
            raise Wrong(why)
    for i, (value, wanted) in enumerate(zip(values, right), 1):
        if not math.isclose(value, wanted, abs_tol=1e-6):
            raise Wrong(f"period {i} is not {number(value)}; {hint}")


def several(answer: Any) -> list[Any]:
    """The items of a list or a set."""
    return list(answer) if isinstance(answer, set) else checks.items(answer, "the answer")


def feasible(problem: Problem, answer: Any) -> Plan:
    """The answer as a plan that breaks no rule."""
    plan = evaluate(problem, answer)
    if not plan.feasible:
        raise Wrong(f"{plan} is infeasible. {plan.violations[0]}")
    return plan


def optimal(problem: Problem, answer: Any, whole_units: bool = False) -> None:
    """Any plan that costs as little as the optimum."""
    plan = feasible(problem, answer)
    if whole_units and not is_whole(plan):
        raise Wrong("feasible, but not in whole units")
    excess = round(plan.cost - solve(problem, whole_units=whole_units).cost, 6)
    if excess > 0:
        raise Wrong(f"feasible at {number(plan.cost)}, but some plan is {number(excess)} cheaper")


def extreme_schedule(problem: Problem, answer: Any) -> Plan:
    """A single facility's schedule made only of capacity-constrained sequences."""
    plan = feasible(problem, answer)
    for sequence in production_sequences(plan):
        if not sequence.capacity_constrained:
            a, b = sequence.partial[:2]
            raise Wrong(
                f"{plan} is feasible, but periods {a} and {b} are both partial in one sequence. "
                f"The inventories are {vector(plan.inventory)}, so that sequence runs from period "
                f"{sequence.first} to period {sequence.last}"
            )
    return plan


def all_schedules(problem: Problem, answer: Any) -> None:
    """The whole of a single facility's D[r], in any order."""
    given = several(answer)
    if given and not checks.is_list(given[0]) and not isinstance(given[0], Plan):
        given = [given]  # one schedule, not in a list
    found = {extreme_schedule(problem, schedule) for schedule in given}
    corners = partial_dominant_set(problem)  # for one facility, that is all of them
    missing = [plan for plan in corners if plan not in found]
    if missing:
        ends = [sequence.last for sequence in production_sequences(missing[0])]
        made = np.diff(missing[0].production[0].cumsum()[np.subtract(ends, 1)], prepend=0)
        pieces = [
            f"{f'periods {u + 1}–{v} make' if v > u + 1 else f'period {v} makes'} {number(total)}"
            for u, v, total in zip([0, *ends], ends, made)
        ]
        raise Wrong(
            f"you have {len(found)} of the {len(corners)} corners. A missing one has these "
            f"sequences: {'; '.join(pieces)}. Divide each amount into full lots and at most one "
            "partial lot, and try every arrangement"
        )
