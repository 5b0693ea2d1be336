"""HiGHS in the browser gives the native answers, frees its models, and always stops."""

import json

import pytest
from helpers.live_site import hosting, open_lesson, python, visitor
from helpers.plants import random_plant
from helpers.problems import OWN, feasible_problems, hard_problem

import lotsizing as ls

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("live")]
ANSWER = """
def answer(data, method, whole_units):
    try:
        solution = ls.solve(ls.Problem.from_dict(data), method, whole_units)
        return solution.cost if solution.optimal else "not proved"
    except ls.ProblemError as error:
        return type(error).__name__
"""
SHORT = "progress.BROWSER_SECONDS = highspy._core.BROWSER_SECONDS = {}"


@pytest.fixture(scope="module")
def page(playwright, built, tmp_path_factory):
    with hosting(built) as host, visitor(playwright, tmp_path_factory.mktemp("profile")) as browser:
        page = open_lesson(browser.new_page(), host.address, "glossary.ipynb")
        python(page, f"import gc, json, highspy, highs_js, lotsizing as ls{ANSWER}")
        python(page, "from lotsizing._internal import progress")
        yield page


def in_the_browser(page, tasks):
    code = f"print(json.dumps([answer(*task) for task in json.loads({json.dumps(tasks)!r})]))"
    return json.loads(python(page, code))


def test_the_cases_on_which_its_presolve_goes_wrong(page):
    for path in (OWN / "whole-units").iterdir():
        tasks = [(ls.load(path).to_dict(), way, True) for way in ("auto", "strong", "textbook")]
        assert in_the_browser(page, tasks) == [int(path.stem.rpartition("-")[2])] * 3


@pytest.mark.parametrize("whole_units", [False, True])
@pytest.mark.parametrize("method", ["strong", "textbook"])
def test_a_seeded_sample_agrees_with_the_native_solver(page, method, whole_units):
    problems = [random_plant(seed, 2 + seed % 2, 3 + seed % 3) for seed in range(200)]
    problems += feasible_problems(40, 3, 6)
    problems += [ls.load(OWN / "networks" / f"3x12-{k}.json") for k in (1, 2)]
    tasks = [(problem.to_dict(), method, whole_units) for problem in problems]
    exec(ANSWER, native := {"ls": ls})
    expected = [native["answer"](*task) for task in tasks]
    assert sum(isinstance(each, float) for each in expected) > 80 and "InfeasibleError" in expected
    close = [each if isinstance(each, str) else pytest.approx(each, rel=1e-7) for each in expected]
    assert in_the_browser(page, tasks) == close


def test_an_integer_with_a_fractional_bound(page):
    """Without presolve, HiGHS 1.15 gets each of these wrong unless the bounds are rounded."""
    for seed, method in (129, "strong"), (553, "textbook"), (567, "strong"), (2570, "strong"):
        problem = random_plant(seed, 2 + seed % 2, 3 + seed % 3)
        optimum = ls.solve(problem, whole_units=True).cost
        assert in_the_browser(page, [(problem.to_dict(), method, True)]) == [optimum]


def test_models_are_disposed_of(page):
    python(
        page,
        """
def memory_after(models):
    for _ in range(models):
        model = highspy.Highs()
        model.addVariables(20_000, ub=1)
        model.cbMipInterrupt.subscribe(print)
        model.run()
    return highs_js.memoryBytes

assert memory_after(5) == memory_after(100)""",
    )


def test_a_model_of_ones_own_prints_as_it_does_natively(page, capsys, tmp_path, monkeypatch):
    code = """import highspy
m = highspy.Highs(); m.silent()
x, y = m.addIntegral(ub=2.5, name="x"), m.addVariable(ub=4, name="y")
row = m.addConstr(x + 2 * y <= 7.5); m.maximize(3 * x + y); m.writeModel("m.lp")
with open("m.lp") as file:
    print(m.getModelStatus(), m.getNumNz(), m.val(x), m.val(y), "+3 x +1 y" in file.read())"""
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert python(page, code) == capsys.readouterr().out
    assert "Solving report" in python(page, "m.silent(False); m.run()")


@pytest.mark.parametrize("code", ["import pandas", "%pip install pandas"])
def test_a_missing_package_is_explained(page, code):
    with pytest.raises(AssertionError, match="only the course's own packages"):
        python(page, code)


def test_what_highspy_has_and_the_browser_lacks_is_named(page):
    code = "try:\n  highspy.Highs().getRanging()\nexcept AttributeError as error:\n  print(error)"
    assert "in the browser has no getRanging" in python(page, code)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("solution = ls.solve(hard); assert solution.plan.feasible > solution.optimal", "search"),
        ("ls.dominant_set(ls.Problem.from_dict(wide), limit=10**9)", "Listing the dominant set"),
        (
            "m = highspy.Highs(); x = m.addBinaries(40); rng = __import__('random').Random(1)\n"
            "for _ in range(5): m.addConstr(sum(rng.randint(0, 99) * v for v in x) == 1000)\n"
            "m.run()",
            "HiGHS",
        ),
    ],
)
def test_work_without_a_time_limit_is_stopped_and_says_so(page, code, words):
    wide = ls.load(OWN / "networks" / "growth-3x5.json").to_dict()
    python(page, f"hard, wide = ls.Problem.from_dict({hard_problem().to_dict()}), {wide}")
    guarded = f"try:\n  exec({code!r})\nexcept ls.TooLargeError as error:\n  print(error)"
    printed = python(page, "\n".join([SHORT.format(1), guarded, SHORT.format(60)]))
    assert f"{words} was stopped after 1 s" in printed
