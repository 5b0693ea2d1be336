"""Work that is done once, or grows no faster than the horizon. It is counted, not timed."""

import sys

import pytest

import lotsizing as ls
from lotsizing import feasibility
from lotsizing.solvers import solving
from lotsizing.solvers.rules_of_thumb import NAMES
from lotsizing.solvers.solving import EXACT

BOOTH = ls.examples.paint_booth()


@pytest.mark.parametrize(
    "problem, method",
    [
        *((ls.examples.snyder_shen(), method) for method in EXACT),
        *((ls.examples.paper_example(), m) for m in ("auto", "textbook", "construction")),
        (ls.examples.gallery()["A small store"], "auto"),
        (BOOTH, "auto"),
        (BOOTH.what_if("Paint booth", capacity=[13, 13, 7, 7], overtime_cost=None), "auto"),
        (BOOTH.what_if("Paint booth", capacity=8, overtime_cost=None), "auto"),
    ],
)
def test_solve_tests_the_capacities_once(problem, method, monkeypatch):
    calls, latest_lots = [], feasibility.latest_lots
    for module in (feasibility, solving):
        monkeypatch.setattr(module, "latest_lots", lambda *a: calls.append(a) or latest_lots(*a))
    try:
        assert ls.solve(problem, method).plan.feasible
    except ls.InfeasibleError as error:
        assert error.facility == "Paint booth"
    assert len(calls) == 1


def calls_made_by(work):
    """How many functions some work calls, Python's own among them."""
    count = 0

    def note(*_):
        nonlocal count
        count += 1

    sys.setprofile(note)
    try:
        work()
    finally:
        sys.setprofile(None)
    return count


@pytest.mark.parametrize("rule", NAMES)
@pytest.mark.parametrize("holding_cost, capacity", [(0, None), (1e-9, None), (0, 200), (1, None)])
def test_a_rules_work_grows_in_step_with_the_horizon(rule, holding_cost, capacity):
    def work(periods):
        shop = ls.Facility("Shop", [5, 9, 0, 7] * (periods // 4), capacity, 100, 0, holding_cost)
        problem = ls.Problem(periods, [shop])
        return calls_made_by(lambda: ls.solve(problem, rule))

    assert work(600) < 11 * work(60)
