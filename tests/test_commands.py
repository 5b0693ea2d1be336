"""The `lotsizing` command, and start.py."""

import importlib.util
import json
import sys

import pytest
from support import ROOT

import lotsizing as ls
from lotsizing import cli


def test_copy_never_overwrites(tmp_path):
    folder = tmp_path / "my course"
    assert cli.main(["copy", str(folder)]) == 0
    assert (
        len(list(folder.glob("*.ipynb"))) == 10 and (folder / "templates" / "network.xlsx").exists()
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


@pytest.fixture
def start(tmp_path):
    """start.py, as if it lay in an empty project."""
    for name in ("start.py", "requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    (tmp_path / ".venv").mkdir()
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_start_installs_again_only_when_it_must(start, monkeypatch):
    outcomes, requirements = [1, 0, 1, 0], start.ROOT / "requirements.txt"
    monkeypatch.setattr(start.subprocess, "call", lambda *_, **__: outcomes.pop(0))
    with pytest.raises(SystemExit, match="run this again"):
        start.install("-r requirements.txt")
    start.install("-r requirements.txt")
    start.install("-r requirements.txt")
    assert len(outcomes) == 2
    original = requirements.read_bytes()
    requirements.write_text("changed")
    with pytest.raises(SystemExit):
        start.install("-r requirements.txt")
    requirements.write_bytes(original)  # the failed install may have changed anything
    start.install("-r requirements.txt")
    assert not outcomes


def test_start_says_what_an_unfit_python_needs(start, monkeypatch):
    monkeypatch.setattr(start, "succeeds", lambda *_: False)
    with pytest.raises(SystemExit, match="python3-venv"):
        start.main([])
    with monkeypatch.context() as old, pytest.raises(SystemExit, match="3.11 or later"):
        old.setattr(sys, "version_info", (3, 10, 0))
        start.main([])
