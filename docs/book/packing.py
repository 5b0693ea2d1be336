"""The live site's Python: the interpreter, HiGHS, and two archives that `python.js` unpacks."""

import json
import shutil
import zipfile
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path

from fetching import HERE, PYTHON, Fetched, run

ROOT = HERE.parents[1]
BROWSER = ROOT / "lotsizing" / "course" / "browser"
SITE_PACKAGES = f"lib/python{PYTHON}/site-packages"
INTERPRETER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
# What no lesson needs: tests, type stubs, and what serves to compile against numpy.
UNUSED = ("tests", "__pycache__", "*.pyi", "*.pxd", "*.a", "*.h", "f2py", "RECORD", "*.map")
NOT_PYTHON = ("share", "etc", "bin", "nbextension", "labextension")


def pack_python(fetched: Fetched, data: Iterable[Path], scratch: Path, target: Path) -> None:
    """`data` are the files beside the lessons, for a browser that has no drive."""
    target.mkdir(parents=True)
    for name in INTERPRETER:
        shutil.copy(fetched.npm / "pyodide" / name, target)
    for name in ("highs.mjs", "highs.wasm"):
        shutil.copy(fetched.npm / "highs" / "build" / name, target)
    shutil.copy(BROWSER / "python.js", target)
    # Pyodide's own list would send `import pandas` after a file that is not there.
    lock = json.loads((fetched.npm / "pyodide" / "pyodide-lock.json").read_text("utf-8"))
    (target / "pyodide-lock.json").write_text(json.dumps(lock | {"packages": {}}), "utf-8")

    libraries, course = scratch / "libraries-root", scratch / "course-root"
    ignore = shutil.ignore_patterns(*UNUSED, *NOT_PYTHON)
    shutil.copytree(fetched.libraries, libraries / SITE_PACKAGES, ignore=ignore)
    shutil.copytree(ROOT / "lotsizing", course / SITE_PACKAGES / "lotsizing", ignore=ignore)
    add_highspy(course / SITE_PACKAGES / "highspy")
    for path in data:
        copy = course / "course" / path.relative_to(ROOT / "notebooks")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)

    shutil.unpack_archive(target / "python_stdlib.zip", standard := scratch / "standard")
    folders = (target, standard, libraries / SITE_PACKAGES, course / SITE_PACKAGES)
    run("start the browser's Python under Node.js", "node", HERE / "compile.mjs", *folders)
    for name, folder in ("python_stdlib", standard), ("libraries", libraries), ("course", course):
        write_zip(folder, target / f"{name}.zip")


def add_highspy(folder: Path) -> None:
    """The part of highspy that is plain Python, with our stand-in for the rest."""
    folder.mkdir()
    for name in ("__init__.py", "highs.py"):
        shutil.copy(str(distribution("highspy").locate_file(f"highspy/{name}")), folder)
    shutil.copy(BROWSER / "highs_core.py", folder / "_core.py")


def write_zip(folder: Path, path: Path) -> None:
    """The same files give the same bytes, whenever they were written."""
    with zipfile.ZipFile(path, "w") as archive:
        for file in sorted(folder.rglob("*")):
            if file.is_file():
                entry = zipfile.ZipInfo(file.relative_to(folder).as_posix())
                archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED, 9)
