"""The tree that the columns browse, against the sets that the lessons list."""

from collections import Counter
from dataclasses import replace

import pytest
from helpers.problems import case, random_problem

import lotsizing as ls
from lotsizing.solvers import branches
from lotsizing.solvers.branches import Tree
from lotsizing.solvers.gaps import outcome


def varied(seed):
    problem = random_problem(
        seed, *[(3, 3), (2, 4), (4, 2), (1, 5)][seed % 4], concave=seed % 3 == 0
    )
    if seed % 5 == 1:
        problem = replace(problem, joint_setups=[ls.JointSetup(problem.names, 7)])
    if seed % 7 == 2:
        problem = problem.what_if(problem.names[0], period=problem.periods, demand=1.5, storage=4)
    return problem


def branch_of(plan):
    rows = [j for j in reversed(plan.problem.order) if j in plan.scheduled]
    return tuple(tuple(plan.production[j]) for j in rows)


@pytest.mark.parametrize("seed", range(40))
def test_every_row_says_what_the_listed_sets_have(seed):
    problem = varied(seed)
    tree, m = Tree(problem), len(problem.names)
    sets = [ls.partial_dominant_set(problem, level) for level in range(m, 0, -1)]
    levels = [[branch_of(plan) for plan in level] for level in sets]
    costs = {branch_of(plan): plan.cost for plan in sets[-1]}
    assert tree.sizes == tuple(map(len, levels))
    assert tree.dead_ends == (*(len(level.dead_ends()) for level in sets[1:]), 0)
    for depth, level in enumerate(levels, 1):
        members = list(tree.members(depth))
        assert [branch for branch, _ in members] == level
        for branch, choice in members[:25]:
            below = [cost for plan, cost in costs.items() if plan[:depth] == branch]
            assert choice.plans == len(below)
            assert choice.cheapest == pytest.approx(min(below, default=float("inf")))
            reached = sum(any(z[:depth] == branch for z in later) for later in levels[depth:])
            assert choice.blocked == (0 if below else reached + 1)
    in_order = [(), *(branch for level in levels[:-1] for branch in level)]
    for position, branch in list(enumerate(in_order))[::3]:
        assert (tree.at(position), tree.position(branch)) == (branch, position)
    if costs:
        assert costs[tree.best()] == pytest.approx(min(costs.values()))
        assert sorted(tree.costs()[0].repeat(tree.costs()[1].astype(int))) == pytest.approx(
            sorted(costs.values()), rel=1e-2 if len(costs) > branches.MOST_COSTS else 1e-9
        )


def test_those_problems_have_plans_and_dead_ends():
    trees = [Tree(varied(seed)) for seed in range(40)]
    assert sum(tree.sizes[-1] > 1 for tree in trees) > 15
    assert sum(any(tree.dead_ends) for tree in trees) > 5


def test_many_costs_are_kept_in_classes_with_their_counts():
    problem = case("networks/growth-3x5.json")
    costs, counts = Tree(problem).costs()
    listed = Counter(plan.cost for plan in ls.partial_dominant_set(problem))
    assert len(costs) < 9200 and dict(zip(costs.round(6), counts)) == listed


def test_the_largest_tree_is_counted_and_a_larger_one_is_refused():
    tree = Tree(case("networks/growth-3x7.json"))
    assert (tree.sizes, tree.cheapest) == ((169, 17_316, 1_600_402), 1366)
    assert tree.costs()[1].sum() == sum(choice.plans for choice in tree.choices(())) == 1_600_402
    with pytest.raises(ls.TooLargeError, match="too many branches"):
        Tree(case("networks/5x24-1.json"))


@pytest.mark.parametrize(
    "capacity, holding, kind, gap",
    [
        (14, (9, 6, 3), "compared", 31.5),
        (14, (6, 6, 6), "compared", 15),
        (14, (3, 6, 9), "exact", 0),
        (17, (9, 6, 3), "compared", 0),
        (12, (9, 6, 3), "infeasible", 0),
    ],
)
def test_the_outcomes_of_the_papers_example(capacity, holding, kind, gap):
    problem = ls.examples.paper_example().what_if("F1", capacity=capacity)
    for name, rate in zip(problem.names, holding):
        problem = problem.what_if(name, holding_cost=rate)
    assert outcome(problem)[:2] == (kind, gap)
