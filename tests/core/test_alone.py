"""The helper needs nothing of the course, and the course's names still load when they are used."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from helpers.problems import ROOT

import lotsizing as ls

THE_PAPERS_SETS = """
import json, sys

class OnlyNumpyAndNetworkx:
    def find_spec(self, name, *_):
        allowed = {*sys.stdlib_module_names, "numpy", "networkx", "lotsizing"}
        if name.partition(".")[0] not in allowed:
            raise ModuleNotFoundError(name)

import networkx, numpy
sys.meta_path.insert(0, OnlyNumpyAndNetworkx())
import lotsizing as ls

paper = ls.examples.paper_example()
levels, D = [ls.partial_dominant_set(paper, b) for b in (3, 2, 1)], ls.dominant_set(paper)
k = next(iter(ls.basic_sets_of(D.best())))
longer = ls.partial_dominant_set(ls.examples.paper_repeated(5))  # this takes the fast method
print(json.dumps({
    "file": ls.__file__,
    "sizes": [len(each) for each in (*levels, D, ls.dominant_set(paper, k))],
    "costs": [levels[-1].best().cost, D.best().cost, longer.best().cost],
    "is a corner": bool(ls.is_extreme(D.best())),
}))
"""
LINES_LOADED = """
import sys, lotsizing
ours = [module for name, module in sys.modules.items() if name.startswith("lotsizing")]
print(sum(len(open(module.__file__, "rb").readlines()) for module in ours))
"""


def output_of(script, folder):
    environment = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=folder, env=environment)


def test_the_helper_alone_builds_and_costs_the_papers_sets(tmp_path):
    shutil.copytree(ROOT / "lotsizing" / "_internal", tmp_path / "lotsizing" / "_internal")
    for path in (ROOT / "lotsizing").glob("*.py"):
        shutil.copy(path, tmp_path / "lotsizing")
    found = json.loads(output_of(THE_PAPERS_SETS, tmp_path))
    assert found["file"] == str(tmp_path / "lotsizing" / "__init__.py")
    assert found["sizes"] == [5, 14, 13, 50, 50] and found["is a corner"]
    longer = ls.solve(ls.examples.paper_repeated(5), "construction")
    assert found["costs"] == [648, 616.5, longer.cost]


def test_the_import_loads_under_4000_lines():
    assert 2000 < int(output_of(LINES_LOADED, ROOT)) < 4000


def test_every_public_name_is_listed_and_loads():
    assert set(ls.__all__) <= set(dir(ls)) and all(getattr(ls, name) for name in ls.__all__)
    with pytest.raises(AttributeError, match="no attribute 'solv'"):
        _ = ls.solv


def test_an_editor_completes_every_public_name_without_running_the_package():
    jedi = pytest.importorskip("jedi")  # it comes with IPython
    script = jedi.Script("import lotsizing as ls\nls.", project=jedi.Project(ROOT))
    assert set(ls.__all__) <= {completion.name for completion in script.complete()}


@pytest.mark.slow
def test_mypy_knows_the_types_of_the_names_that_load_late(tmp_path):
    lines = ["import lotsizing as ls", *(f"reveal_type(ls.{name})" for name in ls.__all__)]
    lines += ["cost: str = ls.solve(ls.load('p.json')).cost", "ls.solv"]
    (program := tmp_path / "program.py").write_text("\n".join(lines))
    command = [sys.executable, "-m", "mypy", program]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert said.count("Revealed type") == len(ls.__all__) and 'is "Any"' not in said
    assert 'has type "float"' in said and 'no attribute "solv"' in said and "2 errors" in said
