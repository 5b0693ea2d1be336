"""The lab in real JupyterLab, in a window 1024 pixels wide."""

import csv
import re

import pytest
from helpers.jupyter_lab import expect, says
from helpers.problems import ROOT

pytestmark = pytest.mark.slow
START = "import lotsizing as ls\nfrom lotsizing.widgets import what_if_lab\n"


def press(lab, name):
    lab.get_by_role("button", name=name, exact=True).click()


def upload(page, lab, path):
    press(lab, "Files")
    with page.expect_file_chooser() as chooser:
        lab.locator(".widget-upload").click()
    chooser.value.set_files(path)


def test_typing_and_pasting_as_in_a_spreadsheet(site):
    name = site.write("grid.ipynb", START + "what_if_lab(ls.examples.paper_example())")
    with site.open(name, width=1024, permissions=["clipboard-read", "clipboard-write"]) as page:
        lab = page.locator(".lotsizing")
        says(lab, "Optimal cost 616.5")

        def cell(words):
            return lab.get_by_role("textbox", name=words, exact=True)

        cell("F1, demand, 1").click()
        for key in ("1", "Tab", "2", "Enter", "1", "Enter"):  # with no pause for the kernel
            page.keyboard.press(key)
        expect(cell("F3, demand, 2")).to_be_focused()
        page.keyboard.type("lots\n")
        says(lab, "F3, 2: the demand must be a number")
        values = [cell(f"F{j}, demand, {i}") for j, i in ((1, 1), (1, 2), (2, 2), (3, 2))]
        for box, value in zip(values, "1214"):
            expect(box).to_have_value(value)

        page.evaluate("navigator.clipboard.writeText('0\\t0\\t1\\t1\\r\\n1\\t2\\t3\\t4\\r\\n')")
        cell("F2, demand, 1").click()
        page.keyboard.press("Control+V")
        says(lab, "There are now 4 periods")
        expect(cell("F3, demand, 4")).to_have_value("4")
        expect(cell("F2, demand, 1")).to_have_value("0")


def test_from_example_to_download(site, tmp_path):
    with site.open("09-what-if-lab.ipynb", width=1024) as page:
        lab = page.locator(".lotsizing")
        lab.get_by_role("combobox", name="problem").select_option(label="The paper's example")
        says(lab, "Optimal cost 616.5")
        press(lab, "Pin")
        says(lab, "Pinned")
        press(lab, "Sweep")
        lab.get_by_role("button", name="At 17: cost 609").click()
        says(lab, "Optimal cost 609")
        press(lab, "Compare")
        says(lab, "Pinned: 616.5. Change: -7.5")
        expect(lab.locator("svg")).to_contain_text("pinned, cost 616.5")

        edge = lab.bounding_box()["x"] + lab.bounding_box()["width"]
        for panel, view in (("Values", "Capacity"), ("Structure", "Sweep")):
            press(lab, panel)
            press(lab, view)
            expect(
                lab.get_by_text("one more unit" if view == "Capacity" else "sweep", exact=True)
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
        expect(lab.locator(".warning")).to_contain_text("Ignored the column '<i>Changeover</i>'")
        expect(lab.locator(".lotsizing-upload b").last).to_have_text("<i>Changeover</i>")
        lab.get_by_role("combobox", name="Changeover").select_option(label="set-up cost")
        says(lab, "Optimal cost 50")
        expect(lab.locator(".warning")).to_have_count(0)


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
