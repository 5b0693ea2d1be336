"""Where the facilities' columns go on a sheet. It is settled by the data at the start."""

import math
from typing import NamedTuple

from ..problem import Problem
from .data_table import ALL
from .scene import Page
from .schedule_list import NOTE, cell_for
from .sheet import GUTTER, MARGIN, SMALLEST, SPACE, USUAL, Grid, cell_width, length

LABEL, LONG_LABEL = 66, 110  # the room for "capacity", and the most for a facility's name
ROOMY_CELL, ROOMY_REST = 40, 122


class Columns(NamedTuple):
    """So many columns fit `across` the page. The first has this `grid`."""

    grid: Grid
    across: int

    def place(self, k: int) -> Grid:
        """The grid of the column that has k before it, in rows of `across`."""
        return self.grid._replace(left=MARGIN + (k % self.across) * (self.grid.width + GUTTER))

    def widened(self, problem: Problem) -> "Columns":
        """For longer numbers than those at the start. The columns stay, and so do their rows."""
        grid = self.grid
        most = (grid.width - grid.label - (NOTE if grid.rest >= NOTE else ALL)) / grid.periods
        capacity = problem.capacity[problem.capacity < math.inf].max(initial=0)
        needed = max(cell_for(problem), cell_width(capacity, True))
        cell = max(grid.cell, math.floor(min(needed, most)))
        return self._replace(grid=grid._replace(cell=cell))


def columns_for(problem: Problem, page: Page, most: int = 3, has_lists: bool = True) -> Columns:
    n, usable = problem.periods, 100 * page.width - 2 * MARGIN
    label: float = LABEL
    cell = cell_for(problem)
    tight = max(22, (cell - 8) * SMALLEST / USUAL + SPACE)  # with the smallest digits
    fitting = int((usable + GUTTER) / (label + n * tight + ALL + GUTTER))
    across = max(1, min(most, fitting, len(problem.names)))
    width = (usable + GUTTER) / across - GUTTER
    spare = max(0, width - label - n * cell - ROOMY_REST)
    longest = max(length(f"+ {name}", USUAL, bold=True) for name in problem.names)
    label += min(spare, max(0, min(longest, LONG_LABEL) - label))
    roomy = min(ROOMY_CELL, (width - label - ROOMY_REST) / n)
    if has_lists and width - label - n * cell < NOTE:  # the notes go under the numbers
        roomy = ROOMY_CELL
    cell = min(max(cell, roomy), (width - label - ALL) / n)
    return Columns(Grid(MARGIN, width, label, math.floor(cell), n), across)
