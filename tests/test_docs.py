"""The manual's examples run, its links lead somewhere, and the package is as it says."""

import doctest
import re

import pytest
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


def test_the_readme_says_how_long_the_core_is():
    readme = (ROOT / "README.md").read_text("utf-8")
    files = re.findall(r"^\| \[.*\]\((lotsizing/.*\.py)\)", readme, re.MULTILINE)
    lines = sum((ROOT / path).read_text("utf-8").count("\n") for path in files)
    [stated] = re.findall(r"about ([\d,]+) lines", readme)
    assert int(stated.replace(",", "")) == pytest.approx(lines, rel=0.05)
