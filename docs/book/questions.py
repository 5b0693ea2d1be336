"""For each explorer, the one or two controls that each of its lesson's Predict questions needs.

A value that a question does not set is as it would be after Reset.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import lotsizing as ls
from lotsizing._internal.display import vector
from lotsizing.widgets.explorer import Explorer
from lotsizing.widgets.frames import Control, Values, slide

AT_THE_END, NO_DIAMOND, COSTS = {"step": 1000}, {"diamond": False}, {"costs": True}


class Question(NamedTuple):
    """Its `title` has the numbers of the questions. `skip` drops the first lines of the caption."""

    title: str
    controls: list[Control]
    fixed: Values = {}
    skip: int = 0


def lots(facility: int, *sizes: float) -> dict[str, float]:
    """The values that set a facility's first lots."""
    return {f"x{facility}_{i}": size for i, size in enumerate(sizes, 1)}


def steps(explorer: Explorer) -> Control:
    control = explorer.controls["step"]
    return slide("step", control.description, range(control.min, control.max + 1), control.value)


def beat_the_optimum(explorer: Explorer) -> list[Question]:
    tubes, frames, bikes = lots(1, 17, 0), lots(2, 6, 0), lots(3, 5, 0)
    best = ls.solve(ls.examples.bicycle_factory()).plan.production[:, :-1].tolist()
    following = {
        "nobody": {},
        "Bikes": bikes,
        "Bikes and Frames": bikes | frames,
        "all three": bikes | frames | tubes,
    }
    alone = {"nobody": {}, "Tubes": tubes, "Frames": frames, "Bikes": bikes}
    alone["Show me"] = lots(1, *best[0]) | lots(2, *best[1]) | lots(3, *best[2])
    label = "Who makes week 2's demand in week 1?"
    return [
        Question("Question 1", [Control(label, following)]),
        Question("Question 2", [Control(label, alone)]),
    ]


def edit_plan(explorer: Explorer) -> list[Question]:
    moves = {str(k): lots(3, 5, 0, 4 + k, 3 - k) for k in range(4)}
    lot = Control(
        "bikes", {vector([x]): lots(3, *x) for x in ([5, 0, 4, 3], [4, 0, 4, 3], [4, 0, 4, 4])}
    )
    return [
        Question("Question 1", [Control("bikes moved from week 4 to 3", moves, "slider")]),
        Question("Question 2", [lot, slide("backlog", "backlog limit α", range(3))]),
    ]


def basic_sets(explorer: Explorer) -> list[Question]:
    changes: dict[str, Values] = {
        "nothing": {},
        "demand (5, 4, 3)": {"demand1": 5},
        "capacity 5": {"capacity": 5},
        "no backlog": {"limit": 0},
        "free set-ups": {"setup": 0},
        "holding cost 3": {"holding": 3},
        "backlog cost 0.5": {"backlog": 0.5},
    }
    points = [(6, 2.5), (5, 4), (4, 3.5), (3, 5.5), (2, 6), (2, 4), (5, 1)]
    plans = {vector([(x, y, 10 - x - y)]): {"x": x, "y": y} for x, y in points}
    exponent = slide("power", "exponent", (0.3, 0.5, 0.7, 1), 1)
    holding = slide("holding", "holding cost", np.arange(0, 5.5, 0.5), 1)
    return [
        Question("Question 1", [holding], NO_DIAMOND | COSTS),
        Question("Question 2", [Control("change", changes, "slider")], NO_DIAMOND | COSTS),
        Question("Question 3", [slide("limit", "backlog limit α", range(3), 2)], NO_DIAMOND),
        Question("Question 4", [exponent, Control("your plan", plans, "slider")], COSTS),
    ]


def shift(explorer: Explorer) -> list[Question]:
    epsilon = slide("epsilon", "ε", np.arange(-1, 2.25, 0.25), 0)
    return [Question("", [epsilon, slide("holding", "holding cost", range(1, 6))], COSTS)]


def edit_schedule(explorer: Explorer) -> list[Question]:
    splits = {vector([(x, 5 - x)]): lots(1, x, 5 - x) for x in range(6)}
    split = Control("weeks 1 and 2", splits, "slider", start=3)
    corners = {vector([x]): lots(1, *x[:-1]) for x in ([5, 0, 7, 0, 7, 0], [7, 2, 0, 3, 5, 2])}
    capacity = slide("capacity", "capacity", range(7, 10))
    return [
        Question("Question 1", [split]),
        Question("Question 2", [Control("schedule", corners), capacity]),
        Question("Question 3", [split, slide("limit", "backlog limit α", range(2))]),
    ]


def shortest_path(explorer: Explorer) -> list[Question]:
    limits: dict[str, Values] = {str(c): {"capacity": c} for c in (72, 80, 90, 100, 110)}
    capacity = Control("capacity", {**limits, "no limit": {}}, "slider", start=len(limits))
    return [
        Question("Question 1", [steps(explorer)]),
        Question("Question 2", [capacity], AT_THE_END),
    ]


def search_tree(explorer: Explorer) -> list[Question]:
    return [
        Question("Question 1", [steps(explorer)]),
        Question("Question 2", [slide("capacity", "capacity", range(3, 8), 7)], AT_THE_END, skip=2),
    ]


def rules_of_thumb(explorer: Explorer) -> list[Question]:
    demands = {"Our demand": {}, "Steady demand": {f"demand{i}": 6 for i in range(1, 7)}}
    return [
        Question("Question 1", [Control("", demands)]),
        Question("Question 2", [slide("demand6", "demand of week 6", range(2, 21, 2))]),
        Question("Question 3", [slide("demand4", "demand of week 4", range(2, 13), 12)]),
    ]


def construction(explorer: Explorer) -> list[Question]:
    capacity = slide("capacity2", "capacity of Frames", range(5, 9))
    unfinished = sum(len(ls.partial_dominant_set(explorer.problem, level)) for level in (3, 2))
    return [
        Question("Step by step", [slide("step", "step", range(1, unfinished + 3))]),
        Question("Questions 1 and 2", [capacity]),
    ]


def paper_sliders(explorer: Explorer) -> list[Question]:
    return [
        Question("Question 1", [slide("capacity1", "capacity of F1", range(12, 19), 14)]),
        Question("Questions 2 and 3", [slide("capacity2", "capacity of F2", range(4, 11), 8)]),
    ]


def missing_corners(explorer: Explorer) -> list[Question]:
    halves = np.arange(0, 6, 0.5)
    return [
        Question("Question 1", [slide("capacity", "capacity of Parts", halves[5:], 3)], NO_DIAMOND),
        Question("Question 2", [slide("holding", "holding cost of Parts", halves, 5)], NO_DIAMOND),
    ]


def value_added(explorer: Explorer) -> list[Question]:
    reverse = {"holding1": 3, "holding2": 6, "holding3": 9}
    return [
        Question("Question 1", [Control("", {"The paper's costs": {}, "Reverse": reverse})]),
        Question("Question 2", [slide("holding3", "holding cost of F3", range(3, 11), 9)], reverse),
    ]


def gap_map(explorer: Explorer) -> list[Question]:
    holding = slide("holding3", "holding cost of F3", range(1, 18), 3)
    capacity = slide("capacity1", "capacity of F1", range(11, 20), 14)
    supplier = slide("holding1", "holding cost of F1", range(3, 12), 9)
    return [
        Question("Question 1", [holding]),
        Question("Question 2", [capacity]),
        Question("Question 3", [supplier], {"up": "holding1", "holding3": 12}),
    ]


def method_race(explorer: Explorer) -> list[Question]:
    size, names = explorer.controls["size"], explorer.controls["family"].options
    horizon = slide("size", "periods N", range(size.min, size.max + 1))
    return [Question("", [Control("", {name: {"family": name} for name in names}), horizon])]


def shared_hours(explorer: Explorer) -> list[Question]:
    return [
        Question("Questions 1 and 2", [slide("capacity", "hours", range(6, 21), 12)]),
        Question("Question 3", [slide("overtime_cost", "overtime cost", range(0, 19, 2), 6)]),
    ]


QUESTIONS: dict[str, Callable[[Explorer], list[Question]]] = {
    ask.__name__: ask
    for ask in (
        *(beat_the_optimum, edit_plan, basic_sets, shift, edit_schedule, shortest_path),
        *(search_tree, rules_of_thumb, construction, paper_sliders, missing_corners),
        *(value_added, gap_map, method_race, shared_hours),
    )
}
