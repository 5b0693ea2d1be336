"""The paper's sets under safety stock, final stock and storage limits, against brute force."""

from functools import cache

import numpy as np
import pytest
from helpers import brute, plants

import lotsizing as ls
from lotsizing.problem import alone

pytestmark = pytest.mark.xdist_group("stock bounds")  # one worker draws the plants


def keys(plans):
    return {brute.key(plan.production) for plan in plans}


@cache
def plants_of(*shape):
    """80 feasible plants, and the infeasible ones that were drawn on the way."""
    feasible, infeasible = [], []
    while len(feasible) < 80:
        problem = plants.random_plant(len(feasible + infeasible), *shape, resources=False)
        corners = brute.corners(problem)
        (feasible if corners else infeasible).append((problem, corners))
    return feasible, infeasible


@pytest.mark.parametrize("shape", [(1, 4), (2, 3)])
def test_the_sets_of_an_infeasible_plant_are_empty(shape):
    _, infeasible = plants_of(*shape)
    assert len(infeasible) >= 10
    for problem, _ in infeasible:
        assert len(ls.dominant_set(problem)) == len(ls.partial_dominant_set(problem)) == 0
        assert ls.diagnose(problem)


@pytest.mark.parametrize("k", range(80))
def test_one_facility(k):
    problem, corners = plants_of(1, 4)[0][k]
    assert keys(ls.dominant_set(problem)) == keys(ls.partial_dominant_set(problem)) == corners
    assert len(ls.partial_dominant_set(problem)) == len(corners)
    for X in brute.whole_plans(problem):
        plan = ls.evaluate(problem, X)
        by_sequences = all(s.capacity_constrained for s in ls.production_sequences(plan))
        assert by_sequences == bool(ls.is_extreme(plan)) == (brute.key(X) in corners)


@pytest.mark.parametrize("k", range(80))
def test_two_facilities(k):
    problem, corners = plants_of(2, 3)[0][k]
    d1 = keys(ls.partial_dominant_set(problem))
    assert keys(ls.dominant_set(problem)) == corners

    def is_constructed(corner):
        X = np.reshape(corner, (2, 3))
        Y = brute.balances(problem, X)[0].round(6)
        return all(brute.key(X[j]) in brute.corners(alone(problem, j, Y[j])) for j in range(2))

    assert d1 == set(filter(is_constructed, corners))
    assert d1 == corners or ls.theorem_2_obstacles(problem)
