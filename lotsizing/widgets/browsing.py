"""The construction in columns: lesson 05's explorer, and lesson 06's, which adds the optimum."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from .. import examples, plots
from .._internal import checks
from .._internal.errors import InfeasibleError, ProblemError, TooLargeError
from ..construction import partial_dominant_set
from ..plan import Plan
from ..plots import columns, cost_strip
from ..plots.column_layout import Columns, columns_for
from ..plots.columns import CHAIN, Opened, list_name
from ..plots.construction import MOST_LINES
from ..plots.data_table import block_height, draw_block
from ..plots.marks import Grip, Panel
from ..plots.plan_layout import Look
from ..plots.plans import draw_plans
from ..plots.scene import Scene
from ..plots.schedule_list import FOLLOW
from ..plots.sheet import blank_sheet, new_sheet, write_across
from ..plots.style import roomy
from ..plots.two_plans import draw_two, height_of_two
from ..problem import Problem, refuse_resources
from ..solvers import Solution
from ..solvers.branches import Branch, Tree
from ..solvers.gaps import optimum
from . import verdicts
from .data import Data, Values
from .explorer import Caption, Explorer
from .tabled import HEIGHT, Tabled

BACK, NEXT, BEST = "◀ Back", "Next ▶", "Best"
VIEWS = {"Whole tree": "tree", "Two plans": "plans"}  # each button's view; the usual is "columns"
FEWEST_ROWS = 4  # of a list

Clicks = dict[Hashable, dict[str, Any]]


def construction(problem: Problem | None = None) -> Explorer:
    """Browse D^M → … → D¹ a branch at a time, under any capacities and demands."""
    return Browser(problem or examples.paper_example(), compares=False).explorer()


def paper_sliders(problem: Problem | None = None) -> Explorer:
    """The construction beside the true optimum, under any capacities and demands."""
    return Browser(problem or examples.paper_example(), compares=True).explorer()


class Case(NamedTuple):
    """What is on the screen. There is no `solution` if none was asked for, or none exists."""

    opened: Opened
    solution: Solution | None
    values: Values


class Browser:
    """Besides the data, its values are:

    branch: the chosen schedules, last facility first. With None, it follows the best plan.
    step: if not 0, the step of the construction to show instead. That is for stories.
    view: "columns", "tree" or "plans".
    leftmost, scroll1, scroll2, …: the first column in view, and the first row of each.
    """

    def __init__(self, problem: Problem, compares: bool):
        checks.instance(problem, Problem)
        refuse_resources(problem)
        self.data, self.compares, self.depths = Data(problem), compares, range(len(problem.names))
        self.rows = problem.order[::-1]
        self.tree_of, self.solved = lru_cache(maxsize=4)(Tree), lru_cache(maxsize=64)(optimum)
        self.before: Tree | None = None
        with suppress(TooLargeError):  # `draw` says so, under a table in which it can be mended
            self.before = self.tree_of(problem)
        self.following = {"leftmost": FOLLOW} | {list_name(d): FOLLOW for d in self.depths}

    def explorer(self) -> Explorer:
        views = [text for text, view in VIEWS.items() if self.compares or view != "plans"]
        held = self.open(None) | {"view": "columns"}
        return Tabled(self.draw, self.data, "Choose a row.", held, [BACK, NEXT, BEST, *views])

    def open(self, branch: Branch | None) -> dict[str, Any]:
        """The values that open a branch, and bring it into view."""
        return {"branch": branch, "step": 0, **self.following}

    def draw(self, scene: Scene, **values: Any) -> Caption:
        layout = columns_for(self.data.given, scene.page, 1 if scene.page.is_narrow else 3)
        top = self.table_height(scene, layout, values)
        scene.steady_height = self.page_height(scene, layout, top) / 100
        try:
            case = self.case(values)
        except TooLargeError as error:
            sheet = blank_sheet(scene)
            write_across(sheet, (top + sheet.frame.y[0]) / 2, f"{error}.")
            scene.alt, caption = f"{error}.", Caption(["Too large", f"{error}."], trouble=True)
        else:
            sheet, caption = self.draw_case(scene, case, layout, top)
        for k, j in enumerate(self.rows if top else ()):
            height = top / -(-len(self.rows) // layout.across)
            draw_block(
                sheet, self.data.block(j, values), layout.place(k), k // layout.across * height
            )
        return caption

    def case(self, values: Values) -> Case:
        problem = self.data.problem(values)
        tree = self.before if problem is self.data.given and self.before else self.tree_of(problem)
        branch, solution = tree.surviving(wanted_branch(tree, values)), None
        if self.compares:
            with suppress(InfeasibleError):
                solution = self.solved(problem)
        scrolled = {name: values[name] for name in self.following}
        before = None if tree is self.before else self.before
        why = verdicts.why_dead(tree, branch)
        return Case(Opened(tree, branch, before, why, scrolled), solution, values)

    def table_height(self, scene: Scene, layout: Columns, values: Values) -> float:
        """A slide or a phone has no room for the table, and nothing there can be dragged."""
        if scene.page.is_slide or scene.page.is_narrow:
            return 0
        tallest = max(block_height(self.data.block(j, values), layout.grid) for j in self.rows)
        return tallest * -(-len(self.rows) // layout.across)

    def footer(self, scene: Scene) -> float:
        """The height of the comparison under each column."""
        return height_of_two(with_stock=not scene.page.is_slide) if self.compares else 0

    def page_height(self, scene: Scene, layout: Columns, top: float) -> float:
        column = columns.height_for(self.data.given, layout.grid, FEWEST_ROWS) + self.footer(scene)
        if is_stacked(scene):
            return len(self.rows) * (column + CHAIN) + cost_strip.HEIGHT
        chain = CHAIN if layout.across < len(self.rows) else 0
        return max(HEIGHT, top + chain + column + cost_strip.HEIGHT)

    def draw_case(
        self, scene: Scene, case: Case, layout: Columns, top: float
    ) -> tuple[Panel, Caption]:
        """The chosen view, and a sheet with room at its top for the table."""
        (tree, branch, *_), view = case.opened, case.values["view"]
        if view not in ("columns", *VIEWS.values()):
            raise ProblemError(f"view is 'columns', 'tree' or 'plans', not {view!r}")
        wanted = wanted_branch(tree, case.values)
        caption = verdicts.about(case.opened, wanted, case.solution, self.compares)
        lines = tree.sizes[-1] + sum(tree.dead_ends)  # of the whole tree
        if view == "tree" and 0 < lines <= MOST_LINES:
            scene.header = top / 100
            caption = replace(caption, clicks=self.draw_tree(scene, tree, branch))
            sheet = new_sheet(scene)
        elif view == "plans" and (
            plans := verdicts.two_plans(tree, branch, case.solution)
            or verdicts.attempt(tree.problem)
        ):
            scene.header = top / 100
            caption = replace(caption, grips=self.draw_plans(scene, plans, case.values))
            sheet = new_sheet(scene)
        else:
            sheet = blank_sheet(scene)
            caption = replace(caption, clicks=self.draw_columns(scene, case, layout, top))
            if view == "tree" and lines:
                too_many = f"The whole tree has {lines:,} ends, and only {MOST_LINES} can be named."
                caption = replace(caption, lines=[*caption.lines[:2], too_many])
        buttons = {text: {"view": "columns" if v == view else v} for text, v in VIEWS.items()}
        buttons |= {BEST: self.open(None), **self.walk(tree, branch, case.values)}
        pressed = [text for text, each in VIEWS.items() if each == view]
        if case.values["branch"] is None and not case.values["step"]:
            pressed.append(BEST)
        return sheet, replace(caption, buttons=buttons, pressed=pressed)

    def walk(self, tree: Tree, branch: Branch, values: Values) -> dict[str, dict[str, Any]]:
        """Back and Next go through the unfinished plans, end with the best, and start again."""
        last = unfinished(tree)
        if len(branch) == len(self.rows) or values["branch"] is None and not values["step"]:
            is_best = branch == tree.best()
            here = last if is_best else tree.position(branch[:-1])
            steps = {BACK: here - 1 if is_best else here, NEXT: (here + 1) % (last + 1)}
        else:
            here = tree.position(branch)
            steps = {BACK: max(0, here - 1), NEXT: here + 1}
        return {text: self.open(tree.at(k) if k < last else None) for text, k in steps.items()}

    def draw_columns(self, scene: Scene, case: Case, layout: Columns, top: float) -> Clicks:
        sheet, (tree, branch, *_) = scene.pen, case.opened
        bottom, m = sheet.frame.y[0] - cost_strip.HEIGHT, len(self.rows)
        if is_stacked(scene):
            in_view, height = self.depths, bottom / m
            places = [(layout.grid, depth * height, (depth + 1) * height) for depth in in_view]
        else:
            leftmost = case.values["leftmost"]
            if leftmost == FOLLOW:
                leftmost = min(len(branch), m - 1) - layout.across + 1
            leftmost = max(0, min(leftmost, m - layout.across))
            in_view = range(leftmost, leftmost + layout.across)
            if layout.across < m:
                columns.draw_chain(sheet, case.opened, top, in_view)
                top += CHAIN
            places = [(layout.place(k), top, bottom) for k in range(layout.across)]
        plans, shown = verdicts.two_plans(tree, branch, case.solution), {}
        for depth, (grid, start, end) in zip(in_view, places):
            end -= self.footer(scene)
            shown[depth] = columns.draw_column(sheet, case.opened, depth, grid, start, end)
            if len(plans) == 2:
                draw_two(sheet, plans, self.rows[depth], grid, end, not scene.page.is_slide)
        cost_strip.draw_strip(sheet, tree, branch, bottom, case.solution)
        sizes = ", ".join(f"{columns.set_name(tree, d)} {n:,}" for d, n in enumerate(tree.sizes))
        scene.alt = f"The construction in columns, with these numbers of plans: {sizes}."
        return self.clicks(tree, branch, shown)

    def clicks(self, tree: Tree, branch: Branch, shown: Mapping[int, range]) -> Clicks:
        """A row opens the next column, and leaves its own and the earlier ones where they are."""
        clicks: Clicks = {}
        if tree.sizes[-1] <= cost_strip.MOST_DOTS:
            clicks = {("plan", plan): self.open(plan) for plan, _ in tree.members(len(self.rows))}
        for depth in self.depths:
            clicks["column", depth] = {"leftmost": max(0, depth - len(shown) // 2)}
        kept: dict[str, int] = {}
        for depth, rows in shown.items():
            kept |= {list_name(depth): rows.start}
            kept["leftmost"] = max(min(shown), depth + 2 - len(shown))
            choices = tree.choices(branch[:depth]) if rows else []
            for k, choice in enumerate(choices[rows.start : rows.stop], rows.start):
                clicks[list_name(depth), k] = self.open((*branch[:depth], choice.lots)) | kept
        return clicks

    def draw_tree(self, scene: Scene, tree: Tree, branch: Branch) -> Clicks:
        levels = [list(partial_dominant_set(tree.problem, len(self.rows) - d)) for d in self.depths]
        branches = {
            plan: tuple(tuple(plan.production[j].tolist()) for j in self.rows[: depth + 1])
            for depth, level in enumerate(levels)
            for plan in level
        }
        chosen = next((plan for plan, each in branches.items() if each == branch), None)
        plots.construction_tree(levels, chosen=chosen, into=scene)
        return {plan: self.open(each) for plan, each in branches.items()}

    def draw_plans(
        self, scene: Scene, plans: Mapping[str, Plan], values: Values
    ) -> dict[Hashable, Sequence[Grip]]:
        """Bars of the lots and the stocks. The capacities and the market can be dragged."""
        given, name = self.data.given, self.data.name
        largest = map(min, given.capacity.max(axis=1), given.total_production)
        reach = [roomy(1.2 * lot) for lot in largest]
        draw_plans(scene, plans, Look([(most, 0) for most in reach], market=True, rows=self.rows))
        grips: dict[Hashable, Sequence[Grip]] = {}
        for j in self.rows:
            grips["capacity", j] = [self.data.grip(name("capacity", j), values, reach[j])]
            for i in range(given.periods):
                grips["market", j, i] = [self.data.grip(name("demand", j, i), values, reach[j])]
        return grips


def is_stacked(scene: Scene) -> bool:
    """On a phone, the columns go under each other."""
    return scene.page.is_narrow and not scene.page.is_slide


def unfinished(tree: Tree) -> int:
    """The number of plans that the construction extends, with the empty one."""
    return 1 + sum(tree.sizes[:-1])


def wanted_branch(tree: Tree, values: Values) -> Branch:
    """The branch that these values ask for, though the tree may no longer have all of it."""
    if 0 < values["step"] <= unfinished(tree):
        return tree.at(int(values["step"]) - 1)
    if values["step"] or values["branch"] is None:
        return tree.best()
    return tuple(tuple(map(float, lots)) for lots in values["branch"])
