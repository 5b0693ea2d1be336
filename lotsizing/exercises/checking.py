"""`check`: the rule for each exercise, found by its number."""

from typing import Any

from .._internal import checks
from .._internal.errors import ProblemError
from . import case, exam, networks, one_facility, plants, programs, rules_of_thumb
from .judging import Feedback, judge

RULES = {
    exercise: rule
    for module in (networks, one_facility, rules_of_thumb, plants, case, programs, exam)
    for exercise, rule in module.RULES.items()
}
REASONING = "1.5 2.5 3.5 4.5 4b.10 5.4 6.4 7.4 7.8 8.5 10.4 11.7 11.8 11.9 E.7".split()  # noqa: SIM905
OTHER_NUMBERS = {"8.4": "4b.6", "8.6": "4b.9"}  # students' copies of lesson 08 use these


def check(exercise: str, answer: Any, *more: Any) -> Feedback:
    """Say whether an answer is right and, if it is not, why. Any right answer is accepted.

    An answer may be typed as text, with fractions or decimal commas. A plan or a row may be a
    dictionary. Several arguments count as a list.

    >>> check("6.2", "(13, 13, 13 / 6, 6, 6 / 5, 4, 3)")
    ✓ Right.
    >>> check("3.2", [3, 2, 7, 0, 7, 0])  # doctest: +ELLIPSIS
    ✗ Not yet: ... is feasible, but periods 1 and 2 are both partial in one sequence...
    """
    key = OTHER_NUMBERS.get(str(exercise), str(exercise))
    if key in REASONING:
        words = "asks for reasoning, which a program cannot check. Compare yours with the solution."
        return Feedback(None, f"Exercise {exercise} {words}")
    if key not in RULES:
        raise ProblemError(checks.unknown("exercise", exercise, [*RULES, *REASONING]))
    return judge(RULES[key], [answer, *more] if more else answer)
