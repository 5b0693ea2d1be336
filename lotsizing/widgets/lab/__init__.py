"""The what-if lab."""

from .shell import what_if_lab

__all__ = ["what_if_lab"]
