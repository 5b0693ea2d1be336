"""The folders are the layers: each imports only from those above it."""

import ast
import re
from importlib.util import resolve_name

import pytest
from helpers.problems import ROOT

import lotsizing

PACKAGE = ROOT / "lotsizing"
FOLDERS = re.findall(r"^(\w+)/ ", lotsizing.__doc__, re.MULTILINE)


def test_the_package_holds_the_folders_that_it_lists_and_little_else():
    found = {path.name for path in PACKAGE.iterdir()} - {"__pycache__", "py.typed"}
    assert found == {*FOLDERS, "__init__.py", "__main__.py", "cli.py", "examples.py"}
    assert all(any((ROOT / "tests" / folder).glob("test_*.py")) for folder in FOLDERS)


def imported(source, package):
    """The first-level folders and modules of ours that this source, in this package, imports."""
    for node in ast.walk(ast.parse(source)):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        for top, *rest in (name.split(".") for name in names):
            if top == "lotsizing":
                yield rest[0] if rest else top


@pytest.mark.parametrize(
    "line",
    [
        "from ..plots.style import INK",
        "from .. import plots",
        "from lotsizing.plots import plan",
        "from lotsizing import plots",
        "def late():\n    import lotsizing.plots.style",
    ],
)
def test_every_way_of_importing_is_seen(line):
    assert list(imported(line, "lotsizing.model")) == ["plots"]


def test_imports_run_one_way():
    order = [*FOLDERS[:2], "examples", *FOLDERS[2:], "cli"]
    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("__*.py")):
        parts = path.relative_to(ROOT).with_suffix("").parts
        allowed = order[: order.index(parts[1]) + 1]
        assert set(imported(path.read_text("utf-8"), ".".join(parts[:-1]))) <= set(allowed), path


def test_the_guides_to_the_core_mention_every_module():
    solvers = ["solvers", "solvers/milp", "solvers/one_facility"]
    for folder in ("model", "sets", "sets/fast", "support", *solvers):
        guide = (PACKAGE / folder / "__init__.py").read_text("utf-8")
        modules = [path.stem for path in (PACKAGE / folder).glob("[a-z]*.py")]
        assert [name for name in modules if name not in guide] == []
