"""Concave costs.

A unit, holding or backlog cost is a *rate* (a number: so much per unit) or a *curve* that
gives the cost of the whole quantity: a Discount, a Power, or any concave Python function.
A quantity of zero is free, so a curve is called only for a positive quantity.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from ..support import checks
from ..support.display import digits, number
from ..support.errors import ProblemError

Cost: TypeAlias = float | Callable[[float], float]


@dataclass(frozen=True)
class Discount:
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
class Power:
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
    return _call(cost, float(quantity), "A cost") if callable(cost) else cost * quantity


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


def is_function(cost: Cost) -> bool:
    """Whether a cost is a Python function: code, which cannot be saved or looked into."""
    return callable(cost) and not isinstance(cost, Discount | Power)


def check_concave(curve: Callable[[float], float], largest: float, place: str) -> None:
    """Sample a function on [0, largest]. This can find a fault but cannot prove there is none."""
    if largest <= 0:
        return
    evenly_spaced, near_zero = np.arange(1, 257) / 256, 2.0 ** -np.arange(9, 24)
    shares = np.union1d(evenly_spaced, near_zero)
    x = np.array([0, *(largest * shares)])
    y = np.array([0, *(_call(curve, q, place) for q in x[1:].tolist())])
    chord = y[:-2] + (y[2:] - y[:-2]) * (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
    dips = np.flatnonzero(chord - y[1:-1] > 1e-10 * np.abs(y).max())
    if dips.size:
        left, middle, right = map(number, x[dips[0] : dips[0] + 3])
        raise ProblemError(
            f"{place} is not concave: at {middle} it lies below its chord from {left} to {right}"
        )


def charge_jointly(function: Callable[[np.ndarray], float], production: np.ndarray) -> float:
    """What a joint cost charges for a production table."""
    return _call(function, production.copy(), "joint_cost")


def check_jointly_concave(function: Callable[[np.ndarray], float], largest: np.ndarray) -> None:
    """Compare midpoints with their ends, on seeded random tables between 0 and `largest`."""
    random = np.random.default_rng(0)
    for _ in range(64):
        # Clipping puts many entries at zero, where set-up costs jump.
        a, b = largest * random.uniform(-0.5, 1.2, (2, *largest.shape)).clip(0, 1)
        at_a, at_b, between = (charge_jointly(function, x) for x in (a, b, (a + b) / 2))
        if between < (at_a + at_b) / 2 - 1e-10 * (abs(at_a) + abs(at_b)):
            raise ProblemError(
                f"joint_cost is not concave: two production tables cost {number(at_a)} and "
                f"{number(at_b)}, but their midpoint only {number(between)}"
            )


def _call(function: Callable[[Any], float], argument: Any, place: str) -> float:
    """Call a user's function; anything but a finite number back is their input's fault."""
    try:
        result = float(function(argument))
        if not math.isfinite(result):
            raise ValueError(f"it returned {result}")
    except Exception as error:
        at = f"at {number(argument)}" if isinstance(argument, float) else "on a production table"
        raise ProblemError(f"{place}: the function failed {at}: {error}") from error
    return result
