"""Our JupyterLab extension does no harm to other notebooks, to editors or to site settings."""

import json

import nbformat
import pytest
from helpers.jupyter_lab import PANEL, command, expect
from helpers.notebook_runs import LECTURES
from helpers.shows import SHOW, press, start, stops
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from lotsizing.widgets.story import MIME

pytestmark = pytest.mark.slow
SOURCE = f"{PANEL}.content.activeCell.model.sharedModel.source"
SHORTCUT = {"command": "notebook:insert-cell-below", "keys": ["Ctrl Alt Y"], "selector": "body"}


@pytest.fixture(scope="module")
def site_settings():
    return {"@jupyterlab/shortcuts-extension:shortcuts": {"shortcuts": [SHORTCUT]}}


def write(site, name, *cells):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=list(cells), metadata=kernel), site.course / name)
    return name


def test_typing_in_another_notebooks_show(site):
    title = new_markdown_cell("# Mine", metadata={"slideshow": {"slide_type": "slide"}})
    with site.open(write(site, "mine.ipynb", title, new_code_cell("")), run=False) as page:
        start(page)
        page.locator(".jp-CodeCell .cm-content").click()
        page.keyboard.type("a = 1. + b")
        page.keyboard.press("Escape")
        assert page.evaluate(SOURCE) == "a = 1. + b"
        expect(page.locator(".jp-Notebook.jp-mod-commandMode")).to_have_count(1)
        expect(page.locator(SHOW)).to_have_count(1)


def test_editing_a_title_in_our_own_show(site):
    with site.open(f"lectures/{LECTURES[0].name}", run=False) as page:
        start(page)
        command(page, "notebook:enter-edit-mode")
        expect(page.locator(".jp-deck-mod-visible .cm-content")).to_be_focused()
        page.keyboard.type("a b. ")
        page.keyboard.press("Escape")
        assert "a b. " in page.evaluate(SOURCE)
        expect(page.locator(SHOW)).to_have_count(1)


def test_a_sites_shortcut_and_our_keys_both_work(site):
    with site.open(f"lectures/{LECTURES[0].name}", run=False) as page:
        start(page)
        for stop in stops(LECTURES[0])[1:4]:
            press(page, "PageDown", stop)
        page.keyboard.press("Escape")
        expect(page.locator(SHOW)).to_have_count(0)
        count = page.evaluate(f"{PANEL}.content.widgets.length")
        page.keyboard.press("Control+Alt+y")
        page.wait_for_function(f"() => {PANEL}.content.widgets.length == {count + 1}")


def test_a_story_in_an_untrusted_notebook_is_only_a_picture_and_words(site):
    run = "window.ran = true"
    pool = [
        ["", ["script", {}, run]],
        ["", ["rect", {"width": 99, "height": 99, "fill": "blue", "onclick": run}]],
    ]
    words = f'<img src="none" onerror="{run}">'
    picture = {"size": [99, 99], "alt": "", "parts": [0, 1]}
    story = {"pool": pool, "steps": [{"pictures": [picture], "lines": [words]}], "worked": False}
    cell = new_code_cell("", outputs=[new_output("display_data", {MIME: json.dumps(story)})])
    with site.open(write(site, "foreign.ipynb", cell), run=False) as page:
        page.locator(".lotsizing-story svg").evaluate(
            "(svg) => svg.querySelector('rect').dispatchEvent(new MouseEvent('click'))"
        )
        expect(page.locator(".lotsizing-story").get_by_role("status")).to_have_text(words)
        assert page.evaluate("window.ran") is None


def test_a_story_shows_after_other_output(site):
    code = """from lotsizing import plots, widgets
print("a long solve reports its progress")
story = widgets.Story()
plots.sketch((0, 1), (0, 1), "lot", alt="An axis", into=story.step("Words"))
story"""
    with site.open(site.write("slow.ipynb", code)) as page:
        expect(page.locator(".lotsizing-story svg")).to_be_visible()
