"""Set up a private environment in .venv, then open the course or run a task.

    python3 start.py [flags]            open JupyterLab, passing the flags on to it
    python3 start.py test [flags]       run the tests, passing the flags on to pytest
    python3 start.py refresh [06 ...]   re-execute the notebooks and save their outputs
    python3 start.py figures            redraw figures/
    python3 start.py benchmark [names]  measure the speed targets

This file keeps to old syntax, so that an old Python gets as far as being told to upgrade.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# For each task: what Python runs, in which folder, and what more pip must install for it.
LAB = (["-m", "lotsizing", "lab", str(ROOT / "notebooks")], ".", "")
TASKS = {
    "test": (["-m", "pytest"], ".", "-r tests/requirements.txt"),
    "refresh": (["tests/notebook_runs.py"], ".", ""),
    "figures": (["figures/redraw.py"], ".", ""),
    "benchmark": (["-m", "benchmarks"], "tests", "--no-deps -r tests/benchmarks/requirements.txt"),
}


def succeeds(*command: object) -> bool:
    try:
        quiet = subprocess.DEVNULL
        return subprocess.call([str(word) for word in command], stdout=quiet, stderr=quiet) == 0
    except OSError:
        return False


def make_environment() -> None:
    """Create the environment, unless there is one with a working pip."""
    if succeeds(PYTHON, "-c", "import pip.__main__"):
        return
    if succeeds(PYTHON, "-m", "ensurepip"):  # made by another tool, or interrupted half way
        return
    if not succeeds(sys.executable, "-c", "import venv, ensurepip"):
        sys.exit(
            "This Python has no venv module: install it (on Debian or Ubuntu, "
            "`sudo apt install python3-venv`) and run this again."
        )
    print("Making a private environment in .venv ...", flush=True)
    shutil.rmtree(ENVIRONMENT, ignore_errors=True)
    if subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        sys.exit("Could not make .venv: check that this folder is writable, and run this again.")


def install(arguments: str) -> None:
    """Run pip, unless it has already finished with these very requirements."""
    listed = arguments.split()[-1]
    contents = [(ROOT / name).read_bytes() for name in (listed, "pyproject.toml")]
    wanted = hashlib.sha256(b"".join([os.fsencode(ROOT), *contents])).hexdigest()
    stamp = ENVIRONMENT / ("installed-" + listed.replace("/", "-"))
    if stamp.exists() and stamp.read_text() == wanted:
        return
    stamp.write_text("")  # so that an interrupted install is taken up again
    print(f"Installing {listed}; the first time takes a few minutes ...", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    if subprocess.call(pip + arguments.split(), cwd=ROOT):
        sys.exit("The installation failed (see above): check your connection and run this again.")
    stamp.write_text(wanted)


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("This course needs Python 3.11 or later: install one and run this again with it.")
    if words[:1] in (["-h"], ["--help"]):
        print("\n\n".join(__doc__.split("\n\n")[:2]))
        return 0
    if words and words[0] not in TASKS and not words[0].startswith("-"):
        sys.exit(f"There is no task {words[0]!r}: choose from {', '.join(TASKS)}, or give none.")
    command, folder, extra = TASKS[words.pop(0)] if words and words[0] in TASKS else LAB
    make_environment()
    for arguments in filter(None, ["-r requirements.txt", extra]):
        install(arguments)
    os.chdir(ROOT / folder)
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    if os.name == "posix":
        os.execv(PYTHON, [str(PYTHON), *command, *words])
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the task's to handle
    return subprocess.call([str(PYTHON), *command, *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted: run this again to carry on.")
