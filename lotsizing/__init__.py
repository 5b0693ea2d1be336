"""Multi-facility production planning with capacities: the helper package of the course.

The core is `model/`, which costs a plan, and `sets/`, which lists the paper's plans. Start with
`model/__init__.py`. Each folder imports only from those above it here:

support/    refusals, input checks, tables for display, progress
model/      problems, plans and their costs
sets/       sequences, D[r], the construction, basic sets, D
files/      problems and plans on disk
solvers/    solve(), and the methods behind it
plots/      data in, picture out
exercises/  the checks
widgets/    the explorers and the lab
"""

from . import examples
from .files import load, save, save_plan
from .model.costs import Discount, Power
from .model.feasibility import latest_plan
from .model.parts import Facility, JointSetup, Link
from .model.plan import Plan, evaluate
from .model.problem import Problem
from .model.resources import Resource
from .sets.basic_sets import basic_sets_of, is_extreme
from .sets.dominant import dominant_set
from .sets.guarantees import theorem_2_obstacles
from .sets.listing import extreme_schedules, partial_dominant_set
from .sets.sequences import period_kinds, production_sequences, regeneration_points
from .solvers import Solution, baker_tree, diagnose, florian_klein_graph, relaxation_bound, solve
from .support.display import Table
from .support.errors import InfeasibleError, ProblemError, TooLargeError

__all__ = [
    "Discount",
    "Facility",
    "InfeasibleError",
    "JointSetup",
    "Link",
    "Plan",
    "Power",
    "Problem",
    "ProblemError",
    "Resource",
    "Solution",
    "Table",
    "TooLargeError",
    "baker_tree",
    "basic_sets_of",
    "diagnose",
    "dominant_set",
    "evaluate",
    "examples",
    "extreme_schedules",
    "florian_klein_graph",
    "is_extreme",
    "latest_plan",
    "load",
    "partial_dominant_set",
    "period_kinds",
    "production_sequences",
    "regeneration_points",
    "relaxation_bound",
    "save",
    "save_plan",
    "solve",
    "theorem_2_obstacles",
]
