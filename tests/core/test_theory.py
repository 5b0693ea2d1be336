"""The paper's example and the counterexamples, at the values that brute force gives."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import brute
from helpers.problems import CASES, needs_cases

import lotsizing as ls

PAPER = ls.examples.paper_example()
PRINTED = [[14, 14, 11], [8, 8, 2], [3, 4, 5]]


def listed(plans):
    return {str(plan).replace(", ", ",") for plan in plans}


@needs_cases
def test_the_example_is_the_known_case():
    assert ls.load(CASES / "paper.json") == PAPER


def test_the_three_sets():
    d3, d2, d1 = (ls.partial_dominant_set(PAPER, level) for level in (3, 2, 1))
    assert listed(d3) == {"(3,4,5)", "(7,0,5)", "(5,7,0)", "(7,5,0)", "(3,7,2)"}
    assert len(d2) == 14 and "(7,8,3 / 7,5,0)" not in listed(d2)
    assert {"(5,8,5 / 3,7,2)", "(8,5,5 / 3,7,2)", "(8,8,2 / 3,7,2)"} < listed(d2)
    assert len(d1) == 13
    assert listed(d1) > {
        "(13,12,14 / 8,2,8 / 3,4,5)",
        "(13,14,12 / 8,2,8 / 3,4,5)",
        "(14,14,11 / 5,8,5 / 3,7,2)",
        "(14,14,11 / 8,5,5 / 3,7,2)",
    }
    assert {plan.parent for plan in d1} == set(d2) - set(d1.dead_ends())
    assert len(d1.dead_ends()) == 8 and d2.dead_ends() == d3.dead_ends() == []


def test_the_printed_plan():
    plan = ls.evaluate(PAPER, PRINTED)
    assert plan.feasible and plan.cost == 678
    assert plan.costs["setup"].sum() + plan.costs["unit"].sum() == 609
    assert plan.costs["holding"].sum(axis=1).tolist() == [9, 60, 0]
    best = ls.partial_dominant_set(PAPER.what_if("F2", holding_cost=0)).best()
    assert (best.production.tolist(), best.cost) == (PRINTED, 618)


@pytest.mark.parametrize(
    "method, plan, cost, optimal",
    [
        ("facility-by-facility", "(11,14,14 / 4,6,8 / 3,4,5)", 654, False),
        ("construction", "(11,14,14 / 4,8,6 / 3,4,5)", 648, False),
        *(
            (m, "(11,14,14 / 5,6.5,6.5 / 4,4.5,3.5)", 616.5, True)
            for m in ("auto", "textbook", "strong", "dominant-set")
        ),
    ],
)
def test_each_method_on_the_example(method, plan, cost, optimal):
    solution = ls.solve(PAPER, method)
    assert (listed([solution.plan]), solution.cost, solution.optimal) == ({plan}, cost, optimal)


def test_whole_units():
    costs = {str(ls.evaluate(PAPER, X)): brute.cost(PAPER, X) for X in brute.whole_plans(PAPER)}
    ties = {plan for plan, cost in costs.items() if cost <= 621}
    assert ties == {"(11, 14, 14 / 5, 7, 6 / 4, 4, 4)", "(13, 13, 13 / 6, 6, 6 / 5, 4, 3)"}
    solution = ls.solve(PAPER, whole_units=True)
    assert solution.optimal and solution.cost == 621 and str(solution.plan) in ties


def test_the_true_dominant_set():
    d = set(ls.dominant_set(PAPER))
    assert len(d) == 50 and sum(not (plan.production % 1).any() for plan in d) == 34
    assert set(ls.partial_dominant_set(PAPER)) < d


@pytest.mark.parametrize("factor", [0.1, 0.7, 1 / 3, 1e-5, 1e6])
def test_zero_is_decided_exactly(factor):
    scaled = [
        replace(f, demand=np.multiply(f.demand, factor), capacity=f.capacity[0] * factor)
        for f in PAPER.facilities
    ]
    problem = replace(PAPER, facilities=scaled)
    assert (len(ls.partial_dominant_set(problem)), len(ls.dominant_set(problem))) == (13, 50)
    assert len(ls.partial_dominant_set(problem).dead_ends()) == 8
    for ours, whole in zip(ls.partial_dominant_set(problem), ls.partial_dominant_set(PAPER)):
        assert ours.feasible and ((ours.inventory == 0) == (whole.inventory == 0)).all()


def test_the_order_of_the_facilities_does_not_matter():
    backwards = replace(PAPER, facilities=PAPER.facilities[::-1])
    assert [len(ls.partial_dominant_set(backwards, level)) for level in (3, 2, 1)] == [5, 14, 13]
    assert str(ls.solve(backwards).plan) == "(4, 4.5, 3.5 / 5, 6.5, 6.5 / 11, 14, 14)"


def test_theorem_2_without_supplier_capacities():
    lifted = PAPER.what_if("F1", capacity=None).what_if("F2", capacity=None)
    assert set(ls.partial_dominant_set(lifted)) == set(ls.dominant_set(lifted))
    solution = ls.solve(lifted, "construction")
    assert (len(ls.dominant_set(lifted)), solution.cost, solution.optimal) == (80, 609, True)
    assert "initial stock" in ls.theorem_2_obstacles(lifted.what_if("F1", initial_stock=1))[0]


def test_lemma_1_and_theorem_1b_at_the_borders():
    problem = ls.Problem(2, [ls.Facility("A", [1, 1], backlog_periods=1)])
    early, middle, late = (ls.evaluate(problem, X) for X in ([2, 0], [1, 1], [0, 2]))
    assert set(ls.basic_sets_of(late)) < set(ls.basic_sets_of(middle))
    assert not set(ls.basic_sets_of(late)) & set(ls.basic_sets_of(early))
    assert [1 in ls.regeneration_points(plan) for plan in (early, middle, late)] == [
        False,
        True,
        False,
    ]


def test_a_binding_backlog_limit_ends_a_sequence():
    problem = ls.Problem(
        3, [ls.Facility("A", [1, 1, 1], None, 0, [9, 6, 1], 1, 1, backlog_periods=1)]
    )
    plan = ls.solve(problem).plan
    assert (str(plan), plan.cost, ls.regeneration_points(plan)) == ("(0, 1, 2)", 10, [0, 3])
    assert ls.period_kinds(plan) == ["zero", "partial", "partial"]
    assert [s.last for s in ls.production_sequences(plan)] == [1, 2, 3]
    assert len(ls.extreme_schedules([1, 1, 1], None, 1)) == 8

    def literal(z):
        points = ls.regeneration_points(z)
        return all((z.production[0, u:v] > 0).sum() <= 1 for u, v in zip(points, points[1:]))

    assert min(z.cost for z in ls.dominant_set(problem) if literal(z)) == 12


def test_lemma_2_fails():
    plan = ls.evaluate(PAPER, [[9, 13, 17], [4, 6, 8], [3, 4, 5]])
    assert (plan.production == plan.demand).all()
    assert plan.violations == ("Facility F1 makes 17 in period 3, above its capacity of 14",)


def test_the_blackboard_counterexample():
    problem = ls.examples.counterexample()
    costs = {str(plan): plan.cost for plan in ls.partial_dominant_set(problem)}
    assert costs == {"(2, 3 / 1, 4)": 5, "(3, 2 / 1, 4)": 10}
    solution = ls.solve(problem)
    assert (str(solution.plan), solution.cost, len(ls.dominant_set(problem))) == (
        "(2, 3 / 2, 3)",
        1,
        4,
    )
