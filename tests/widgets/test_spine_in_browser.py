"""The spine's explorers in a laptop's window: their data table, their lists and their size."""

import pytest
from helpers.explorers import CELLS
from helpers.jupyter_lab import KERNEL, PANEL, command, expect, middle, press, run, says, touch
from helpers.pictures import LABELS
from helpers.problems import OWN

import lotsizing as ls
from lotsizing._internal.display import vector

pytestmark = pytest.mark.slow
LAPTOP = {"width": 1366, "height": 768, "reduced_motion": "reduce"}
IMPORTS = "import lotsizing as ls\nfrom lotsizing import widgets\n"
PAPER = ls.examples.paper_example()


def named(source):
    """A lesson's cell, with its explorer in a variable."""
    *lines, last = source.splitlines()
    return "\n".join(["import time", *lines, f"(explorer := {last})"])


def number(screen, name):
    return screen.locator("rect.label").and_(screen.get_by_role("slider", name=name, exact=True))


def type_in(page, handle, text):
    handle.click()
    page.keyboard.type(f"{text}\n")


def drag(page, handle, right=0, down=0):
    x, y = middle(handle)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=6)
    page.mouse.up()


def rows(screen, words=""):
    tips = screen.locator('.handles rect.tile[role="button"]').evaluate_all(
        "rows => rows.map((row) => row.dataset.tip)"
    )
    return [tip for tip in tips if words in tip and not tip.startswith("optimum")]


def has_text(screen, text):
    expect(screen.locator("svg").get_by_text(text, exact=True).first).to_be_visible()


def stays_in_view(page, screen, boxes):
    """It fits the notebook's panel, its labels can be read, and it is where it was."""
    boxes.append([each.bounding_box() for each in (screen, screen.locator("svg"))])
    room = page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer").bounding_box()
    seen = screen.locator("svg").evaluate(LABELS)
    assert boxes[-1] == boxes[0] and boxes[0][0]["height"] <= room["height"]
    assert seen["faults"] == [] and seen["smallest"] >= 13, seen


@pytest.mark.parametrize("name", ["construction", "paper_sliders"])
def test_the_columns_follow_a_capacity_and_a_demand(site, name):
    source = f"{IMPORTS}widgets.{name}()"
    with site.open(site.write(f"{name}.ipynb", named(source)), **LAPTOP) as page:
        screen, boxes = page.locator(".lotsizing"), []
        middle(screen)
        stays_in_view(page, screen, boxes)
        drag(page, number(screen, "F2: capacity"), right=-30)
        has_text(screen, "D²: 1 plan")
        stays_in_view(page, screen, boxes)
        type_in(page, number(screen, "F2: capacity in period 3"), "17/2")
        number(screen, "F3: demand in period 2").press("ArrowDown")
        problem = PAPER.what_if("F2", capacity=[6, 6, 8.5]).what_if("F3", demand=[3, 3, 5])
        sets = [ls.partial_dominant_set(problem, level) for level in (3, 2, 1)]
        for level, size in zip("³²¹", map(len, sets)):
            has_text(screen, f"D{level}: {size} plans")
        says(screen, f"{sets[-1].best().cost:g}")
        screen.get_by_role("button", name="F3 makes (3, 3, 5)").click()
        says(screen, "Step 2 of")
        below = [vector([z.production[1]]) for z in sets[1] if str(z.parent) == "(3, 3, 5)"]
        assert sorted(tip[9:].split(":")[0] for tip in rows(screen, "F2 makes")) == sorted(below)
        stays_in_view(page, screen, boxes)
        run(page, "assert explorer.problem.capacity[1].tolist() == [6, 6, 8.5]")
        number(screen, "F1: capacity").click()
        press(screen, "unlimited")
        expect(number(screen, "F1: capacity in period 2")).to_have_attribute(
            "aria-valuetext", "unlimited"
        )


@pytest.mark.parametrize("name", ["edit_schedule", "shift"])
def test_theorem_1_follows_a_capacity_and_a_demand(site, name):
    with site.open(site.write(f"{name}.ipynb", named(CELLS[name])), **LAPTOP) as page:
        screen, boxes = page.locator(".lotsizing"), []
        middle(screen)
        stays_in_view(page, screen, boxes)
        unit = screen.locator('.marks [data-tip^="Period 3: makes"]').bounding_box()["height"] / 7
        marks = screen.locator(".handles .dot")
        drag(
            page, marks.and_(screen.get_by_role("slider", name="capacity in period 5")), down=-unit
        )
        drag(page, marks.and_(screen.get_by_role("slider", name="demand in period 6")), down=-unit)
        corners = list(ls.extreme_schedules([2, 3, 4, 3, 5, 3], [7, 7, 7, 7, 8, 7]))
        has_text(screen, f"D[r]: {len(corners)} corners")
        says(screen, "(3, 2, 7, 0, 7, 1) is not a corner")
        assert {tip.split(":")[0] for tip in rows(screen)} <= {vector([x]) for x in corners}
        third = rows(screen)[2].split(":")[0]
        screen.get_by_role("button", name=third).click()
        says(screen, f"{third} is a corner")
        stays_in_view(page, screen, boxes)


def test_the_polygon_follows_a_capacity_a_demand_and_the_diamond(site):
    with site.open(site.write("polygon.ipynb", CELLS["basic_sets"]), **LAPTOP) as page:
        screen, boxes = page.locator(".lotsizing"), []
        middle(screen)
        stays_in_view(page, screen, boxes)
        corner = screen.locator("circle").and_(screen.get_by_role("button", name="(3, 4, 3)"))
        point = screen.get_by_role("slider", name="your plan")
        drag(page, point, *(to - at for to, at in zip(middle(corner), middle(point))))
        says(screen, "Your plan (3, 4, 3) costs 78")
        type_in(page, number(screen, "Bikes: capacity in period 1"), "5")
        type_in(page, number(screen, "Bikes: demand in period 2"), "4,5")
        shop = ls.Facility("Bikes", [3, 4.5, 3], [5, 7, 7], 6, 6, 1, 3, backlog_periods=2)
        corners = ls.dominant_set(ls.Problem(3, [shop]))
        says(screen, f"D has {len(corners)} corners. The cheapest is {corners.best()}")
        assert sorted(rows(screen)) == sorted(f"{z}: cost {z.cost:g}" for z in corners)
        press(screen, "Costs")
        expect(number(screen, "Bikes: holding cost")).to_be_visible()
        stays_in_view(page, screen, boxes)


def test_a_mistyped_number_changes_nothing_and_no_key_cuts_the_cell(site):
    with site.open(site.write("keys.ipynb", named(CELLS["paper_sliders"])), **LAPTOP) as page:
        screen = page.locator(".lotsizing")
        for text, words in (("lots", "Type a number"), ("-1", "0 or more"), ("1,000", "comma")):
            type_in(page, number(screen, "F3: demand in period 1"), text)
            expect(screen.locator(".fault")).to_contain_text(words)
            page.keyboard.press("Escape")
        run(page, "assert explorer.problem == ls.examples.paper_example()")
        page.evaluate(f"void {KERNEL}.requestExecute({{code: 'time.sleep(2)'}})")
        for name in ("F1: capacity in period 2", "F1: capacity", "F1: capacity"):
            number(screen, name).press("ArrowUp")
        says(screen, "optimum 610.5")
        run(page, "assert explorer.problem.capacity[0].tolist() == [16, 16, 16], explorer.problem")
        for target in ("Reset", "F2 makes (8, 2, 8)", "Whole tree"):
            screen.get_by_role("button", name=target).click()
            for key in "xdda":
                page.keyboard.press(key)
        has_text(screen, "costs of D¹")
        assert page.evaluate(f"{PANEL}.content.widgets.length") == 1
        expect(screen).to_be_visible()


def test_the_largest_tree_is_browsed_by_wheel_keys_and_finger(site):
    path = str(OWN / "networks" / "growth-3x7.json")
    source = f"{IMPORTS}widgets.construction(ls.load({path!r}))"
    schedules = [vector([x]) for x in ls.extreme_schedules([3, 4, 5, 3, 4, 5, 3], 7)]
    with site.open(site.write("large.ipynb", source), has_touch=True, **LAPTOP) as page:
        screen = page.locator(".lotsizing")
        has_text(screen, "D¹: 1,600,402 plans")
        stays_in_view(page, screen, [])

        def row(k):
            return screen.get_by_role("button", name=f"F3 makes {schedules[k]}")

        page.mouse.move(*middle(row(2)))
        page.mouse.wheel(0, 440)
        row(10).press("ArrowUp")
        expect(row(9)).to_be_focused()
        touch(page, *middle(row(13)), down=-72)
        expect(row(11)).to_have_count(0)
        touch(page, *middle(row(15)), down=0)
        says(screen, f"If F3 makes {schedules[15]}")
        touch(page, *middle(number(screen, "F3: capacity in period 1")), down=0)
        expect(screen.get_by_role("textbox")).to_have_value("7")
        page.keyboard.press("Escape")
        touch(page, *middle(number(screen, "F3: capacity")), down=30)
        has_text(screen, f"D³: {len(ls.extreme_schedules([3, 4, 5, 3, 4, 5, 3], 5))} plans")


def test_the_map_takes_other_axes(site):
    with site.open(site.write("map.ipynb", CELLS["gap_map"]), **LAPTOP) as page:
        screen, boxes = page.locator(".lotsizing"), []
        middle(screen)
        stays_in_view(page, screen, boxes)
        screen.get_by_role("combobox").first.select_option(label="F2: capacity")
        screen.get_by_role("button", name="F2: capacity 7, F3: holding cost 3:").click()
        says(screen, "The best of D¹ costs 651, and the optimum 616.5")
        expect(number(screen, "F2: capacity")).to_have_attribute("aria-valuenow", "7")
        type_in(page, number(screen, "F3: demand in period 3"), "4")
        problem = PAPER.what_if("F2", capacity=7).what_if("F3", demand=[3, 4, 4])
        says(screen, f"and the optimum {ls.dominant_set(problem).best().cost:g}")
        stays_in_view(page, screen, boxes)


def test_the_still_is_hidden_without_jupyterlabs_class_names(site):
    with site.open(site.write("still.ipynb", CELLS["basic_sets"])) as page:
        area = page.locator(".jp-OutputArea:visible")
        says(area, "D has 7 corners")
        area.evaluate("(area) => [...area.children].forEach((each) => (each.className = ''))")
        expect(area.locator("img")).to_be_hidden()
        expect(area.get_by_text("still picture")).to_be_hidden()
        command(page, "notebook:run-all-cells")


def test_a_saved_explorer_shows_only_its_still_where_no_kernel_ever_starts(site):
    name = site.write("cold.ipynb", CELLS["basic_sets"])
    with site.open(name) as page:
        says(page.locator(".lotsizing"), "D has 7 corners")
        command(page, "docmanager:save")
    with site.open("glossary.ipynb", run=False, fresh=True) as page:
        preference = {"shouldStart": False, "canStart": False}
        command(page, "docmanager:open", path=name, kernelPreference=preference)
        expect(page.get_by_text("This is a still picture")).to_be_visible()
        expect(page.locator(".jp-OutputArea:visible img")).to_be_visible()
        waiting = page.get_by_text("Loading widget").or_(page.get_by_text("model not found"))
        expect(waiting).to_be_attached()
        expect(waiting).to_be_hidden()
