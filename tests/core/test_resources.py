"""What `evaluate` says about stock bounds and resources, and how bad ones are refused."""

import pickle
import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import plants

import lotsizing as ls

BOOTH = ls.examples.paint_booth()


@pytest.mark.parametrize("seed", range(60))
def test_evaluate_follows_the_formulas(seed):
    problem, rng = plants.random_plant(seed, 2, 3, most=2), random.Random(seed)
    for _ in range(30):
        cuts = np.sort([[rng.randint(0, int(t)) for _ in "ab"] for t in problem.total_production])
        X = np.diff(np.column_stack([cuts, problem.total_production]), prepend=0)
        plan, cost = ls.evaluate(problem, X), plants.cost(problem, X)
        assert plan.feasible == (cost is not None)
        assert cost is None or plan.cost == pytest.approx(cost)
        hours = [[plants.hours(problem, X, r, i) for i in range(3)] for r in problem.resources]
        assert plan.load.tolist() == hours


def test_load_overtime_and_their_words():
    plan = ls.evaluate(BOOTH, [[17, 0, 23, 0], [6, 0, 8, 0], [5, 0, 7, 0]])
    assert plan.load.tolist() == [[14, 0, 18, 0]] and plan.overtime_cost.tolist() == [
        [12, 0, 12, 0]
    ]
    assert plan.violations == (
        "Resource Paint booth needs 18 hours in period 3, but has 14 with all its overtime",
    )
    assert ["Paint booth, overtime", "", "", "", "", 24] in plan.breakdown.rows
    shop = ls.Problem(3, [ls.Facility("A", 2, safety_stock=1, final_stock=2, storage=3)])
    assert shop.total_production[0] == 8 and ls.evaluate(shop, [2, 6, -1]).violations == (
        "Facility A ends period 1 with 0 in stock, below its safety stock of 1",
        "Facility A ends period 2 with 4 in stock, above its storage of 3",
        "Facility A makes a negative quantity, -1, in period 3",
        "Facility A ends period 3 with 1 in stock, below its final stock of 2",
    )


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"unit_time": {"Bike": 1}}, "did you mean 'Bikes'"),
        ({"setup_time": {"Bikes": -1}}, "setup_time of Bikes must not be negative"),
        ({"unit_time": 2}, "hours by facility"),
        ({"capacity": [1, 2]}, "capacity has 2 values"),
        ({"overtime_cost": "high"}, "overtime_cost must be a number"),
        ({"name": "Bikes"}, "name of a facility"),
    ],
)
def test_a_bad_resource_is_named(changes, words):
    with pytest.raises(ls.ProblemError, match=words):
        replace(BOOTH, resources=[replace(BOOTH.resources[0], **changes)])


def test_other_refusals_and_sameness():
    with pytest.raises(ls.ProblemError, match="contradict"):
        BOOTH.what_if("Bikes", safety_stock=1, backlog_periods=1)
    with pytest.raises(ls.ProblemError, match="Paint booth is repeated"):
        replace(BOOTH, resources=BOOTH.resources * 2)
    assert len({BOOTH, pickle.loads(pickle.dumps(BOOTH))}) == 1
    assert BOOTH.what_if("Paint booth", period=2, capacity=5).resources[0].capacity == (
        12,
        5,
        12,
        12,
    )
