"""The lab's folder: nothing is lost, and nothing of anyone else's is touched."""

import errno
import os
import random
import shutil
import subprocess
import sys
import threading
from contextlib import closing

import ipywidgets
import pytest
from helpers.factories import real_bill
from helpers.lab import cells, enter, press, says, type_in, upload
from helpers.problems import ROOT

import lotsizing as ls
from lotsizing.lab.folder import file_of
from lotsizing.widgets import what_if_lab

PAPER, FACTORY = ls.examples.paper_example(), ls.examples.bicycle_factory()
BOOTH = ls.examples.paint_booth()
MINE = "The bicycle factory (edited)"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def saved(folder):
    return {path.stem: ls.load(path) for path in folder.glob("*.json")}


def with_demand(amount):
    return FACTORY.what_if("Bikes", period=1, demand=amount)


def edited(folder, amount=5):
    lab = what_if_lab(keep=folder)
    type_in(lab, "Bikes", "demand", str(amount), period=1)
    return lab


def test_nothing_is_written_before_the_first_edit(tmp_path):
    lab = what_if_lab(keep=tmp_path / "a" / "b")
    lab.toolbar.scenario.value, lab.view.value = "Lead time", "Costs"
    type_in(lab, "Bikes", "demand", "lots")
    assert not list(tmp_path.iterdir()) and "will be saved" in lab.saving.value
    type_in(lab, "Bikes", "demand", "1")
    assert saved(tmp_path / "a" / "b") == {"Lead time (edited)": lab.problem}
    before = contents(tmp_path / "a" / "b")
    assert what_if_lab(keep=tmp_path / "a" / "b").problem == lab.problem
    assert contents(tmp_path / "a" / "b") == before


def test_without_a_folder_the_lab_says_so():
    lab = what_if_lab()
    assert "Not saving" in lab.saving.value and "warning" not in lab.saving.value
    type_in(lab, "Bikes", "demand", "1")
    assert "Warning: Not saving" in lab.saving.value
    with pytest.raises(ls.ProblemError, match="keep must name a folder"):
        what_if_lab(keep=True)


def test_it_reopens_where_it_was(tmp_path):
    lab = edited(tmp_path)
    enter(lab.toolbar.name, "Second")
    lab.whole.value = True
    lab.toolbar.scenario.value = MINE
    lab.values.tab.value, lab.view.value, lab.seconds.value = "capacity", "Compare", 20
    again = what_if_lab(keep=tmp_path)
    assert (again.toolbar.scenario.value, again.options.against.value) == (MINE, "Second")
    assert (again.values.grid.sheet["title"], again.view.value) == ("capacity", "Compare")
    assert again.seconds.value == 20 and not again.whole.value
    again.toolbar.scenario.value = "Second"
    assert again.whole.value


def test_a_given_problem_yields_to_the_work_on_it_but_another_does_not(tmp_path):
    type_in(lab := what_if_lab(PAPER, tmp_path), "F1", "capacity", "15")
    assert what_if_lab(PAPER, tmp_path).problem == what_if_lab(keep=tmp_path).problem == lab.problem
    assert what_if_lab(PAPER, tmp_path).problem == lab.problem
    other = what_if_lab(FACTORY, tmp_path)
    assert other.problem == FACTORY and "saved scenarios are in the list" in says(other)
    assert list(saved(tmp_path).values()) == [lab.problem]
    type_in(other, "Bikes", "demand", "1")
    assert what_if_lab(PAPER, tmp_path).problem == lab.problem
    assert what_if_lab(FACTORY, tmp_path).problem == other.problem


def test_a_released_labs_folder_opens_whole(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "saved" / "lab-32f3223", tmp_path / "lab")
    before, plan_b = contents(folder), "Plan B, +20% / 공장"
    lab = what_if_lab(keep=folder)
    assert (lab.toolbar.scenario.value, lab.view.value, lab.seconds.value) == (
        plan_b,
        "Compare",
        20,
    )
    assert lab.values.grid.sheet["title"] == "capacity" and "Warning" not in says(lab)
    assert lab.options.against.value == "A shared paint booth (edited)"
    given = what_if_lab(PAPER, folder)
    assert (given.problem, given.view.value) == (PAPER.what_if("F1", capacity=15), "Costs")
    assert contents(folder) == before
    for name, problem in {
        plan_b: with_demand(5).what_if("Frames", capacity=7.5),
        MINE: with_demand(5),
        "A shared paint booth (edited)": BOOTH.what_if("Bikes", period=1, demand=1),
    }.items():
        lab.toolbar.scenario.value = name
        assert (lab.problem, lab.whole.value) == (problem, name == plan_b)
    assert ls.load(folder / "deleted" / "Dropped 1.json") == saved(folder)[file_of(plan_b)[:-5]]


def test_a_folder_of_problem_files_is_listed_and_not_written_to(tmp_path):
    ls.save(PAPER, tmp_path / "From a friend.json")
    lab = what_if_lab(keep=tmp_path)
    lab.view.value = "Costs"
    assert lab.problem == PAPER and list(contents(tmp_path)) == ["From a friend.json"]


NAMES = [
    "../up",
    "/etc/x",
    "a\\b:c*?",
    "..",
    ".hidden",
    "CON",
    "nul.txt",
    "%2F",
    "5%",
    "<b>$x$</b>",
]


@pytest.mark.parametrize("name", [*NAMES, "工" * 60, "a.json"])
def test_a_name_is_text_and_never_a_path(tmp_path, name):
    lab = edited(folder := tmp_path / "kept")
    enter(lab.toolbar.name, name, "Rename")
    [path] = tmp_path.rglob("*.json")
    assert path.parent == folder and not set(path.name) & set('\\:*?"<>|')
    assert what_if_lab(keep=folder).toolbar.scenario.value == name


def test_a_name_that_is_taken_or_unfit_is_refused(tmp_path):
    lab = edited(tmp_path)
    for name, words in ((MINE.upper(), "already"), ("lead time", "already"), ("x" * 61, "60")):
        enter(lab.toolbar.name, name)
        assert words in says(lab) and list(saved(tmp_path)) == [MINE]
    enter(lab.toolbar.name, MINE.upper(), "Rename")
    assert saved(tmp_path) == {MINE.upper(): with_demand(5)}


def test_what_is_deleted_can_be_found_after_a_restart(tmp_path):
    press(edited(tmp_path, 5), "Delete")
    press(edited(tmp_path, 1), "Undo")
    assert not saved(tmp_path)
    assert set(saved(tmp_path / "deleted").values()) == {with_demand(5), with_demand(1)}


def test_two_labs_never_overwrite_each_other(tmp_path):
    first, second = edited(tmp_path), what_if_lab(keep=tmp_path)
    type_in(first, "Bikes", "demand", "3", period=1)
    type_in(second, "Bikes", "demand", "4", period=1)
    assert "Nothing was overwritten" in says(second)
    assert saved(tmp_path) == {MINE: with_demand(3), f"{MINE} 2": with_demand(4)}
    press(second, "Undo")
    assert saved(tmp_path) == {MINE: with_demand(3), f"{MINE} 2": with_demand(5)}

    second.toolbar.scenario.value = MINE
    type_in(second, "Bikes", "demand", "1", period=1)
    press(first, "Delete")
    assert "was not deleted" in says(first) and saved(tmp_path)[MINE] == with_demand(1)


def test_whole_units_from_another_lab_survive_an_edit(tmp_path):
    first, second = edited(tmp_path), what_if_lab(keep=tmp_path)
    first.whole.value = True
    type_in(second, "Bikes", "demand", "4", period=1)
    assert "whole units on" in says(second) and what_if_lab(keep=tmp_path).whole.value


def test_undo_does_not_wipe_out_what_another_lab_built_on_it(tmp_path):
    first = edited(tmp_path)
    first.toolbar.scenario.value = "Lead time"
    second = what_if_lab(keep=tmp_path)
    second.toolbar.scenario.value = MINE
    type_in(second, "Bikes", "demand", "1", period=1)
    for _ in range(3):
        press(first, "Undo")
    assert saved(tmp_path) == {MINE: with_demand(1)} and first.problem == with_demand(1)


@pytest.mark.slow
def test_two_kernels_that_edit_at_once_both_keep_their_last_edit(tmp_path):
    edited(tmp_path)
    program = (
        "import sys; from helpers.lab import type_in; from lotsizing.widgets import what_if_lab\n"
        "lab = what_if_lab(keep=sys.argv[1]); print(flush=True); input()\n"
        "for k in range(30): type_in(lab, sys.argv[2], 'setup_cost', str(100 + k))"
    )
    options = {"cwd": os.path.dirname(os.path.dirname(__file__)), "stdin": -1, "stdout": -1}
    command = [sys.executable, "-c", program, tmp_path]
    kernels = [subprocess.Popen([*command, name], **options) for name in ("Tubes", "Bikes")]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        os.write(kernel.stdin.fileno(), b"\n")
    assert [kernel.communicate() and kernel.returncode for kernel in kernels] == [0, 0]
    wanted = {with_demand(5).what_if(name, setup_cost=129) for name in ("Tubes", "Bikes")}
    assert set(saved(tmp_path).values()) == wanted


@pytest.mark.parametrize("content", [b"", b'{"periods": 4, "facil', b"[1]", b"\xff\x00\x01"])
def test_damaged_files_are_reported_and_left_alone(tmp_path, content):
    running = edited(tmp_path)
    damaged = [tmp_path / file_of(MINE), tmp_path / ".lab-settings"]
    for path in damaged:
        path.write_bytes(content)
    lab = what_if_lab(keep=tmp_path)
    assert lab.problem == FACTORY and all(path.name in lab.saving.value for path in damaged)
    type_in(lab, "Bikes", "demand", "1", period=1)
    enter(lab.toolbar.name, MINE)
    assert "already a scenario or a file" in says(lab)
    type_in(running, "Bikes", "demand", "3", period=1)
    assert [path.read_bytes() for path in damaged] == [content] * 2
    assert [ls.load(tmp_path / f"{MINE} {k}.json") for k in (2, 3)] == [
        with_demand(1),
        with_demand(3),
    ]
    assert what_if_lab(keep=tmp_path).problem == with_demand(3)


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_refuses_gives_a_warning_until_it_recovers(tmp_path, monkeypatch, code):
    lab, before = edited(tmp_path), contents(tmp_path)

    def refuse(_):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as broken:
        broken.setattr(os, "fsync", refuse)
        type_in(lab, "Bikes", "demand", "1", period=1)
        lab.toolbar.scenario.value, lab.view.value = "Lead time", "Costs"
        assert "Warning: Not saved" in lab.saving.value and os.strerror(code) in lab.saving.value
        assert contents(tmp_path) == before
    lab.view.value = "Plan"
    assert saved(tmp_path) == {MINE: with_demand(1)} and "Warning" not in lab.saving.value


def test_other_reasons_for_not_saving_are_shown(tmp_path):
    (tmp_path / "file").write_text("mine")
    assert "Warning: Not saved" in edited(tmp_path / "file").saving.value
    lab = what_if_lab(PAPER.what_if("F1", unit_cost=lambda x: x**0.5), tmp_path / "functions")
    type_in(lab, "F1", "capacity", "15")
    assert "Warning: Not saved" in lab.saving.value and "Python function" in lab.saving.value
    lab = edited(tmp_path / "protected")
    (tmp_path / "protected" / file_of(MINE)).chmod(0o444)
    type_in(lab, "Bikes", "demand", "1", period=1)
    assert "read-only" in lab.saving.value


def test_a_folder_that_vanishes_is_written_again(tmp_path):
    lab = edited(tmp_path / "kept")
    enter(lab.toolbar.name, "Second")
    (tmp_path / "kept").rename(tmp_path / "gone")
    type_in(lab, "Bikes", "demand", "1", period=1)
    assert saved(tmp_path / "kept") == {MINE: with_demand(5), "Second": with_demand(1)}


@pytest.mark.parametrize("seed", range(6))
def test_the_grid_the_file_and_the_answer_always_agree(tmp_path, seed):
    """Against a model: a list of whole states, and a finger that Undo and Redo move along it."""
    rng, lab = random.Random(seed), what_if_lab(keep=tmp_path)
    states, finger = [({}, "The bicycle factory", FACTORY)], 0
    examples = {"The bicycle factory": FACTORY, "The paper's example": PAPER}
    for turn in range(45):
        files, name, problem = state = states[finger]
        move = rng.choice(
            [
                "edit",
                "edit",
                "edit",
                "bad",
                "undo",
                "undo",
                "redo",
                "reopen",
                "copy",
                "rename",
                "open",
                "delete",
            ]
        )
        if move == "edit":
            facility, period = rng.choice(problem.names), rng.randint(1, problem.periods)
            field, value = rng.choice(["demand", "capacity", "setup_cost"]), rng.randint(0, 12)
            type_in(lab, facility, field, str(value), period)
            if (changed := problem.what_if(facility, period=period, **{field: value})) != problem:
                name = name if name in files else lab.toolbar.scenario.value
                assert name == state[1] or name not in files | examples
                state = files | {name: changed}, name, changed
        elif move == "bad":
            type_in(lab, problem.names[0], "demand", "-1", 1)
        elif move in ("undo", "redo"):
            press(lab, move.title())
            finger = max(0, finger - 1) if move == "undo" else min(finger + 1, len(states) - 1)
            state = states[finger]
        elif move == "reopen":
            if not any(tmp_path.iterdir()):
                continue
            lab.close()
            lab, states, finger = what_if_lab(keep=tmp_path), [state], 0
        elif move in ("copy", "rename"):
            enter(
                lab.toolbar.name, new := f"Plan {turn}", "Save as" if move == "copy" else "Rename"
            )
            kept = {key: each for key, each in files.items() if key != name or move == "copy"}
            state = kept | {new: problem}, new, problem
        elif move == "open":
            lab.toolbar.scenario.value = name = rng.choice(list(files | examples))
            state = files, name, (files | examples)[name]
        elif name in files:
            press(lab, "Delete")
            files = {key: each for key, each in files.items() if key != name}
            name = min(files, key=str.casefold, default="The bicycle factory")
            state = files, name, (files | examples)[name]
        if state != states[finger]:
            states, finger = [*states[: finger + 1], state], finger + 1

        files, name, problem = state
        assert (saved(tmp_path), lab.toolbar.scenario.value, lab.problem) == state, (turn, move)
        field = lab.values.grid.sheet["title"].replace("set-up ", "setup_")
        shown = [tuple(map(float, row[1:])) for row in cells(lab)]
        assert shown == [getattr(f, field) for f in problem.facilities]
        if ls.diagnose(problem):
            assert "Infeasible" in says(lab) and lab.solution is None
        else:
            cost = ls.solve(problem, "textbook").cost
            assert lab.solution.cost == pytest.approx(cost) and lab.solution.plan.problem == problem
            assert f"Optimal cost {round(cost, 2):g} " in says(lab)


def test_closed_labs_leave_no_widget_and_no_thread():
    widgets, threads = set(ipywidgets.widgets.widget._instances), set(threading.enumerate())
    for problem in (None, PAPER, None, PAPER, real_bill(items=10, periods=3)):
        with closing(what_if_lab(problem)) as lab:
            for _ in range(2):
                upload(lab, "t.csv", b"Mes,Ventas,Cambio\n1,7,50\n2,9,60")
    assert set(ipywidgets.widgets.widget._instances) <= widgets
    for thread in set(threading.enumerate()) - threads:
        thread.join(20)
        assert not thread.is_alive()
