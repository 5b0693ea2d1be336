"""The package's public names and signatures. As a script, it prints them, to pin a release."""

import inspect
import json

import lotsizing as ls
from lotsizing import exercises, plots, widgets
from lotsizing.plots import marks, scene, style


def parameters(function):
    """Each parameter's name, kind and default."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # an exception that takes whatever ValueError takes
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(prefix, thing):
    """The public attributes that the package itself gives an object."""
    ours = [kind for kind in type(thing).__mro__ if kind.__module__.startswith("lotsizing")]
    names = {name for kind in ours for name in vars(kind)} | set(getattr(thing, "__dict__", ()))
    protocols = {"__len__", "__iter__", "__contains__", "__bool__", "__call__"}
    for name in sorted(names):
        if not name.startswith("_") or name in protocols:
            value = getattr(thing, name)
            yield f"{prefix}.{name}", parameters(value) if inspect.ismethod(value) else None


def samples():
    """One of each kind of object that the public functions hand back."""
    paper = ls.examples.paper_example()
    plan, sheet = ls.latest_plan(paper), exercises.practice(1)
    story = widgets.Story()
    pen = plots.sketch((0, 1), (0, 1), alt="A dot", into=story.step("Words")).pen
    pen.dot(0, 0)
    return {
        "Problem()": paper,
        "Facility()": paper.facilities[0],
        "Link()": paper.links[0],
        "JointSetup()": ls.JointSetup(["F1"], 1),
        "Resource()": ls.examples.paint_booth().resources[0],
        "Discount()": ls.Discount([2, 1], [1]),
        "Power()": ls.Power(1, 1),
        "InfeasibleError()": ls.InfeasibleError(""),
        "Table()": plan.breakdown,
        "Plan()": plan,
        "violation": ls.evaluate(paper, 0 * plan.production).violations[0],
        "Solution()": ls.solve(paper),
        "sequence": ls.production_sequences(plan, "F1")[0],
        "extreme_schedules()": ls.extreme_schedules([1]),
        "partial_dominant_set()": ls.partial_dominant_set(paper),
        "dominant_set()": ls.dominant_set(paper),
        "basic_sets_of()": ls.basic_sets_of(plan),
        "is_extreme()": ls.is_extreme(plan),
        "Plane()": plots.Plane(ls.examples.counterexample()),
        "check()": exercises.check("1.1", None),
        "practice()": sheet,
        "Story()": story,
        "pen": pen,
        "mark": pen.marks[0],
    }


def surface():
    """The parameters of every public callable, and None for every other public name."""
    found = {}
    for module in (ls, plots, widgets, exercises):
        for name in module.__all__:
            thing = getattr(module, name)
            found[f"{module.__name__}.{name}"] = parameters(thing) if callable(thing) else None
    for name, function in inspect.getmembers(ls.examples, inspect.isfunction):
        if function.__module__ == ls.examples.__name__ and not name.startswith("_"):
            found[f"lotsizing.examples.{name}"] = parameters(function)
    for name in vars(style):
        if name.isupper() and not name.startswith("_"):
            found[f"{style.__name__}.{name}"] = None
    for drawn_with in (style.Tint, style.colours, marks.Panel, scene.Scene):  # as in board.py
        found[f"{drawn_with.__module__}.{drawn_with.__name__}"] = parameters(drawn_with)
    for prefix, thing in samples().items():
        found.update(members(prefix, thing))
    return found


if __name__ == "__main__":
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
