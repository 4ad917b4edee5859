"""Cuts the hexahedra of a 3D state with a plane, into triangles and lines."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations

import numpy as np
from corral_cells import SAME_PLACE, number_places, pair_keys
from corral_errors import BadInput
from corral_triangles import Array, Indices, Mask

AXES = "xyz"


@dataclass(frozen=True)
class Plane:
    axis: int
    value: float

    @staticmethod
    def parse(text: str) -> Plane:
        letter, _, number = (word.strip() for word in text.lower().partition("="))
        try:
            plane = Plane(list(AXES).index(letter), float(number))
            if math.isfinite(plane.value):
                return plane
        except ValueError:
            pass
        raise BadInput(f'--slice: takes an axis and a number, such as z=0.5, but not "{text}"')

    def __str__(self) -> str:
        return f"{AXES[self.axis]} = {self.value:.6g}"

    @property
    def others(self) -> list[int]:
        return [axis for axis in range(3) if axis != self.axis]

    def heights(self, points: Array) -> Array:
        """The distances of points, [..., axis], from the plane. A point on it counts as below.

        So of two cells that meet there, one is cut. At the top of the mesh, down is up.
        """
        heights = points[..., self.axis] - self.value
        heights[np.abs(heights) <= SAME_PLACE * np.abs(points).max(initial=0)] = 0
        return heights if (heights > 0).any() else -heights


def simplices(blocks: int, side: int, dimension: int) -> Indices:
    """Kuhn's simplices in the subcells of consecutive lattices, with a row of points for each."""
    grid = np.arange(blocks * side**dimension).reshape(blocks, *[side] * dimension)
    origins = grid[(slice(None), *[slice(-1)] * dimension)].ravel()
    paths = [np.cumsum([0, *steps]) for steps in permutations(side ** np.arange(dimension))]
    found: Indices = (origins[:, None, None] + np.array(paths)).reshape(-1, dimension + 1)
    return found


class Cut:
    """Where a plane meets triangles or tetrahedra: lines or triangles, with corners on edges."""

    def __init__(self, heights: Array, cells: Indices) -> None:
        corners = cells.shape[1]
        is_above = heights[cells] > 0
        counts = is_above.sum(axis=1)
        edges, sources = [], []
        for count in range(1, corners):
            rows = np.flatnonzero(counts == count)
            ordered = np.take_along_axis(cells[rows], np.argsort(~is_above[rows], axis=1), axis=1)
            crossing = [(a, b) for a, b in combinations(range(corners), 2) if a < count <= b]
            # Four edges make a quadrilateral, of which each three in a row are a triangle.
            for first in range(len(crossing) - corners + 2):
                edges.append(ordered[:, crossing[first : first + corners - 1]])
                sources.append(rows)
        ends = np.concatenate(edges).reshape(-1, 2)
        # All edges that end in a point on the plane meet it there.
        ends[:, 0] = np.where(heights[ends[:, 1]] == 0, ends[:, 1], ends[:, 0])
        _, distinct, numbers = np.unique(pair_keys(*ends.T), return_index=True, return_inverse=True)
        self.above, self.below = ends[distinct].T
        rises = heights[self.above] - heights[self.below]
        self.shares = -heights[self.below] / np.where(rises > 0, rises, 1)
        pieces = numbers.reshape(-1, corners - 1)
        has_size = (pieces != np.roll(pieces, 1, axis=1)).all(axis=1)
        self.pieces: Indices = pieces[has_size]
        self.sources: Indices = np.concatenate(sources)[has_size]  # The cell of each piece.

    def __call__(self, values: Array) -> Array:
        """Interpolates from the points of the cells to the corners of the pieces."""
        found: Array = values[self.below] + self.shares * (values[self.above] - values[self.below])
        return found


def cut_faces(faces: Array, plane: Plane, heights: Array) -> tuple[Array, Indices]:
    """The lines, [line, end, axis], in which a plane cuts faces, and the face of each.

    The faces are [face, row, column, axis], and `heights` those of their points.
    """
    met = np.flatnonzero((heights.max(axis=(1, 2)) > 0) & (heights.min(axis=(1, 2)) <= 0))
    side = faces.shape[1]
    cut = Cut(heights[met].ravel(), simplices(len(met), side, 2))
    corners = np.column_stack([cut(faces[met, ..., axis].ravel()) for axis in plane.others])
    return corners[cut.pieces], met[cut.sources // (2 * (side - 1) ** 2)]


class Slice:
    """The cells near a plane, from columns in which each cell's points are a lattice."""

    def __init__(self, columns: dict[str, Array], cells: int, plane: Plane) -> None:
        self.plane = plane
        side = round((len(columns["x"]) / cells) ** (1 / 3))
        shape = (-1, side, side, side)
        along = columns[AXES[plane.axis]]
        heights = plane.heights(np.broadcast_to(along[:, None], (len(along), 3))).reshape(cells, -1)
        lowest, highest = heights.min(axis=1), heights.max(axis=1)
        is_cut = (lowest <= 0) & (highest > 0)
        if not is_cut.any():
            raise BadInput(
                f"--slice: {plane} misses the mesh, which has {AXES[plane.axis]} from "
                f"{along.min():.6g} to {along.max():.6g}"
            )
        # Their neighbours count in a gradient.
        reach = 2 * (highest - lowest)[is_cut].max()
        is_near = (lowest < reach) & (highest > -reach)
        self.is_cut: Mask = is_cut[is_near]
        self.near = {name: values.reshape(shape)[is_near] for name, values in columns.items()}
        self.heights = heights.reshape(shape)[is_cut]
        self.cut = Cut(self.heights.ravel(), simplices(len(self.heights), side, 3))

    def columns(self) -> dict[str, Array]:
        return {name: self.cut(values[self.is_cut].ravel()) for name, values in self.near.items()}

    @cached_property
    def points(self) -> Array:
        return np.stack([self.near[letter] for letter in AXES], axis=-1)

    def cell_sides(self) -> Array:
        def sides(values: Array) -> Array:
            return np.concatenate([values.take(end, d) for d in (1, 2, 3) for end in (0, -1)])

        return cut_faces(sides(self.points[self.is_cut]), self.plane, sides(self.heights))[0]

    def differences(self, values: Array) -> Array:
        """Along the three directions of each lattice that is cut, on a new fifth axis."""
        order = min(values.shape[1] - 1, 2)
        found = np.gradient(values[self.is_cut], axis=(1, 2, 3), edge_order=order)
        return np.stack(found, axis=4)

    @cached_property
    def places(self) -> Indices:
        return number_places(self.points.reshape(-1, 3))

    def gradient(self, name: str) -> list[Array]:
        """The derivatives along x, y and z. Points that coincide take their mean value first."""
        values = self.near[name]
        means = np.bincount(self.places, values.ravel()) / np.bincount(self.places)
        rises = self.differences(means[self.places].reshape(values.shape))
        rises[np.abs(rises) < SAME_PLACE * np.abs(values).max()] = 0
        gradient = np.linalg.solve(self.differences(self.points), rises[..., None])
        return [self.cut(gradient[..., axis, 0].ravel()) for axis in range(3)]
