"""What the grid can show: a tab for each field, with facilities down and periods across."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...files.cells import typed
from ...model import editing
from ...model.parts import BY_PERIOD, SINGLE
from ...model.problem import Problem, summary
from ...support.display import digits
from ...support.errors import ProblemError
from . import pasting
from .changes import RESOURCE_WORDS, TIME_WORDS, WORDS
from .pasting import Block, Cell


@dataclass(frozen=True)
class Tab:
    """One field of every facility: its value for all periods, and then for each."""

    title: str
    field: str = ""
    parts = "facilities"  # of the problem: a row for each
    is_by_period = True

    def rows(self, problem: Problem) -> list[str]:
        return [part.name for part in getattr(problem, self.parts)]

    def columns(self, problem: Problem) -> list[str]:
        return ["all periods", *problem.labels]

    def values(self, problem: Problem, r: int) -> Sequence[Any]:
        return getattr(getattr(problem, self.parts)[r], self.field)

    def fields(self, problem: Problem, values: list[Any]) -> dict[str, Any]:
        """The fields of a part that has these values in its row."""
        return {self.field: values}

    def cells(self, problem: Problem, r: int) -> list[str]:
        texts = [spelled(value) for value in self.values(problem, r)]
        return [texts[0] if len(set(texts)) == 1 else "", *texts]

    def put(self, values: list[Any], c: int, text: str) -> None:
        value = typed(text, self.field)
        if c:
            values[c - 1] = value
        else:
            values[:] = [value] * len(values)

    def edit(self, problem: Problem, top: int, left: int, block: Block) -> Problem:
        """The problem with a block put in at this cell. Going past the last period adds periods."""
        cells = self._cells(problem, top, left, block)
        rows, across = self.rows(problem), max(c for _, c, _ in cells) + 1
        if (down := max(r for r, _, _ in cells) + 1) > len(rows):
            raise ProblemError(f"That would need {down} rows, but there are {len(rows)}")
        if self.is_by_period:
            if len({c for _, c, _ in cells}) > 1 and any(c == 0 and t.strip() for _, c, t in cells):
                raise ProblemError("To paste several periods, start under the first of them")
            if across - 1 > problem.periods:
                problem = _lengthened(problem, across - 1)
        columns = self.columns(problem)
        if across > len(columns):
            raise ProblemError(f"That would need {across} columns, but there are {len(columns)}")
        changed = {r: list(self.values(problem, r)) for r, _, _ in cells}
        for r, c, text in cells:
            try:
                if text.strip() or c or len(cells) == 1:
                    self.put(changed[r], c, text)
            except ProblemError as error:
                raise ProblemError(f"{rows[r]}, {columns[c]}: {error}") from None
        parts = list(getattr(problem, self.parts))
        for r, values in changed.items():
            parts[r] = replace(parts[r], **self.fields(problem, values))
        new: dict[str, Any] = {self.parts: parts}
        return replace(problem, **new)

    def _cells(self, problem: Problem, top: int, left: int, block: Block) -> list[Cell]:
        first = 1 if self.is_by_period else 0  # the first column after "all periods"
        rows, headings = self.rows(problem), self.columns(problem)[first:]
        if named := pasting.by_name(block, rows, headings, max(0, left - first), self._is_value):
            is_for_all = left < first and all(len(line) <= 2 for line in block)
            is_for_all &= len(named) == len(block)  # and no heading says otherwise
            return [(r, 0 if is_for_all else first + c, text) for r, c, text in named]
        return [
            (top + r, left + c, text) for r, line in enumerate(block) for c, text in enumerate(line)
        ]

    def _is_value(self, text: str) -> bool:
        try:
            typed(text or "0", self.field or "demand")
        except ProblemError:
            return False
        return True


class SinglesTab(Tab):
    """The fields that do not vary by period."""

    is_by_period = False

    def columns(self, problem: Problem) -> list[str]:
        return [WORDS[key] for key in SINGLE]

    def values(self, problem: Problem, r: int) -> Sequence[Any]:
        return [getattr(problem.facilities[r], key) for key in SINGLE]

    def fields(self, problem: Problem, values: list[Any]) -> dict[str, Any]:
        return dict(zip(SINGLE, values))

    def cells(self, problem: Problem, r: int) -> list[str]:
        return [spelled(value) for value in self.values(problem, r)]

    def put(self, values: list[Any], c: int, text: str) -> None:
        values[c] = typed(text, list(SINGLE)[c])


class JointTab(Tab):
    """The cost of each joint set-up."""

    parts = "joint_setups"

    def rows(self, problem: Problem) -> list[str]:
        return [", ".join(joint.facilities) for joint in problem.joint_setups]


class HoursTab(Tab):
    """One field of every resource."""

    parts = "resources"

    def cells(self, problem: Problem, r: int) -> list[str]:
        cells = super().cells(problem, r)
        return ["none" if (t, self.field) == ("∞", "overtime_cost") else t for t in cells]


class TimesTab(HoursTab):
    """The hours that each facility takes of each resource."""

    is_by_period = False

    def columns(self, problem: Problem) -> list[str]:
        return list(problem.names)

    def values(self, problem: Problem, r: int) -> Sequence[Any]:
        return [getattr(problem.resources[r], self.field).get(name, 0) for name in problem.names]

    def fields(self, problem: Problem, values: list[Any]) -> dict[str, Any]:
        return {self.field: dict(zip(problem.names, values))}

    def cells(self, problem: Problem, r: int) -> list[str]:
        return [spelled(value) for value in self.values(problem, r)]

    def put(self, values: list[Any], c: int, text: str) -> None:
        values[c] = typed(text, self.field)


def _lengthened(problem: Problem, periods: int) -> Problem:
    """More periods, which repeat the last one's costs and limits but have no demand."""
    longer, nothing = editing.with_periods(problem, periods), [0] * (periods - problem.periods)
    facilities = [
        replace(f, demand=[*f.demand[: problem.periods], *nothing]) for f in longer.facilities
    ]
    return replace(longer, facilities=facilities)


def tabs(problem: Problem) -> dict[str, Tab]:
    """The tabs that this problem has, by title."""
    found = [Tab(WORDS[key], key) for key in BY_PERIOD]
    found += [SinglesTab("lead time, stock"), JointTab("joint set-ups", "cost")]
    found += [HoursTab(words, key) for key, words in RESOURCE_WORDS.items()]
    found += [TimesTab(words, key) for key, words in TIME_WORDS.items()]
    return {tab.title: tab for tab in found if tab.rows(problem)}


def spelled(value: Any) -> str:
    """A value as it can be typed again."""
    return summary(value) if callable(value) or value == float("inf") else digits(value)
