"""A plan as planners read it: releases, and a record for each facility."""

import csv

import pytest
from helpers.problems import OWN

import lotsizing as ls

LAMP = ls.load(OWN / "factories" / "lamp-network.json")


def test_a_record_agrees_with_mrp_by_hand():
    problem = ls.Problem(
        4,
        [
            ls.Facility("Stool", [0, 0, 6, 5], lead_time=1, initial_stock=2),
            ls.Facility("Leg", lead_time=1, initial_stock=5, safety_stock=1),
        ],
        [ls.Link("Leg", "Stool", 3)],
    )
    plan = ls.evaluate(problem, [[0, 0, 4, 5], [0, 8, 15, 0]])
    assert plan.feasible and plan.releases.tolist() == [[0, 4, 5, 0], [8, 15, 0, 0]]
    assert [list(row) for row in plan.record("Leg").rows] == [
        ["gross requirements", 0, 12, 15, 0],
        ["net requirements", 0, 8, 15, 0],
        ["planned receipts", 0, 8, 15, 0],
        ["projected on hand", 5, 1, 1, 1],
        ["planned releases", 8, 15, 0, 0],
    ]
    with pytest.raises(ls.ProblemError, match="did you mean 'Leg'"):
        plan.record("Legs")


@pytest.mark.parametrize("lead_time", [0, 1])
def test_releases_are_printed_and_saved_only_with_a_lead_time(lead_time, tmp_path):
    plan = ls.evaluate(ls.Problem(2, [ls.Facility("A", [0, 5], lead_time=lead_time)]), [0, 5])
    ls.save_plan(plan, tmp_path / "plan.csv")
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert [row.get("releases") for row in rows[:2]] == (["5", "0"] if lead_time else [None] * 2)
    assert ("releases" in repr(plan)) == bool(lead_time)


@pytest.mark.parametrize(
    "facility, words", [("Shade", "its safety stock of 30"), ("Lamp", "safety stock of 30 at Lamp")]
)
def test_a_safety_stock_that_the_lead_time_makes_impossible_is_named(facility, words):
    problem = LAMP.what_if("Shade", lead_time=2, initial_stock=0).what_if("Base", initial_stock=99)
    with pytest.raises(ls.InfeasibleError, match=f"lead time.*{words}"):
        ls.solve(problem.what_if(facility, safety_stock=30))
