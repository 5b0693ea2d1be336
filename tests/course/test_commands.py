"""The `lotsizing` command, and start.py."""

import json
import os
import subprocess
import sys

import pytest
from helpers.notebook_runs import NOTEBOOKS

import lotsizing as ls
from lotsizing.course import cli


def test_copy_never_overwrites(tmp_path):
    folder = tmp_path / "my course"
    assert cli.main(["copy", str(folder)]) == 0
    assert (
        len(list(folder.glob("*.ipynb"))) == len(NOTEBOOKS)
        and (folder / "templates" / "network.xlsx").exists()
        and (folder / "data" / "moulding.xlsx").exists()
    )
    assert (
        len(list(folder.glob("lectures/*.ipynb"))) == 4
        and (folder / "lectures/notes.html").exists()
    )
    (folder / cli.FIRST_NOTEBOOK).write_text("my work")
    (folder / "01-the-model.ipynb").unlink()
    assert cli.main(["copy", str(folder)]) == 0
    assert (folder / cli.FIRST_NOTEBOOK).read_text() == "my work"
    assert (folder / "01-the-model.ipynb").exists()


def test_lab_passes_its_flags_on(tmp_path, monkeypatch):
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "lab", lambda folder, flags: calls.append((str(folder), flags)))
    cli.main(["lab", "--port", "9999"])
    cli.main(["lab", "here", "--no-browser"])
    assert calls == [("lotsizing-course", ["--port", "9999"]), ("here", ["--no-browser"])]


def test_solve(tmp_path, capsys):
    ls.save(ls.examples.paper_example(), path := tmp_path / "p.csv")
    assert cli.main(["solve", str(path)]) == 0
    assert "Optimal plan, cost 616.5" in capsys.readouterr().out
    assert cli.main(["solve", str(path), "--json", "--method", "construction"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["cost"], answer["optimal"], answer["production"][1]) == (648, False, [4, 8, 6])


@pytest.mark.parametrize(
    "content, words",
    [(None, "No such file"), ("{", "broken JSON"), ("Demand,Capacity\n5,1", "4 units short")],
)
def test_bad_input_gives_one_line(tmp_path, capsys, content, words):
    if content:
        (tmp_path / "p").write_text(content)
    assert cli.main(["solve", str(tmp_path / "p"), "--json"]) == 1
    out, err = capsys.readouterr()
    assert not out and words in err and err.count("\n") == 1


def test_three_tables_are_solved_with_their_releases(capsys):
    paths = [
        str(cli.course_folder() / "templates" / f"{n}.csv") for n in ("bom", "items", "demand")
    ]
    assert cli.main(["solve", *paths, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    shade = answer["facilities"].index("Shade")
    assert answer["cost"] == pytest.approx(406.4)
    assert answer["releases"][shade] == [*answer["production"][shade][2:], 0, 0]


def test_a_closed_pipe_is_no_error():
    path = cli.course_folder() / "templates" / "network.json"
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    command = [sys.executable, "-m", "lotsizing", "solve", str(path)]
    done = subprocess.run(command, stdout=writing_end, stderr=subprocess.PIPE, check=False)
    os.close(writing_end)
    assert (done.returncode, done.stderr) == (0, b"")
