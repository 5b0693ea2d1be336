"""Checks for the lessons' exercises, and a practice problem for every student.

Read `checking` first: it finds an exercise's rule, which is built from the parts in `judging`
and `plans`. `notation`, `numerals` and `answers` read what a student types. `programs` has the
exercises that ask for a function.
"""

from .checking import check
from .generator import practice

__all__ = ["check", "practice"]
