"""The corners of each marker of size 1, as matplotlib has them. Any other marker is a circle."""

import math

Corners = list[tuple[float, float]]
HALF_DIAGONAL = math.sqrt(0.5)


def _diamond(half_width: float) -> Corners:
    return [(0, -HALF_DIAGONAL), (half_width, 0), (0, HALF_DIAGONAL), (-half_width, 0)]


def _star() -> Corners:
    """Five points, with a notch between each two."""
    radii = [0.5, 0.5 * 0.381966] * 5
    turns = [math.radians(90 + 36 * k) for k in range(10)]
    return [(r * math.cos(turn), r * math.sin(turn)) for r, turn in zip(radii, turns)]


def _cross() -> Corners:
    """One arm's notch and two corners, turned four times."""
    corners: Corners = [(-0.25, -0.5), (0, -0.25), (0.25, -0.5)]
    for _ in range(3):
        corners += [(-y, x) for x, y in corners[-3:]]
    return corners


MARKERS: dict[str, Corners] = {
    "s": [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "D": _diamond(HALF_DIAGONAL),
    "d": _diamond(0.6 * HALF_DIAGONAL),
    "^": [(0, 0.5), (-0.5, -0.5), (0.5, -0.5)],
    "v": [(0, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "<": [(-0.5, 0), (0.5, -0.5), (0.5, 0.5)],
    ">": [(0.5, 0), (-0.5, 0.5), (-0.5, -0.5)],
    "*": _star(),
    "X": _cross(),
}
