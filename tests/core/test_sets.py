"""D[r], D¹ and D against brute force, on seeded random problems."""

from dataclasses import replace
from itertools import islice, product

import numpy as np
import pytest
from helpers import brute
from helpers.problems import case, expected, feasible_problems, random_problem

import lotsizing as ls


def keys(plans):
    found = [brute.key(plan.production) for plan in plans]
    assert len(found) == len(set(found)) == len(plans)
    return set(found)


def by_definition(problem):
    """D¹, with each D[r] found by brute force."""
    tables = [np.zeros(problem.demand.shape)]
    for j in reversed(problem.order):
        grown = []
        for X in tables:
            facility = replace(problem.facilities[j], demand=brute.balances(problem, X)[0][j])
            for schedule in brute.corners(ls.Problem(problem.periods, [facility])):
                grown.append(np.vstack([X[:j], schedule, X[j + 1 :]]))
        tables = grown
    return {brute.key(X) for X in tables}


@pytest.mark.parametrize("seed", range(60))
def test_extreme_schedules_are_the_corners(seed):
    f = random_problem(seed, 1, 2 + seed % 4).facilities[0]
    alpha = seed % 3
    alone = ls.Problem(
        len(f.demand), [ls.Facility("A", f.demand, f.capacity, backlog_periods=alpha)]
    )
    found = ls.extreme_schedules(f.demand, f.capacity, alpha)
    assert sorted(map(brute.key, found)) == sorted(brute.corners(alone))
    assert len(found) == len(list(found))


@pytest.mark.parametrize("seed", range(50))
def test_the_construction_follows_its_definition(seed):
    problem = random_problem(seed, 2 + seed % 2, 3, concave=True)
    d1 = ls.partial_dominant_set(problem)
    assert keys(d1) == by_definition(problem)
    assert bool(len(d1)) == (ls.diagnose(problem) is None)
    if len(d1):
        least = min(brute.cost(problem, plan.production) for plan in d1)
        assert d1.best().cost == pytest.approx(least)


@pytest.mark.parametrize("seed", range(60))
def test_the_dominant_set_is_every_corner(seed):
    problem = random_problem(seed, *[(2, 3), (3, 2), (1, 5), (4, 2)][seed % 4])
    assert keys(ls.dominant_set(problem)) == brute.corners(problem)


def test_d1_lies_in_d_and_fills_it_when_guaranteed():
    guaranteed = missed = 0
    for problem in feasible_problems(40, 3, 3):
        lifted = problem
        for link in problem.links:
            lifted = lifted.what_if(link.supplier, capacity=None, initial_stock=0)
        for version in (problem, lifted):
            d1, d = keys(ls.partial_dominant_set(version)), keys(ls.dominant_set(version))
            assert d1 <= d
            missed += d1 != d
            if not ls.theorem_2_obstacles(version):
                guaranteed += bool(d)
                assert d1 == d
    assert guaranteed > 20 and missed > 10


@pytest.mark.parametrize("problem", feasible_problems(12, 2, 3))
def test_basic_sets_share_out_the_dominant_set(problem):
    d = list(ls.dominant_set(problem))
    for k in islice(product((0, 1), repeat=6), 0, None, 5):
        k = np.reshape(k, (2, 3))
        inside = [
            p for p in d if ((-1) ** k * brute.balances(problem, p.production)[1] > -1e-9).all()
        ]
        assert keys(ls.dominant_set(problem, k)) == keys(inside)
        assert inside == [plan for plan in d if k in ls.basic_sets_of(plan)]
    sets = ls.basic_sets_of(d[0])
    assert len(set(sets)) == len(sets) and all(k in sets for k in sets)


@pytest.mark.parametrize("problem", feasible_problems(15, 2, 3, most=2))
def test_the_evidence_of_is_extreme_holds(problem):
    corners = brute.corners(problem)
    for X in [*brute.whole_plans(problem)[::7], *(np.reshape(c, (2, 3)) for c in corners)]:
        plan = ls.evaluate(problem, X)
        if not plan.feasible:  # a fractional corner, rounded by brute.key
            continue
        verdict = ls.is_extreme(plan)
        assert bool(verdict) == (brute.key(X) in corners)
        if verdict:
            assert len(verdict.tight) >= X.size
        else:
            a, b = verdict.ends
            assert a != b and a.feasible and b.feasible
            assert np.allclose((a.production + b.production) / 2, X)
            assert (a.inventory * b.inventory >= 0).all()


@pytest.mark.parametrize("problem", feasible_problems(25, 1, 4))
def test_one_facility_is_extreme_exactly_when_its_sequences_are_constrained(problem):
    corners = brute.corners(problem)
    for X in brute.whole_plans(problem):
        sequences = ls.production_sequences(ls.evaluate(problem, X))
        assert all(s.capacity_constrained for s in sequences) == (brute.key(X) in corners)


def test_fractional_units_on_links_stay_exact():
    parts = [ls.Facility("A", 0.1, 0.4), ls.Facility("B", 0, 1.5), ls.Facility("C", [1, 2], 2.5)]
    problem = ls.Problem(2, parts, [ls.Link("A", "B", 1 / 7), ls.Link("B", "C", 0.7)])
    assert keys(ls.dominant_set(problem)) == brute.corners(problem)
    assert keys(ls.partial_dominant_set(problem)) == by_definition(problem)
    assert all(plan.feasible and ls.is_extreme(plan) for plan in ls.dominant_set(problem))


def test_a_joint_setup_changes_which_plan_is_best():
    paper = ls.examples.paper_example().what_if("F1", capacity=30)
    problem = replace(paper, joint_setups=[ls.JointSetup(["F1", "F3"], [0, 500, 0])])
    d1 = ls.partial_dominant_set(problem)
    assert d1.best().cost == min(plan.cost for plan in d1)
    assert d1.best().joint_cost == 0 < ls.partial_dominant_set(paper).best().production[0, 1]


@pytest.mark.parametrize("name", ["networks/growth-3x5.json", "networks/growth-3x7.json"])
def test_growth_cases(name):
    d1 = ls.partial_dominant_set(case(name))
    assert len(d1) == expected()[name]["construction_size"]
    assert d1.best().cost == expected()[name]["construction_best"]
    assert next(iter(d1)).feasible


@pytest.mark.parametrize(
    "call",
    [
        lambda: ls.extreme_schedules([1] * 60),
        lambda: ls.extreme_schedules([1] * 5000, 1),
        lambda: ls.extreme_schedules([50] * 80, [100 + 1.01**i for i in range(80)]),
        lambda: ls.partial_dominant_set(feasible_problems(1, 4, 14, plain=True, most=30)[0]),
        lambda: ls.partial_dominant_set(ls.examples.paper_example(), limit=12),
        lambda: ls.dominant_set(ls.examples.paper_example(), limit=12),
        lambda: ls.dominant_set(random_problem(0, 10, 12)),
    ],
)
def test_past_the_limit_is_refused_with_advice(call):
    with pytest.raises(ls.TooLargeError, match=r"solve\(problem\)"):
        call()


def test_an_empty_set_says_why():
    problem = ls.examples.paper_example().what_if("F2", capacity=5)
    for empty in (ls.partial_dominant_set(problem), ls.dominant_set(problem)):
        assert len(empty) == 0 and "0 plans" in repr(empty)
        with pytest.raises(ls.InfeasibleError, match="F2 is 3 units short by period 3"):
            empty.best()


@pytest.mark.parametrize("level", [0, 4, 1.5, "1"])
def test_a_wrong_level_is_named(level):
    with pytest.raises(ls.ProblemError, match="level"):
        ls.partial_dominant_set(ls.examples.paper_example(), level)
