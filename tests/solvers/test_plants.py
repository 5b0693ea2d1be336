"""Stock bounds and shared resources, against brute force and published values."""

import json
import random
import re
from dataclasses import replace

import numpy as np
import pytest
from benchmarks.families import shared_machine
from helpers import plants
from helpers.problems import CASES, case, needs_cases

import lotsizing as ls
from lotsizing._internal.progress import Progress
from lotsizing.feasibility import latest_ignoring_limits
from lotsizing.solvers.mending import mend
from lotsizing.solvers.milp import elastic, neighbours, search, start
from lotsizing.solvers.milp.formulation import Formulation
from lotsizing.solvers.milp.incumbent import Incumbent
from lotsizing.solvers.solving import METHODS

KNOWN = json.loads((CASES / "plants/expected.json").read_text("utf-8")) if CASES.is_dir() else {}
SLOW = ("trigeiro", "set1ch")  # the benchmark checks these
BOOTH = ls.examples.paint_booth()


@needs_cases
@pytest.mark.parametrize("name", [name for name in KNOWN if not name.startswith(SLOW)])
def test_known_optima(name):
    problem = case(f"plants/{name}")
    solution = ls.solve(problem)
    assert solution.optimal and solution.cost == pytest.approx(KNOWN[name]["optimum"], abs=1e-3)
    assert plants.cost(problem, solution.plan.production) == pytest.approx(solution.cost)


def agrees(problem, optimum, methods, whole_units=False):
    """Each method finds the optimum, or says that there is none; or else it refuses by name."""
    assert (ls.diagnose(problem, whole_units) is None) == (optimum is not None)
    for method in methods:
        try:
            solution = ls.solve(problem, method, whole_units)
        except ls.InfeasibleError:
            assert optimum is None, method
        except ls.ProblemError as refusal:
            assert optimum is not None and method not in ("auto", "strong", "textbook"), method
            assert re.search("needs|[Rr]esource|storage|dead end", str(refusal)), refusal
        else:
            assert plants.cost(problem, solution.plan.production) == pytest.approx(solution.cost)
            assert solution.optimal or method not in ("auto", "strong", "textbook"), method
            assert solution.lower_bound <= optimum + 1e-5 <= solution.cost + 2e-5, method


@pytest.mark.parametrize("concave", [False, True])
def test_whole_units_against_every_whole_plan(concave):
    infeasible = 0
    for seed in range(90):
        problem = plants.random_plant(seed, 2, 3, most=2, concave=concave)
        optimum = plants.least_whole_cost(problem)
        infeasible += optimum is None
        agrees(problem, optimum, ("auto", "textbook"), whole_units=True)
    assert 15 < infeasible < 70


@pytest.mark.parametrize("shape", [(2, 2), (1, 3)])
@pytest.mark.parametrize("concave", [False, True])
def test_every_method_against_every_corner(shape, concave):
    for seed in range(60):
        problem = plants.random_plant(seed, *shape, concave=concave)
        agrees(problem, plants.least_cost(problem), METHODS)


def test_one_facility_with_bounds_over_more_periods():
    for seed in range(120):
        problem = plants.random_plant(seed, 1, 6, resources=False, most=2, concave=seed % 2)
        corners = ls.dominant_set(problem)
        agrees(problem, corners.best().cost if len(corners) else None, METHODS)


def test_cuts_and_warm_start_keep_the_optimum():
    solved = 0
    for seed in range(90):
        problem = plants.random_plant(seed, 4, 8, most=2, plain=seed % 2)
        for f in problem.facilities:
            problem = problem.what_if(f.name, setup_cost=40, storage=np.multiply(f.storage, 4))
        if solved < 16 and ls.diagnose(problem) is None:
            agrees(problem, ls.solve(problem, "textbook").cost, ["strong"])
            solved += 1
    assert solved == 16


def test_every_infeasible_plant_is_explained_and_mended():
    kinds = set()
    for seed in range(150):
        problem = plants.random_plant(seed, 2, 3)
        if why := ls.diagnose(problem):
            kinds.add(re.search(r"(hour|unit|storage)s? short", why)[1])
            mended = mend(problem).problem
            assert plants.cost(mended, ls.solve(mended).plan.production) is not None
            assert (mended.demand == problem.demand).all()
    assert kinds == {"hour", "unit", "storage"}


def test_the_cause_is_put_in_words():
    parts = [ls.Facility("A", [10, 10, 30]), ls.Facility("B", [5, 5, 10])]
    press = ls.Resource("Press", 20, {"A": 1, "B": 1}, {"A": 2})
    with pytest.raises(ls.InfeasibleError, match="Press is 12 hours short by period 3") as caught:
        ls.solve(ls.Problem(3, parts, resources=[press]))
    assert (caught.value.facility, caught.value.period, caught.value.shortfall) == ("Press", 3, 12)
    assert "With every period and set-up counted, a plan exists with" in str(caught.value)
    store = ls.Problem(2, [ls.Facility("A", [0, 9], capacity=5, storage=1)])
    assert "A is 3 units of storage short in period 1" in ls.diagnose(store)


def test_a_full_store_makes_the_customer_produce_early():
    parts = [ls.Facility("Parts", capacity=3, storage=0), ls.Facility("Assembly", [1, 4])]
    problem = ls.Problem(2, parts, [ls.Link("Parts", "Assembly")])
    assert ls.diagnose(problem) is None and ls.solve(problem).plan.production[1, 0] >= 2
    for refused in (ls.latest_plan, lambda p: ls.solve(p, "construction")):
        with pytest.raises(ls.ProblemError, match="storage") as caught:
            refused(problem)
        assert not isinstance(caught.value, ls.InfeasibleError)


@pytest.mark.parametrize("method", ["auto", "strong", "textbook"])
def test_no_plan_in_the_time_allowed_is_not_called_infeasible(method):
    tight = BOOTH.what_if("Paint booth", capacity=11, overtime_cost=None)
    assert ls.solve(tight).optimal
    with pytest.raises(ls.ProblemError, match="time ran out") as caught:
        ls.solve(tight, method, time_limit=0)
    assert not isinstance(caught.value, ls.InfeasibleError)


def test_the_papers_sets_refuse_a_resource_by_name():
    plan = ls.solve(BOOTH).plan
    calls = [(ls.dominant_set, BOOTH), (ls.partial_dominant_set, BOOTH), (ls.is_extreme, plan)]
    for call, argument in [*calls, (ls.basic_sets_of, plan)]:
        with pytest.raises(ls.ProblemError, match="Paint booth"):
            call(argument)
    assert "Paint booth" in ls.theorem_2_obstacles(BOOTH)[0]
    with pytest.raises(ls.ProblemError, match="joint_cost|Paint booth"):
        ls.solve(replace(BOOTH, joint_cost=np.sum))


@pytest.mark.parametrize("seed", range(12))
def test_the_warm_start_cuts_off_no_optimum_with_backlog(seed):
    """Too large for brute force, so the second opinion is the textbook model."""
    rng = random.Random(seed)
    facilities = [
        ls.Facility(
            f"P{j}",
            [rng.choice([0, rng.randint(1, 30)]) for _ in range(8)],
            setup_cost=rng.randint(10, 80),
            holding_cost=rng.randint(1, 3),
            backlog_cost=rng.randint(1, 4),
            backlog_periods=rng.choice([0, 2, 7]),
            initial_stock=rng.choice([0, 5, 40]),
            final_stock=rng.choice([0, 3]),
        )
        for j in range(4)
    ]
    each, once = ({f.name: rng.randint(1, most) for f in facilities} for most in (2, 8))
    machine = ls.Resource("Machine", 90, each, once, overtime_cost=rng.choice([2, 20]))
    problem = ls.Problem(8, facilities, [ls.Link("P0", "P1")] * (seed % 2), resources=[machine])
    strong, textbook = ls.solve(problem, "strong"), ls.solve(problem, "textbook")
    assert strong.optimal and strong.cost == pytest.approx(textbook.cost)
    assert ls.relaxation_bound(problem, strong=True) <= textbook.cost + 1e-6


def test_every_search_runs_and_none_cuts_off_the_optimum(monkeypatch):
    """Each search must also do something: lower the cost to beat, or fix a set-up."""
    useful = set()

    def watch(name):
        real = getattr(start, name)

        def watched(best, *arguments):
            before = best.cost, list(best.model.program.upper), list(best.model.program.lower)
            real(best, *arguments)
            if before != (best.cost, best.model.program.upper, best.model.program.lower):
                useful.add(name)

        monkeypatch.setattr(start, name, watched)

    searches = {"free_the_doubtful", "free_in_turn", "fix_the_certain"}
    for name in searches:
        watch(name)
    # These make small problems take the path of large ones.
    monkeypatch.setattr(neighbours, "FREE_SETUPS", (16, 24))
    monkeypatch.setattr(neighbours, "KERNELS", ((0, 1),))
    monkeypatch.setattr(neighbours, "CLOSE_ENOUGH", 0)
    monkeypatch.setattr(start, "FEW_SETUPS", 0)
    for seed in range(8):
        problem = shared_machine(seed, 5, 8, 126)
        if ls.diagnose(problem) is None:
            ours = ls.solve(problem, "strong")
            assert ours.optimal and ours.cost == pytest.approx(ls.solve(problem, "textbook").cost)
    assert useful == searches


def test_a_tight_machine_has_a_plan_before_highs_branches(monkeypatch):
    """Even if the searches find none. Otherwise a time limit would often end with no plan."""
    had_a_plan, looked, find = [], [], start.find_any_start
    monkeypatch.setattr(start, "free_the_doubtful", lambda *_: None)
    monkeypatch.setattr(start, "search_patterns", lambda *_: None)
    monkeypatch.setattr(start, "find_any_start", lambda *a: looked.append(a) or find(*a))
    monkeypatch.setattr(search, "_branch", lambda best, *_: had_a_plan.append(best.plan.feasible))
    for seed in (4, 5, 6):
        ls.solve(shared_machine(seed, 6, 10, 118))
    assert looked and all(had_a_plan)


def test_a_pattern_that_fills_the_machine_gives_a_plan_in_whole_units():
    """Its cheapest lots are (0, 4.4, 5.6), and once rounded they overload the last period."""
    shop = ls.Facility("Shop", [0, 0, 10], holding_cost=1)
    problem = ls.Problem(3, [shop], resources=[ls.Resource("Machine", 5.6, {"Shop": 1})])
    latest = latest_ignoring_limits(problem, True)
    with Progress("") as progress:
        best = Incumbent(Formulation(latest, {}, True, latest.cost, progress), latest)
        start.Pricer(best, progress)(best.model.largest > 0)
    assert best.plan.production.tolist() == [[0, 5, 5]]


def test_an_infeasible_relaxation_is_explained_without_branching(monkeypatch):
    monkeypatch.delattr(search, "_branch")
    store = ls.Problem(2, [ls.Facility("A", [0, 9], capacity=5, storage=1)])
    with pytest.raises(ls.InfeasibleError, match="3 units of storage short"):
        ls.solve(store, "strong", time_limit=60)


@pytest.mark.parametrize(
    "shop, machine, words",
    [
        ({}, {"overtime_limit": 3}, "overtime limit is not used"),
        ({}, {"capacity": 9, "setup_time": {"A": 10}}, "One set-up of A takes more hours"),
        (
            {"storage": 1, "safety_stock": 2},
            {"capacity": 20},
            "safety stock of 2, and storage for 1",
        ),
        ({"storage": 1, "initial_stock": 5}, {"capacity": 20}, "an initial stock of 5"),
        ({"storage": 1, "final_stock": 5}, {"capacity": 20}, "a final stock of 5"),
    ],
)
def test_values_that_contradict_each_other_are_named(shop, machine, words):
    resource = ls.Resource("M", **{"capacity": 3, "unit_time": {"A": 1}} | machine)
    problem = ls.Problem(2, [ls.Facility("A", [1, 7], **shop)], resources=[resource])
    assert words in ls.diagnose(problem)


def test_an_unfinished_diagnosis_names_the_tightest_limit_so_far(monkeypatch):
    tight = BOOTH.what_if("Paint booth", capacity=11, overtime_cost=None)
    unsettled = elastic.Nearest(latest_ignoring_limits(tight), False, True)
    monkeypatch.setattr(elastic, "nearest_plan", lambda *_: unsettled)
    with pytest.raises(ls.ProblemError, match="time ran out.*So far: Resource Paint booth"):
        ls.diagnose(tight, time_limit=0)


def test_an_initial_stock_that_the_first_period_uses_is_not_blamed():
    shop = ls.Facility("A", [5, 1], initial_stock=6, storage=[3, 0], final_stock=2)
    cause = ls.diagnose(ls.Problem(2, [shop]))
    assert "a final stock of 2" in cause and "initial stock" not in cause
