"""Runs a lesson, and draws each of its pictures again: for a wide page, and for a phone."""

import ast
import contextlib
import io
import shutil
import tempfile
from pathlib import Path
from typing import Any
from unittest.mock import patch

from questions import QUESTIONS, Question

from lotsizing.plots.scene import NOTEBOOK, PHONE, Page, Scene
from lotsizing.widgets.explorer import Explorer
from lotsizing.widgets.frames import Recording
from lotsizing.widgets.screen import Screen

PAGES = (NOTEBOOK, PHONE)


def drawn_again(cells: list[Any], folder: Path) -> dict[str, str]:
    """The frames for each cell that shows a picture, by the cell's id, as JSON."""
    code = [cell for cell in cells if cell.cell_type == "code"]
    while code and not _shows_a_picture(code[-1]):
        code.pop()
    found = {}
    scope: dict[str, Any] = {}
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        contextlib.chdir(scratch),  # the lab keeps its scenarios in the current folder
        contextlib.redirect_stdout(io.StringIO()),
    ):
        shutil.copytree(folder / "data", "data")
        for cell in code:
            if _shows_a_picture(cell):
                found[cell.id] = _frames(cell.source, scope)
            else:
                exec(cell.source, scope)
    return found


def _shows_a_picture(cell: Any) -> bool:
    return any("image/png" in output.get("data", {}) for output in cell.outputs)


def _frames(source: str, scope: dict[str, Any]) -> str:
    """Run a cell. Its last line gives an explorer or a picture."""
    *lines, last = map(ast.unparse, ast.parse(source).body)
    before, recording = "\n".join(lines), Recording()
    if last.isidentifier():  # the earlier lines do the drawing, so they run for each page
        scenes = [_scene(before, last, scope, page) for page in PAGES]
    else:
        exec(before, scope)
        if ask := QUESTIONS.get(last.removeprefix("widgets.").partition("(")[0]):
            explorer = eval(last, scope)
            views = [_view(recording, explorer, question) for question in ask(explorer)]
            return recording.as_json(views=views)
        scenes = [_scene("", last, scope, page) for page in PAGES]
    return recording.as_json(views=[{"controls": [], "frames": [recording.frame(scenes, [], "")]}])


def _view(recording: Recording, explorer: Explorer, question: Question) -> dict[str, Any]:
    view = recording.narrowed(explorer, question.controls, PAGES, question.fixed)
    for frame in view["frames"] if question.skip else ():
        frame |= {"lines": frame["lines"][question.skip :], "tone": ""}
    return view | {"title": question.title}


def _scene(before: str, last: str, scope: dict[str, Any], page: Page) -> Scene:
    with patch.object(Scene, "page", page):
        exec(before, scope)
        shown = eval(last, scope)
        if not isinstance(shown, Screen):
            return shown
        with contextlib.closing(shown):
            return shown.still()[0]
