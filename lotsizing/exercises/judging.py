"""Ways of judging an answer. Each raises `Wrong` with a reason that hides the right answer."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from .._internal import checks
from .._internal.display import escape, number, pluralize, printable
from .._internal.errors import ProblemError
from .answers import Wrong, WrongForm, is_in_thousands, numbers, one_number
from .notation import readings

Rule = Callable[[Any], object]
NEAR = 0.05  # a miss by no more than this is put down to rounding
ROUNDING = "The difference is only rounding: keep two decimal places, and round only at the end"
MOST_ANSWERS = 100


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
        return printable({None: "", True: "✓ ", False: "✗ Not yet: "}[self.right] + self.message)

    def _repr_html_(self) -> str:
        colour = {None: "#999999", True: "#009e73", False: "#c1121f"}[self.right]
        style = f"border-left:4px solid {colour};padding:2px 8px"
        return f'<div style="{style}">{escape(repr(self))}</div>'


def judge(rule: Rule, answer: Any) -> Feedback:
    """Right if any reading of the answer is. Otherwise, the fault of the first that makes sense."""
    if answer is None or answer is Ellipsis:
        return Feedback(None, "Not answered yet. Put your answer in place of None.")
    faults = []
    for reading in readings(answer):
        try:
            rule(reading)
        except Unanswered as task:
            return Feedback(None, f"Not answered yet. {task}")
        except (Wrong, ProblemError) as fault:
            faults.append(fault)
        else:
            return Feedback(True, "Right.")
    why = str(min(faults, key=lambda fault: isinstance(fault, WrongForm)))
    return Feedback(False, why if why.endswith("?") else f"{why}.")


def any_of(rule: Rule) -> Rule:
    """Where several answers are right, a list of them will do, if each of them is."""

    def one_or_several(answer: Any) -> None:
        try:
            rule(answer)
        except WrongForm as as_one:
            is_several = isinstance(answer, set) or checks.is_list(answer)
            if not (is_several and len(answer)):
                raise
            for k, item in enumerate(islice(answer, MOST_ANSWERS), 1):
                try:
                    rule(item)
                except Wrong as fault:
                    if k == 1 and isinstance(fault, WrongForm):
                        raise as_one from None
                    raise Wrong(
                        f"one answer is enough. Your answer {k} is wrong: {fault}"
                    ) from None
            if len(answer) > MOST_ANSWERS:
                raise Wrong("one answer is enough") from None

    return one_or_several


def refuse_rounded(value: float, right: float) -> None:
    """Say so if a wrong number is the right one rounded, or is off by a few hundredths."""
    shorter = [
        math.floor(right),
        round(right),
        math.floor(10 * right) / 10,
        math.ceil(10 * right) / 10,
    ]
    if abs(value - right) <= NEAR or any(math.isclose(value, rounded) for rounded in shorter):
        raise Wrong(f"{number(value)} is very close. {ROUNDING}")


def equals(answer: Any, right: float, mistakes: Mapping[Any, str], hint: str) -> None:
    """A number, right to two decimal places, with a word for each well-known mistake."""
    value = one_number(answer)
    if not (math.isclose(value, right, abs_tol=0.005) or is_in_thousands(value, right)):
        for mistake, why in mistakes.items():
            if math.isclose(value, mistake, abs_tol=0.005):
                raise Wrong(why)
        refuse_rounded(value, right)
        raise Wrong(f"{number(value)} is too {'high' if value > right else 'low'}; {hint}")


def by_period(answer: Any, right: Any, hint: str, mistakes: Sequence[tuple[Any, str]]) -> None:
    """One number for each period, with a word for each well-known mistake."""
    values = numbers(answer, len(right))
    if len(values) != len(right):
        given = pluralize(len(values), "number")
        raise WrongForm(f"give one number for each of the {len(right)} periods, not {given} in all")
    for mistake, why in mistakes:
        if np.allclose(values, mistake) and not np.allclose(values, right):
            raise Wrong(why)
    for i, (value, wanted) in enumerate(zip(values, right), 1):
        if not math.isclose(value, wanted, abs_tol=0.005):
            refuse_rounded(value, wanted)
            raise Wrong(f"period {i} is not {number(value)}; {hint}")
