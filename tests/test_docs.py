"""The manual's examples run, its links lead somewhere, and the package is as it says."""

import doctest
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from helpers.notebook_runs import LESSONS, prose, read
from helpers.problems import ROOT
from helpers.tables import from_bytes

import lotsizing as ls
from lotsizing import exercises, plots, widgets
from lotsizing.solvers.solving import METHODS

PAGES = [ROOT / "README.md", ROOT / "figures" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = (ROOT / "docs" / "reference.md").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: f"{page.parent.name}/{page.name}")
def test_examples_and_links(page):
    text = page.read_text("utf-8")
    results = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert not results.failed and results.attempted >= text.count("```python")
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / link).exists(), link


def test_the_two_sample_files_are_one_problem():
    samples = re.findall(r"```(json|csv)\n(.*?)```", REFERENCE, re.DOTALL)
    first, second = (from_bytes(text.encode(), f"sample.{kind}")[0] for kind, text in samples)
    assert first == second and first.joint_setups


def test_every_public_name_is_in_the_reference():
    names = [name for module in (ls, plots, widgets, exercises) for name in module.__all__]
    assert [name for name in [*names, *METHODS] if not re.search(rf"`{name}[`(]", REFERENCE)] == []


def lines_of(paths):
    return sum(path.read_text("utf-8").count("\n") for path in paths)


def test_the_readme_says_how_large_the_helper_and_each_folder_are():
    readme, package = (ROOT / "README.md").read_text("utf-8"), ROOT / "lotsizing"
    [helper] = re.findall(r"about ([\d,]+) lines", readme)
    folders = dict(re.findall(r"^\| `(\w+)/` \|.*\| ([\d,]+) \|$", readme, re.MULTILINE))
    assert set(folders) == {path.parent.name for path in package.glob("*/__init__.py")}
    sizes = [(lines, (package / name).rglob("*.py")) for name, lines in folders.items()]
    for stated, paths in [(helper, package.glob("*.py")), *sizes]:
        assert int(stated.replace(",", "")) == pytest.approx(lines_of(paths), rel=0.05, abs=50)


def test_a_lesson_that_names_a_file_of_the_helper_names_one_that_exists():
    text = "\n".join(prose(read(path)) for path in LESSONS)
    named = re.findall(r"`lotsizing/(\w+)\.py`", text)
    assert {"basic_sets", "schedules", "construction"} <= set(named)
    for name in [*named, *re.findall(r"ls\.(\w+)\.__file__", text)]:
        assert Path(import_module(f"lotsizing.{name}").__file__) == ROOT / f"lotsizing/{name}.py"


def test_a_lessons_way_to_read_its_code_works_in_a_new_python():
    text = "\n".join(prose(read(path)) for path in LESSONS)
    ways = re.findall(r"To read it in a notebook, run (.*)", text)
    assert len(ways) >= 7
    for way in ways:
        *imports, shown = re.findall(r"`(.*?)`", way)
        code = ["import lotsizing as ls", *imports, f"assert 'def ' in {shown}.data"]
        subprocess.run([sys.executable, "-c", "\n".join(code)], check=True)
