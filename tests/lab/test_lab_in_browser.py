"""The lab in real JupyterLab."""

import csv
import os
import re
import signal

import pytest
from helpers.factories import real_bill
from helpers.jupyter_lab import KERNEL, cell, command, expect, press, run, says, upload
from helpers.problems import ROOT

import lotsizing as ls

pytestmark = pytest.mark.slow
CLIPBOARD = ["clipboard-read", "clipboard-write"]
START = "import lotsizing as ls\nfrom lotsizing.widgets import what_if_lab\n"


def test_typing_and_pasting_as_in_a_spreadsheet(site):
    name = site.write("grid.ipynb", START + "what_if_lab(ls.examples.paper_example())")
    with site.open(name, width=1024, permissions=CLIPBOARD) as page:
        lab = page.locator(".lotsizing")
        says(lab, "Optimal cost 616.5")

        cell(lab, "F1, demand, 1").click()
        for key in ("1", "Tab", "2", "Enter", "1", "Enter"):  # with no pause for the kernel
            page.keyboard.press(key)
        expect(cell(lab, "F3, demand, 2")).to_be_focused()
        page.keyboard.type("lots\n")
        says(lab, "F3, 2: the demand must be a number")
        values = [cell(lab, f"F{j}, demand, {i}") for j, i in ((1, 1), (1, 2), (2, 2), (3, 2))]
        for box, value in zip(values, "1214"):
            expect(box).to_have_value(value)

        cell(lab, "F3, demand, 2").click()  # it has the focus already, and must not become 43
        page.keyboard.type("3\n")
        says(lab, "F3 demand in period 2 from 4 to 3.")

        page.evaluate("navigator.clipboard.writeText('0\\t0\\t1\\t1\\r\\n1\\t2\\t3\\t4\\r\\n')")
        cell(lab, "F2, demand, 1").click()
        page.keyboard.press("Control+V")
        says(lab, "periods from 3 to 4")
        expect(cell(lab, "F3, demand, 4")).to_have_value("4")
        expect(cell(lab, "F2, demand, 1")).to_have_value("0")
        page.evaluate("navigator.clipboard.writeText('F1\\t1\\t1\\t1\\t1')")
        page.keyboard.press("Control+V")
        expect(cell(lab, "F1, demand, all periods")).to_have_value("1")


def test_from_example_to_download(site, tmp_path):
    with site.open("09-what-if-lab.ipynb", width=1024) as page:
        lab = page.locator(".lotsizing")
        lab.get_by_role("combobox", name="scenario").select_option(label="The paper's example")
        says(lab, "Optimal cost 616.5")
        press(lab, "Sweep")
        lab.get_by_role("button", name="At 17: cost 609").click()
        says(lab, "Optimal cost 609")
        press(lab, "Compare")
        expect(lab.locator(".lotsizing-tables p")).to_contain_text("saves 7.5")
        expect(lab.locator("svg")).to_contain_text("example, cost 616.5")

        edge = lab.bounding_box()["x"] + lab.bounding_box()["width"]
        for panel, view in (("Values", "Capacity"), ("Structure", "Sweep")):
            press(lab, panel)
            press(lab, view)
            expect(
                lab.get_by_text("raise each" if view == "Capacity" else "sweep", exact=True)
            ).to_be_visible()
            for control in lab.locator(":is(select, input, button):visible").all():
                assert control.bounding_box()["x"] + control.bounding_box()["width"] <= edge + 1
                expect(control).to_have_accessible_name(re.compile(r"\w"))

        table = tmp_path / "mine.csv"
        table.write_text("Set-up cost;500\nHolding cost;2\nWeek;1;2;3;4\nDemand;90;120;80;70\n")
        press(lab, "Plan")
        upload(page, lab, table)
        says(lab, "Optimal cost 1380")
        with page.expect_download() as download:
            lab.get_by_text("plan.csv").click()
        assert download.value.suggested_filename == "mine plan.csv"
        *rows, total = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
        assert [row["production"] for row in rows] == ["210", "0", "150", "0"]
        assert total["cost"] == "1380"


def test_two_labs_and_awkward_names(site):
    odd = "ls.Problem(1, [ls.Facility('<b>x</b> $5 & $6', 2, unit_cost=3)])"
    name = site.write("two.ipynb", START + odd, "what_if_lab()", f"what_if_lab({odd})")
    with site.open(name, height=2000) as page:
        expect(page.locator(".jp-OutputArea td").first).to_have_text("<b>x</b> $5 & $6")
        first, second = page.locator(".lotsizing").nth(0), page.locator(".lotsizing").nth(1)
        first.locator("select").first.select_option(label="The counterexample")
        says(first, "Optimal cost 1 ")
        expect(second.get_by_role("rowheader")).to_have_text("<b>x</b> $5 & $6")
        press(second, "Tables")
        expect(second.locator(".lotsizing-tables td").first).to_have_text("<b>x</b> $5 & $6")
        says(second, "Optimal cost 6 ")
        assert page.locator("mjx-container").count() == 0


def test_mapping_a_column_by_hand(site, tmp_path):
    (table := tmp_path / "mine.csv").write_text(
        "Month,Forecast,<i>Changeover</i>\nJan,7,50\nFeb,9,50"
    )
    with site.open(site.write("mapping.ipynb", START + "what_if_lab()"), width=1024) as page:
        lab = page.locator(".lotsizing")
        upload(page, lab, table)
        expect(lab.locator(".lotsizing-status .warning")).to_contain_text(
            "Ignored the column '<i>Changeover</i>'"
        )
        expect(lab.locator(".lotsizing-upload b").last).to_have_text("<i>Changeover</i>")
        lab.get_by_role("combobox", name="Changeover").select_option(label="set-up cost")
        says(lab, "Optimal cost 50")
        expect(lab.locator(".lotsizing-status .warning")).to_have_count(0)


def test_three_files_in_one_upload_and_a_question(site, tmp_path):
    (bill := tmp_path / "bill.csv").write_text(
        "X,Y,Qty\nBase,Lamp,1\nShade,Lamp,1\nScrew,Lamp,2\nScrew,Base,4"
    )
    others = [ROOT / "notebooks" / "templates" / name for name in ("items.csv", "demand.csv")]
    with site.open(site.write("factory.ipynb", START + "what_if_lab()"), width=1024) as page:
        lab = page.locator(".lotsizing")
        upload(page, lab, [bill, *others])
        says(lab, "which column has the parent")
        press(lab, "Take Y as parent")
        says(lab, "Optimal cost 406.4")
        expect(lab.locator(".lotsizing-upload")).to_have_count(3)


def test_ctrl_z_undoes_the_answer_with_the_grid(site):
    with site.open(site.write("undo.ipynb", START + "what_if_lab()")) as page:
        lab = page.locator(".lotsizing")
        box = cell(lab, "Frames, demand, 3")

        def shows(value, *phrases):
            for words in phrases:
                says(lab, words)
            expect(box).to_have_value(value)

        box.click()
        page.keyboard.type("5\n")
        shows("5", "Optimal cost 470")
        page.keyboard.press("Control+Z")
        shows("1", "Optimal cost 414", "Undone: Frames demand in period 3 from 1 to 5")
        page.keyboard.press("Control+Y")
        shows("5", "Optimal cost 470", "Redone: Frames demand")
        press(lab, "Undo")  # which disables the button that has the focus
        shows("1", "Optimal cost 414")
        page.keyboard.press("Control+Shift+Z")
        shows("5", "Optimal cost 470")

        box.click()
        page.keyboard.type("77")
        page.keyboard.press("Control+Z")  # takes back the typing, and no more
        page.locator(".jp-InputPrompt").click()
        for _ in range(3):
            page.keyboard.press("Control+Z")  # the browser's own
        run(page, "pass")
        shows("5", "Optimal cost 470")
        assert page.locator(".jp-Cell").count() == 1


def test_a_double_click_renames_a_row_and_no_key_reaches_the_notebook(site):
    with site.open(site.write("rename.ipynb", START + "what_if_lab()")) as page:
        lab = page.locator(".lotsizing")
        lab.get_by_role("rowheader", name="Frames").dblclick()
        page.keyboard.type("Hexa box\n")  # to JupyterLab, x cuts a cell, and a and b add one
        says(lab, "rename Frames to Hexa box")
        expect(cell(lab, "Hexa box, demand, all periods")).to_be_focused()
        for keys, ending in (("Bikes", "Enter"), ("Pipes", "Escape")):
            lab.get_by_role("rowheader", name="Tubes").dblclick()
            page.keyboard.type(keys)
            page.keyboard.press(ending)
            says(lab, "Nothing was changed")
            expect(lab.get_by_role("rowheader")).to_have_text(["Tubes", "Hexa box", "Bikes"])
        assert page.locator(".jp-Cell").count() == 1


def test_an_edit_that_is_not_answered_dims_the_old_cost(site):
    with site.open(site.write("late.ipynb", START + "import time\nwhat_if_lab()")) as page:
        lab = page.locator(".lotsizing")
        cell(lab, "Frames, demand, 3").click()
        page.evaluate(f"void {KERNEL}.requestExecute({{code: 'time.sleep(4)'}})")
        page.keyboard.type("5\n")
        expect(lab.locator(".lotsizing-status")).to_have_css("opacity", "0.3")
        says(lab, "Optimal cost 470")
        expect(lab.locator(".lotsizing-status")).to_have_css("opacity", "1")


def test_a_busy_kernel_sends_nothing_to_the_wrong_place(site):
    source = START + "import time\n(lab := what_if_lab(keep='busy'))"
    with site.open(site.write("busy.ipynb", source)) as page:
        lab, folder = page.locator(".lotsizing"), site.course / "busy"
        scenario, factory = (
            lab.get_by_role("combobox", name="scenario"),
            ls.examples.bicycle_factory(),
        )

        def keep_busy():
            page.evaluate(f"void {KERNEL}.requestExecute({{code: 'time.sleep(5)'}})")

        def name_it(name, button):
            cell(lab, "a new name").fill(name)
            press(lab, button)

        for name in "AB":
            name_it(name, "Save as")
            says(lab, f"You are now in “{name}”")
        scenario.select_option(label="Lead time")
        run(page, "assert lab.problem == ls.examples.lead_time()")
        keep_busy()
        for name in "AB":
            scenario.select_option(label=name)
        cell(lab, "Bikes, demand, 3").click()
        page.keyboard.type("2\n")  # into a grid that still shows the example
        name_it("Was B", "Rename")
        says(lab, "Renamed “B” to “Was B”")
        assert {path.stem: ls.load(path) for path in folder.glob("*.json")} == {
            "A": factory,
            "Was B": factory,
        }

        keep_busy()
        press(lab, "set-up cost")
        cell(lab, "Tubes, demand, 1").click()
        page.keyboard.type("12")
        expect(cell(lab, "Tubes, set-up cost, 1")).to_be_focused()
        page.keyboard.type("3\n")
        says(lab, "Tubes set-up cost in period 1 from 30 to 123")
        lab.get_by_role("button", name="Delete").dblclick()
        run(page, "pass")
        assert [path.stem for path in folder.glob("*.json")] == ["A"]


def test_the_work_outlives_run_all_and_a_killed_kernel(site):
    start = "import os, pathlib\npathlib.Path('pid').write_text(str(os.getpid()))\n" + START
    name = site.write("kept.ipynb", start + "what_if_lab(keep='kept')")
    with site.open(name) as page:
        lab = page.locator(".lotsizing")
        box = cell(lab, "Frames, demand, 3")
        box.click()
        page.keyboard.type("2\n")
        says(lab, "from 1 to 2")
        command(page, "notebook:run-all-cells")
        expect(lab.get_by_role("status")).not_to_contain_text("from 1 to 2")
        expect(box).to_have_value("2")
        box.click()
        page.keyboard.type("5\n")
        says(lab, "from 2 to 5")
        os.kill(int((site.course / "pid").read_text()), signal.SIGKILL)
        page.locator(".jp-Dialog button").click()  # JupyterLab's own word that the kernel died
        expect(lab.get_by_role("alert")).to_contain_text("kernel has stopped")
        box.focus()
        page.keyboard.type("9\n")
        expect(box).to_have_value("5")
        page.wait_for_function(
            f"{KERNEL}.status == 'idle' && {KERNEL}.connectionStatus == 'connected'"
        )
    with site.open(name, fresh=True) as page:
        lab = page.locator(".lotsizing")
        says(lab, "Optimal cost 470")
        expect(cell(lab, "Frames, demand, 3")).to_have_value("5")
    [path] = (site.course / "kept").glob("*.json")
    assert ls.solve(ls.load(path)).cost == 470


def test_a_network_in_few_clicks_and_all_on_a_small_screen(site):
    name = site.write("new.ipynb", START + "(lab := what_if_lab(keep='new'))")
    with site.open(name, width=1366, height=768, permissions=CLIPBOARD) as page:
        lab = page.locator(".lotsizing")
        page.evaluate("window.clicks = 0; addEventListener('mousedown', () => clicks++, true)")
        press(lab, "New")
        expect(cell(lab, "new facility")).to_be_focused()
        page.keyboard.type("Screw\nBase\nShade\nLamp\n")  # with no pause for the kernel
        says(lab, "add Lamp")
        for ends in (("Screw", "Base"), ("Base", "Lamp"), ("Shade", "Lamp")):
            for end in ends:
                lab.locator("svg").get_by_role("button", name=f"{end}. The market").click()
            says(lab, f"link {' → '.join(ends)}")
        expect(cell(lab, "units for each")).to_be_focused()
        page.keyboard.type("2\n")
        says(lab, "from 1 to 2")
        assert page.evaluate("clicks") == 7
        run(page, "assert [k.units for k in lab.problem.links] == [1, 1, 2], lab.problem")

        press(lab, "Values")
        page.evaluate("navigator.clipboard.writeText('Lamp\\t9\\t4\\t8\\t6\\t7\\t5\\t9\\t3')")
        cell(lab, "Screw, demand, 1").click()
        page.keyboard.press("Control+V")
        press(lab, "set-up cost")
        cell(lab, "Lamp, set-up cost, all periods").click()
        page.keyboard.type("60\n")
        says(lab, "Optimal cost 60")
        lab.evaluate("lab => lab.scrollIntoView()")
        expect(lab.locator("svg text", has_text="period")).to_be_in_viewport(ratio=1)
        for part in (".lotsizing-grid", ".lotsizing-status", "svg"):
            expect(lab.locator(part)).to_be_in_viewport(ratio=0.99)
        assert lab.locator(".lotsizing-grid input").count() == 4 * 9


def test_a_real_bill_is_edited_while_it_is_being_solved(site):
    ls.save(real_bill(), site.course / "bill.json")
    source = START + "lab = what_if_lab(ls.load('bill.json'))\nlab.seconds.value = 300\nlab"
    with site.open(site.write("bill.ipynb", source)) as page:
        lab = page.locator(".lotsizing")
        lab.get_by_role("combobox", name="go to a row").select_option(label="Part-149")
        expect(cell(lab, "Part-149, demand, all periods")).to_be_in_viewport()
        page.keyboard.type("3\n")
        expect(cell(lab, "Part-149, demand, 26")).to_have_value("3")
        says(lab, "Working")
        lab.get_by_role("combobox", name="time limit").select_option(label="1 s")
        lab.get_by_role("combobox", name="draw").select_option(label="Part-149")
        expect(lab.locator("svg")).to_contain_text("Part-149")
        press(lab, "MRP record")
        lab.get_by_role("combobox", name="item").select_option(label="Part-120")
        expect(lab.locator(".lotsizing-tables")).to_contain_text("Part-120: lead time 0")
