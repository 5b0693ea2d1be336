"""A panel's limits and ticks, worked out once for the still picture and the live one."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .style import clipped, inches, short

Limits = tuple[float, float]
Ticks = list[tuple[float, str]]


class Box(NamedTuple):
    """A place on the page, in inches from its top left corner."""

    left: float
    top: float
    width: float
    height: float


class Frame(NamedTuple):
    """All that is fixed about one panel. With no labels and no `periods` it has no axes at all."""

    x: Limits
    y: Limits
    xlabel: str = ""
    ylabel: str = ""
    periods: tuple[str, ...] | None = None  # names for x = 1, 2, …
    log: bool = False
    show_y: bool = True

    @property
    def has_axes(self) -> bool:
        return bool(self.xlabel or self.ylabel or self.periods is not None)

    def x_ticks(self, box: Box) -> Ticks:
        if self.periods is None:
            return _round_ticks(self.x, box.width)
        names = [clipped(name, 12) for name in self.periods]
        needed = len(names) * (max((inches(name, 10.5) for name in names), default=0) + 0.08)
        every = max(1, math.ceil(needed / box.width))
        return [(i + 1, names[i]) for i in range(0, len(names), every)]

    def y_ticks(self, box: Box) -> Ticks:
        if self.log:
            low, high = np.log10(self.y)
            powers = range(math.ceil(low), math.floor(high) + 1, math.ceil((high - low) / 7))
            return [(10.0**power, short(10.0**power)) for power in powers]
        return _round_ticks(self.y, 1.5 * box.height) if self.show_y else []


def _round_ticks(limits: Limits, length: float) -> Ticks:
    """Multiples of 1, 2 or 5 times a power of ten, about two to the inch."""
    low, high = sorted(limits)
    least = (high - low) / max(2.5 if length > 1 else 1.8, min(8, 2.2 * length))
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    if low <= 0 < high < step and -low < step:  # a lone 0 would give no scale
        step = max(f * power for f in (0.5, 1, 2, 5) if f * power <= high or f == 0.5)
    step = max(step, 1) if high - low > 2 else step
    values = [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    texts: Sequence[str] = [short(value) for value in values]
    if len(set(texts)) < len(texts):  # large values, close together
        texts = [f"{value:.12g}" for value in values]
    return list(zip(values, texts))


def span(values: Any, room: float = 0.08) -> Limits:
    """Axis limits that hold the finite values, with some room."""
    finite = np.asarray(values, dtype=float)[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if finite.size else (0, 0)
    is_flat = high - low <= 1e-9 * abs(high)
    pad = max(1, 0.01 * abs(high)) if is_flat else room * (high - low)
    return float(low - pad), float(high + pad)


def log_span(values: Any) -> Limits:
    """Limits for a logarithmic axis."""
    low, high = span(np.log10([v for v in values if v > 0]))
    return 10**low, 10**high
