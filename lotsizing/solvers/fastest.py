"""Which exact method is the fastest for a problem: the choice behind `method="auto"`.

Each threshold is where two methods took about equally long on seeded random problems.
`python3 start.py benchmark choice` measures the network thresholds again.
"""

from ..costs import Discount
from ..facilities import CURVES
from ..problem import Problem
from ..repairs import construction_is_exact
from .levels import Levels
from .needs import NO_CURVES, applies

# The recursion visits this many grid points in the time that Florian-Klein needs for each of its
# roughly N² arcs.
POINTS_PER_ARC = 2000
# Florian-Klein is polynomial with a steady capacity, but takes about N⁴ steps; with a varying
# capacity it is exponential. Past these horizons it is too slow to try.
PERIODS_IF_STEADY = 60
PERIODS_IF_VARYING = 12

# Listing grows exponentially with the number of free lots, M × (N − 1). It beats HiGHS up to these
# numbers. They depend on the costs, which listing does not mind: a discount adds whole-number
# variables to the model, and a smooth curve has it solved several times.
FREE_LOTS_FOR_D = {"rates": 4, "discounts": 6, "smooth curves": 8}
FREE_LOTS_FOR_D1 = {"rates": 8, "discounts": 12, "smooth curves": 12}


def candidates(problem: Problem, whole_units: bool) -> list[str]:
    """The exact methods worth trying, fastest first. All but the last may prove too large."""
    if problem.joint_cost is not None:
        return ["dominant-set"]
    if problem.resources or (whole_units and problem.counted.scale > 1):  # only HiGHS can do these
        return ["strong"]
    if applies("wagner-whitin", problem):
        return ["wagner-whitin"]
    if applies("recursion", problem):
        return _for_one_facility(problem)
    free_lots, kind = len(problem.names) * (problem.periods - 1), _kind_of_costs(problem)
    if free_lots <= FREE_LOTS_FOR_D1[kind] and construction_is_exact(problem):
        return ["construction", "strong"]  # its lots are whole when the data are
    if free_lots <= FREE_LOTS_FOR_D[kind] and not whole_units:
        return ["dominant-set", "strong"]
    return ["strong"]


def _for_one_facility(problem: Problem) -> list[str]:
    methods = []
    if _grid_is_small(problem):
        methods.append("recursion")
    is_steady = len(set(problem.facilities[0].capacity)) == 1
    if problem.periods <= (PERIODS_IF_STEADY if is_steady else PERIODS_IF_VARYING):
        methods.append("florian-klein")
    return [*methods, "recursion", "strong"]


def _grid_is_small(problem: Problem) -> bool:
    """Whether the recursion beats Florian-Klein. A rough count often saves sizing the grid."""
    data, affordable = problem.counted, POINTS_PER_ARC * problem.periods**2
    at_most = (problem.periods + 2) * data.total[0] + data.stock[0]
    if at_most < affordable and NO_CURVES.is_met(problem):
        return True
    return Levels(problem).work < affordable


def _kind_of_costs(problem: Problem) -> str:
    costs = (cost for f in problem.facilities for key in CURVES for cost in getattr(f, key))
    curves = [cost for cost in costs if callable(cost)]
    if not curves:
        return "rates"
    return "discounts" if all(isinstance(cost, Discount) for cost in curves) else "smooth curves"
