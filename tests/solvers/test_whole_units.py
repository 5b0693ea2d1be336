"""Two small plants on which HiGHS 1.15 proved a wrong optimum in whole units."""

import json
import subprocess
import sys

import pytest
from helpers import plants
from helpers.problems import OWN

import lotsizing as ls

each_case = pytest.mark.parametrize("optimum", [26, 35])


def path_of(optimum):
    return OWN / "whole-units" / f"two-facilities-{optimum}.json"


@each_case
@pytest.mark.parametrize("method", ["auto", "strong", "textbook"])
def test_the_optimum_is_that_of_brute_force(optimum, method):
    problem = ls.load(path_of(optimum))
    solution = ls.solve(problem, method, whole_units=True)
    assert solution.optimal and solution.cost == optimum == plants.least_whole_cost(problem)


@each_case
def test_highs_adds_nothing_to_the_json(optimum):
    """HiGHS writes past Python's own output, so only another process can see it."""
    command = [sys.executable, "-m", "lotsizing", "solve", path_of(optimum), "--json"]
    assert json.loads(subprocess.check_output([*command, "--whole-units"]))["cost"] == optimum
