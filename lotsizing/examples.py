"""Ready-made problems, each named for what it shows."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, islice

from ._internal import checks
from ._internal.checks import check_size
from .costs import Discount
from .facilities import Facility, JointSetup, Link, Resource
from .problem import Problem

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _repeated(orders: Sequence[float], periods: int) -> list[float]:
    check_size(1, checks.whole(periods, "periods"))
    return list(islice(cycle(orders), int(periods)))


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


def paper_repeated(periods: int) -> Problem:
    """The paper's demands repeated over any horizon, with capacities 20, 10 and 7."""
    paper = paper_example()
    facilities = [
        Facility(
            f.name,
            _repeated(f.demand, periods),
            capacity,
            f.setup_cost[0],
            f.unit_cost[0],
            f.holding_cost[0],
        )
        for f, capacity in zip(paper.facilities, (20, 10, 7))
    ]
    return Problem(periods, facilities, paper.links)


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


def snyder_shen() -> Problem:
    """Example 3.9 of Snyder and Shen's textbook: four periods, one facility, no capacity."""
    return Problem(4, [Facility("Item", [90, 120, 80, 70], setup_cost=500, holding_cost=2)])


def bicycle_factory(periods: int = 4) -> Problem:
    """The course's own company: tubes go into frames, and both go into bikes.

    Its orders repeat every four weeks.
    """
    frames, bikes = (_repeated(orders, periods) for orders in ([1, 0, 1, 0], [2, 3, 4, 3]))
    return Problem(
        periods,
        [
            Facility("Tubes", 0, capacity=24, setup_cost=30, unit_cost=2, holding_cost=1),
            Facility("Frames", frames, capacity=9, setup_cost=20, unit_cost=5, holding_cost=3),
            Facility("Bikes", bikes, capacity=7, setup_cost=10, unit_cost=10, holding_cost=4),
        ],
        [Link("Tubes", "Frames", 2), Link("Tubes", "Bikes"), Link("Frames", "Bikes")],
    )


def bicycle_factory_in_three_weeks() -> Problem:
    """The bicycle factory with tighter capacities, small enough for the construction by hand."""
    return bicycle_factory(3).what_if("Tubes", capacity=16).what_if("Frames", capacity=5)


def bicycle_works() -> Problem:
    """Another name for `bicycle_factory`."""
    return bicycle_factory()


def serial_line() -> Problem:
    """Three stages in a row: the higher the set-up cost, the rarer the lots."""
    return Problem(
        6,
        [
            Facility("Cut", capacity=90, setup_cost=200, holding_cost=1),
            Facility("Weld", capacity=50, setup_cost=90, holding_cost=2),
            Facility("Paint", [20, 10, 30, 15, 25, 20], capacity=35, setup_cost=20, holding_cost=4),
        ],
        [Link("Cut", "Weld"), Link("Weld", "Paint")],
    )


def assembly_tree() -> Problem:
    """Six facilities over a year, each with a single customer."""
    demand = [8, 6, 10, 14, 18, 20, 16, 12, 10, 8, 6, 12]
    return Problem(
        12,
        [
            Facility("Rims", capacity=120, setup_cost=90, holding_cost=0.5),
            Facility("Hubs", setup_cost=120, holding_cost=0.5),
            Facility("Tubes", setup_cost=100, holding_cost=0.25),
            Facility("Wheels", capacity=70, setup_cost=50, holding_cost=1.5),
            Facility("Frames", capacity=40, setup_cost=60, holding_cost=2),
            Facility("Bikes", demand, capacity=24, setup_cost=20, holding_cost=7),
        ],
        [
            Link("Rims", "Wheels"),
            Link("Hubs", "Wheels"),
            Link("Tubes", "Frames", 3),
            Link("Wheels", "Bikes", 2),
            Link("Frames", "Bikes"),
        ],
        period_labels=_MONTHS,
    )


def distribution_tree() -> Problem:
    """One plant whose capacity three depots must share."""
    demands = {"North": [8, 2, 9, 4, 7], "Centre": [5, 6, 5, 12, 6], "South": [0, 9, 3, 3, 10]}
    depots = [Facility(name, row, setup_cost=25, holding_cost=3) for name, row in demands.items()]
    plant = Facility("Plant", capacity=32, setup_cost=80, holding_cost=1)
    return Problem(5, [plant, *depots], [Link("Plant", name) for name in demands])


def seasonal_demand() -> Problem:
    """A summer peak above capacity, which has to be built ahead."""
    demand = [10, 10, 20, 40, 70, 90, 80, 50, 30, 20, 10, 20]
    bikes = Facility("Bikes", demand, capacity=55, setup_cost=60, holding_cost=1)
    return Problem(12, [bikes], period_labels=_MONTHS)


def backlog_pays() -> Problem:
    """Small orders are cheaper to keep waiting than to set up for."""
    bikes = Facility("Bikes", [1, 8, 0, 2, 9, 1], 12, setup_cost=40, holding_cost=4)
    return Problem(6, [replace(bikes, backlog_cost=3, backlog_periods=1)])


def lead_time() -> Problem:
    """The bicycle factory when frames take a week to cure; stock covers the first week."""
    return bicycle_factory().what_if("Frames", lead_time=1, initial_stock=3)


def quantity_discount() -> Problem:
    """The bicycle factory when tubes are cheaper past the first twenty of a lot."""
    return bicycle_factory().what_if("Tubes", capacity=None, unit_cost=Discount([4, 1], [20]))


def joint_setup() -> Problem:
    """Two products that share the cost of firing up one oven."""
    mugs = Facility("Mugs", [6, 2, 7, 1, 5, 4], capacity=16, setup_cost=6, holding_cost=2)
    bowls = Facility("Bowls", [0, 5, 1, 6, 2, 5], capacity=12, setup_cost=6, holding_cost=2)
    return Problem(6, [mugs, bowls], joint_setups=[JointSetup(["Mugs", "Bowls"], 30)])


def paint_booth() -> Problem:
    """The bicycle factory when Frames and Bikes share one booth, which allows a little overtime."""
    booth = Resource(
        "Paint booth",
        capacity=12,
        unit_time={"Frames": 1, "Bikes": 1},
        setup_time={"Frames": 2, "Bikes": 1},
        overtime_cost=6,
        overtime_limit=2,
    )
    factory = bicycle_factory()
    return Problem(factory.periods, factory.facilities, factory.links, resources=[booth])


def gallery() -> dict[str, Problem]:
    """Every example, under the title that the lab gives it."""
    return {
        "The bicycle works": bicycle_factory(),
        "The paper's example": paper_example(),
        "The counterexample": counterexample(),
        "A serial line": serial_line(),
        "An assembly tree": assembly_tree(),
        "A distribution tree": distribution_tree(),
        "Seasonal demand": seasonal_demand(),
        "Backlog pays": backlog_pays(),
        "Lead time": lead_time(),
        "Quantity discount": quantity_discount(),
        "Joint set-up": joint_setup(),
        "A shared paint booth": paint_booth(),
        "A small store": bicycle_factory().what_if("Bikes", storage=2, safety_stock=1),
        "Wagner and Whitin (1958)": wagner_whitin(),
        "Snyder and Shen, Example 3.9": snyder_shen(),
    }
