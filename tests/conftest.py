"""What every folder of tests needs."""

import importlib.util
import json
import os
from pathlib import Path

import pytest
from helpers.jupyter_lab import CHROMIUM, give_up, serve

# Kernels and commands that the tests start must import this checkout, not an installed copy.
ROOT = str(Path(__file__).resolve().parent.parent)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [ROOT, os.environ.get("PYTHONPATH")]))


@pytest.fixture(scope="module")
def site_settings():
    """What an administrator has set for every user of JupyterLab. A test file may replace this."""
    return {}


@pytest.fixture(scope="module")
def site(tmp_path_factory, site_settings):
    """A real JupyterLab under Chromium, with no network beyond the server."""
    if not (CHROMIUM and importlib.util.find_spec("playwright")):
        give_up("needs playwright, and Chromium on the PATH or in LOTSIZING_CHROMIUM")
    folder = tmp_path_factory.mktemp("jupyter")
    (labconfig := folder / "config" / "labconfig").mkdir(parents=True)
    (labconfig / "default_setting_overrides.json").write_text(json.dumps(site_settings))
    with serve(folder) as running:
        yield running
