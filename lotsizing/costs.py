"""Concave costs (lesson 02).

A unit, holding or backlog cost is a *rate* (a number: so much per unit) or a *curve* that
gives the cost of the whole quantity: a Discount, a Power, or any concave Python function.
A quantity of zero is free, so a curve is called only for a positive quantity.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

from ._internal import checks
from ._internal.concavity import Curve, call
from ._internal.display import digits
from ._internal.errors import ProblemError

Cost: TypeAlias = float | Callable[[float], float]


@dataclass(frozen=True)
class Discount(Curve):
    """An incremental quantity discount: `rates[k]` is paid on units between two `breaks`.

    >>> Discount(rates=[5, 3], breaks=[10])(12)   # ten units at 5, two more at 3
    56.0
    """

    rates: Sequence[float]
    breaks: Sequence[float]

    def __post_init__(self) -> None:
        for field in ("rates", "breaks"):
            place = f"a discount's {field}"
            values = [checks.amount(v, place) for v in checks.items(getattr(self, field), place)]
            object.__setattr__(self, field, tuple(values))
        if not self.breaks or len(self.rates) != len(self.breaks) + 1:
            raise ProblemError("a discount needs at least one break, and one rate more than breaks")
        if any(a >= b for a, b in pairwise([0, *self.breaks])):
            raise ProblemError("a discount's breaks must be positive and rising")
        if any(a < b for a, b in pairwise(self.rates)):
            raise ProblemError("a discount whose rates rise is not concave")

    def __call__(self, quantity: float) -> float:
        cost, low = 0.0, 0.0
        for rate, high in zip(self.rates, (*self.breaks, math.inf)):
            if quantity <= low:
                break
            cost += rate * (min(quantity, high) - low)
            low = high
        return float(cost)

    def __str__(self) -> str:
        bands = (f"{digits(r)} up to {digits(b)}" for r, b in zip(self.rates, self.breaks))
        return " then ".join([*bands, digits(self.rates[-1])])


@dataclass(frozen=True)
class Power(Curve):
    """Economies of scale: `coefficient` × quantity ^ `exponent`, with 0 < exponent ≤ 1.

    >>> Power(4, 0.5)(9)
    12.0
    """

    coefficient: float
    exponent: float

    def __post_init__(self) -> None:
        for field in ("coefficient", "exponent"):
            value = checks.amount(getattr(self, field), f"a power cost's {field}")
            object.__setattr__(self, field, value)
        if self.exponent > 1:
            raise ProblemError(f"a power cost with exponent {self.exponent:g} is not concave")
        if self.exponent == 0:
            raise ProblemError("a power cost's exponent must be above 0")

    def __call__(self, quantity: float) -> float:
        return float(self.coefficient * quantity**self.exponent)

    def __str__(self) -> str:
        return f"{digits(self.coefficient)} x^{digits(self.exponent)}"


def charge(cost: Cost, quantity: float) -> float:
    """What a rate or curve charges for a quantity: 0 unless the quantity is positive."""
    if quantity <= 0:
        return 0.0
    return call(cost, float(quantity), "A cost") if callable(cost) else cost * quantity


def is_function(cost: Cost) -> bool:
    """Whether a cost is a Python function: code, which cannot be saved or looked into."""
    return callable(cost) and not isinstance(cost, Curve)


def read_cost(value: Any, place: str) -> Cost:
    """A rate or curve, from a number, a function, or the mapping that a problem file holds."""
    if callable(value):
        return value
    if not isinstance(value, Mapping):
        return checks.amount(value, place)
    is_discount = "rates" in value or "breaks" in value
    checks.keys(value, place, ["rates", "breaks"] if is_discount else ["coefficient", "exponent"])
    try:
        return Discount(**value) if is_discount else Power(**value)
    except ProblemError as error:
        raise ProblemError(f"{place}: {error}") from None
