"""The benchmarks' verdict, on made-up timings."""

import pytest
from benchmarks import __main__ as runner
from benchmarks.timing import Delay, Ratio
from helpers.problems import ROOT

PAGE = (ROOT / "docs" / "performance.md").read_text("utf-8")
RATIOS = runner.documented(PAGE)


def test_each_documented_ratio_belongs_to_a_part():
    rows = [line for line in PAGE.splitlines() if line.startswith("|") and "× |" in line]
    assert len(RATIOS) == len(rows) > 30
    assert {key.split("/")[0] for key in RATIOS} <= set(runner.BENCHMARKS)


@pytest.mark.parametrize("share, passes", [(2, True), (0.8, True), (0.6, False)])
def test_the_run_fails_only_when_a_ratio_is_clearly_worse(monkeypatch, share, passes):
    row = Ratio("made up", share * RATIOS["capacitated"], 1, "capacitated")
    monkeypatch.setitem(runner.BENCHMARKS, "capacitated", lambda: [row, "a note"])
    assert (runner.main(["capacitated"]) == 0) == passes


def test_a_delay_is_worse_when_it_is_longer():
    def faults(ours):
        return runner.faults_of("a", [Delay("made up", 1, ours, "a/b")], {"a/b": 4})

    assert faults(1) == faults(5) == [] and faults(7) == ["a/b is 7x, but is documented as 4x"]


def test_the_page_and_the_benchmark_must_have_the_same_rows():
    faults = runner.faults_of("a", [Ratio("made up", 1, 1, "a/new")], {"a/old": 1, "b/other": 1})
    assert faults == ["a/new is not documented", "a/old is documented, but was not measured"]
