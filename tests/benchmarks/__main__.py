"""Run the benchmarks: all of them, or those named on the command line.

The run fails if a ratio is clearly worse than the one in docs/performance.md.
"""

import re
import sys

from helpers.problems import ROOT

from benchmarks import choice, generated, limits, live, plants, reading, redrawing, solvers

CLEARLY = 1.5  # times worse; between runs, a ratio varies by about a quarter
BENCHMARKS = {
    "capacitated": solvers.capacitated,
    "varying": solvers.varying,
    "uncapacitated": solvers.uncapacitated,
    "rules": solvers.rules,
    "networks": generated.networks,
    "machines": generated.machines,
    "parts": generated.parts,
    "tuned-networks": solvers.networks,
    "assembly": solvers.assembly,
    "plants": plants.speed,
    "large-plants": plants.large,
    "construction": solvers.construction,
    "choice": choice.crossovers,
    "reading": reading.long_form,
    "explorers": redrawing.explorers,
    "live": live.site,
    "scale": solvers.scale,
    "limits": limits.promised,
}


def documented(page):
    """The ratios in a page's tables, by key. Such a row is like: | `part/row` | … | 3.5× | …"""
    rows = re.findall(r"^\| `([\w-]+(?:/[\w-]+)?)` \|.*?\| ([\d,.]+)× \|", page, re.MULTILINE)
    return {key: float(ratio.replace(",", "")) for key, ratio in rows}


def faults_of(part, rows, ratios):
    """Print a part's rows as they come, and return what disagrees with the documented ratios."""
    faults, measured = [], set()
    for row in rows:
        key = getattr(row, "key", "")
        print(
            f"  {row}" + (f" ({key}, documented as {ratios.get(key)})" if key else ""), flush=True
        )
        measured.add(key)
        if key and key not in ratios:
            faults.append(f"{key} is not documented")
        elif key and row.times_worse_than(ratios[key]) > CLEARLY:
            faults.append(f"{key} is {row.value:.3g}x, but is documented as {ratios[key]:g}x")
    if measured:  # a part without its published cases has no rows
        lacking = [key for key in ratios if key.split("/")[0] == part and key not in measured]
        faults += [f"{key} is documented, but was not measured" for key in lacking]
    return faults


def main(names):
    if not set(names) <= set(BENCHMARKS):
        return f"Choose from: {', '.join(BENCHMARKS)}"
    ratios, faults = documented((ROOT / "docs" / "performance.md").read_text("utf-8")), []
    for name in names or BENCHMARKS:
        print(name, flush=True)
        faults += faults_of(name, BENCHMARKS[name](), ratios)
    return "\n".join(faults) or 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
