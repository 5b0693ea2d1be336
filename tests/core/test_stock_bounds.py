"""The paper's sets under safety stock, final stock and storage limits, against brute force."""

import numpy as np
import pytest
from helpers import brute, plants

import lotsizing as ls
from lotsizing.problem import alone


def keys(plans):
    return {brute.key(plan.production) for plan in plans}


@pytest.mark.parametrize("seed", range(80))
def test_one_facility(seed):
    problem = plants.random_plant(seed, 1, 4, resources=False)
    corners = brute.corners(problem)
    assert keys(ls.dominant_set(problem)) == keys(ls.partial_dominant_set(problem)) == corners
    assert len(ls.partial_dominant_set(problem)) == len(corners)
    for X in brute.whole_plans(problem):
        plan = ls.evaluate(problem, X)
        by_sequences = all(s.capacity_constrained for s in ls.production_sequences(plan))
        assert by_sequences == bool(ls.is_extreme(plan)) == (brute.key(X) in corners)


@pytest.mark.parametrize("seed", range(80))
def test_two_facilities(seed):
    problem = plants.random_plant(seed, 2, 3, resources=False)
    corners, d1 = brute.corners(problem), keys(ls.partial_dominant_set(problem))
    assert keys(ls.dominant_set(problem)) == corners

    def is_constructed(corner):
        X = np.reshape(corner, (2, 3))
        Y = brute.balances(problem, X)[0].round(6)
        return all(brute.key(X[j]) in brute.corners(alone(problem, j, Y[j])) for j in range(2))

    assert d1 == set(filter(is_constructed, corners))
    assert d1 == corners or ls.theorem_2_obstacles(problem)
