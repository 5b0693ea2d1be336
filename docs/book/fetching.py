"""What the live site is made from. All of it is pinned, and none is kept in the repository."""

import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
FROM_NPM = {"pyodide": "314.0.8", "highs": "1.15.4", "fflate": "0.8.4"}
PYTHON, PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"  # those of that Pyodide
# These stay out of .venv, whose JupyterLab would try to load the kernel's extension.
TOOLS = ["jupyterlite-core==0.8.8", "jupyterlite-pyodide-kernel==0.8.8", "doit==0.37.0"]
# The front ends of the widgets come with their libraries, and so have the kernel's versions.
EXTENSIONS = ["jupyterlab-deck==0.2.0", "jupyterlab-fonts==3.0.0"]
LABEXTENSIONS = "share/jupyter/labextensions"
NO_NPM = (
    "The live site needs npm and Node.js, to fetch Python and HiGHS for the browser. Install "
    "Node.js 20 or later, which includes npm, and run this again. The book alone needs neither."
)


class Fetched(NamedTuple):
    """Folders: `npm` has one for each package, and pip has installed into the other two."""

    npm: Path
    tools: Path
    libraries: Path


def require_npm() -> None:
    if not (shutil.which("npm") and shutil.which("node")):
        sys.exit(NO_NPM)


def run(task: str, *command: object, **options: object) -> str:
    """A program's output. If it fails, the build ends with that output and the task's name."""
    words = [shutil.which(str(command[0])) or str(command[0]), *map(str, command[1:])]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace", **options)  # type: ignore[call-overload]
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nCould not {task}. The reason is above.")
    return done.stdout


def pip(*words: object) -> None:
    options = ["--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:"]
    run("fetch the live site's libraries", sys.executable, "-m", "pip", *words, *options)


def for_the_browser() -> list[object]:
    """pip's arguments for the libraries of the browser's Python."""
    pins = HERE / "live-requirements.txt"
    target = [f"--platform={PLATFORM}", f"--python-version={PYTHON}", "--ignore-requires-python"]
    return ["-r", pins, *target]


def fetch(scratch: Path) -> Fetched:
    fetched = Fetched(scratch / "npm", scratch / "tools", scratch / "libraries")
    fetched.npm.mkdir()
    for name, version in FROM_NPM.items():
        run(f"fetch {name} with npm", "npm", "pack", f"{name}@{version}", cwd=fetched.npm)
        with tarfile.open(fetched.npm / f"{name}-{version}.tgz") as archive:
            archive.extractall(fetched.npm, filter="data")
        (fetched.npm / "package").rename(fetched.npm / name)
    pip("install", "--no-compile", "--target", fetched.tools, *TOOLS, *EXTENSIONS)
    kernel = fetched.tools / LABEXTENSIONS / "@jupyterlite/pyodide-kernel-extension/static/pypi"
    wheels = [next(kernel.glob(f"{name}-*.whl")) for name in ("ipykernel", "piplite", "pyodide_*")]
    pip("install", "--no-compile", "--target", fetched.libraries, *for_the_browser(), *wheels)
    return fetched
