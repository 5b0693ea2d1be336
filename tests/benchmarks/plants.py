"""Problems with shared resources and stock bounds, against the textbook model."""

import json
from dataclasses import replace

from helpers.problems import CASES, case

import lotsizing as ls
from benchmarks.generated import compared
from benchmarks.solvers import against_textbook
from benchmarks.timing import Ratio

TIMED = ("trigeiro-F", "pp08a", "set1ch")
PROVED_BY_BOTH = ("G54", "G57")
HARD = "trigeiro-G53.json"


def optima():
    if not CASES.is_dir():
        print("  skipped: the folder of known cases is absent")
        return {}
    known = json.loads((CASES / "plants" / "expected.json").read_text("utf-8"))
    return {name: values["optimum"] for name, values in known.items()}


def speed():
    rows = []
    for name, optimum in optima().items():
        if name != HARD:
            rows.append(against_textbook(name, case(f"plants/{name}"), optimum))
            yield rows[-1]
    if rows:
        timed = [row for row in rows if row.name.startswith(TIMED)]
        yield Ratio.mean("Trigeiro F, pp08a and set1ch", timed, "plants")


def large():
    """Published plants, some of which neither model proves in the time."""
    for path in sorted((CASES / "large-plants").glob("t*.json")):
        name = path.stem.rpartition("-")[2]
        key = f"large-plants/{name}" if name in PROVED_BY_BOTH else ""
        yield replace(compared(path.stem, ls.load(path)), key=key)
