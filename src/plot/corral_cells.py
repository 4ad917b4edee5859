"""The geometry of 2D cells whose points form lattices: their triangles and their curved sides."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from corral_triangles import Array, Indices

# Coordinates that differ by less than this fraction of the largest are equal but for round-off.
SAME_PLACE = 1e-12
# A curved side is drawn as this many straight pieces.
CURVE_PIECES = 12


@dataclass
class Lattices:
    """Cells of one shape. Each has consecutive points, numbered row by row."""

    first_points: Indices
    side: int  # The number of points along a side.
    is_triangle: bool
    is_lobatto: bool  # Otherwise the points are evenly spaced.

    def rows(self) -> list[range]:
        rows = [range(self.side)]
        while len(rows) < self.side:
            start = rows[-1].stop
            rows.append(range(start, start + len(rows[-1]) - self.is_triangle))
        return rows

    def in_each_cell(self, pattern: Indices) -> Indices:
        points: Indices = self.first_points[:, None, None] + pattern
        return points.reshape(-1, pattern.shape[1])

    def triangles(self) -> Indices:
        rows = self.rows()
        pattern: list[tuple[int, int, int]] = []
        for row, above in zip(rows, rows[1:]):
            pattern += zip(row, row[1:], above)
            pattern += zip(row[1:], above[1:], above)
        return self.in_each_cell(np.array(pattern))

    def sides(self) -> Indices:
        """The points along each side of each cell, with a row per side."""
        rows = self.rows()
        pattern = [list(rows[0]), [row[0] for row in rows], [row[-1] for row in rows]]
        if not self.is_triangle:
            pattern.append(list(rows[-1]))
        return self.in_each_cell(np.array(pattern))


def curves_through(nodes: Array, is_lobatto: bool) -> Array:
    """Samples the polynomial through each side's nodes. Both arrays are [side, point, axis]."""
    degree = nodes.shape[1] - 1
    if degree == 1:
        return nodes
    given = np.linspace(-1, 1, degree + 1)
    if is_lobatto:
        # The inner Lobatto nodes are the eigenvalues of the Jacobi matrix for the weight 1 - x^2.
        k = np.arange(1, degree - 1)
        below_diagonal = np.sqrt(k * (k + 2) / ((2 * k + 1) * (2 * k + 3)))
        given[1:-1] = np.linalg.eigvalsh(np.diag(below_diagonal, -1))
    wanted = np.linspace(-1, 1, CURVE_PIECES + 1)
    curves: Array = np.vander(wanted, degree + 1) @ np.linalg.inv(np.vander(given)) @ nodes
    return curves


def number_places(points: Array) -> Indices:
    """Numbers the distinct places among the points, [point, axis], from 0."""
    tolerance = SAME_PLACE * np.abs(points).max()
    keys = np.zeros(len(points), np.int64)
    for values in points.T:
        order = np.argsort(values)
        keys *= len(points)
        keys[order[1:]] += np.cumsum(np.diff(values[order]) > tolerance)
        keys = np.unique(keys, return_inverse=True)[1].astype(np.int64)
    return keys


def pair_keys(first: Indices, second: Indices) -> Indices:
    """A number for each unordered pair of indices."""
    keys: Indices = (np.minimum(first, second) << 32) + np.maximum(first, second)
    return keys
