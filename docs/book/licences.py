"""One text file with the licences of all that the live site bundles."""

import json
import re
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

from fetching import FROM_NPM, Fetched

OPENING = (
    "This site bundles the software below. Each part keeps its own licence.\n"
    "We have left out tests and unused files, and compiled some Python modules.\n"
    "highspy's compiled part is replaced by a file of ours, highspy/_core.py."
)
# Pyodide's package has no licence file. Two of the libraries have the same licences.
PYODIDE = (
    "Mozilla Public License 2.0, whose text is under micropip. Source: {source}\n"
    "It contains CPython and its standard library, under the Python Software Foundation License,\n"
    "whose text is under typing_extensions."
)
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write_licences(fetched: Fetched, site: Path) -> None:
    parts = dict([*from_javascript(site), *from_npm(fetched.npm), *from_python(fetched)])
    blocks = [f"{'=' * 80}\n{name}\n\n{parts[name]}" for name in sorted(parts, key=str.lower)]
    (site / "licences.txt").write_text("\n\n".join([OPENING, *blocks]), "utf-8")


def from_python(fetched: Fetched) -> Iterator[tuple[str, str]]:
    found = distributions(path=[str(fetched.libraries), str(fetched.tools)])
    for each in (*found, distribution("highspy")):
        yield f"{each.name} {each.version}", "\n\n".join(texts_of(each)) or terms_of(each)


def texts_of(library: Distribution) -> list[str]:
    files = [file for file in library.files or [] if file.parts[0].endswith(".dist-info")]
    return [file.read_text("utf-8") for file in files if LICENCE_FILE.search(str(file))]


def terms_of(library: Distribution) -> str:
    """What a library with no licence file says of itself."""
    lines = (library.read_text("METADATA") or "").splitlines()
    return "\n".join(line for line in lines if re.match("License|Author|Classifier: Lic", line))


def from_npm(folder: Path) -> Iterator[tuple[str, str]]:
    for name, version in FROM_NPM.items():
        if name == "pyodide":
            about = json.loads((folder / name / "package.json").read_text("utf-8"))
            yield f"{name} {version}", PYODIDE.format(source=about["homepage"])
        else:
            yield f"{name} {version}", (folder / name / "LICENSE").read_text("utf-8")


def from_javascript(site: Path) -> Iterator[tuple[str, str]]:
    """JupyterLab and each of its extensions list what is bundled in them."""
    for path in site.rglob("third-party-licenses.json"):
        for each in json.loads(path.read_text("utf-8"))["packages"]:
            text = each["extractedText"] or each["licenseId"]
            yield f"{each['name']} {each['versionInfo']}", text
