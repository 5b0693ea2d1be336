"""The map of where the construction fails: its cells, against the sets listed in full."""

import math
import random

import pytest
from helpers.explorers import click, texts
from helpers.problems import case

import lotsizing as ls
from lotsizing import widgets

PAPER = ls.examples.paper_example()


@pytest.fixture
def lazy(monkeypatch):
    """A map then computes only its chosen cell."""
    monkeypatch.setattr(widgets.mapping, "MAP_SECONDS", -1)


def cells(explorer):
    """What each cell (x, y) says on hover."""
    marks = explorer.canvas.scene.keyed()
    return {key[1:]: mark.tip for key, mark in marks.items() if key[0] == "cell"}


def ranges(explorer):
    return [(min(axis), max(axis)) for axis in zip(*cells(explorer))]


def gap_of(problem):
    return ls.partial_dominant_set(problem).best().cost - ls.dominant_set(problem).best().cost


def check_some_cells(explorer, problem_at, count):
    for cell, tip in random.Random(0).sample(sorted(cells(explorer).items()), count):
        if ls.diagnose(problem := problem_at(*cell)):
            assert tip.endswith("no feasible plan")
        elif gap := round(gap_of(problem), 2):
            assert tip.endswith(f"gap {gap:g}")
        else:
            assert "no gap" in tip or "proved" in tip


def test_the_map_opens_on_all_three_regions_and_follows_its_table():
    def at(problem):
        return lambda x, y: problem.what_if("F1", capacity=y).what_if("F3", holding_cost=x)

    explorer = widgets.gap_map()
    assert set(cells(explorer)) == {(x, y) for x in range(1, 18) for y in range(11, 20)}
    check_some_cells(explorer, at(PAPER), 20)
    click(explorer, ("cell", 3, 15))
    assert explorer.status.text.startswith("The best of D¹ costs 621, and the optimum 612")
    assert explorer.problem == PAPER.what_if("F1", capacity=15)
    assert texts(explorer).count("optimum") == 3
    explorer.set(capacity2=7)
    check_some_cells(explorer, at(PAPER.what_if("F2", capacity=7)), 10)


def test_other_axes(lazy):
    explorer = widgets.gap_map()
    explorer.set(up="holding1")
    click(explorer, ("cell", 12, 4))
    assert "proved to contain an optimal plan" in explorer.status.text and "✓" in texts(explorer)
    explorer.set(across="holding1")
    assert (explorer.values["across"], explorer.values["up"]) == ("holding1", "holding3")
    explorer.set(across="setup3", up="capacity1")
    click(explorer, ("cell", 10, 14))
    expected = PAPER.what_if("F1", holding_cost=4).what_if("F3", holding_cost=12, setup_cost=10)
    assert explorer.problem == expected
    explorer.set(across="capacity1_2")
    assert explorer.status.text.startswith("Choose two different axes")


def test_the_range_follows_a_typed_number_and_the_zoom_but_never_a_click(lazy):
    explorer = widgets.gap_map()
    explorer.set(capacity1=30.5)
    assert ranges(explorer) == [(1, 17), (27, 35)] and (3, 30.5) in cells(explorer)
    assert "No cell shows a gap" in explorer.status.text
    click(explorer, ("cell", 17, 35))
    assert ranges(explorer) == [(1, 17), (27, 35)]
    explorer.set(capacity1=None)
    assert (17, math.inf) in cells(explorer)
    explorer.reset()
    for button, rows in (("Zoom out", (8, 24)), ("Zoom in", (11, 19)), ("Zoom in", (12.5, 16.5))):
        explorer.buttons[button].click()
        assert ranges(explorer)[1] == rows and explorer.problem == PAPER


@pytest.mark.parametrize("capacity", [[15, 13.5, 14], [None, 14, 14], None, 14.5, 0])
def test_the_map_starts_from_the_problem_as_it_was_given(capacity, lazy):
    problem = PAPER.what_if("F1", capacity=capacity).what_if("F3", holding_cost=[1, 2.5, 3])
    explorer = widgets.gap_map(problem)
    explorer.set(up="capacity1")
    assert explorer.problem == problem and not explorer.canvas.view["stale"]
    if not ls.diagnose(problem):
        assert (
            f"optimum {round(ls.dominant_set(problem).best().cost, 2):g}\n" in explorer.status.text
        )


def test_data_that_vary_by_period_move_together(lazy):
    problem = PAPER.what_if("F1", capacity=[15, 13, None]).what_if("F3", holding_cost=[1, 2.5, 3])
    explorer = widgets.gap_map(problem)
    explorer.set(up="capacity1")
    for cell, capacity, holding in (((4, 14), 16, 4), ((2, 12), 14, 2)):
        click(explorer, ("cell", *cell))
        assert explorer.problem.capacity[0].tolist() == [capacity, capacity - 2, math.inf]
        assert explorer.problem.facilities[2].holding_cost == (holding, holding + 1.5, holding + 2)
        assert not explorer.canvas.view["stale"]


def test_a_slow_map_leaves_its_far_cells_for_a_click(lazy):
    explorer = widgets.gap_map()
    assert texts(explorer).count("?") == 17 * 9 - 1 and "31.5" in texts(explorer)
    assert "? click to compute" in texts(explorer)
    with pytest.raises(ls.TooLargeError, match="24 quantities"):
        widgets.gap_map(case("networks/3x12-1.json"))


def test_of_many_facilities_the_table_has_those_on_the_axes(lazy):
    parts = [ls.Facility(f"S{j}", [1, 2], 9, 5, 1, 1) for j in range(1, 7)]
    explorer = widgets.gap_map(ls.Problem(2, parts))
    for up, across in ((1, 6), (2, 3)):
        explorer.set(up=f"capacity{up}", across=f"holding{across}")
        keys = explorer.canvas.scene.keyed()
        tabled = {j for j in range(1, 7) if ("number", f"capacity{j}") in keys}
        assert len(tabled) == 3 and {up, across} <= tabled


def test_the_start_is_marked_only_while_a_cell_has_the_given_data(lazy):
    def dots():
        return sum(mark.kind == "dot" for mark in explorer.canvas.scene.pen.marks)

    explorer = widgets.gap_map()
    explorer.set(capacity1=16, holding3=5)
    with_start = dots()
    explorer.set(holding2=12)
    assert dots() == with_start - 1
