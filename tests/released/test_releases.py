"""What a release offered keeps working. Each folder here is a release, and is never edited."""

import json
import shutil
from pathlib import Path

import pytest
from helpers.notebook_runs import read, run_with_solutions
from helpers.surface import surface

import lotsizing as ls
from lotsizing import widgets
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


def test_released_words_keep_their_meaning(tmp_path, capsys):
    """The names that no signature shows: methods, flags, JSON keys, and the lab's answers."""
    problem = ls.examples.snyder_shen()
    ls.save(problem, path := tmp_path / "p.json")
    exact = "auto strong textbook wagner-whitin florian-klein baker recursion dominant-set"
    for method in f"{exact} construction lot-for-lot silver-meal facility-by-facility".split():
        flags = ["--json", "--method", method, "--whole-units", "--time-limit", "60"]
        assert cli.main(["solve", str(path), *flags]) == 0
        keys = "cost optimal lower_bound method facilities periods production inventory"
        assert set(keys.split()) <= set(json.loads(capsys.readouterr().out))
    lab = widgets.what_if_lab(problem)
    assert (lab.problem, lab.solution.cost) == (problem, 1380)
    assert {"The bicycle works", "The paper's example"} <= set(ls.examples.gallery())


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=Path.as_posix)
def test_a_released_notebook_runs_unchanged_with_its_solutions(path, tmp_path):
    release = shutil.copytree(HERE / path.parts[0], tmp_path / path.parts[0])  # with its board.py
    assert run_with_solutions(read(HERE / path), (release.parent / path).parent).cells
    assert cli.course_folder().joinpath(*path.parts[1:]).exists()
