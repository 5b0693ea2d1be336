"""Ready-made problems, each named for what it shows."""

from .model import Problem
from .parts import Facility, Link


def paper_example() -> Problem:
    """The three facilities and three periods of Sung's numerical example."""
    return Problem(
        3,
        [
            Facility("F1", [2, 3, 4], capacity=14, setup_cost=3, unit_cost=5, holding_cost=9),
            Facility("F2", [1, 2, 3], capacity=8, setup_cost=6, unit_cost=10, holding_cost=6),
            Facility("F3", [3, 4, 5], capacity=7, setup_cost=9, unit_cost=15, holding_cost=3),
        ],
        [Link("F1", "F2"), Link("F1", "F3"), Link("F2", "F3")],
    )


def counterexample() -> Problem:
    """Two facilities and two periods on which the paper's construction misses the optimum."""
    return Problem(
        2,
        [
            Facility("Parts", capacity=3, holding_cost=5),
            Facility("Assembly", [1, 4], capacity=5, holding_cost=1),
        ],
        [Link("Parts", "Assembly")],
    )


def wagner_whitin() -> Problem:
    """The twelve months of Wagner and Whitin's 1958 example: one facility, no capacity."""
    demand = [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56]
    setup = [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114]
    return Problem(12, [Facility("Item", demand, setup_cost=setup, holding_cost=1)])
