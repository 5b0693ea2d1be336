"""Quantities as fractions or as integers, so that "is the inventory zero?" has an exact answer."""

import math
from fractions import Fraction
from typing import TypeAlias

Exact: TypeAlias = int | Fraction
FLOAT_ERROR = 4e-15  # of a value: what a few operations on floats can lose


def exact(value: float | Fraction) -> Exact:
    """The fraction that a float stands for: a short decimal or a simple ratio, if one is at hand.

    >>> exact(3 * 0.1), exact(1 / 3)
    (Fraction(3, 10), Fraction(1, 3))
    """
    if type(value) is int or type(value) is Fraction:
        return value
    value = float(value)
    if value.is_integer():
        return int(value)
    short_decimal = f"{value:.12g}"
    if math.isclose(float(short_decimal), value, rel_tol=FLOAT_ERROR):
        return Fraction(short_decimal)
    ratio = Fraction(value).limit_denominator(1000)
    return ratio if math.isclose(ratio, value, rel_tol=FLOAT_ERROR) else Fraction(repr(value))
