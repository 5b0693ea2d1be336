"""The exercises that ask for a function: the inputs to try, and the package's own answers."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import combinations, pairwise, product
from typing import Any

import numpy as np

from .. import examples
from .._internal.display import vector
from ..basic_sets import is_extreme
from ..construction import partial_dominant_set
from ..facilities import Facility, Link
from ..plan import Plan, allowed_backlog, evaluate
from ..problem import Problem
from ..repairs import adds_value
from ..solvers import diagnose, solve
from .functions import Case, passes
from .judging import Rule
from .plans import shop

Matrix = list[list[Any]]


def _network(market: Matrix, units: Matrix, **fields: list[Any]) -> Problem:
    """A problem from plain lists: `units[j][m]` of j go into one of m."""
    facilities = [
        Facility(f"F{j + 1}", row, **{key: values[j] for key, values in fields.items()})
        for j, row in enumerate(market)
    ]
    links = [Link(f"F{j + 1}", f"F{m + 1}", a) for (j, m), a in np.ndenumerate(units) if a]
    return Problem(len(market[0]), facilities, links)


def _cases(longest: int = 5, each: int = 12, **kinds: Any) -> Iterator[Case]:
    """Seeded cases of every length. A list of choices gives a row, and a tuple a single value."""
    rng = random.Random(0)
    for n, _ in product(range(1, longest + 1), range(each)):
        yield {
            name: rng.choices(choices, k=n) if isinstance(choices, list) else rng.choice(choices)
            for name, choices in kinds.items()
        }


def _networks(*fields: str) -> Iterator[Case]:
    """Small feasible networks, as the market's demand, the named fields, and the units."""
    rng = random.Random(0)
    for m, n, _ in product((1, 2, 3, 4), (2, 3), range(6)):
        case: Case = {
            "market": [rng.choices([0, 1, 2], k=n) for _ in range(m)],
            "capacity": [rng.randint(2, 3) * 2 ** (m - 1 - j) for j in range(m)],
            "setup": rng.choices([0, 3, 8], k=m),
            "holding": rng.choices([1, 2, 5], k=m),
            "units": [[rng.choice([0, 1, 1, 2]) for _ in range(m)] for _ in range(m)],
        }
        case["units"] = np.triu(case["units"], 1).tolist()  # each supplies only later ones
        if not diagnose(_network(case["market"], case["units"], capacity=case["capacity"])):
            yield {key: case[key] for key in ("market", *fields, "units")}


def _schedules(alphas: tuple[int, ...]) -> Iterator[Case]:
    """Every feasible schedule in whole units, for a few small demands."""
    for demand, alpha in product(([1, 1], [1, 2], [1, 1, 1], [2, 0, 2], [1, 1, 2, 1]), alphas):
        for capacity in (2, 3):
            problem = shop(demand, capacity=capacity, backlog_periods=alpha)
            for lots in product(range(capacity + 1), repeat=len(demand)):
                if sum(lots) == sum(demand) and evaluate(problem, lots).feasible:
                    case = {"lots": list(lots), "demand": demand, "capacity": capacity}
                    yield case | {"alpha": alpha} if any(alphas) else case


def lowest_inventory(answer: Any) -> None:
    def right(Y: list[int], alpha: int) -> np.ndarray:
        return -allowed_backlog(np.array(Y), alpha)

    passes(answer, _cases(Y=[1, 2, 3, 7], alpha=(0, 1, 2, 3, 6)), right)


def inventories(answer: Any) -> None:
    def right(lots: list[int], demand: list[int], initial_stock: int) -> np.ndarray:
        return evaluate(shop(demand, initial_stock=initial_stock), lots).inventory[0]

    passes(answer, _cases(lots=[0, 1, 3, 5], demand=[0, 1, 2, 4], initial_stock=(0, 0, 2)), right)


def demand_with_lead_time(answer: Any) -> None:
    def right(market: list[int], lots: list[int], units: int, lead_time: int) -> np.ndarray:
        problem = _network([market, [0] * len(lots)], [[0, units]], lead_time=[0, lead_time])
        return evaluate(problem, [market, lots]).demand[0]

    cases = _cases(each=30, market=[0, 1, 2], lots=[0, 1, 3], units=(1, 2), lead_time=(0, 1, 2))
    passes(answer, (case for case in cases if not any(case["lots"][: case["lead_time"]])), right)


def is_concave(answer: Any) -> None:
    def right(costs: list[int]) -> bool:
        chords = combinations(enumerate(costs), 3)
        return all(b * (k - i) >= a * (k - j) + c * (j - i) for (i, a), (j, b), (k, c) in chords)

    steps = (rises for n in range(1, 5) for rises in product((0, 1, 3), repeat=n))
    passes(answer, ({"costs": [0, *np.cumsum(rises).tolist()]} for rises in steps), right)


def is_corner(alphas: tuple[int, ...], answer: Any) -> None:
    def right(lots: list[int], demand: list[int], capacity: int, alpha: int = 0) -> bool:
        problem = shop(demand, capacity=capacity, backlog_periods=alpha)
        return bool(is_extreme(evaluate(problem, lots)))

    passes(answer, _schedules(alphas), right)


def _lot_sizing(method: str, demand: list[int], setup: int, holding: int) -> Plan:
    return solve(shop(demand, setup_cost=setup, holding_cost=holding), method).plan


def least_cost(answer: Any) -> None:
    cases = _cases(6, 20, demand=[0, 1, 2, 5, 9], setup=(4, 10, 25), holding=(1, 2, 3))
    passes(answer, cases, lambda **case: _lot_sizing("auto", **case).cost)


def read_back(answer: Any) -> None:
    def right(came_from: list[int], demand: list[int]) -> list[int]:
        points, lots = [len(demand)], [0] * len(demand)
        while points[0]:
            points.insert(0, came_from[points[0]])
        for u, v in pairwise(points):
            lots[u] = sum(demand[u:v])
        return lots

    notes = (row for n in range(1, 5) for row in product(*map(range, range(1, n + 1))))
    cases = ({"came_from": [0, *row], "demand": [1, 2, 4, 8][: len(row)]} for row in notes)
    passes(answer, cases, right)


def obeys_rule_1(answer: Any) -> None:
    def right(lots: list[int], demand: list[int], capacity: int) -> bool:
        before = evaluate(shop(demand), lots).inventory[0, :-1]
        return not (before * np.subtract(capacity, lots[1:]) * lots[1:]).any()

    passes(answer, _schedules((0,)), right)


def construction(answer: Any) -> None:
    def right(market: Matrix, capacity: list[int], units: Matrix) -> set[str]:
        return set(map(str, partial_dominant_set(_network(market, units, capacity=capacity))))

    def fault(result: Any, wanted: set[str]) -> str | None:
        try:
            given = {vector(plan) for plan in result}
        except (TypeError, ValueError):
            return "must return a list of plans, each of them a list of schedules"
        if extra := given - wanted:
            return f"returns {min(extra)}, which is not in D¹. A plan of D¹ is {min(wanted)}"
        return f"misses {min(wanted - given)}" if wanted - given else None

    cases = (case for case in _networks("capacity") if np.size(case["market"]) < 12)
    passes(answer, cases, right, fault)


def net_requirements(answer: Any) -> None:
    def right(gross: list[int], on_hand: int) -> np.ndarray:
        return solve(shop(gross, initial_stock=on_hand), "lot-for-lot").plan.production[0]

    passes(answer, _cases(gross=[0, 1, 2, 4], on_hand=(0, 1, 3, 6)), right)


def paper_cost(answer: Any) -> None:
    paper = examples.paper_example()
    unlimited = paper.what_if("F1", capacity=None).what_if("F2", capacity=None)
    plans = [*partial_dominant_set(paper), *partial_dominant_set(unlimited)]
    cases = ({"plan": plan.production.astype(int).tolist()} for plan in plans)
    passes(answer, cases, lambda plan: evaluate(paper, plan).cost)


def value_is_added(answer: Any) -> None:
    def right(holding: list[int], units: Matrix) -> bool:
        return adds_value(_network([[0, 0]] * len(holding), units, holding_cost=holding))

    tables = [[[0, a], [0, 0]] for a in (0, 1, 2)]
    tables += [[[0, a, b], [0, 0, c], [0, 0, 0]] for a, b, c in product((0, 1), repeat=3)]
    cases = (
        {"holding": list(rates), "units": units}
        for units in tables
        for rates in product((1, 2, 3), repeat=len(units))
    )
    passes(answer, cases, right)


def silver_meal(answer: Any) -> None:
    cases = _cases(6, 25, demand=[1, 2, 3, 5, 9], setup=(4, 10, 24), holding=(1, 2, 3))
    passes(answer, cases, lambda **case: _lot_sizing("silver-meal", **case).production[0])


def network_optimum(answer: Any) -> None:
    def right(market: Matrix, units: Matrix, capacity: Any, setup: Any, holding: Any) -> float:
        fields = {"capacity": capacity, "setup_cost": setup, "holding_cost": holding}
        return solve(_network(market, units, **fields)).cost

    paper = {  # its optimum has half units
        "market": [[2, 3, 4], [1, 2, 3], [3, 4, 5]],
        "capacity": [14, 8, 7],
        "setup": [3, 6, 9],
        "holding": [9, 6, 3],
        "units": [[0, 1, 1], [0, 0, 1], [0, 0, 0]],
    }
    passes(answer, [*_networks("capacity", "setup", "holding"), paper], right)


def echelon_stock(answer: Any) -> None:
    def right(stock: list[int], units: Matrix) -> np.ndarray:
        return _network([[held] for held in stock], units).total_production

    cases = ({"stock": [row[0] for row in c["market"]], "units": c["units"]} for c in _networks())
    passes(answer, cases, right)


RULES: dict[str, Rule] = {
    "1.4": lowest_inventory,
    "1.6": inventories,
    "1.7": demand_with_lead_time,
    "2.6": is_concave,
    "3.6": partial(is_corner, (0,)),
    "3.8": partial(is_corner, (0, 1, 2)),
    "4.4": least_cost,
    "4.6": read_back,
    "4.7": obeys_rule_1,
    "4b.9": silver_meal,
    "5.5": construction,
    "5.6": net_requirements,
    "6.5": paper_cost,
    "7.7": value_is_added,
    "8.7": network_optimum,
    "8.8": echelon_stock,
}
