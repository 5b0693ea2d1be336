"""Set up a private environment in .venv, then open the course or run a task.

    python3 start.py [flags]            open JupyterLab, passing the flags on to it
    python3 start.py test [flags]       run the quick tests, passing the flags on to pytest
    python3 start.py test --all         also those of the browser, the book and old notebooks
    python3 start.py refresh [06 ...]   re-execute the notebooks and save their outputs
    python3 start.py book [--help]      build the course as a web site, in build/book
    python3 start.py book --live        and add the whole course, to run in a visitor's browser
    python3 start.py serve [--help]     serve that site from this machine
    python3 start.py handouts           write the lectures' handouts, in build/handouts
    python3 start.py figures            redraw figures/
    python3 start.py benchmark [names]  measure the figures of docs/performance.md

This file keeps to old syntax, so that an old Python gets as far as being told to upgrade.
"""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

PYTEST = ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadgroup"]
# For each task: what Python runs, in which folder, and what more pip must install for it.
LAB = (["-m", "lotsizing", "lab", str(ROOT / "notebooks")], ".", "")
ALL_TESTS = (PYTEST, ".", "-r tests/requirements.txt -r docs/book/requirements.txt")
TASKS = {
    "test": ([*PYTEST, "-m", "not slow"], ".", ""),
    "refresh": (["tests/helpers/notebook_runs.py"], ".", ""),
    "book": (["docs/book/build.py"], ".", "-r docs/book/requirements.txt"),
    "serve": (["docs/book/serve.py"], ".", ""),
    "handouts": (["docs/book/handouts.py"], ".", "-r docs/book/requirements.txt"),
    "figures": (["figures/redraw.py"], ".", ""),
    "benchmark": (["-m", "benchmarks"], "tests", "--no-deps -r tests/benchmarks/requirements.txt"),
}
SOURCE = (".py", ".js", ".css", ".json")
# Signs in pip's output, and their cause. Without a network pip finds no wheel either, so the
# order matters.
CAUSES = [
    (
        r"Errno (28|122)\b|WinError 112\b|No space left|not enough space|quota exceeded",
        "the disk is full. Free about 1 GB",
    ),
    (
        r"Errno (36|63)\b|WinError 206\b|long.?path|name too long",
        "a path is too long. Move this folder to a short path, such as C:\\lotsizing",
    ),
    (
        r"Errno 13\b|WinError (5|32)\b",
        "a file could not be written. Close JupyterLab, check that this folder is writable",
    ),
    (
        r"ConnectionError|ConnectTimeout|ReadTimeout|ProxyError|SSLError|connection broken",
        "the package index could not be reached. Check your connection or proxy",
    ),
    (
        r"No matching distribution|Failed (to build|building wheel)|metadata-generation-failed"
        r"|requires a different Python|Getting requirements to build wheel",
        "a package has no wheel (ready-built version) for this Python on this machine. "
        "Install a 64-bit Python from 3.11 to 3.15, delete .venv",
    ),
]


def succeeds(*command: object) -> bool:
    try:
        quiet = subprocess.DEVNULL
        return subprocess.call([str(word) for word in command], stdout=quiet, stderr=quiet) == 0
    except OSError:
        return False


def python_has_changed() -> bool:
    """Whether the environment's Python was replaced by another version, which has no packages."""
    settings = ENVIRONMENT / "pyvenv.cfg"
    text = settings.read_text("utf-8", "replace") if settings.exists() else ""
    made_with = re.search(r"^version\w* *= *(\d+)\.(\d+)", text, re.MULTILINE)
    if not made_with:
        return False
    version = tuple(map(int, made_with.groups()))
    return not succeeds(PYTHON, "-c", f"import sys; sys.exit(sys.version_info[:2] != {version})")


def make_environment() -> None:
    """Create the environment, unless there is one for its own Python, with a working pip."""
    if not python_has_changed():
        if succeeds(PYTHON, "-c", "import pip.__main__"):
            return
        if succeeds(PYTHON, "-m", "ensurepip"):  # made by another tool, or interrupted half way
            return
    if not succeeds(sys.executable, "-c", "import venv, ensurepip"):
        sys.exit(
            "This Python has no venv module: install it (on Debian or Ubuntu, "
            "`sudo apt install python3-venv`) and run this again."
        )
    print("Making a private environment in .venv. This takes a few minutes, once ...", flush=True)
    shutil.rmtree(ENVIRONMENT, ignore_errors=True)
    if subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        sys.exit("Could not make .venv: check that this folder is writable, and run this again.")


def install(what: str, arguments: str, inputs: "list[Path]") -> None:
    """Run pip, unless it has already finished with these very inputs."""
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    stamp = ENVIRONMENT / ("installed-" + what.replace("/", "-"))
    if stamp.exists() and stamp.read_text() == wanted:
        return
    stamp.write_text("")  # so that an interrupted install is taken up again
    print(f"Installing {what} ...", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    command = [*pip, "--prefer-binary", *arguments.split()]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        output = done.stdout.decode("ascii", "backslashreplace")  # fit for any console
        print(output, file=sys.stderr)
        sys.exit(f"The installation failed: {cause_of(output)}, and run this again.")
    stamp.write_text(wanted)


def cause_of(output: str) -> str:
    """What pip's output says went wrong, and what to do about it."""
    for signs, cause in CAUSES:
        if re.search(signs, output, re.IGNORECASE):
            return cause
    return "pip's reason is above. Put that right"


def set_up(extra: str) -> None:
    """Install the libraries, a copy of the package, and a task's extra requirements.

    The copy is for the `lotsizing` command and for editors that use .venv. It is no editable
    install: that is a .pth file, which Python misreads in a folder such as José on Windows, and
    skips if iCloud hides it.
    """
    make_environment()
    project = ROOT / "pyproject.toml"
    install("requirements.txt", "-r requirements.txt", [ROOT / "requirements.txt", project])
    source = [path for path in sorted(ROOT.glob("lotsizing/**/*.*")) if path.suffix in SOURCE]
    offline = "--no-deps --no-build-isolation --force-reinstall ."
    install("lotsizing", offline, [project, *source])
    if extra:
        lists = [word for word in extra.split() if word.endswith(".txt")]
        install(lists[0], extra, [ROOT / name for name in lists])


def task_of(words: "list[str]") -> "tuple[list[str], str, str]":
    """The task that the words ask for. The words that choose it are taken out."""
    if not words or words[0] not in TASKS:
        return LAB
    name = words.pop(0)
    if name == "test" and "--all" in words:
        words.remove("--all")
        return ALL_TESTS
    return TASKS[name]


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("This course needs Python 3.11 or later: install one and run this again with it.")
    if words[:1] in (["-h"], ["--help"]):
        print("\n\n".join(__doc__.split("\n\n")[:2]))
        return 0
    if words and words[0] not in TASKS and not words[0].startswith("-"):
        sys.exit(f"There is no task {words[0]!r}: choose from {', '.join(TASKS)}, or give none.")
    command, folder, extra = task_of(words)
    set_up(extra)
    os.chdir(ROOT / folder)
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    # The checkout comes before the installed copy, so that an edit to the package counts at once.
    paths = [str(ROOT), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    if os.name == "posix":
        os.execv(PYTHON, [str(PYTHON), *command, *words])
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the task's to handle
    return subprocess.call([str(PYTHON), *command, *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted: run this again to carry on.")
