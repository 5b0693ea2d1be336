"""start.py, and the versions that it installs. `.ci/anywhere` runs it for real."""

import importlib.util
import re
import subprocess
import sys
import tomllib

import pytest
from helpers.problems import ROOT
from packaging.requirements import Requirement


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


def pip_that_ends(monkeypatch, statuses, output=""):
    """Stand in for pip, which ends with each of these statuses in turn. Returns its commands."""
    commands = []

    def run(command, **_):
        commands.append(command)
        return subprocess.CompletedProcess(command, statuses.pop(0), output.encode())

    monkeypatch.setattr(subprocess, "run", run)
    return commands


def test_it_installs_again_only_when_it_must(start, monkeypatch):
    outcomes, requirements = [1, 0, 1, 0], start.ROOT / "requirements.txt"
    pip_that_ends(monkeypatch, outcomes)

    def install():
        start.install("requirements.txt", "-r requirements.txt", [requirements])

    with pytest.raises(SystemExit, match="run this again"):
        install()
    install()
    install()
    assert len(outcomes) == 2
    original = requirements.read_bytes()
    requirements.write_text("changed")
    with pytest.raises(SystemExit):
        install()
    requirements.write_bytes(original)  # the failed install may have changed anything
    install()
    assert not outcomes


def test_a_changed_package_is_copied_again_without_a_network(start, monkeypatch):
    commands = pip_that_ends(monkeypatch, [0, 0, 0])
    monkeypatch.setattr(start, "make_environment", lambda: None)
    (start.ROOT / "lotsizing").mkdir()
    for source in ("old", "old", "new"):
        (start.ROOT / "lotsizing" / "cli.py").write_text(source)
        start.set_up("")
    assert len(commands) == 3 and {"--no-deps", "--no-build-isolation"} < set(commands[-1])


@pytest.mark.slow
def test_the_environment_is_made_again_after_python_is_upgraded_in_place(start):
    start.make_environment()
    stamp, settings = start.ENVIRONMENT / "installed-it", start.ENVIRONMENT / "pyvenv.cfg"
    stamp.touch()
    start.make_environment()
    assert stamp.exists()
    settings.write_text(re.sub(r"version = .*", "version = 3.10.4", settings.read_text("utf-8")))
    start.make_environment()
    assert not stamp.exists() and start.succeeds(start.PYTHON, "-m", "pip", "--version")


NO_WHEEL = "ERROR: No matching distribution found for highspy==1.16.1"


@pytest.mark.parametrize(
    "output, cause",
    [
        (NO_WHEEL, "no wheel"),
        ("error: metadata-generation-failed\n× Encountered error", "no wheel"),
        (
            f"Retrying after connection broken by 'NewConnectionError(...)'\n{NO_WHEEL}",
            "connection",
        ),
        ("Could not install packages due to an OSError: [Errno 28] No space left", "disk is full"),
        ("[WinError 112] Espacio en disco insuficiente", "disk is full"),
        ("[Errno 2] No such file\nHINT: ... does not have Windows Long Path support", "too long"),
        ("[WinError 206] Der Dateiname oder die Erweiterung ist zu lang", "too long"),
        ("[WinError 32] The process cannot access the file", "Close JupyterLab"),
        ("something new", "reason is above"),
    ],
)
def test_a_failed_install_names_its_cause(start, monkeypatch, capsys, output, cause):
    pip_that_ends(monkeypatch, [1], output)
    with pytest.raises(SystemExit, match=cause) as failure:
        start.install("it", "it", [])
    assert ("connection" in str(failure.value)) == (cause == "connection")
    assert output[:20] in capsys.readouterr().err


@pytest.mark.parametrize("words", [["-x"], ["--all", "-x"], ["-x", "--all"]])
def test_only_all_takes_the_slow_tests_and_installs_a_browsers_driver(start, words):
    command, _, extra = start.task_of(left := ["test", *words])
    assert left == ["-x"]
    assert ("not slow" not in command) == ("tests/requirements.txt" in extra) == ("--all" in words)


def test_it_says_what_an_unfit_python_needs(start, monkeypatch):
    monkeypatch.setattr(start, "succeeds", lambda *_: False)
    with pytest.raises(SystemExit, match="python3-venv"):
        start.main([])
    with monkeypatch.context() as old, pytest.raises(SystemExit, match="3.11 or later"):
        old.setattr(sys, "version_info", (3, 10, 0))
        start.main([])


@pytest.mark.parametrize("minor", range(11, 18))
def test_each_python_gets_one_pin_in_range_or_else_the_ranges(minor):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    ranges = [*project["dependencies"], *project["optional-dependencies"]["checkout"]]
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines if "==" in line]
    pins = [pin for pin in pins if pin.marker.evaluate({"python_version": f"3.{minor}"})]
    assert ".[checkout]" in lines and not any(line.startswith("-e") for line in lines)
    for allowed in map(Requirement, ranges):
        versions = [s.version for pin in pins if pin.name == allowed.name for s in pin.specifier]
        assert len(versions) == (minor <= 15) and all(v in allowed.specifier for v in versions)
