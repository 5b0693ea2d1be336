"""What mends a problem, and what more capacity is worth: each against plain trial."""

import math

import pytest
from helpers import plants
from helpers.problems import random_problem

import lotsizing as ls
from lotsizing.solvers.mending import mend, steady_floors, with_floors
from lotsizing.solvers.worth import SHARES, limits, worth


def test_every_infeasible_problem_can_be_mended():
    broken = [p for seed in range(400) if ls.diagnose(p := random_problem(seed, 3, 4))]
    assert len(broken) > 50
    for problem in broken:
        mended = mend(problem).problem
        assert ls.diagnose(mended) is None and (mended.demand == problem.demand).all()


def test_steady_values_allow_a_plan_and_none_can_be_lower():
    problems = [random_problem(seed, 3, 4) for seed in range(150)]
    problems += [plants.random_plant(seed, 2, 3) for seed in range(50)]
    fields = set()
    for problem in filter(ls.diagnose, problems):
        floors = steady_floors(problem, mend(problem).problem)
        assert not floors or ls.diagnose(with_floors(problem, floors)) is None
        for k, floor in enumerate(floors):
            fields.add((floor.owner in problem.names, floor.field))
            lower = [*floors[:k], floor._replace(value=floor.value - 1), *floors[k + 1 :]]
            assert ls.diagnose(with_floors(problem, lower))
    assert fields == {(True, "capacity"), (True, "storage"), (False, "capacity")}


def test_a_saving_that_one_more_unit_misses():
    """Two lots of 500 become one at a capacity of 1000: a set-up of 100 less, for 50 of holding."""
    item = ls.Facility("A", [500, 500], 900, setup_cost=100, holding_cost=0.1)
    now = ls.solve(ls.Problem(2, [item]))
    [limit] = limits(now.plan, by_period=False)
    found = worth(limit, now, ls.solve)
    assert found.savings == {0.05: 0, 0.1: 0, 0.2: 50, 0.5: 50, math.inf: 50}
    assert found.first == 100


@pytest.mark.parametrize("by_period", [False, True])
def test_the_first_saving_is_the_first(by_period):
    problems = [ls.examples.paint_booth(), *(random_problem(seed, 2, 4) for seed in range(40))]
    firsts = []
    for problem in (p for p in problems if not ls.diagnose(p)):
        now = ls.solve(problem)
        for limit in limits(now.plan, by_period):
            found = worth(limit, now, ls.solve)

            def saving(more, limit=limit, now=now):
                return now.cost - ls.solve(limit.raised(now.plan.problem, more / limit.size)).cost

            assert found.savings[SHARES[2]] == pytest.approx(saving(0.2 * limit.size), abs=1e-3)
            if found.first is None:
                assert saving(1000) < 1e-3
            else:
                firsts.append(found.first / limit.size)
                assert saving(found.first) > 1e-6
                assert saving(max(0, found.first - limit.size / 100)) < 1e-3
    assert len(firsts) > 5 and max(firsts) > 0.1


def test_a_closed_period_stays_closed_unless_it_is_tried_alone():
    problem = ls.Problem(3, [ls.Facility("A", [0, 4, 4], [5, 0, 5], holding_cost=1)])
    plan = ls.solve(problem).plan
    [everywhere], (_, holiday, _) = limits(plan, False), limits(plan, True)
    assert everywhere.raised(problem, 0.2).capacity.tolist() == [[6, 0, 6]]
    assert holiday.raised(problem, 0.2).capacity.tolist() == [[5, 1, 5]]
