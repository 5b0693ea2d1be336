"""What the grid can show: a tab for each field, with facilities down and periods across."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...files.cells import typed
from ...model import editing
from ...model.parts import BY_PERIOD, SINGLE
from ...model.problem import Problem, summary
from ...support import checks
from ...support.display import digits
from ...support.errors import ProblemError
from .changes import RESOURCE_WORDS, TIME_WORDS, WORDS

Block = Sequence[Sequence[str]]  # what was typed or pasted, line by line
Cell = tuple[int, int, str]  # a row, a column, and the text for it


@dataclass(frozen=True)
class Tab:
    """One field of every facility: its value for all periods, and then for each."""

    title: str
    field: str = ""
    is_by_period = True

    def rows(self, problem: Problem) -> list[str]:
        return list(problem.names)

    def columns(self, problem: Problem) -> list[str]:
        return ["all periods", *problem.labels]

    def values(self, problem: Problem, r: int) -> Sequence[Any]:
        return getattr(problem.facilities[r], self.field)

    def with_values(self, problem: Problem, r: int, values: Any) -> Problem:
        return problem.what_if(self.rows(problem)[r], period=None, **{self.field: values})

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
        cells = self._by_name(problem, left, block) or [
            (top + r, left + c, text) for r, line in enumerate(block) for c, text in enumerate(line)
        ]
        rows, across = self.rows(problem), max(c for _, c, _ in cells) + 1
        if (down := max(r for r, _, _ in cells) + 1) > len(rows):
            raise ProblemError(f"That would need {down} rows, but there are {len(rows)}")
        if self.is_by_period:
            if len({c for _, c, _ in cells}) > 1 and any(c == 0 and t.strip() for _, c, t in cells):
                raise ProblemError("To paste several periods, start under the first of them")
            problem = editing.with_periods(problem, max(problem.periods, across - 1))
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
        for r, values in changed.items():
            problem = self.with_values(problem, r, values)
        return problem

    def _by_name(self, problem: Problem, left: int, block: Block) -> list[Cell]:
        """The cells of lines that start with their row's name. None, if they start with values."""
        rows, lines = self.rows(problem), [line for line in block if "".join(line).strip()]
        row_of = {name.casefold(): r for r, name in enumerate(rows)}
        first = 1 if self.is_by_period else 0
        headings = self.columns(problem)[first:]
        if len(lines) > 1 and lines[0][0].strip().casefold() not in row_of:
            given = [text.strip() for text in lines[0][1:]]
            if given and given[0] in headings and lines[1][0].strip().casefold() in row_of:
                start = headings.index(given[0])
                if all(a == b for a, b in zip(given, headings[start:])):  # the periods, on top
                    left, lines = first + start, lines[1:]
        names, width = [line[0].strip() for line in lines], max(map(len, lines), default=0) - 1
        is_whole_row = width == len(headings)
        are_names = all(name.casefold() in row_of for name in names)
        # A name such as 10400 could be a value. It is a name if a whole row follows it.
        if width < 1 or (all(map(self._is_value, names)) and not (are_names and is_whole_row)):
            return []
        if not any(name.casefold() in row_of for name in names) and not is_whole_row:
            return []
        if is_whole_row or (left < first and width > 1):
            left = first
        cells: list[Cell] = []
        for name, line in zip(names, lines):
            if name.casefold() not in row_of:
                raise ProblemError(
                    f"A pasted row starts with an {checks.unknown('name', name, rows)}"
                )
            r = rows.index(name) if name in rows else row_of[name.casefold()]
            if any(r == cell[0] for cell in cells):
                raise ProblemError(f"{name} is in two of the pasted rows")
            cells += [(r, left + c, text) for c, text in enumerate(line[1:])]
        return cells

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

    def with_values(self, problem: Problem, r: int, values: Sequence[Any]) -> Problem:
        return problem.what_if(problem.names[r], **dict(zip(SINGLE, values)))

    def cells(self, problem: Problem, r: int) -> list[str]:
        return [spelled(value) for value in self.values(problem, r)]

    def put(self, values: list[Any], c: int, text: str) -> None:
        values[c] = typed(text, list(SINGLE)[c])


class JointTab(Tab):
    """The cost of each joint set-up."""

    def rows(self, problem: Problem) -> list[str]:
        return [", ".join(joint.facilities) for joint in problem.joint_setups]

    def values(self, problem: Problem, r: int) -> Sequence[Any]:
        return problem.joint_setups[r].cost

    def with_values(self, problem: Problem, r: int, values: Sequence[Any]) -> Problem:
        joint = list(problem.joint_setups)
        joint[r] = replace(joint[r], cost=values)
        return replace(problem, joint_setups=joint)


class HoursTab(Tab):
    """One field of every resource."""

    def rows(self, problem: Problem) -> list[str]:
        return [resource.name for resource in problem.resources]

    def values(self, problem: Problem, r: int) -> Sequence[Any]:
        return getattr(problem.resources[r], self.field)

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

    def with_values(self, problem: Problem, r: int, values: Sequence[Any]) -> Problem:
        return super().with_values(problem, r, dict(zip(problem.names, values)))

    def cells(self, problem: Problem, r: int) -> list[str]:
        return [spelled(value) for value in self.values(problem, r)]

    def put(self, values: list[Any], c: int, text: str) -> None:
        values[c] = typed(text, self.field)


def tabs(problem: Problem) -> dict[str, Tab]:
    """The tabs that this problem has, by title."""
    found = [Tab(WORDS[key], key) for key in BY_PERIOD]
    found += [SinglesTab("lead time, stock"), JointTab("joint set-ups", "setup_cost")]
    found += [HoursTab(words, key) for key, words in RESOURCE_WORDS.items()]
    found += [TimesTab(words, key) for key, words in TIME_WORDS.items()]
    return {tab.title: tab for tab in found if tab.rows(problem)}


def spelled(value: Any) -> str:
    """A value as it can be typed again."""
    return summary(value) if callable(value) or value == float("inf") else digits(value)
