"""From a key press to the new picture in the browser, against a bare slider that sets a label."""

import statistics
import tempfile
from pathlib import Path

from helpers.explorers import CELLS
from helpers.factories import real_bill
from helpers.jupyter_lab import serve
from helpers.problems import ROOT

import lotsizing as ls
from benchmarks.timing import Delay

PRESSES = 20
BARE = """import ipywidgets as w
slider, text = w.FloatSlider(5, max=10, step=1), w.Label("5")
slider.observe(lambda change: setattr(text, "value", str(change.new)), "value")
w.VBox([slider, text]).add_class("bare")"""
# Stops the clock in the first frame after the answer: not at a bar that only follows the key.
STOPWATCH = """box => {
    const answer = box.querySelector(".lotsizing-view, .widget-label:last-child");
    window.lap = new Promise((done, fail) => {
        let start;
        setTimeout(() => fail("No answer to the key"), 20000);
        document.addEventListener("keydown", (e) => (start ??= e.timeStamp), true);
        const observer = new MutationObserver(() => {
            observer.disconnect();
            requestAnimationFrame(() => done(performance.now() - start));
        });
        const isPicture = answer.matches(".lotsizing-view");
        observer.observe(answer, isPicture ? {attributeFilter: ["data-count"]} : {childList: true});
    });
}"""
LARGEST_TREE = f"""import lotsizing as ls
from lotsizing import widgets
widgets.construction(ls.load({str(ROOT / "tests/cases/networks/growth-3x7.json")!r}))"""
LAB = """import lotsizing as ls
from lotsizing.widgets import what_if_lab
what_if_lab(ls.load("bill.json"), keep="kept")"""
# What is typed shows at once, so this waits for Python to spread it over the row, after saving it.
ROW_WATCH = """([box, text]) => {
    window.lap = new Promise((done) => document.addEventListener("keydown", (event) => {
        const look = () => box.value === text ? done(performance.now() - event.timeStamp)
            : requestAnimationFrame(look);
        look();
    }, {capture: true, once: true}));
}"""


def delay(name, laps):
    bare, ours = (statistics.median(milliseconds) / 1000 for milliseconds in laps)
    return Delay(name, bare, ours, f"explorers/{name}")


def lap(page, box, slider, key):
    slider.focus()
    box.evaluate(STOPWATCH)
    page.keyboard.press(key)
    milliseconds = page.evaluate("window.lap")
    page.wait_for_timeout(300)  # a glide that is still running would slow the other slider
    return milliseconds


def presses(name, box):
    """For each lap, what has the focus and the key."""
    if name == "largest_tree":  # each row of D³ opens a column that has not been seen
        rows = box.get_by_role("button", name="F3 makes")
        return [(rows.nth(min(k, 5)), "Enter") for k in range(PRESSES)]
    if name == "gap_map":
        cells = box.get_by_role("button", name="F1: capacity 14,")
        return [(cells.nth(k % 17), "Enter") for k in range(PRESSES)]
    keys = ["ArrowLeft", "ArrowRight"] if name == "method_race" else ["ArrowRight", "ArrowLeft"]
    if "lotsizing-tabled" in box.get_attribute("class"):
        # These remember what they have solved, so every press goes on to new data. They foresee
        # the next step of one number, but not a turn to another.
        numbers = [box.get_by_role("slider", name=f"capacity in period {i}").first for i in "123"]
        return [
            (numbers[k % 3 if name == "unforeseen" else k // 7], "ArrowUp") for k in range(PRESSES)
        ]
    step = box.locator(".lotsizing-step")
    slider = (step if step.count() else box).get_by_role("slider").first
    return [(slider, keys[k % 2]) for k in range(PRESSES)]


def explorers():
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder)) as site:
        for name, source in (
            CELLS | {"largest_tree": LARGEST_TREE, "unforeseen": CELLS["paper_sliders"]}
        ).items():
            with site.open(site.write(f"{name}.ipynb", BARE, source), height=1400) as page:
                bare, box = page.locator(".bare"), page.locator(".lotsizing")
                box.locator("svg").wait_for()
                laps = [], []
                for k, press in enumerate(presses(name, box)):  # the two take turns
                    key = ["ArrowRight", "ArrowLeft"][k % 2]
                    laps[0].append(lap(page, bare, bare.get_by_role("slider"), key))
                    if name == "largest_tree" and k > 5:
                        box.get_by_role("slider", name="scroll").first.press("ArrowDown")
                        page.wait_for_timeout(300)
                    laps[1].append(lap(page, box, *press))
                yield delay(name, laps)
        yield lab_edit(site)


def lab_edit(site):
    """Each edit comes while the one before is being solved. The slider has an idle kernel."""
    ls.save(real_bill(seed=1), site.course / "bill.json")
    with site.open(site.write("lab.ipynb", BARE, LAB), height=1400) as page:
        bare, lab = page.locator(".bare"), page.locator(".lotsizing")
        lab.get_by_text("Not proved optimal").wait_for()
        keys = ["ArrowRight", "ArrowLeft"] * (PRESSES // 2)
        laps = [lap(page, bare, bare.get_by_role("slider"), key) for key in keys], []
        first, last = (
            lab.get_by_role("textbox", name=f"Part-105, demand, {column}", exact=True)
            for column in ("all periods", 26)
        )
        for k in range(1, PRESSES + 1):
            first.fill(str(k))
            page.evaluate(ROW_WATCH, [last.element_handle(), str(k)])
            page.keyboard.press("Enter")
            laps[1].append(page.evaluate("window.lap"))
            page.wait_for_timeout(150 * (k % 10))
        return delay("lab", laps)
