"""Multi-facility production planning with capacities: the helper package of the course."""

from . import examples
from .basic_sets import basic_sets_of, is_extreme
from .construction import partial_dominant_set, theorem_2_obstacles
from .costs import Discount, Power
from .display import Table
from .dominant import dominant_set
from .errors import InfeasibleError, ProblemError, TooLargeError
from .feasibility import diagnose, latest_plan
from .files import load, save, save_plan
from .model import Problem
from .parts import Facility, JointSetup, Link
from .plan import Plan, evaluate
from .schedules import extreme_schedules
from .sequences import period_kinds, production_sequences, regeneration_points
from .solvers import Solution, baker_tree, florian_klein_graph, relaxation_bound, solve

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
