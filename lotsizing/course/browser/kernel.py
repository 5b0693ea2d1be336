"""Prepares JupyterLite's kernel for the course. `python.js` calls `prepare` before any cell."""

import gc
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import pyodide_kernel
from piplite.piplite import PiplitePyPIDisabled
from pyodide.ffi import jsnull
from pyodide_kernel.comm import Comm

COURSE = Path("/course")
NO_PACKAGE = [
    "This site has only the course's own packages, such as numpy, networkx and highspy.",
    "For a picture of your own numbers, try lotsizing.plots.curves or lotsizing.plots.bars.",
    "To use other packages, install the course on your computer.",
]


def prepare() -> None:
    import_module("lotsizing.widgets")  # the reader is reading meanwhile
    gc.freeze()  # the libraries are here to stay, so no collection need look through them
    shell = pyodide_kernel.ipython_shell
    shell.Completer.use_jedi = False  # it would add 5 MB to a visit
    shell.set_custom_exc((ModuleNotFoundError, PiplitePyPIDisabled), explain_missing_package)
    pass_none_as_null()
    start_beside_the_data()


def explain_missing_package(shell: Any, kind: type, error: Exception, *_: Any, **__: Any) -> None:
    cause = [f"{error}."] if isinstance(error, ModuleNotFoundError) else []
    shell._showtraceback(kind, error, cause + NO_PACKAGE)


def swapped(data: Any, old: object, new: object) -> Any:
    if isinstance(data, dict):
        return {key: swapped(value, old, new) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [swapped(value, old, new) for value in data]
    return new if data is old else data


def pass_none_as_null() -> None:
    """Pyodide turns None into `undefined`, which JSON drops, so a widget would miss that change."""
    publish, handle = Comm.publish_msg, Comm.handle_msg

    def publish_msg(self: Any, kind: str, data: Any = None, **rest: Any) -> None:
        publish(self, kind, data and swapped(data, None, jsnull), **rest)

    Comm.publish_msg = publish_msg
    Comm.handle_msg = lambda self, message: handle(self, swapped(message, jsnull, None))


def start_beside_the_data() -> None:
    """Without a service worker there is no drive, and the kernel stays here.

    The folder is read-only, so that no file seems to be saved in it.
    """
    os.chdir(COURSE)
    Path("/data").symlink_to(COURSE / "data")  # ../data, for the lectures
    sys.path.append(str(COURSE / "lectures"))
    for path in (COURSE, *COURSE.rglob("*")):
        path.chmod(0o555)
