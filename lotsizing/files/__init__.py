"""Problems and plans in files: JSON, CSV, TSV and xlsx. A file never carries code."""

from .formats import load, save, save_plan

__all__ = ["load", "save", "save_plan"]
