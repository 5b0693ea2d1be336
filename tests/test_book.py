"""The book builds without a warning, needs no other host, and answers on a phone."""

import gzip
import importlib.util
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from helpers.jupyter_lab import CHROMIUM, QUIET, expect, give_up
from helpers.notebook_runs import LECTURES, NOTEBOOKS, prose, read
from helpers.pictures import LABELS
from helpers.problems import ROOT
from helpers.shows import stories

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("book")]  # one worker builds it
BUILD = [sys.executable, ROOT / "docs" / "book" / "build.py"]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    if not (CHROMIUM and importlib.util.find_spec("myst_nb")):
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
    [link] = [a["href"] for _, a in page.tags if "_sources" in a.get("href", "")]
    assert (book / "notebooks" / link).read_bytes() == notebook.read_bytes()
    assert not [
        words
        for words in ("Run All", "Shift+Enter", "<!-- book", "$$", "<mi>\\", "<mi>&<")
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


# Sets a picture's control in every way, and measures each frame.
EVERY_FRAME = """(box) => {
    const range = box.querySelector("input"), buttons = box.querySelectorAll("button");
    const positions = range ? Number(range.max) + 1 : buttons.length;
    return Array.from({length: positions || 1}, (_, k) => {
        if (range) Object.assign(range, {value: k}).dispatchEvent(new Event("input"));
        else buttons[k]?.click();
        return (LABELS)(box.querySelector("svg"));
    });
}""".replace("LABELS", LABELS)


def faults_in(page):
    """Each picture's least label, and what is wrong with its labels."""
    pictures = [picture.evaluate(EVERY_FRAME) for picture in page.locator(".picture").all()]
    least = min((frame["smallest"] for frames in pictures for frame in frames), default=99)
    numbered = ((k, i, f) for k, frames in enumerate(pictures) for i, f in enumerate(frames))
    return least, [(k, i, frame["faults"]) for k, i, frame in numbered if frame["faults"]]


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_phone_can_read_every_frame_and_try_every_question(book, page, notebook):
    loaded = []
    page.on("response", lambda response: loaded.append(url2pathname(urlsplit(response.url).path)))
    visit(page, book, notebook.stem)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert sum(len(gzip.compress(Path(path).read_bytes())) for path in set(loaded)) <= 1_500_000
    cells = [c for c in read(notebook).cells if "notebook-only" not in c.metadata.get("tags", [])]
    drawn = [c for c in cells if re.search("image/png|narrowed", str(c.get("outputs")))]
    assert not page.locator("article img").count()
    assert page.locator(".picture svg").count() == len(drawn)
    asked = sum(cell.source.count('class="predict"') for cell in cells)
    assert page.locator(".predict[data-state=waiting]").count() == asked
    assert page.locator(".picture.waiting").count() == sum(".ask(" in c.source for c in cells)
    for question in page.locator(".predict").all():
        question.get_by_role("button", name="I do not know").click()
    expect(page.locator(".picture.waiting")).to_have_count(0)
    least, faults = faults_in(page)
    assert faults == [] and least >= 11
    page.set_viewport_size({"width": 1400, "height": 900})
    expect(page.locator(".picture.narrow")).to_have_count(0)
    assert faults_in(page)[1] == []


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
    ("lesson", "question", "guesses", "verdict", "shown"),
    [
        ("00", "How much does that save", ["21"], "Right", "costs 489"),
        (
            "02",
            "raise the holding cost",
            ["It never", "It slides"],
            "exercise 2.5",
            "cheapest is (3, 4, 3)",
        ),
        (
            "03",
            "How many sequences",
            ["3", "7"],
            "“7”, is not correct",
            "regeneration points 0, 4, 6",
        ),
        ("05", "number of dead ends", ["It falls to", "It rises"], "Right", "12 in D²"),
        ("06", "from 14 to 15", ["It shrinks"], "Right", "the gap is 9"),
    ],
)
def test_an_answer_moves_the_picture(book, page, lesson, question, guesses, verdict, shown):
    visit(page, book, lesson)
    asked = page.locator(".predict", has_text=question)
    picture = asked.locator("+ .picture")
    for guess in guesses:  # a wrong one gets one more try
        expect(asked.locator("details")).to_be_hidden()
        expect(picture.locator(".lotsizing-control")).to_be_hidden()
        expect(picture.get_by_role("status")).not_to_contain_text(shown)
        if guess.isdigit():
            asked.get_by_role("textbox").fill(guess)
            page.keyboard.press("Enter")
        else:
            asked.get_by_role("button", name=guess).click()
    expect(asked.get_by_role("status")).to_contain_text(verdict)
    expect(asked.locator("details p").first).to_be_visible()
    expect(picture.locator(".lotsizing-control")).to_be_visible()
    expect(picture.get_by_role("status")).to_contain_text(shown)


def test_the_first_page_leads_with_the_spine(book, page):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto((book / "index.html").as_uri())
    links = page.locator(".spine a:has(img)").evaluate_all("all => all.map((a) => a.href)")
    assert [link.rpartition("/")[2][:2] for link in links] == ["02", "03", "05", "06"]
    expect(page.locator(".spine img").first).to_be_in_viewport()
    expect(page.locator(".picture").get_by_role("status")).to_contain_text("31.5 too much")
    page.get_by_role("link", name="the numerical example", exact=True).click()
    expect(page.locator(".picture").first.get_by_role("slider")).to_be_in_viewport()


def test_the_chosen_button_of_a_picture_stands_out(book, page):
    visit(page, book, "02")
    buttons = page.locator(".picture", has_text="The corners of").get_by_role("button")
    buttons.nth(1).click()
    looks = buttons.evaluate_all("all => all.map((b) => getComputedStyle(b).backgroundColor)")
    assert looks.count(looks[1]) == 1 and len(set(looks)) == 2


def test_steps_the_dark_theme_and_a_wide_window(book, page):
    page.emulate_media(color_scheme="dark")
    visit(page, book, "05")
    picture = page.locator(".picture", has=page.get_by_role("button", name="Next"))
    picture.get_by_role("button", name="Next").click()
    expect(picture.get_by_role("status")).to_contain_text("If Bikes makes (2, 3, 4)")
    fill = picture.locator("text").first.evaluate("(node) => getComputedStyle(node).fill")
    assert min(map(int, re.findall(r"\d+", fill))) > 150
    page.set_viewport_size({"width": 1400, "height": 900})
    expect(picture.locator("svg")).to_have_attribute("viewBox", re.compile("^0 0 780 "))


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


@pytest.mark.parametrize(
    ("query", "lesson", "words"),
    [
        ("echelon stock", "08", "Echelon stock"),
        ("echelon stock", "glossary", "echelon stock"),
        ("nervousness", "10", "nervousness"),
        ("Silver-Meal", "04b", "Silver–Meal"),
        ("time_limit", "reference", "time_limit"),
    ],
)
def test_a_search_hit_opens_where_its_words_are(book, page, query, lesson, words):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto((book / "search.html").as_uri() + f"?q={query}")
    page.locator(f"#search-results a[href*='/{lesson}']").first.click()
    in_view = """(words) => [...document.querySelectorAll("article :is(h2, h3, p, tr, pre)")].some(
        (block) => block.textContent.includes(words) && block.checkVisibility()
            && block.getBoundingClientRect().top > 0 && block.getBoundingClientRect().top < 700)"""
    page.wait_for_function(in_view, arg=words)
    assert page.evaluate("scrollY") > 0


def test_github_pages_keeps_the_styles_and_a_plain_book_has_no_live_links(book):
    assert (book / ".nojekyll").exists() and not (book / "live").exists()
    assert not [page for page in book.glob("notebooks/*.html") if "live/lab" in Page(page).text]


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
