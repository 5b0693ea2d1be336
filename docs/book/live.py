"""Build the live site: JupyterLite with the whole course, which runs in the visitor's browser."""

import hashlib
import json
import os
import shutil
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from fetching import HERE, LABEXTENSIONS, Fetched, fetch, run
from licences import write_licences
from packing import BROWSER, ROOT, pack_python

NOTEBOOKS = ROOT / "notebooks"
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
KERNELSPEC = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
# Named as loaded, so that the kernel does not look for them.
KERNEL_NEEDS = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
CONFIGURATION = {
    "appName": "lotsizing",
    "exposeAppInBrowser": True,
    # The usual name contains the site's address, so moving the site would hide everybody's work.
    "contentsStorageName": "lotsizing",
    "contentsStorageDrivers": ["asyncStorage", "memoryStorageDriver"],
    "settingsStorageName": "lotsizing",
    "settingsStorageDrivers": ["localStorageWrapper", "memoryStorageDriver"],
    # Each lesson that was open last time would start a Python of its own.
    "workspacesStorageDrivers": ["memoryStorageDriver"],
    "enableMemoryStorage": True,
    "disabledExtensions": ["@jupyterlite/application-extension:opener"],  # arrival.js does that
    "litePluginSettings": {
        KERNEL: {
            "pyodideUrl": "./static/pyodide/python.js",
            "disablePyPIFallback": True,
            "loadPyodideOptions": {"packages": KERNEL_NEEDS},
        }
    },
    "settingsOverrides": {
        "@jupyterlab/docmanager-extension:plugin": {"autosave": False},  # saving.js does that
        "@jupyterlab/notebook-extension:tracker": {"kernelShutdown": True},
    },
}


def build_live(site: Path, scratch: Path) -> None:
    fetched = fetch(scratch)
    lite = scratch / "lite"
    editions = copy_course(lite / "files")
    ours = [
        lesson_extension(scratch / "lotsizing"),
        browser_extension(fetched, scratch / "browser"),
    ]
    decks = fetched.tools / LABEXTENSIONS / "@deathbeds"
    extensions = [*ours, decks / "jupyterlab-deck", decks / "jupyterlab-fonts"]
    jupyter_lite(fetched, lite, CONFIGURATION, extensions, site)
    data = [NOTEBOOKS / name for name in editions if not name.endswith(".ipynb")]
    pack_python(fetched, data, scratch, site / "static" / "pyodide")
    (site / "editions.json").write_text(json.dumps(editions), "utf-8")
    for page in (site / "index.html", site / "lab" / "index.html"):
        guard = (HERE / "live.html").read_text("utf-8")
        text = page.read_text("utf-8").replace("<script", f"{guard}<script", 1)
        page.write_text(text.replace("Loading JupyterLite", "Loading the course"), "utf-8")
    write_licences(fetched, site)


def jupyter_lite(
    fetched: Fetched, lite: Path, settings: dict[str, Any], extensions: Sequence[Path], site: Path
) -> None:
    """JupyterLite with the files in `lite`/files, its kernel, the widgets and these extensions."""
    kernel = fetched.tools / LABEXTENSIONS / "@jupyterlite" / "pyodide-kernel-extension"
    build = {
        "apps": ["lab"],
        "no_sourcemaps": True,
        "ignore_sys_prefix": True,
        "disable_addons": [
            f"jupyterlite-pyodide-kernel-{x}" for x in ("piplite", "pyodide", "lock")
        ],
        "federated_extensions": [str(path) for path in (kernel, *extensions)],
    }
    widgets = {"extra_labextensions_path": [str(fetched.libraries / LABEXTENSIONS)]}
    files = {
        "jupyter_lite_config.json": {"LiteBuildConfig": build, "FederatedExtensionAddon": widgets},
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings},
    }
    for name, content in files.items():
        (lite / name).write_text(json.dumps(content), "utf-8")
    command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", site]
    environment = os.environ | {"PYTHONPATH": str(fetched.tools)}
    run("build JupyterLite", *command, cwd=lite, env=environment)


def copy_course(folder: Path) -> dict[str, str]:
    """Copy the notebooks and their data. Returns each file's edition, by its path."""
    own_or_made = shutil.ignore_patterns(".*", "__pycache__", "my-*", "Untitled*")
    shutil.copytree(NOTEBOOKS, folder, ignore=own_or_made)
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {
        path.relative_to(folder).as_posix(): stamp(path) if path.suffix == ".ipynb" else ""
        for path in paths
    }


def stamp(path: Path) -> str:
    """Give a notebook the browser's kernel and an edition, which changes when its text does."""
    notebook = nbformat.read(path, as_version=4)  # with its lines joined, as a server gives it
    text = json.dumps([cell["source"] for cell in notebook["cells"]])
    edition = hashlib.sha256(text.encode()).hexdigest()[:12]
    notebook["metadata"] |= {"kernelspec": KERNELSPEC, "lotsizing": {"edition": edition}}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["metadata"]["trusted"] = True  # there is no server to sign its saved outputs
    path.write_text(json.dumps(notebook), "utf-8")
    return edition


def lesson_extension(folder: Path) -> Path:
    """Our JupyterLab extension, laid out as an installation would."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    files = project["tool"]["hatch"]["build"]["targets"]["wheel"]["shared-data"]
    for source, target in files.items():
        if target.startswith(LABEXTENSIONS):
            copy = folder / target.removeprefix(f"{LABEXTENSIONS}/lotsizing/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / source, copy)
    return folder


def browser_extension(fetched: Fetched, folder: Path) -> Path:
    for_the_kernel = shutil.ignore_patterns("*.py", "__pycache__", "python.js")
    shutil.copytree(BROWSER, folder / "static", ignore=for_the_kernel)
    (folder / "static" / "package.json").rename(folder / "package.json")
    shutil.copy(fetched.npm / "fflate" / "esm" / "browser.js", folder / "static" / "fflate.js")
    return folder
