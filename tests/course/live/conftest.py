"""The live site, built once, under a sub-path of a host. One worker runs all these tests."""

import importlib.util
import os
import shutil
from pathlib import Path

import pytest
from helpers.jupyter_lab import CHROMIUM, give_up
from helpers.live_site import build, hosting, visitor


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The site's folder. LOTSIZING_LIVE_SITE may name one that is built already."""
    if not (CHROMIUM and shutil.which("npm") and importlib.util.find_spec("myst_nb")):
        give_up("needs Chromium, npm, and the packages that `python3 start.py book` installs")
    folder = tmp_path_factory.mktemp("host") / "school" / "course"
    if ready := os.environ.get("LOTSIZING_LIVE_SITE"):
        return Path(shutil.copytree(ready, folder))
    build(folder)
    return folder


@pytest.fixture(scope="session")
def host(built):
    with hosting(built.parents[1]) as server:
        yield server


@pytest.fixture
def address(host):
    return f"{host.address}/school/course"


@pytest.fixture(scope="module")
def playwright(built):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as started:
        yield started


@pytest.fixture
def page(playwright, tmp_path):
    """A first visit."""
    with visitor(playwright, tmp_path / "profile") as browser:
        yield browser.new_page()
