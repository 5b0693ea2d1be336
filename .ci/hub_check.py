"""What a class does on the hub of docs/hub.md. `.ci/hub` installs that hub and runs this."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

from helpers.jupyter_lab import PANEL, cell, command, expect, press, says
from hub_site import CHECKOUT, COURSE, Hub, Student, run_all, serve
from playwright.sync_api import Page

FIRST, EXAMPLE, LAB = "00-start-here.ipynb", "06-numerical-example.ipynb", "09-what-if-lab.ipynb"
DECK = "lectures/3-the-construction-and-its-repair.ipynb"
NOTE, SCENARIO = "A note that only Ada wrote", "Plan of Ada"


def text_of(page: Page) -> str:
    return page.evaluate(f"{PANEL}.content.model.toString()")


def scroll_to(page: Page, code: str) -> None:
    """JupyterLab draws only the cells near the window."""
    page.evaluate(
        f"code => {PANEL}.content.scrollToItem({PANEL}.content.model.toJSON().cells"
        ".findIndex(cell => cell.cell_type == 'code' && cell.source.includes(code)))",
        code,
    )


def write_a_note(page: Page) -> None:
    command(page, "notebook:insert-cell-below")
    page.locator(".jp-Cell.jp-mod-active .cm-content").fill(f"# {NOTE}")
    command(page, "docmanager:save")


def explorer_answers(page: Page) -> None:
    run_all(page)
    scroll_to(page, "paper_sliders(")
    explorer = page.locator(".lotsizing")
    says(explorer, "The best of D¹ costs 648, and the optimum 616.5")
    explorer.get_by_role("slider", name="F1: capacity", exact=True).press("Enter")
    page.keyboard.type("39\n")
    says(explorer, "The best of D¹ costs 609, and the optimum 609")


def deck_presents(page: Page) -> None:
    page.evaluate(f"{PANEL}.content.scrollToItem(0)")
    page.locator(".jp-Notebook h1").first.click()
    command(page, "deck:start")
    show = page.locator("body[data-jp-deck-mode='presenting']")
    expect(show).to_have_count(1)
    page.wait_for_function(
        """() => {
            const box = document.querySelector(".jp-Deck .jp-WindowedPanel-viewport")
                ?.getBoundingClientRect();
            return box && [box.x, box.y, box.width, box.height].map(Math.round) == "0,0,1280,720";
        }"""
    )
    slide = page.locator(".jp-deck-mod-visible")
    expect(slide.locator("h1")).to_be_in_viewport()
    page.keyboard.press("ArrowRight")
    expect(slide.locator("h2")).to_be_in_viewport()
    expect(slide.locator(".lotsizing-frames svg")).to_be_in_viewport()
    expect(slide.locator("h1")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(show).to_have_count(0)


def save_a_scenario(page: Page) -> None:
    run_all(page)
    scroll_to(page, "what_if_lab(")
    lab = page.locator(".lotsizing")
    cell(lab, "a new name").fill(SCENARIO)
    press(lab, "Save as")
    says(lab, SCENARIO)
    cell(lab, "Frames, demand, 3").click()
    page.keyboard.type("5\n")
    says(lab, "Optimal cost 470")


def scenario_is_there(page: Page) -> None:
    run_all(page)
    scroll_to(page, "what_if_lab(")
    lab = page.locator(".lotsizing")
    lab.get_by_role("combobox", name="scenario").select_option(label=SCENARIO)
    expect(cell(lab, "Frames, demand, 3")).to_have_value("5")
    says(lab, "Optimal cost 470")


def memory_is_as_planned(student: Student) -> None:
    manual = (CHECKOUT / "docs/hub.md").read_text("utf-8")
    [planned] = re.findall(r"Plan for \*\*(\d+) MB", manual)
    pss, rss = student.memory()
    print(f"Her server, with lesson 00 open and three notebooks run: PSS {pss} MB, RSS {rss} MB")
    assert len(student.processes()) >= 5, "a server and four kernels should be running"
    assert pss < int(planned), f"docs/hub.md plans for {planned} MB"


def link_to_a_repository(hub: Hub) -> str:
    """A link as sphinx-book-theme makes it. The repository has the name that the real one has."""
    repository = hub.scratch / "lotsizing"
    shutil.copytree(CHECKOUT / "notebooks", repository / "notebooks")
    git = ["git", "-C", str(repository), "-c", "user.name=Test", "-c", "user.email=test@localhost"]
    for words in ("init --quiet --initial-branch=main", "add .", "commit --quiet --message=Add"):
        subprocess.run([*git, *words.split()], check=True)
    lesson = f"lab/tree/lotsizing/notebooks/{EXAMPLE}"
    query = urlencode({"repo": repository.as_uri(), "urlpath": lesson, "branch": "main"})
    return f"/hub/user-redirect/git-pull?{query}"


def main(hub: Hub) -> None:
    print("Ada lands on lesson 00, and works in JupyterLab")
    ada = Student(hub, "ada")
    write_a_note(ada.sees(f"{COURSE}/{FIRST}"))
    explorer_answers(ada.open(EXAMPLE))
    save_a_scenario(ada.open(LAB))
    run_all(ada.open(DECK))
    deck_presents(ada.page)
    memory_is_as_planned(ada)

    print("A restart keeps her work, and brings back a lesson that she deleted")
    (ada.home / COURSE / EXAMPLE).unlink()
    ada.stop_server()
    assert NOTE in text_of(ada.start_server())
    scenario_is_there(ada.open(LAB))

    print("She works in Notebook 7, and presents without Run All")
    explorer_answers(ada.open(EXAMPLE, "notebooks"))
    assert ada.page.evaluate("jupyterapp.name") == "Jupyter Notebook"
    deck_presents(ada.open(DECK, "notebooks"))
    ada.page.goto("about:blank")

    print("Ben comes by an nbgitpuller link, and has a copy without Ada's work")
    ben = Student(hub, "ben", link_to_a_repository(hub))
    explorer_answers(ben.sees(f"lotsizing/notebooks/{EXAMPLE}"))
    assert NOTE not in text_of(ben.open(FIRST))


if __name__ == "__main__":
    with serve(Path(sys.argv[1])) as running:
        main(running)
