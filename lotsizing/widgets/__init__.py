"""The lessons' explorers and the what-if lab. End a notebook cell with one to show it.

Read `explorer` first: it wires controls to a picture. `polygons` has two short uses of it.
`drawing.js` and `view.js` are the browser's side: they show SVG and report drags, and know no lot
sizing. `frames` draws an explorer in advance, for the book and for a slide's `story`. `show/` is
the JupyterLab extension that plays the slides.
"""

from .lab import what_if_lab
from .one_facility import edit_schedule, search_tree, shift, shortest_path
from .paper import construction, paper_sliders, value_added
from .plans import beat_the_optimum, edit_plan
from .plants import shared_hours
from .polygons import basic_sets, missing_corners
from .racing import method_race
from .rules import rules_of_thumb
from .story import Story

__all__ = [
    "Story",
    "basic_sets",
    "beat_the_optimum",
    "construction",
    "edit_plan",
    "edit_schedule",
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
