"""The rules for the practice exam: a furniture factory, planned for three weeks."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..model.editing import alone
from ..model.feasibility import latest_plan
from ..model.parts import Facility, Link
from ..model.plan import evaluate
from ..model.problem import Problem
from ..sets.listing import partial_dominant_set
from ..solvers import relaxation_bound
from ..support.display import number
from .judging import Wrong, all_schedules, equals, feasible, optimal

FACTORY = Problem(
    3,
    [
        Facility("Boards", capacity=8, setup_cost=4, holding_cost=3),
        Facility("Tables", [2, 2, 5], capacity=6, setup_cost=6, holding_cost=2),
    ],
    [Link("Boards", "Tables", 2)],
)
TABLES = alone(FACTORY, 1, FACTORY.demand[1])
PLAN = evaluate(FACTORY, [[8, 4, 6], [4, 2, 3]])


def cost_of_the_plan(answer: Any) -> None:
    mistakes = {
        PLAN.costs["setup"].sum(): "that is the set-up cost; add the holding cost",
        PLAN.costs["holding"].sum(): "that is the holding cost; add the set-ups",
    }
    equals(answer, PLAN.cost, mistakes, "find the demand on Boards, then both inventories")


def latest(answer: Any) -> None:
    plan, right = feasible(FACTORY, answer), latest_plan(FACTORY)
    for j in reversed(FACTORY.order):
        early = np.flatnonzero(plan.production[j].cumsum() > right.production[j].cumsum())
        if early.size:
            i = early[0]
            lot = f"{FACTORY.names[j]} makes {number(plan.production[j, i])} in week {i + 1}"
            raise Wrong(f"{lot}, but it can make some of that later")


def best_of_d1(answer: Any) -> None:
    plan, d1 = feasible(FACTORY, answer), partial_dominant_set(FACTORY)
    if plan not in d1:
        raise Wrong(f"{plan} is feasible, but one of its schedules is not a corner for its demand")
    if plan.cost > d1.best().cost:
        raise Wrong(f"{plan} is in D¹, at {number(plan.cost)}, but D¹ has a cheaper plan")


def cheaper_than_d1(answer: Any) -> None:
    plan = feasible(FACTORY, answer)
    if plan.cost >= partial_dominant_set(FACTORY).best().cost - 1e-9:
        raise Wrong(f"feasible at {number(plan.cost)}, but that is not below the best of D¹")


def relaxed(answer: Any) -> None:
    bound = relaxation_bound(TABLES.what_if("Tables", capacity=None))
    equals(answer, bound, {}, "give each unit its share K / U of a set-up")


RULES: dict[str, Callable[[Any], None]] = {
    "E.1": cost_of_the_plan,
    "E.2": latest,
    "E.3": lambda answer: all_schedules(TABLES, answer),
    "E.4": lambda answer: optimal(TABLES.what_if("Tables", capacity=None), answer),
    "E.5": best_of_d1,
    "E.6": cheaper_than_d1,
    "E.8": relaxed,
}
