"""The book builds without a warning, needs no other host, and answers on a phone."""

import gzip
import importlib.util
import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from helpers.jupyter_lab import CHROMIUM, QUIET, expect
from helpers.notebook_runs import LECTURES, NOTEBOOKS, prose, read
from helpers.pictures import LABELS
from helpers.problems import ROOT
from helpers.shows import stories

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("book")]  # one worker builds it
BUILD = [sys.executable, ROOT / "docs" / "book" / "build.py"]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    if not (CHROMIUM and importlib.util.find_spec("myst_nb")):
        give_up = pytest.fail if os.environ.get("LOTSIZING_REQUIRE_BROWSER") else pytest.skip
        give_up("needs Chromium, and the packages that `python3 start.py book` installs")
    folder = tmp_path_factory.mktemp("book")
    launch = ["--repository", "https://git.example.org/school/course.git"]
    subprocess.run([*BUILD, folder, *launch, "--hub", "https://hub.example.org/hub/"], check=True)
    return folder


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], path.read_text("utf-8")
        self.feed(self.text)
        self.ids = {attributes.get("id") for _, attributes in self.tags}

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))


def test_every_link_and_picture_is_there(book):
    pages = {path: Page(path) for path in book.rglob("*.html") if "_static" not in path.parts}
    assert len(pages) > len(NOTEBOOKS)
    for path, page in pages.items():
        for tag, attributes in page.tags:
            link = urlsplit(attributes.get("href") or attributes.get("src") or "")
            assert tag == "a" or not link.netloc, (path, link)
            if not link.scheme:
                target = (path.parent / unquote(link.path)).resolve() if link.path else path
                assert target.exists(), (path, link)
                assert not link.fragment or link.fragment in pages[target].ids, (path, link)
            is_picture = tag == "img" and "logo" not in link.path
            assert not is_picture or (" " in attributes["alt"] and len(attributes["alt"]) > 20), (
                path
            )


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_page_offers_its_notebook_and_asks_for_no_kernel(book, notebook):
    page = Page(book / "notebooks" / f"{notebook.stem}.html")
    [link] = [a["href"] for _, a in page.tags if "_downloads" in a.get("href", "")]
    assert (book / "notebooks" / link).read_bytes() == notebook.read_bytes()
    assert not [
        words
        for words in ("Run All", "Shift+Enter", "$$", "<mi>\\", "<mi>&<")
        if words in page.text
    ]


@pytest.fixture(scope="module")
def browser(book):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def page(browser):
    """A phone with no network."""
    phone = {"viewport": {"width": 390, "height": 800}, "reduced_motion": "reduce"}
    page, faults = browser.new_page(**phone), []
    page.route("http*://**", lambda route: (faults.append(route.request.url), route.abort()))
    # On disk, the search lists its pages but may not fetch their summaries.
    page.on("pageerror", lambda error: "search.html" in page.url or faults.append(error))
    yield page
    page.close()
    assert not faults


def visit(page, book, number):
    [path] = book.glob(f"notebooks/{number}*.html")
    page.goto(path.as_uri())


# Sets a picture's controls in every way, and measures each frame.
EVERY_FRAME = """(box) => {
    const seen = [], tabs = [...box.querySelectorAll(".tabs button")];
    const each = ([control, ...rest], tab) => {
        if (!control) {
            const svg = box.querySelector("svg"), words = box.querySelector("[role=status]");
            return seen.push({tab, ...(LABELS)(svg), shows: words.textContent + svg.innerHTML});
        }
        const range = control.querySelector("input"), buttons = control.querySelectorAll("button");
        for (let k = 0; k < (range ? Number(range.max) + 1 : buttons.length); k++) {
            if (range) Object.assign(range, {value: k}).dispatchEvent(new Event("input"));
            else buttons[k].click();
            each(rest, tab);
        }
    };
    for (const tab of tabs) {
        tab.click();
        each([...box.querySelectorAll(".controls .lotsizing-control")], tab.textContent);
    }
    return seen;
}""".replace("LABELS", LABELS)


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_phone_can_read_every_frame_and_try_every_question(book, page, notebook):
    loaded = []
    page.on("response", lambda response: loaded.append(url2pathname(urlsplit(response.url).path)))
    visit(page, book, notebook.stem)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert sum(len(gzip.compress(Path(path).read_bytes())) for path in set(loaded)) <= 1_500_000
    cells = read(notebook).cells
    drawn = [k for k, cell in enumerate(cells) if "image/png" in str(cell.get("outputs"))]
    assert not page.locator("article img").count()
    for k, picture in zip(drawn, page.locator(".picture").all(), strict=True):
        frames = picture.evaluate(EVERY_FRAME)
        assert [(frame["tab"], frame["faults"]) for frame in frames if frame["faults"]] == []
        assert min(frame["smallest"] for frame in frames) >= 11
        if "**Predict**" in cells[k - 1].source:
            asked = re.findall(r"^(\d)\. ", cells[k - 1].source.partition("**Predict**")[2], re.M)
            tabs = {frame["tab"] for frame in frames}
            assert tabs == {""} or set(re.findall(r"\d", " ".join(tabs))) == set(asked)
            for tab in tabs:
                assert len({frame["shows"] for frame in frames if frame["tab"] == tab}) > 1
    page.set_viewport_size({"width": 1400, "height": 900})
    for picture in page.locator(".picture").all():
        assert not [frame["faults"] for frame in picture.evaluate(EVERY_FRAME) if frame["faults"]]


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_text_asks_for_what_is_not_there(book, page, notebook):
    visit(page, book, notebook.stem)
    if notebook.stem.startswith("09"):
        expect(page.locator("article")).to_contain_text("cannot be done on this page")
        return
    text = " ".join(page.locator("article :is(p, li)").all_text_contents())
    assert not re.findall(
        r".{30}\b(?:[Dd]rag|[Cc]lick(?! on them to open)|[Rr]un the cell).*?\.", text
    )
    for name in re.findall(r"\b[Pp]ress(?: of)? ([A-Z]\w+)", text):
        assert page.locator(".picture button", has_text=name).count(), name


@pytest.mark.parametrize(
    ("lesson", "tab", "control", "value", "answer"),
    [
        ("00", "Question 2", "Show me", None, "costs 414"),
        ("01", "Question 1", "bikes moved", "1", "Tubes is 1 unit short"),
        ("02", "Question 1", "holding cost", "3", "The cheapest is (3, 4, 3)"),
        ("04b", "Question 1", "Steady demand", None, "The optimum costs 126"),
        ("04-", "Question 2", "capacity", "90", "It has 8 arcs"),
        ("05", "Questions 1 and 2", "capacity of Frames", "8", "12 in D²"),
        ("06", "Question 1", "capacity of F1", "15", "misses by 9"),
        ("06", "Questions 2 and 3", "capacity of F2", "5", "No feasible plan"),
        ("07-", "Question 1", "capacity of Parts", "4", "2 of the 3 corners"),
        ("07b", "Question 1", "Reverse", None, "The best of D¹ costs 624, and the optimum 624"),
        ("07b", "Question 3", "holding cost of F1", "6", "proved to contain an optimal plan"),
        ("10", "Question 3", "overtime cost", "12", "Optimum 451"),
    ],
)
def test_a_reader_finds_the_lessons_answer(book, page, lesson, tab, control, value, answer):
    visit(page, book, lesson)
    picture = page.locator(".picture", has=page.get_by_role("button", name=tab)).first
    picture.get_by_role("button", name=tab).click()
    expect(picture.locator(".asked li").first).to_be_visible()
    if value is None:
        picture.get_by_role("button", name=control).click()
    else:
        slider = picture.get_by_role("slider", name=control)
        slider.press("Home")
        for _ in range(30):
            if slider.get_attribute("aria-valuetext") != value:
                slider.press("ArrowRight")
    expect(picture.get_by_role("status")).to_contain_text(answer)


def test_steps_the_dark_theme_and_a_wide_window(book, page):
    page.emulate_media(color_scheme="dark")
    visit(page, book, "04-")
    picture = page.locator(".picture", has_text="Arcs compared")
    picture.get_by_role("button", name="Next").click()
    expect(picture.get_by_role("status")).to_contain_text("0 + 114 = 114")
    fill = picture.locator("text").first.evaluate("(node) => getComputedStyle(node).fill")
    assert min(map(int, re.findall(r"\d+", fill))) > 150
    page.set_viewport_size({"width": 1400, "height": 900})
    expect(picture.locator("svg")).to_have_attribute("viewBox", re.compile("^0 0 860 "))


def test_printed_code_wraps(book, page):
    page.set_viewport_size({"width": 700, "height": 900})
    visit(page, book, "11")
    too_wide = "(all) => all.filter((pre) => pre.scrollWidth > pre.clientWidth + 1).length"
    assert page.locator(".cell_input pre").evaluate_all(too_wide)
    page.emulate_media(media="print")
    assert not page.locator(".cell_input pre").evaluate_all(too_wide)


def test_formulas_solutions_and_the_search(book, page):
    visit(page, book, "03")
    expect(page.locator("article > section p > math").first).to_be_visible()
    solution = page.locator("details", has_text="Solution to 3.1")
    expect(solution.locator("p").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("p").first).to_be_visible()
    page.goto((book / "search.html").as_uri() + "?q=nervousness")
    expect(page.locator("#search-results")).to_contain_text("Real plants")


def test_a_lesson_launches_on_the_hub_and_on_binder(book):
    page = Page(book / "notebooks" / "06-numerical-example.html")
    links = {unquote(attributes.get("href", "")) for _, attributes in page.tags}
    repository, lesson = "https://git.example.org/school/course", "notebooks/06-numerical-example"
    hub = f"https://hub.example.org/hub/user-redirect/git-pull?repo={repository}"
    assert f"{hub}&urlpath=lab/tree/course/{lesson}.ipynb&branch=main" in links
    assert f"https://mybinder.org/v2/git/{repository}/main?urlpath=lab/tree/{lesson}.ipynb" in links


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--hub https://hub.example.org", "needs --repository"),
        ("--repository git@example.org:a/b.git", "no web address"),
        ("--repository https://example.org", "the owner and the name"),
        ("--repository https://token@example.org/a/b", "would publish"),
    ],
)
def test_a_bad_address_is_refused(book, tmp_path, flags, words):
    done = subprocess.run([*BUILD, tmp_path, *flags.split()], capture_output=True, text=True)
    assert done.returncode == 2 and words in done.stderr


def test_the_handouts_have_every_slide_and_only_one_has_the_answers(browser, tmp_path):
    subprocess.run([sys.executable, ROOT / "docs" / "book" / "handouts.py", tmp_path], check=True)
    page = browser.new_page()
    for deck in LECTURES:
        titles = re.findall(r"^## (.*)", prose(read(deck)), re.MULTILINE)
        for ending, has_answers in ((".html", True), ("-questions.html", False)):
            page.goto((tmp_path / f"{deck.stem}{ending}").as_uri())
            assert page.locator("h2").all_text_contents() == titles[: None if has_answers else -1]
            assert page.locator("section:has(svg)").count() == len(stories(deck)) - (
                not has_answers
            )
            assert bool(page.locator(".answer").count()) == has_answers
            assert not re.findall(r"Expect:|\*\*|\$|&\w+;", page.inner_text("body"))
        assert page.pdf(format="A4").count(b"/Type /Page\n") in range(4, 15)
