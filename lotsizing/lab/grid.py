"""The lab's spreadsheet, under the buttons that choose its quantity."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as w
import traitlets

from .._internal.errors import ProblemError
from ..problem import Problem
from ..widgets.screen import source
from . import editing
from .controls import Apply, Listener, offer
from .pasting import Block
from .tabs import tabs

OUT_OF_DATE = "The grid was out of date when you typed. Type it again"


class Grid(anywidget.AnyWidget):
    """Shows a `sheet` of texts. It reports typing, pasting, renaming, and Undo and Redo keys."""

    _esm = source("grid.js", folder=Path(__file__).parent)
    _css = source("lab.css", folder=Path(__file__).parent)
    sheet: Any = traitlets.Dict({"title": "", "rows": [], "columns": []}).tag(sync=True)


class Values(Listener):
    """Shows a problem in its `box`. It hands each edit to `apply`, and a key's name to `on_key`."""

    def __init__(self, apply: Apply, on_key: Callable[[str], None], on_tab: Callable[[], None]):
        super().__init__()
        self._apply, self._on_key = apply, on_key
        self._heard = ""  # the browser shows what was typed until a sheet says that it was heard
        # A quick typist misses a message, so a cell whose text was refused stays marked.
        self.refused: set[tuple[str, int, int]] = set()
        self.opening = 0  # goes up when another problem is opened
        self.tab, self.grid = w.ToggleButtons(tooltip="what to edit"), Grid()
        self.box = w.VBox([self.tab, self.grid])
        self.on(self.tab, lambda _: on_tab())
        self.grid.on_msg(lambda _, content, __: self._receive(**content))

    def _receive(self, key: str = "", ticket: str = "", opening: int = 0, **typed: Any) -> None:
        if key:
            self._on_key(key)
            return
        if "new_name" in typed:
            self._rename(opening, typed["name"], typed["new_name"].strip())
            return
        cell = typed["title"], typed["row"], typed["column"]

        def edit(problem: Problem) -> Problem:
            if (opening, typed["title"]) != (self.opening, self.tab.value):
                raise ProblemError(OUT_OF_DATE)
            self.refused.add(cell)  # unless the next line gets through
            problem = _edited(problem, **typed)
            self.refused.discard(cell)
            return problem

        self._heard = ticket
        self._apply(edit)

    def _rename(self, opening: int, old: str, new: str) -> None:
        def edit(problem: Problem) -> Problem:
            if opening != self.opening:
                raise ProblemError(OUT_OF_DATE)
            return editing.renamed(problem, old, new)

        self._apply(edit, f"rename {old} to {new}")

    def show(self, problem: Problem, new: str | None = None) -> None:
        """Make the grid say what the problem says. The row of a `new` facility stands out."""
        found = tabs(problem)
        with self.quietly():
            offer(self.tab, {title: title for title in found})
        tab = found[self.tab.value]
        rows = tab.rows(problem)
        self.grid.sheet = {
            "title": tab.title,
            "rows": rows,
            "columns": tab.columns(problem),
            "cells": [tab.cells(problem, r) for r in range(len(rows))],
            "selected": rows.index(new) if new in rows else None,
            "refused": [[r, c] for title, r, c in self.refused if title == tab.title],
            "opening": self.opening,
            "heard": self._heard,
        }


def _edited(
    problem: Problem, title: str, name: str, row: int, column: int, block: Block
) -> Problem:
    tab = tabs(problem)[title]
    if tab.rows(problem)[row : row + 1] != [name]:
        raise ProblemError(f"The row of {name} has moved or gone. Type the value again")
    return tab.edit(problem, row, column, block)
