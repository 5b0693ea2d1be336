"""Checks for the lessons' exercises, and a practice problem for every student."""

from .checking import check
from .generator import practice

__all__ = ["check", "practice"]
