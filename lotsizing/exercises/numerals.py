"""The ways in which people write one number."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

SIGN = "([-+−–]?)"
DECIMAL = r"(\d+(?:\.\d*)?|\.\d+)"


class Numeral(NamedTuple):
    """A `pattern`, and the function that makes a number of its groups."""

    pattern: re.Pattern[str]
    value: Callable[..., float]


def _signed(sign: str, digits: str | float) -> float:
    return float(digits) if sign in ("", "+") else -float(digits)


def _decimal_comma(sign: str, whole: str, decimals: str) -> float:
    return _signed(sign, f"{whole}.{decimals}")


def _fraction(sign: str, numerator: str, denominator: str) -> float:
    return _signed(sign, float(numerator) / float(denominator))


def _mixed_number(sign: str, whole: str, numerator: str, denominator: str) -> float:
    return _signed(sign, float(whole) + float(numerator) / float(denominator))


def _fraction_sign(sign: str, whole: str | None, fraction: str) -> float:
    return _signed(sign, float(whole or 0) + unicodedata.numeric(fraction))


def _thousands(digits: str) -> float:
    return float("".join(filter(str.isdecimal, digits)))


def _power(base: str, exponent: str) -> float:
    return float(base) ** int(exponent)


# 4.5
PLAIN = Numeral(re.compile(SIGN + DECIMAL), _signed)
# 4,5 but not a part of 1,2,3
DECIMAL_COMMA = Numeral(re.compile(rf"(?<!\d,){SIGN}(\d+),(\d+)(?![\d.]|,\d)"), _decimal_comma)
# 9/2, and as a whole text also 9 / 2
FRACTION = Numeral(re.compile(rf"{SIGN}{DECIMAL}/(?=[1-9]){DECIMAL}"), _fraction)
LONE_FRACTION = Numeral(re.compile(rf"{SIGN}{DECIMAL}\s*/\s*{DECIMAL}"), _fraction)
# 4 1/2
MIXED_NUMBER = Numeral(re.compile(rf"{SIGN}(\d+) (\d+)/([1-9]\d*)"), _mixed_number)
# 4½
FRACTION_SIGN = Numeral(re.compile(rf"{SIGN}(?:(\d+) ?)?([¼½¾⅓⅔])"), _fraction_sign)
# 2 048 or 2'048
THOUSANDS = Numeral(re.compile(r"([1-9]\d{0,2}(?:[ '’]\d{3})+)"), _thousands)
# 2^11 or 2**11
POWER = Numeral(re.compile(r"(\d{1,3}) ?(?:\^|\*\*) ?(\d{1,2})"), _power)
