"""What a release offered keeps working. Each folder here is a release, and is never edited."""

import json
import shutil
from dataclasses import replace
from itertools import filterfalse
from pathlib import Path

import numpy as np
import pytest
from helpers.notebook_runs import FOLDER, read, run_with_solutions, solutions
from helpers.surface import surface

import lotsizing as ls
from lotsizing import plots, widgets
from lotsizing.course import cli

HERE = Path(__file__).resolve().parent
NAMES = sorted(HERE.glob("*/names.json"))
NOTEBOOKS = sorted(path.relative_to(HERE) for path in HERE.rglob("*.ipynb"))


def breaks(old, new):
    """What a program written against the `old` surface would miss in the `new` one."""
    for name, before in old.items():
        if name not in new or (before is not None and new[name] is None):
            yield f"{name} is gone"
        elif before is not None:
            for position, parameter in enumerate(before):
                by_name = parameter[1] in ("KEYWORD_ONLY", "VAR_KEYWORD")
                if parameter not in (new[name] if by_name else new[name][position : position + 1]):
                    yield f"{name}: {parameter[0]} has changed"
            for parameter in new[name]:
                if parameter not in before and parameter[2] is None and "VAR" not in parameter[1]:
                    yield f"{name} now needs {parameter[0]}"


@pytest.mark.parametrize("path", NAMES, ids=lambda path: path.parent.name)
def test_no_public_name_or_signature_is_lost(path):
    assert list(breaks(json.loads(path.read_text("utf-8")), surface())) == []


def test_the_comparison_sees_each_kind_of_break():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    c = ["c", "POSITIONAL_OR_KEYWORD", "2"]
    assert not list(breaks({"f": [a, b]}, {"f": [a, b, c], "g": None}))
    for changed in ([a], [a, c, b], [a, [*b[:2], "3"]], [a, b, [*c[:2], None]], None):
        assert list(breaks({"f": [a, b]}, {"f": changed})), changed
    assert list(breaks({"f": None}, {})) == ["f is gone"]


# Each method makes another plan of this problem. All but the optimum are quick to do by hand.
DEMAND = [2, 13, 10, 12, 5, 3]
SHOP = ls.Problem(6, [ls.Facility("Shop", DEMAND, setup_cost=20, holding_cost=1)])
EXACT = "strong textbook wagner-whitin florian-klein baker recursion dominant-set construction"
MEANINGS = {
    **dict.fromkeys(["auto", "facility-by-facility", *EXACT.split()], ([2, 23, 0, 20, 0, 0], 81)),
    "lot-for-lot": (DEMAND, 120),
    "economic-order-quantity": ([17, 0, 17, 11, 0, 0], 97),
    "period-order-quantity": ([15, 0, 22, 0, 8, 0], 88),
    "least-unit-cost": ([25, 0, 0, 17, 0, 3], 98),
    "part-period": ([15, 0, 27, 0, 0, 3], 95),
    "silver-meal": ([15, 0, 30, 0, 0, 0], 84),
}


@pytest.fixture
def solve_command(tmp_path, capsys):
    def solved(problem, flags):
        ls.save(problem, path := tmp_path / "p.json")
        assert cli.main(["solve", str(path), "--json", *flags.split()]) == 0
        return json.loads(capsys.readouterr().out)

    return solved


@pytest.mark.parametrize("method", MEANINGS)
def test_released_methods_and_json_keys_keep_their_meaning(solve_command, method):
    (lots, cost), is_proved = MEANINGS[method], method in ("auto", *EXACT.split())
    expected = {
        "cost": cost,
        "optimal": is_proved,
        "lower_bound": cost if is_proved else 0,
        "method": "wagner-whitin" if method == "auto" else method,
        "facilities": ["Shop"],
        "periods": list("123456"),
        "production": [lots],
        "inventory": [np.cumsum(np.subtract(lots, DEMAND)).tolist()],
    }
    answer = solve_command(SHOP, f"--method {method} --whole-units --time-limit 60")
    assert {key: answer[key] for key in expected} == expected


@pytest.mark.parametrize(
    "flags, cost, is_proved",
    [
        ("", 616.5, True),
        ("--whole-units", 621, True),
        ("--method dominant-set", 616.5, True),
        ("--method construction", 648, False),
        ("--method facility-by-facility", 654, False),
        ("--method dominant-set --time-limit 0", 654, False),
    ],
)
def test_released_flags_keep_their_meaning(solve_command, flags, cost, is_proved):
    answer = solve_command(ls.examples.paper_example(), flags)
    assert (answer["cost"], answer["optimal"]) == (cost, is_proved)


def test_the_lab_and_the_gallery_keep_their_answers():
    lab = widgets.what_if_lab(SHOP)
    assert (lab.problem, lab.solution.cost) == (SHOP, 81)
    gallery = ls.examples.gallery()
    assert gallery["The bicycle works"] == ls.examples.bicycle_factory()
    assert gallery["The paper's example"] == ls.examples.paper_example()


def test_a_marks_shape_is_still_its_marker_or_its_text():
    pen = plots.sketch((0, 1), (0, 1), alt="A dot and a label").pen
    pen.dot(0, 0, "*")
    pen.label(0, 0, "cost 5")
    dot, label = pen.marks
    assert (dot.shape, label.shape) == ("*", "cost 5")
    assert replace(dot, shape="o").marker == "o" and replace(label, shape="6").text == "6"
    assert replace(label, text="7").shape == "7" and replace(label, size=9).shape == "cost 5"


def all_that_runs(path):
    """A notebook's code and its solutions."""
    notebook = read(path)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    return code, solutions(notebook)


def runs_as_todays_does(path):
    """Whether today's notebook has the same code and files. It is run by its own test."""
    release, today = HERE / path.parts[0], FOLDER.joinpath(*path.parts[1:])
    files = [
        file for pattern in ("*/*.py", "*/*.csv", "*/*.xlsx") for file in release.glob(pattern)
    ]
    if any(
        file.read_bytes() != (FOLDER / file.relative_to(release)).read_bytes() for file in files
    ):
        return False
    return today.exists() and all_that_runs(HERE / path) == all_that_runs(today)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=Path.as_posix)
def test_a_released_notebook_keeps_its_file_name(path):
    assert cli.course_folder().joinpath(*path.parts[1:]).exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", list(filterfalse(runs_as_todays_does, NOTEBOOKS)), ids=Path.as_posix
)
def test_a_released_notebook_runs_unchanged_with_its_solutions(path, tmp_path):
    release = shutil.copytree(HERE / path.parts[0], tmp_path / path.parts[0])  # with its board.py
    assert run_with_solutions(read(HERE / path), (release.parent / path).parent).cells
