"""A page of the book, a lesson, the lab and a deck, in Firefox and in WebKit."""

import pytest
from helpers.live_site import HAS_RUN
from helpers.notebook_runs import LECTURES
from helpers.other_browsers import other_browser
from helpers.shows import PLACE, SHOW, STORY, stops

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("live")]


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def browser(request, built):
    with other_browser(request.param) as started:
        yield started


def test_a_page_of_the_book(browser, address):
    browser.goto(f"{address}/notebooks/06-numerical-example.html")
    browser.wait_for_text(".picture [role=status]", "own orders")
    browser.value("document.querySelector('.picture input').focus()")
    browser.press("ArrowRight")
    browser.wait_for(
        "!document.querySelector('.picture [role=status]').textContent.includes('own orders')"
    )
    browser.value(
        "[...document.querySelectorAll('button')].find(b => /shrinks/.test(b.innerText)).click()"
    )
    browser.wait_for_text(".picture [role=status]", "the gap is 9")


def test_a_lesson_runs_answers_a_change_and_is_saved(browser, address):
    browser.goto(f"{address}/notebooks/06-numerical-example.html")
    browser.goto(browser.value("document.querySelector('a[href*=\"#cell-\"]').href"))
    browser.wait_for_text(".lotsizing-tabled [role=status]", "31.5")
    browser.wait_for(HAS_RUN)  # with the closing checks
    number = ".lotsizing-tabled [role=slider][aria-label='F1: capacity in period 3']"
    browser.value(f"document.querySelector({number!r}).focus()")
    browser.press("ArrowUp")
    status = "document.querySelector('.lotsizing-tabled [role=status]')"
    browser.wait_for(f"!{status}.textContent.includes('31.5')")
    browser.wait_for_text("#lotsizing-bar", "✓ Saved")


def test_the_lab_reads_its_folder_and_solves(browser, address):
    browser.goto(f"{address}/live/lab/index.html?path=09-what-if-lab.ipynb#run")
    browser.wait_for_text(".lotsizing [role=status]", "Optimal cost 414")
    assert not browser.value("document.querySelector('.lotsizing-alert')")
    browser.wait_for_text("#lotsizing-bar", "✓ Saved")


def test_a_deck(browser, address):
    browser.goto(f"{address}/live/lab/index.html?path=lectures/{LECTURES[2].name}")
    browser.click(browser.wait_for("document.querySelector('.jp-Notebook h1')"))
    browser.value("void jupyterapp.commands.execute('deck:start')")
    browser.wait_for(f'document.querySelector("{SHOW} .jp-deck-mod-visible")')
    for cell, step in stops(LECTURES[2])[1:8]:
        browser.press("ArrowRight")
        browser.wait_for(f"String({PLACE}) == '{cell},{step}'")
    box = f"document.querySelector('{STORY} svg').getBoundingClientRect()"
    assert browser.value(f"{box}.width > innerWidth / 3 && {box}.bottom <= innerHeight")
