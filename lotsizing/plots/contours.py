"""The lines of equal cost inside a feasible polygon."""

from typing import Any

import numpy as np
from contourpy import contour_generator

from .._internal.display import money
from .marks import Panel
from .plane import Plane
from .style import GREY

CONTOURS = 9
WIDTHS = 0.4, 1.7  # of the cheapest line, and of the dearest
MESH = 6  # the steps in which they are traced along an edge


def draw_contours(panel: Panel, plane: Plane) -> None:
    """Lines of equal cost. They bend where an inventory is 0, so each basic set has its own."""
    meshes = [_mesh(region) for region in plane.regions.values() if len(region) > 2]
    if not meshes:
        return
    x, y = np.concatenate(meshes, axis=2)
    cost = plane.costs(x, y)
    if np.ptp(cost) > 1e-9 * (1 + abs(cost).max()):
        levels = np.linspace(cost.min(), cost.max(), CONTOURS + 2)[1:-1]
        borders = np.cumsum([mesh.shape[2] for mesh in meshes[:-1]], dtype=int)
        parts = zip(*(np.hsplit(table, borders) for table in (x, y, cost)))
        tracers: list[Any] = [contour_generator(*part) for part in parts]
        gap = np.full((1, 2), np.nan)
        for level, width in zip(levels.tolist(), np.linspace(*WIDTHS, CONTOURS).tolist()):
            lines = [line for tracer in tracers for line in tracer.lines(level)]
            if lines:
                points = np.vstack([part for line in lines for part in (line, gap)])
                tip = f"Cost {money(level)}. A thicker line has a higher cost"
                panel.line(points[:, 0], points[:, 1], GREY, round(width, 2), tip=tip)


def _mesh(region: np.ndarray) -> np.ndarray:
    """The x and y of points that fill a polygon: its outline, shrunk in steps to its middle."""
    around = np.linspace(0, len(region), MESH * len(region) + 1)
    outline = [np.interp(around, range(len(region)), each, period=len(region)) for each in region.T]
    middle, shares = region.mean(axis=0), np.linspace(0, 1, MESH + 1)
    return np.array([m + np.outer(shares, edge - m) for m, edge in zip(middle, outline)])
