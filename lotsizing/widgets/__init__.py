"""The lessons' explorers. End a notebook cell with one to show it.

Read `explorer` first: it wires controls to a picture. `polygons` has a short use of it.
The explorers of lessons 02, 03, 05 and 06 are `tabled`: their controls are the numbers of `data`.
The scripts are the browser's side: they show SVG and report drags and typing, and know no lot
sizing. `frames` draws an explorer in advance, for the book and for a slide's `story`.
"""

from importlib import import_module
from typing import Any

from ..files.saving import FileName
from ..problem import Problem
from .browsing import construction, paper_sliders
from .feasible_region import basic_sets
from .holding import value_added
from .mapping import gap_map
from .one_facility import search_tree, shortest_path
from .plans import beat_the_optimum, edit_plan
from .plants import shared_hours
from .polygons import missing_corners
from .racing import method_race
from .rules import rules_of_thumb
from .story import Story
from .theorem_1 import edit_schedule, shift

__all__ = [
    "Story",
    "basic_sets",
    "beat_the_optimum",
    "construction",
    "edit_plan",
    "edit_schedule",
    "gap_map",
    "method_race",
    "missing_corners",
    "paper_sliders",
    "rules_of_thumb",
    "search_tree",
    "shared_hours",
    "shift",
    "shortest_path",
    "value_added",
    "what_if_lab",
]


def what_if_lab(problem: Problem | None = None, keep: FileName | None = None) -> Any:
    """The what-if lab. Its `problem` and `solution` are those now on the screen.

    Args:
        problem: what to open, in place of the bicycle factory.
        keep: a folder in which every change is saved at once, as a problem file for each scenario.
            The lab then reopens where it was, unless it is given a `problem` that is new to it.
    """
    # The lab is built on this folder, and only its public name is here. It loads on first use.
    return import_module("..lab", __name__).Lab(problem, keep)
