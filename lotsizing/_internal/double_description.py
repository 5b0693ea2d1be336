"""The corners of a polytope by the double description method, in exact arithmetic.

We keep the corners of a shape and cut it with one plane at a time. Wherever an edge crosses the
plane, there is a new corner. A constraint then discards the corners on its wrong side; the plane
I = 0 between two basic sets keeps both sides.
"""

import math
from collections.abc import Iterator

import numpy as np

from .counted import Counted
from .errors import TooLargeError
from .progress import Progress

PAIRS_PER_CORNER = 25  # (the limit × this number) pairs of corners may be tested for an edge
BATCH = 256  # corners that are paired at once, which bounds the memory
# Two corners score 1 for each plane that both lie on, and VETO for each plane between them.
# So a single plane between them rules the pair out.
VETO = -1000


class Polytope:
    """The `corners` so far, and on which of the `sides` (1, 0 or −1) of each plane they lie.

    A corner is a row of integers (x₁, x₂, …, d) that stands for the point x / d. Past the `limit`,
    the refusal ends with the `advice`.
    """

    def __init__(self, data: Counted, limit: int, advice: str, progress: Progress):
        self.data, self.limit, self.advice, self.progress = data, limit, advice, progress
        self.shape = len(data.demand), len(data.demand[0])
        self.corners = np.array([[0] * math.prod(self.shape) + [1]], dtype=object)
        self.sides = np.zeros((1, 0), dtype=np.int8)
        self.pairs_left = PAIRS_PER_CORNER * limit

    def tables(self) -> list[np.ndarray]:
        """The corners as production tables, in sorted order."""
        points = sorted((self.corners[:, :-1] / self.corners[:, -1:]).tolist())
        return [np.reshape(point, self.shape) for point in points]

    def add_facility(self, j: int) -> None:
        """Pair every corner with each way for facility j to make its total in a single period."""
        data, n = self.data, self.shape[1]
        periods = range(n if data.total[j] else 1)
        self._check_limit(len(self.corners) * len(periods))
        copies = [self.corners * data.scale for _ in periods]
        for i, copy in zip(periods, copies):
            copy[:, j * n + i] = self.corners[:, -1] * data.total[j]
        self.corners, self.sides = np.vstack(copies), np.tile(self.sides, (len(periods), 1))

    def cut(self, row: np.ndarray, keep_both: bool) -> None:
        """Add a corner wherever an edge crosses the plane, and drop those behind it."""
        used = np.flatnonzero(row)
        common = math.lcm(*(value.denominator for value in row[used]))
        whole = np.array([int(value * common) for value in row[used]], dtype=object)
        height = self.corners[:, used] @ whole if used.size else np.zeros(len(self.corners))
        side = np.sign(height).astype(np.int8)
        above, below = np.flatnonzero(side > 0), np.flatnonzero(side < 0)
        edges = []
        if above.size and below.size:
            edges = list(self._edges(above, below, keep_both))
        self.sides = np.column_stack([self.sides, side])
        if edges:
            u, v = np.transpose(edges)
            new = height[u, None] * self.corners[v] - height[v, None] * self.corners[u]
            new //= np.array([[math.gcd(*corner)] for corner in new], dtype=object)
            self.corners = np.vstack([self.corners, new])
            self.sides = np.vstack([self.sides, np.sign(self.sides[u] + self.sides[v])])
        if not keep_both:
            self.keep_side(1)

    def keep_side(self, side: int) -> None:
        """Keep only the corners on the latest plane or on this side of it."""
        chosen = self.sides[:, -1] != -side
        self.corners, self.sides = self.corners[chosen], self.sides[chosen]

    def _edges(
        self, above: np.ndarray, below: np.ndarray, keep_both: bool
    ) -> Iterator[tuple[int, int]]:
        """The pairs of a corner above the plane and one below it that an edge joins.

        They must share enough planes to leave only a line, have no plane between them, and be
        the only corners on the face that they span.
        """
        dimension = self._simplify()
        count = len(self.corners) - (0 if keep_both else len(below))
        on, over, under = self.sides == 0, self.sides > 0, self.sides < 0
        # One matrix product counts, for every pair, the planes that both corners are on.
        left = np.hstack([on, over, under])[above].astype(np.float32)
        right = np.hstack([on, VETO * under, VETO * over])[below].astype(np.float32)
        # fits[plane][side] holds the corners that can belong to a face on that side of the plane.
        # A set of corners is an integer with one bit each: 0b101 is corners 0 and 2.
        fits = list(zip(_bits(on), _bits(~under), _bits(~over)))
        for start in range(0, len(above), BATCH):
            self.progress.update(f"{count:,} corners so far")
            a, b = np.nonzero(left[start : start + BATCH] @ right.T >= dimension - 1)
            us, vs = above[start + a], below[b]
            self.pairs_left -= len(us)
            self._check_limit(count)
            faces = np.sign(self.sides[us] + self.sides[vs]).tolist()
            for u, v, face in zip(us.tolist(), vs.tolist(), faces):
                members = -1  # every bit is set, so this is all the corners
                for choices, side in zip(fits, face):
                    members &= choices[side]
                if members.bit_count() == 2:
                    count += 1
                    self._check_limit(count)
                    yield u, v

    def _simplify(self) -> int:
        """Forget the planes that bound nothing, and return the shape's dimension.

        Only speed depends on this: shared planes are a poor sign of an edge if many are redundant.
        """
        touching = _bits(self.sides == 0)
        real = [w for w in range(len(touching)) if self.sides[:, w].any()]
        for w in list(real):
            if any(v != w and not touching[w] & ~touching[v] for v in real):
                real.remove(w)
        self.sides = self.sides[:, real]
        points = (self.corners / self.corners[:, -1:]).astype(float)
        largest = points.max(axis=0)
        return int(np.linalg.matrix_rank(points / np.where(largest > 0, largest, 1))) - 1

    def _check_limit(self, corners: int) -> None:
        if corners > self.limit or self.pairs_left < 0:
            raise TooLargeError(
                f"Listing the dominant set is past the limit of {self.limit:,} corners. "
                f"Pass a larger limit=, or {self.advice}"
            )


def _bits(table: np.ndarray) -> list[int]:
    """Each column of a Boolean table as the bits of one integer."""
    return [int.from_bytes(column.tobytes()) for column in np.packbits(table, axis=0).T]
