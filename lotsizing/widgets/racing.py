"""The race between the methods: lesson 08."""

from collections.abc import Mapping, Sequence

import ipywidgets as w

from ..plots import charts
from ..plots.scene import Scene
from ..plots.style import roomy
from ..problem import Problem
from ..solvers.race import race
from .explorer import Caption, Explorer, counter, stepper
from .screen import row


def method_race(
    families: Mapping[str, Mapping[int, Problem]], methods: Sequence[str], seconds: float = 1
) -> Explorer:
    """Time each method on each family of problems, keyed by size; then replay the race."""
    results = {name: race(problems, methods, seconds) for name, problems in families.items()}
    sizes = sorted({size for problems in families.values() for size in problems})
    controls = {
        "family": w.Dropdown(options=list(families), description="problem"),
        "size": counter("periods N", sizes[-1], sizes[0], sizes[-1]),
    }
    laps = [lap for result in results.values() for runs in result.values() for lap in runs]
    worst = 1.1 * roomy(max([1, *(lap.excess for lap in laps)]))

    def draw(scene: Scene, family: str, size: int) -> Caption:
        so_far, times, excess = {}, {}, {}
        for method, runs in results[family].items():
            so_far[method] = done = [lap for lap in runs if lap.size <= size]
            horizons = [lap.size for lap in done]
            times[method] = horizons, [lap.seconds for lap in done]
            excess[method] = horizons, [lap.excess for lap in done]
        charts.race(times, excess, (sizes[0], sizes[-1]), worst, scene)
        reached = max((n for n in families[family] if n <= size), default=None)
        running = {m: runs[-1] for m, runs in so_far.items() if runs and runs[-1].size == reached}
        proved = sorted((lap.seconds, m) for m, lap in running.items() if lap.optimal)
        order = ", ".join(f"{m} {1000 * t:.0f} ms" for t, m in proved) or "none"
        out = ", ".join(m for m in methods if m not in running) or "none"
        lines = [
            f"At N = {reached}, proved optimal by: {order}",
            f"Out of time or too large: {out}",
        ]
        if unproved := [m for m, lap in running.items() if not lap.optimal]:
            lines.append(f"A plan, but no proof: {', '.join(unproved)}")
        return Caption(lines)

    rows = [row(controls["family"], *stepper(controls["size"]))]
    return Explorer(draw, controls, rows, "Point at a dot to see its numbers.")
