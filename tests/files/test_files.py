"""Whole networks to and from JSON, CSV, TSV and xlsx, and files that must be refused."""

import csv
import errno
import io
import json
import os
import time
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from helpers.plants import random_plant
from helpers.problems import ROOT
from helpers.tables import from_bytes
from hypothesis import given, settings
from hypothesis import strategies as st

import lotsizing as ls
from lotsizing.files import saving as formats

PAPER = ls.examples.paper_example()
SUFFIXES = [".json", ".csv", ".tsv", ".xlsx"]
AWKWARD = ["=SUM(A1)", "<b>x</b>", "$5 & $6", "'=x", "-1", "@a", " pad ", "007", "a;b|c", 'say "x"']
AWKWARD += ["from", "to", "Total", "1,234", "'t Hoekje", "#N/A", "工場", "'", "facility", "0,5"]

names = st.sampled_from(AWKWARD) | st.text(
    st.characters(categories=["L", "N", "P", "S", "Zs"]), min_size=1, max_size=8
).filter(str.strip)
amounts = st.integers(0, 5000) | st.floats(0, 1e6) | st.sampled_from([1.234, 0.1 * 3, 1e-7, 1 / 3])
curves = st.builds(ls.Power, amounts, st.floats(0.1, 1)) | st.just(
    ls.Discount([5.125, 3, 0], [1.5, 1000])
)


@st.composite
def problems(draw):
    n = draw(st.integers(1, 4))

    def row(values):
        return draw(values | st.lists(values, min_size=n, max_size=n))

    called = draw(st.lists(names, min_size=1, max_size=4, unique=True))
    facilities = [
        ls.Facility(
            name,
            row(amounts),
            row(amounts | st.none()),
            row(amounts),
            *(row(amounts | curves) for _ in range(3)),
            draw(st.integers(0, 3)),
            draw(st.integers(0, 3)),
            draw(amounts),
        )
        for name in called
    ]
    links = [ls.Link(a, b, draw(st.floats(0, 9))) for a, b in zip(called, called[1:])]
    joint = [
        ls.JointSetup(called[k:], row(amounts)) for k in range(draw(st.integers(0, len(called))))
    ]
    return ls.Problem(
        n, facilities, links, joint, draw(st.none() | st.lists(names, min_size=n, max_size=n))
    )


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(problem=problems())
def test_every_format_gives_back_what_it_was_given(suffix, problem):
    assert from_bytes(formats.to_bytes(problem, suffix), f"p{suffix}") == (problem, [])


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_files_saved_in_format_1_still_open(suffix):
    problem = ls.load(ROOT / "tests" / "saved" / f"format-1{suffix}")
    assert problem == ls.Problem(
        2,
        [
            ls.Facility(
                "=Parts", [0, 1.234], [9, None], 3, ls.Discount([5, 3], [4]), 1, 2, 1, 1, 6
            ),
            ls.Facility("Café", [1, 4], 5, holding_cost=ls.Power(2, 0.5)),
        ],
        [ls.Link("=Parts", "Café", 1.5)],
        [ls.JointSetup(["=Parts", "Café"], [7, 8])],
        ["Jan", "Feb"],
    )


PLANT = ls.Problem(
    2,
    [
        ls.Facility("Parts", [0, 2], safety_stock=1, storage=[9, None]),
        ls.Facility("Café", [1, 4], 5, holding_cost=2, final_stock=2.5),
    ],
    [ls.Link("Parts", "Café")],
    resources=[
        ls.Resource("=Press", [8, 9], {"Parts": 1.5}, {"Café": 2}, [3, None], 4),
        ls.Resource("Oven", 7, {"Café": 1}),
    ],
)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_files_saved_in_format_2_still_open(suffix):
    assert ls.load(ROOT / "tests" / "saved" / f"format-2{suffix}") == PLANT


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_bounds_and_resources_come_back(suffix):
    for problem in (random_plant(seed, 3, 3) for seed in range(40)):
        assert from_bytes(formats.to_bytes(problem, suffix), f"p{suffix}") == (problem, [])


def test_format_2_is_used_only_where_it_is_needed():
    for problem, version in ((PAPER, 1), (PLANT, 2), (PAPER.what_if("F1", storage=3), 2)):
        assert json.loads(formats.to_bytes(problem, ".json"))["format"] == version
        assert f"lotsizing format,{version}".encode() in formats.to_bytes(problem, ".csv")


def test_names_are_never_formulas(tmp_path):
    problem = ls.Problem(1, [ls.Facility("=SUM(A1)", 2, unit_cost=3)], period_labels=["+1"])
    for save, thing in ((ls.save, problem), (ls.save_plan, ls.solve(problem).plan)):
        save(thing, tmp_path / "a.xlsx")
        cells = [c for row in openpyxl.load_workbook(tmp_path / "a.xlsx").active for c in row]
        assert {c.data_type for c in cells if c.value == "=SUM(A1)"} == {"s"}
        save(thing, tmp_path / "a.csv")
        texts = [
            c
            for row in csv.reader(io.StringIO((tmp_path / "a.csv").read_text("utf-8-sig")))
            for c in row
        ]
        assert "'=SUM(A1)" in texts and not any(text.startswith(("=", "+")) for text in texts)


def test_a_plan_file_adds_up(tmp_path):
    plan = ls.solve(replace(PAPER, joint_setups=[ls.JointSetup(["F1"], 2)])).plan
    ls.save_plan(plan, tmp_path / "plan.csv")
    *rows, total = csv.DictReader(io.StringIO((tmp_path / "plan.csv").read_text("utf-8-sig")))
    assert [float(row["production"]) for row in rows[:9]] == list(plan.production.flat)
    assert sum(float(row["cost"]) for row in rows) == float(total["cost"]) == 622.5


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_function_is_refused_and_the_old_file_kept(tmp_path, suffix):
    path = tmp_path / f"p{suffix}"
    ls.save(PAPER, path)
    with pytest.raises(ls.ProblemError, match="F2: holding_cost is a Python function"):
        ls.save(PAPER.what_if("F2", holding_cost=lambda q: q**0.5), path)
    with pytest.raises(ls.ProblemError, match="joint_cost is a Python function"):
        ls.save(replace(PAPER, joint_cost=lambda X: X.sum()), path)
    assert ls.load(path) == PAPER


def test_a_plan_in_a_workbook_is_numbers_to_the_last_digit(tmp_path):
    problem = ls.examples.bicycle_works().what_if("Bikes", unit_cost=19.99, holding_cost=1.1)
    plan = ls.solve(problem).plan
    ls.save_plan(plan, tmp_path / "plan.xlsx")
    _, *rows, total = openpyxl.load_workbook(tmp_path / "plan.xlsx").active.values
    assert all(isinstance(value, int | float) for row in rows for value in row[1:])
    assert [row[-1] for row in rows] == list(sum(plan.costs.values()).flat)
    assert sum(row[-1] for row in rows) == pytest.approx(516.48) == total[-1]


@pytest.mark.parametrize("save, thing", [(ls.save, PAPER), (ls.save_plan, ls.latest_plan(PAPER))])
def test_a_read_only_file_is_left_alone(tmp_path, save, thing):
    (path := tmp_path / "p.csv").write_text("mine")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only.*p.csv"):
        save(thing, path)
    assert os.listdir(tmp_path) == ["p.csv"] and path.read_text() == "mine"


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    ls.save(PAPER, tmp_path / "p.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space.*p.json"):
        ls.save(ls.examples.counterexample(), tmp_path / "p.json")
    assert os.listdir(tmp_path) == ["p.json"] and ls.load(tmp_path / "p.json") == PAPER


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_json_in_any_encoding(encoding):
    text = '{"periods": 1, "facilities": [{"name": "Café"}]}'
    assert from_bytes(text.encode(encoding), "p.json")[0].names == ("Café",)


SHEET = "facility,field,all periods,1,2\nA,demand,,1,4\nB,capacity,3\nfrom,to,units\nB,A,2\n"


def test_a_sheet_typed_by_hand():
    typed = "My plan\n\n;FACILITY;Field;All Periods;Jan;Feb\n;A;Demand;1;;4,5\n"
    typed += ";B;Set-up cost;€ 3\n;b;Lead time;0\n;From;To\n;b;a\n"
    problem, notes = from_bytes(typed.encode(), "p.csv")
    assert problem.demand.tolist() == [[1, 4.5], [0, 0]] and problem.labels == ("Jan", "Feb")
    assert problem.links == (ls.Link("B", "A"),) and problem.facilities[1].setup_cost == (3, 3)
    assert all(
        words in " ".join(notes) for words in ("My plan", "capacity to unlimited", "D8 to 1")
    )


@pytest.mark.parametrize(
    "name, text, words",
    [
        ("p.json", '{"periods": 2,\n "facilities": [}', "line 2, column 17"),
        ("p.json", '{"periods": 1, "periods": 2}', "'periods' is given twice"),
        ("p.json", '{"format": 3, "new": 1}', "format 3"),
        ("p.json", "[1]", "must be an object"),
        ("p.json", '{"periods": 1, "facilities": [{"name": "A", "demand": NaN}]}', "A: demand"),
        ("p.json", '{"periods": 1' + "0" * 5000 + ', "facilities": []}', "periods"),
        ("p.json", "", "empty"),
        ("p.xlsx", "PK\x03\x04 cut short", "not a readable .xlsx"),
        ("p.csv", "\x89PNG" + "\0" * 8, "not JSON, CSV"),
        ("p.csv", "lotsizing format,3\nanything", "format 3"),
        ("p.csv", SHEET.replace("1,4", "1,"), "cell E2: the demand is blank"),
        ("p.csv", SHEET.replace("1,4", "1,4,5"), "cell F2: .*no period"),
        ("p.csv", SHEET.replace("1,4", "1,-4"), "cell E2: demand must not be negative"),
        ("p.csv", SHEET.replace("capacity", "capasity"), "cell B3: .*did you mean 'capacity'"),
        ("p.csv", SHEET.replace("B,capacity", "A,demand"), "cell B3: A already has"),
        ("p.csv", SHEET.replace("capacity,3", "lead time,,1"), "cell D3: lead_time does not vary"),
        ("p.csv", SHEET.replace("capacity,3", "unit cost,3 up to 5 then 4"), "C3: .*not concave"),
        ("p.csv", SHEET.replace("capacity,3", "unit cost,__import__('os')"), "C3: .*a number"),
        ("p.csv", SHEET.replace("B,A", "B,C"), "cell B5: unknown facility 'C'"),
        ("p.csv", "facility,field,all periods,1,2,3\nA,demand,5,6,7", "cell C2: .*one cell early"),
        ("p.csv", SHEET + "A,B,1", "cycle"),
    ],
)
def test_a_bad_file_is_named_with_its_place(name, text, words):
    with pytest.raises(ls.ProblemError, match=f"^{name}: .*{words}"):
        from_bytes(text.encode("latin-1"), name)


def test_size_limits():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", bytes(51_000_000))
    huge = json.dumps({"periods": 10**9, "facilities": [{"name": "A"}]}).encode()
    for content, words in [
        (packed.getvalue(), "unpacks"),
        (b" " * 20_000_001, "20 MB"),
        (b'{"a":' + b"[" * 100_000, "nested"),
        (b"1,2\n" * 1_100_000, "cells"),
        (b"demand\n" + b"1\n" * 10_001, "periods"),
        (huge, "periods"),
    ]:
        with pytest.raises(ls.TooLargeError, match=words):
            from_bytes(content, "upload")


def test_a_name_that_looks_like_an_escape_survives_a_workbook(tmp_path):
    problem = ls.Problem(1, [ls.Facility("Part_x000D_7", 5), ls.Facility("_x005F_", 1)])
    ls.save(problem, tmp_path / "p.xlsx")
    assert ls.load(tmp_path / "p.xlsx") == problem


def test_names_that_a_table_would_match_stay_apart_in_a_saved_sheet(tmp_path):
    facilities = [ls.Facility(name, k) for k, name in enumerate(["7", "007", "A-1", "a 1"])]
    problem = ls.Problem(1, facilities, [ls.Link("007", "7"), ls.Link("a 1", "A-1")])
    ls.save(problem, tmp_path / "p.csv")
    assert ls.load(tmp_path / "p.csv", on_note=len) == problem


def hold_files(monkeypatch, times):
    """As on Windows, renaming is refused so many times. Returns the waits, which take no time."""
    refusals, waits, replace_file = iter(range(times)), [], os.replace

    def held(source, target):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace_file(source, target)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(time, "sleep", waits.append)
    return waits


def test_a_save_waits_for_a_file_that_is_held_for_a_moment(tmp_path, monkeypatch):
    waits = hold_files(monkeypatch, 3)
    ls.save(PLANT, tmp_path / "p.json")
    assert ls.load(tmp_path / "p.json") == PLANT and len(waits) == 3


def test_a_file_that_stays_held_is_named_with_the_cause_and_left_alone(tmp_path, monkeypatch):
    (path := tmp_path / "p.xlsx").write_text("old")
    waits = hold_files(monkeypatch, 1000)
    with pytest.raises(PermissionError, match="such as Excel") as caught:
        ls.save(PLANT, path)
    assert caught.value.filename == str(path) and 0.5 <= sum(waits) <= 2
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
