"""Every lesson runs in the built site, and the book leads there."""

import re
import subprocess
import sys

import pytest
from helpers.jupyter_lab import PANEL, command, expect, says
from helpers.live_site import HAS_RUN, OUTPUTS, is_saved, open_lesson, python, python_is_ready
from helpers.notebook_runs import FOLDER, LECTURES, NOTEBOOKS, prose, read, solutions
from helpers.problems import ROOT
from helpers.shows import SHOW, press, start, stops

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("live")]
WITH_CODE = [path for path in NOTEBOOKS if any(c.cell_type == "code" for c in read(path).cells)]
COUNTS = f"""() => {PANEL}.content.widgets.filter(({{model}}) => model.type == "code")
    .map(({{model}}) => model.executionCount)"""


@pytest.mark.parametrize("path", [*WITH_CODE, *LECTURES], ids=lambda path: path.stem)
def test_a_notebook_runs_to_its_end_and_its_solutions_are_right(page, address, path):
    open_lesson(page, address, path.relative_to(FOLDER).as_posix())
    python_is_ready(page)
    command(page, "notebook:run-all-cells")
    for output in page.evaluate(OUTPUTS):
        assert output["output_type"] != "error" and output.get("name") != "stderr", output
        assert not re.search("Unexpected|was stopped after", str(output)), output
        assert "image/png" not in output["kinds"]  # as in the outputs that it came with
    cells = sum(cell.cell_type == "code" for cell in read(path).cells)
    assert page.evaluate(COUNTS) == list(range(1, cells + 1))
    after = ROOT / "tests" / "notebooks" / "after" / f"{path.name.partition('-')[0]}.py"
    if after.exists():
        python(page, after.read_text("utf-8"))
    for code in solutions(read(path)):
        assert "✓ Right." in python(page, code) or "check(" not in code


def test_from_the_book_to_a_live_explorer_within_25_mb(page, host, address):
    host.sent.clear()
    page.goto(f"{address}/notebooks/06-numerical-example.html")
    page.get_by_role("link", name="▶ Run").click()
    page.get_by_text("Python is loading").wait_for()
    expect(page.locator(".jp-Notebook").get_by_role("slider").first).to_be_visible()  # to read
    page.get_by_text("✓ Done").wait_for()
    picture = page.locator(".jp-OutputArea img[src^='data:image/svg']").first
    assert picture.evaluate("(img) => img.naturalWidth && img.alt.length") > 20
    is_saved(page)
    assert 15e6 < sum(size for _, size in host.sent) <= 25e6

    page.goto(f"{address}/notebooks/06-numerical-example.html")
    host.sent.clear()
    page.get_by_role("link", name="▶ Open it").click()
    explorer = page.locator(".lotsizing-tabled")
    explorer.wait_for()
    expect(explorer).to_be_in_viewport()
    says(explorer, "31.5")
    explorer.get_by_role("slider", name="F1: capacity in period 3").press("ArrowUp")
    expect(explorer.get_by_role("status")).not_to_contain_text("31.5")
    assert sum(size for _, size in host.sent) < 0.5e6


def test_the_reader_stays_in_place_when_python_arrives(page, host, address):
    host.lets_python_through.clear()
    open_lesson(page, address, "06-numerical-example.ipynb", "#run")
    page.get_by_text("Running…", exact=True).hover()
    page.mouse.wheel(0, 1200)
    heading = page.get_by_role("heading", name="The method in short")
    heading.scroll_into_view_if_needed()
    expect(heading).to_be_in_viewport()
    host.lets_python_through.set()
    page.wait_for_function(HAS_RUN)
    is_saved(page)
    expect(heading).to_be_in_viewport()


@pytest.mark.parametrize("width", [420, 683, 1101])
def test_a_narrow_window_shows_the_lesson_and_the_buttons(page, address, width):
    page.set_viewport_size({"width": width, "height": 768})
    open_lesson(page, address, "06-numerical-example.ipynb")
    page.get_by_text("Python is loading").wait_for()
    for control in page.locator("#lotsizing-bar :is(button, a)").all():
        expect(control).to_be_in_viewport(ratio=1)
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 0.7 * width


def test_an_exercise_is_answered_from_its_link(page, address):
    page.goto(f"{address}/notebooks/06-numerical-example.html")
    page.get_by_role("link", name="Answer 6.3").click()
    page.wait_for_function(HAS_RUN)
    expect(page.locator("strong", has_text="Exercise 6.3")).to_be_in_viewport()
    answer = page.locator(".jp-Notebook .jp-Cell.jp-mod-active")
    page.keyboard.type("17")
    page.keyboard.press("Control+Enter")
    expect(answer).to_contain_text("Right")


def test_early_keys_harm_no_cell_and_an_exercise_in_words_gets_one(page, address):
    path = FOLDER / "05-the-construction.ipynb"
    for _ in range(2):  # the second visit finds the same cell
        page.goto("about:blank")
        open_lesson(page, address, path.name, "#exercise-5.4")
        while not page.evaluate("document.activeElement.isContentEditable"):
            page.keyboard.press("1")
        page.keyboard.type("because")
        is_saved(page)
    sources = page.evaluate(f"{PANEL}.content.widgets.map((c) => c.model.sharedModel.source)")
    [answer] = [source for source in sources if source.startswith("**My answer to 5.4.**")]
    sources.remove(answer)
    assert answer.count("because") == 2 and sources == [cell.source for cell in read(path).cells]


def test_a_link_runs_past_a_broken_answer_and_says_where_any_other_error_is(page, address):
    lesson = "06-numerical-example.ipynb"
    answer = page.locator(".jp-Notebook .jp-Cell.jp-mod-active")
    for typed, verdict in (
        ("ac", "put it in quotes"),
        ("17", "Right"),
    ):  # each before Python is there
        page.goto("about:blank")
        open_lesson(page, address, lesson, "#exercise-6.3")
        page.wait_for_function("() => String(getSelection())")
        page.keyboard.type(typed)
        page.keyboard.press("Control+Enter")
        expect(answer).to_contain_text(f'check("6.3", {typed})')
        page.wait_for_function(HAS_RUN)
        expect(answer).to_contain_text("NameError" if typed == "ac" else verdict)
        page.keyboard.press("Control+Enter")
        expect(answer).to_contain_text(verdict)
        is_saved(page)

    page.evaluate(f"{PANEL}.content.widgets[4].model.sharedModel.setSource('1 / 0')")
    own = {"cell_type": "code", "source": "import my_own_mistake"}
    page.evaluate(f"(own) => void {PANEL}.model.sharedModel.insertCell(1, own)", own)
    is_saved(page)
    page.goto("about:blank")
    open_lesson(page, address, lesson, "#exercise-6.1")
    stopped = page.locator(".lotsizing-alert", has_text="stopped early. division by zero")
    stopped.get_by_role("button", name="Show me where").click()
    expect(page.locator(".jp-Cell", has_text="ZeroDivisionError")).to_be_in_viewport()
    assert "lotsizing-still" in page.evaluate(f"JSON.stringify({PANEL}.context.model.toJSON())")


@pytest.mark.parametrize("path", WITH_CODE, ids=lambda path: path.stem)
def test_a_page_links_to_its_lesson_and_to_each_exercise(built, path):
    text = (built / "notebooks" / f"{path.stem}.html").read_text("utf-8")
    endings = re.findall(rf'href="../live/lab/index.html\?path={path.name}#(.*?)"', text)
    exercises = re.findall(r"\*\*Exercise ([\w.]+)\*\*", prose(read(path)))
    assert endings[0] == "run" and (built / "live" / "files" / path.name).exists()
    assert [each[9:] for each in endings if each.startswith("exercise-")] == exercises


def test_a_deck_plays_and_a_show_that_was_left_running_ends(page, address):
    name = LECTURES[2].relative_to(FOLDER).as_posix()
    open_lesson(page, address, name)
    start(page)
    for stop in stops(LECTURES[2])[1:8]:
        press(page, "ArrowRight", stop)
    open_lesson(page, address, "01-the-model.ipynb")
    python_is_ready(page)
    expect(page.locator(SHOW)).to_have_count(0)


def test_the_bare_address_and_a_wrong_one_lead_to_the_first_lesson(page, address):
    page.goto(f"{address}/live/")
    page.wait_for_url("**/live/lab/index.html?path=00-start-here.ipynb")
    open_lesson(page, address, "<b>mine</b>.ipynb")
    expect(page.locator(".lotsizing-alert")).to_contain_text("no file “<b>mine</b>.ipynb”")


def test_the_site_has_the_licence_of_all_that_it_bundles(built):
    parts = (built / "live" / "licences.txt").read_text("utf-8").lower().split("=" * 80 + "\n")
    texts = {part.split()[0].replace("_", "-"): part.partition("\n")[2] for part in parts}
    pins = (ROOT / "docs" / "book" / "live-requirements.txt").read_text("utf-8")
    others = [
        "pyodide",
        "highs",
        "highspy",
        "fflate",
        "jupyterlite-core",
        "jupyterlab-deck",
        "react",
    ]
    for name in [*re.findall(r"^(\S+)==", pins, re.MULTILINE), *others]:
        assert len(texts[name]) > 150, name
    assert "mozilla public license" in texts["micropip"]
    assert "python software foundation license" in texts["typing-extensions"]


def test_a_build_without_npm_says_so(built, tmp_path):
    build = [sys.executable, ROOT / "docs" / "book" / "build.py", "--live", tmp_path / "site"]
    done = subprocess.run(build, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode and "needs npm" in done.stderr and not (tmp_path / "site").exists()
