"""Run the benchmarks: all of them, or those named on the command line."""

import sys

from benchmarks import choice, generated, limits, plants, reading, redrawing, solvers

BENCHMARKS = {
    "capacitated": solvers.capacitated,
    "varying": solvers.varying,
    "uncapacitated": solvers.uncapacitated,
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
    "scale": solvers.scale,
    "limits": limits.promised,
}


def main(names):
    if not set(names) <= set(BENCHMARKS):
        return f"Choose from: {', '.join(BENCHMARKS)}"
    missed = 0
    for name in names or BENCHMARKS:
        print(name, flush=True)
        for row in BENCHMARKS[name]():
            print(f"  {row}", flush=True)
            missed += getattr(row, "missed", False)
    return f"Targets missed: {missed}" if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
