"""The plain algorithms and the fast ones share no code, and give the same answers."""

from dataclasses import replace
from fractions import Fraction

import pytest
from helpers.plants import random_plant
from helpers.problems import random_problem

import lotsizing as ls
from lotsizing import construction, schedules, sequences
from lotsizing._internal.fast_schedules import Budget, Scheduler


def fast(problem, b):
    return construction.fast_construction(problem, b, Budget(10**7, "The set"))


def in_tenths(problem):
    """The same problem with a tenth of each quantity, which no float holds exactly."""

    def tenth(row):
        return [x / 10 for x in row]

    facilities = [
        replace(
            f,
            demand=tenth(f.demand),
            capacity=tenth(f.capacity),
            initial_stock=f.initial_stock / 10,
        )
        for f in problem.facilities
    ]
    return replace(problem, facilities=facilities)


FAMILIES = {
    "backlog and lead times": lambda seed, *shape: random_problem(seed, *shape, concave=seed % 2),
    "stock bounds": lambda seed, *shape: random_plant(seed, *shape, resources=False),
    "decimals": lambda seed, *shape: in_tenths(random_problem(seed, *shape)),
}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("shape", [(1, 1), (1, 7), (2, 4), (3, 3)])
def test_every_level_has_the_same_plans_size_and_least_cost(family, shape):
    filled = 0
    for seed in range(40):
        problem = FAMILIES[family](seed, *shape)
        for b in range(1, shape[0] + 1):
            plain, quick = list(construction.partial_plans(problem, b)), fast(problem, b)
            assert list(quick.partial_plans()) == plain, seed
            assert list(quick.dead_ends()) == list(construction.dead_ends(problem, b)), seed
            assert quick.size == len(plain) == len(set(plain)), seed
            if plain:
                filled += 1
                least = construction.as_plan(problem, construction.cheapest(problem, b)).cost
                assert quick.cheapest in plain, seed
                assert construction.as_plan(problem, quick.cheapest).cost == pytest.approx(least)
    assert filled >= 10


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda p: list(construction.partial_plans(p, 0)), "numbered from 1 to 2, not 0"),
        (lambda p: schedules.corners([1, 2], 3), "call extreme_schedules"),
        (lambda p: schedules.corners([1, 2], ls.Facility("A")), "from problem.facilities"),
        (lambda p: list(construction.partial_plans(p, 5)), "numbered from 1 to 2, not 5"),
        (lambda p: schedules.corners([1], p.facilities[0]), "there are 2 periods"),
        (lambda p: ls.theorem_2_obstacles(None), "Expected a Problem"),
        (lambda p: schedules.corners([2, -1], p.facilities[0]), "must not be negative"),
        (lambda p: construction.demand_on(p, 1, ()), "Z needs a schedule of 2 lots"),
        (lambda p: construction.demand_on(p, 1, ((5,),)), "Z needs a schedule of 2 lots"),
        (lambda p: construction.demand_on(p, 1, (1, 4)), "Z needs a schedule of 2 lots"),
        (lambda p: construction.cheapest(p, 3), "from 1 to 2, not 3"),
        (lambda p: construction.cheapest(p.what_if(p.names[0], capacity=0), 1), "D¹ is empty"),
        (lambda _: construction.cheapest(ls.examples.paint_booth(), 1), "shared resource"),
    ],
)
def test_a_student_who_tries_the_plain_functions_is_told_what_they_take(call, words):
    with pytest.raises(ls.ProblemError, match=words):
        call(ls.examples.counterexample())


@pytest.mark.parametrize("early, late", [(3, 1), (2, 2), (0, 2), (1, 4)])
def test_a_shift_takes_two_periods_of_the_plan_in_order(early, late):
    plan = ls.evaluate(ls.Problem(3, [ls.Facility("Shop", [2, 3, 4], capacity=7)]), [4, 3, 2])
    with pytest.raises(ls.ProblemError, match="from 1 to 3, the earlier first"):
        sequences.room_to_shift(plan, early, late)
    with pytest.raises(ls.ProblemError, match="from 1 to 3, the earlier first"):
        sequences.shifted(plan, early, late, 1)


def test_decimals_are_exact():
    problem = ls.Problem(2, [ls.Facility("Shop", [0.1, 0.2], capacity=0.3)])
    tenth = Fraction(1, 10)
    expected = [((tenth, 2 * tenth),), ((3 * tenth, 0),)]
    assert list(construction.partial_plans(problem, 1)) == expected
    assert schedules.corners([0.1, 0.2], problem.facilities[0]) == [X for (X,) in expected]


def test_the_papers_example_needs_no_fast_method(monkeypatch):
    monkeypatch.delattr(Scheduler, "__init__")
    D1 = ls.partial_dominant_set(ls.examples.paper_example())
    assert (len(D1), len(list(D1)), D1.best().cost) == (13, 13, 648)
    with pytest.raises(TypeError):
        ls.extreme_schedules([1] * 12)
