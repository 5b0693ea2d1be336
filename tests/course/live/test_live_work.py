"""A student's work survives, and the site says so where it would not."""

import json
import shutil
import zipfile

import nbformat
import pytest
from helpers.jupyter_lab import PANEL, cell, command, expect, press, says
from helpers.live_site import INSECURE, is_saved, open_lesson, python, python_is_ready, visitor
from helpers.notebook_runs import execute

import lotsizing as ls

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("live")]
LESSON, LAB = "01-the-model.ipynb", "09-what-if-lab.ipynb"
LAST_CELL = f"{PANEL}.content.widgets.at(-1).model.sharedModel"
AWKWARD = "Plan B, +20% a/b 공장"


def write(page, words):
    page.evaluate(f"(words) => {LAST_CELL}.setSource(words)", words)
    is_saved(page)


def written(page):
    page.wait_for_function(f"() => {PANEL}?.context?.isReady")
    return page.evaluate(f"{LAST_CELL}.source")


def download(page, path):
    with page.expect_download() as got:
        page.get_by_role("button", name="Download my work").click()
    got.value.save_as(path)
    return path


def restore(page, path):
    """What the dialog says."""
    page.locator("#lotsizing-bar input").set_input_files(path)
    words = page.locator(".jp-Dialog").inner_text()
    page.locator(".jp-Dialog").get_by_role("button", name="Ok").click()
    return words


def open_lab(page, address):
    open_lesson(page, address, LAB, "#run")
    lab = page.locator(".lotsizing-lab")
    lab.wait_for()
    return lab


def test_work_outlasts_a_reload_a_closed_browser_and_a_new_site(playwright, built, host, tmp_path):
    with visitor(playwright, tmp_path / "profile") as browser:
        browser.add_init_script("navigator.storage.persist = () => (window.asked = true)")
        page = open_lesson(browser.new_page(), f"{host.address}/school/course", LESSON)
        write(page, "My answer")
        assert page.evaluate("window.asked")
        page.reload()
        assert written(page) == "My answer"
        python_is_ready(page)
        expect(page.locator(".lotsizing-alert")).to_have_count(0)

    moved = shutil.copytree(built / "live", built.parent / "next-year" / "live")
    notebook = json.loads((moved / "files" / LESSON).read_text("utf-8"))
    notebook["cells"][-1]["source"] = "A better ending"
    notebook["metadata"]["lotsizing"]["edition"] = "2"
    (moved / "files" / LESSON).write_text(json.dumps(notebook))
    (moved / "editions.json").write_text(json.dumps({LESSON: "2"}))
    with visitor(playwright, tmp_path / "profile") as browser:
        page = browser.new_page()
        for found in (
            "A better ending",
            "More of mine",
        ):  # the second time, it is not written again
            open_lesson(page, f"{host.address}/school/next-year", LESSON)
            assert written(page) == "My answer"
            page.get_by_role("button", name="Open the new version beside mine").click()
            page.wait_for_url("**/*%28new%29.ipynb")
            assert written(page) == found
            write(page, "More of mine")


def test_work_moves_to_another_browser_and_to_an_installed_course(
    page, playwright, address, tmp_path
):
    lab = open_lab(page, address)
    cell(lab, "Frames, demand, 3").click()
    page.keyboard.type("5\n")
    says(lab, "Optimal cost 470")
    lab.get_by_placeholder("a new name").fill(AWKWARD)
    press(lab, "Rename")
    says(lab, f"to “{AWKWARD}”")
    expect(lab).not_to_contain_text("Not saved")
    is_saved(page)
    write(open_lesson(page, address, LESSON), "My answer")
    work = download(page, tmp_path / "work.zip")

    zipfile.ZipFile(work).extractall(tmp_path)
    folder = tmp_path / "my-work"
    assert ls.solve(ls.load(folder / "my-scenarios/Plan B, +20% a%2Fb 공장.json")).cost == 470
    assert ls.load(folder / "data" / "moulding.xlsx").periods == 15
    assert nbformat.read(folder / LESSON, 4).cells[-1].source == "My answer"
    installed = nbformat.read(folder / LAB, 4)
    assert installed.metadata.kernelspec.name == "python3"
    assert "Optimal cost 470" in str(execute(installed, folder))

    with visitor(playwright, tmp_path / "other") as browser:
        other = open_lesson(browser.new_page(), address, LESSON)
        assert f"{LESSON} is restored" in restore(other, work)
        assert written(other) == "My answer"
        assert "here already" in restore(other, work)
        write(other, "A later answer")
        assert "now 01-the-model (restored).ipynb" in restore(other, work)
        assert written(other) == "A later answer"
        (tmp_path / "broken.zip").write_bytes(work.read_bytes()[:5000])
        assert "broken.zip is damaged" in restore(other, tmp_path / "broken.zip")
        lab = open_lab(other, address)
        says(lab, "Optimal cost 470")
        expect(lab.get_by_role("combobox", name="scenario")).to_contain_text(AWKWARD)


def test_a_second_tab_takes_a_lesson_over_and_a_change_from_elsewhere_is_kept(page, address):
    write(open_lesson(page, address, LESSON), "First")
    second = open_lesson(page.context.new_page(), address, LESSON)
    assert written(second) == "First"
    write(second, "Second")
    expect(page.locator(".jp-Notebook")).to_have_count(0)
    page.get_by_role("button", name="Bring it back here").click()
    assert written(page) == "Second"
    expect(second.locator(".jp-Notebook")).to_have_count(0)

    python_is_ready(page)
    is_saved(page)
    python(
        page,
        f"t = open({LESSON!r}).read(); open({LESSON!r}, 'w').write(t.replace('Second', 'Third'))",
    )
    write(page, "Fourth")
    expect(page.locator(".lotsizing-alert")).to_contain_text("kept as 01-the-model (other).ipynb")
    assert written(open_lesson(page, address, LESSON)) == "Fourth"
    assert written(open_lesson(page, address, "01-the-model (other).ipynb")) == "Third"


def test_python_is_told_of_a_file_that_has_gone_and_a_forced_reload_does_no_harm(page, address):
    open_lesson(page, address, LESSON)
    python(page, "import os; os.mkdir('a b'); open('a b/5% up.txt', 'w').write('é')")
    python(page, "os.rename('a b', 'c d'); assert os.listdir('c d') == ['5% up.txt']")
    page.evaluate("jupyterapp.serviceManager.contents.delete('c d')")
    python(page, "assert not os.path.exists('c d'); os.mkdir('c d')")
    is_saved(page)
    with page.expect_event("framenavigated", lambda frame: "lab/index" in frame.url):
        page.context.new_cdp_session(page).send("Page.reload", {"ignoreCache": True})
    page.wait_for_function("() => navigator.serviceWorker.controller")
    assert python(page, "import os; print(os.path.isdir('c d'))") == "True\n"


def test_without_a_service_worker_the_lessons_run_and_the_page_says_what_is_lost(page, address):
    lab = open_lab(page, address.replace("127.0.0.1", INSECURE))
    expect(page.locator(".lotsizing-alert")).to_contain_text("must start with https://")
    cell(lab, "Frames, demand, 3").click()
    page.keyboard.type("5\n")
    says(lab, "Optimal cost 470")
    expect(lab).to_contain_text("Not saved")
    python(page, "import board, lotsizing as ls; ls.load('data/moulding.xlsx')")
    python(page, "ls.load('../data/moulding.xlsx')")


def test_a_page_that_is_opened_as_a_file_gives_the_remedy(page, built):
    for name in ("index.html", "lab/index.html"):
        page.goto((built / "live" / name).as_uri())
        expect(page.get_by_text("python3 start.py serve")).to_be_visible()


def test_an_endless_cell_can_be_stopped(page, address):
    python_is_ready(open_lesson(page, address, LESSON))
    page.evaluate(
        f"void {PANEL}.sessionContext.session.kernel.requestExecute({{code: 'while 1: 0'}})"
    )
    page.get_by_text("Python is running").wait_for()
    command(page, "notebook:interrupt-kernel")
    page.get_by_role("button", name="Restart Python").click()
    assert python(page, "print(6 * 7)") == "42\n"


def test_a_browser_that_blocks_storage_is_told_to_download(playwright, address, tmp_path):
    blocked = {"profile": {"default_content_setting_values": {"cookies": 2}}}
    (tmp_path / "profile" / "Default").mkdir(parents=True)
    (tmp_path / "profile" / "Default" / "Preferences").write_text(json.dumps(blocked))
    with visitor(playwright, tmp_path / "profile") as browser:
        page = open_lesson(browser.new_page(), address, LESSON)
        expect(page.locator(".lotsizing-alert")).to_contain_text("lets the site store nothing")
        assert python(page, "print(6 * 7)") == "42\n"
        page.evaluate(f"{LAST_CELL}.setSource('My answer')")
        work = zipfile.ZipFile(download(page, tmp_path / "work.zip"))
        assert b"My answer" in work.read(f"my-work/{LESSON}")
        work.close()
