"""Every view of every example shows that example's own numbers."""

import re
from collections import Counter
from itertools import product

import numpy as np
import pytest
from helpers.lab import says, table_texts

import lotsizing as ls
from lotsizing._internal.display import money, number
from lotsizing.widgets import what_if_lab

GALLERY = ls.examples.gallery()


def marks(lab, kind):
    says(lab)
    return [m for panel in lab.canvas.scene.panels for m in panel.marks if m.kind == kind]


def labels(lab):
    return [mark.text.replace("\n", " ") for mark in marks(lab, "label")]


def draws(lab, plan, prefix=""):
    """Whether each drawn facility has a bar for each of the plan's lots and inventories."""
    says(lab)
    bars, rows = lab.canvas.scene.keyed(), map(lab.problem.index, lab.options.picker.drawn)
    cells = list(product(rows, range(plan.problem.periods)))
    return cells and all(
        (round(np.mean(bar.x)), bar.y[1]) == (i + 1, table[j, i])
        for kind, table in (("lot", plan.production), ("stock", plan.inventory))
        for j, i in cells
        for bar in [bars[prefix + kind, j, i]]
    )


def stacks(lab):
    """The height of the bars that stand at x = 1, 2, …"""
    heights = Counter()
    for bar in marks(lab, "bar"):
        heights[round(np.mean(bar.x))] += np.ptp(bar.y)
    return heights


def has_row(lab, heading, values):
    return "|".join([heading, *map(number, values)]) in "|".join(table_texts(lab))


def plan_view(lab, plan):
    assert draws(lab, plan)


def load_view(lab, plan):
    if plan.problem.resources:
        [load], heights = plan.load, stacks(lab)
        assert [heights[i] for i in range(1, len(load) + 1)] == pytest.approx(load)
    else:
        assert labels(lab)[0].startswith("There is no shared resource")


def network_view(lab, plan):
    assert set(plan.problem.names) <= set(labels(lab))
    assert len(marks(lab, "arrow")) == len(plan.problem.links)


def costs_view(lab, plan):
    heights, by_kind = stacks(lab), [table.sum() for table in plan.costs.values()]
    assert [heights[k] for k in (1, 2, 3, 4)] == pytest.approx(by_kind)
    assert heights.total() == pytest.approx(plan.cost)


def record_view(lab, plan):
    j = plan.problem.index(lab.options.item.value)
    assert has_row(lab, "planned receipts", plan.production[j])
    assert has_row(lab, "gross requirements", plan.demand[j])


def tables_view(lab, plan):
    texts = table_texts(lab)
    assert texts[0].startswith(f"Optimal plan, cost {number(plan.cost)} ")
    assert money(plan.cost) in texts and set(plan.problem.names) <= set(texts)


def construction_view(lab, plan):
    try:
        D1 = ls.partial_dominant_set(plan.problem, limit=400_000)
    except ls.ProblemError:
        assert re.match("D¹ is too large|The paper's sets have no place", labels(lab)[0])
    else:
        assert draws(lab, plan) and draws(lab, D1.best(), "other ")
        assert f"D¹ has {len(D1):,} plans" in says(lab)


def comparison_view(lab, plan):
    other = plan.problem
    if (name := lab.options.against.value).replace("factory", "works") in GALLERY:
        other = GALLERY[name.replace("factory", "works")]
    before = ls.solve(other).cost
    assert has_row(lab, "total", [round(c, 2) for c in (before, plan.cost, plan.cost - before)])


def sweep_view(lab, plan):
    points = [dot for dot in marks(lab, "dot") if dot.click]
    assert len(points) >= 3
    for dot in (points[0], points[-1]):
        owner, field, period = dot.click["swept"]
        changed = plan.problem.what_if(owner, period=period, **{field: dot.x})
        assert dot.y == pytest.approx(ls.solve(changed).cost)


def capacity_view(lab, plan):
    problem, texts = plan.problem, table_texts(lab)
    totals = zip(problem.facilities, problem.total_production)
    limited = [f.name for f, total in totals if min(f.capacity) < total]
    if not limited:
        assert labels(lab)[0].startswith("No capacity can bind")
        return
    column = texts.index("no limit saves") - texts.index("capacity of")
    saving = plan.cost - ls.solve(problem.what_if(limited[0], capacity=None)).cost
    assert float(texts[texts.index(limited[0]) + column]) == pytest.approx(saving, abs=0.006)
    assert set(limited) <= set(texts)


CHECKS = {
    "Plan": plan_view,
    "Load": load_view,
    "Network": network_view,
    "Costs": costs_view,
    "MRP record": record_view,
    "Tables": tables_view,
    "Best of D¹": construction_view,
    "Compare": comparison_view,
    "Sweep": sweep_view,
    "Capacity": capacity_view,
}


@pytest.mark.parametrize("title", GALLERY)
def test_every_view_of_every_example(title):
    lab = what_if_lab()
    lab.toolbar.scenario.value = title.replace("works", "factory")
    assert lab.problem == GALLERY[title]
    assert lab.solution.cost == pytest.approx(ls.solve(lab.problem, "textbook").cost)
    for view in lab.view.options:
        if view != "Sweep" or lab.problem.demand.size < 30:
            lab.view.value = view
            assert says(lab).startswith("Optimal cost")
            CHECKS[view](lab, lab.solution.plan)
