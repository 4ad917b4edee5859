"""Draws one field of 2D runs or slices, with a panel for each run and a common colour scale."""

from __future__ import annotations

import math

import numpy as np
from corral_fields import Fields
from corral_folder import Folder
from corral_labels import field_label, state_label
from corral_results import Run
from corral_scales import Scale
from corral_triangles import Array, Indices, up_to_boundary
from corral_window import WHOLE, Window, default_window, parse_window
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

# A map's height over its width is kept in this range, so that a slender domain stays legible.
MIN_ASPECT, MAX_ASPECT = 0.1, 4
# Maps flatter than this are stacked. Others stand side by side, in up to MAX_COLUMNS columns.
STACKING_ASPECT = 0.6
MAX_COLUMNS = 3
# If a window holds fewer points, the corners of the triangles that it cuts set the range too.
FEW_POINTS = 50
# The lines of a mesh get thinner beyond this many sides, so that the field shows between them.
MANY_SIDES = 3000
# Under a mesh, the colours have this share of white, so that its lines show on the darkest.
PALENESS = 0.25
SOLID_COLOUR = "#d9d4cb"


def cover(folder: Folder, run: Run) -> tuple[Array, Indices, Indices]:
    """The corners and triangles to draw, and the point whose value each corner takes."""
    points = np.column_stack(run.positions)
    if run.lattices or run.slice or len(folder.boundary.curves) == 0:
        return points, run.triangles, np.arange(len(points))
    return up_to_boundary(points, folder.boundary.curves)


def choose_window(text: str, folder: Folder, run: Run) -> Window:
    if window := parse_window(text, 2):
        return window
    points = np.column_stack(run.positions)
    domain = Window.around(np.concatenate([points, folder.boundary.curves.reshape(-1, 2)]))
    return domain if text == WHOLE else default_window(domain, folder.boundary)


def add_curves(axes: Axes, curves: Array, width: float, opacity: float) -> None:
    lines = LineCollection(list(curves), colors="k", linewidths=width, alpha=opacity, zorder=2)
    axes.add_collection(lines, autolim=False)


class Maps:
    """`measure` takes every state that the scale must cover, before `lay_out` and `show`."""

    def __init__(
        self, folders: list[Folder], runs: list[Run], field: str, window: str, has_mesh: bool
    ) -> None:
        self.folders = folders
        self.field = field or next(iter(runs[0].fields))
        self.has_mesh = has_mesh
        self.windows = [choose_window(window, *each) for each in zip(folders, runs)]
        self.scale = Scale(self.field)
        self.panels: list[Axes] = []
        self.samples: dict[int, tuple[Run, Array, Indices, Array]] = {}  # The latest of each run.
        self.shown: dict[int, Artist] = {}

    def sample(self, index: int, run: Run) -> tuple[Array, Indices, Array]:
        """The corners, the triangles that reach into the window, and the corners' values."""
        if index not in self.samples or self.samples[index][0] is not run:
            corners, triangles, donors = cover(self.folders[index], run)
            triangles = triangles[self.windows[index].meets(corners[triangles])]
            if len(triangles) == 0:
                raise Window.around(corners).missed(run.name)
            values = Fields.of_run(self.folders[index], run)[self.field][donors]
            self.samples[index] = (run, corners, triangles, values)
        return self.samples[index][1:]

    def measure(self, index: int, run: Run) -> None:
        corners, triangles, values = self.sample(index, run)
        inside = values[self.windows[index].holds(corners)]
        self.scale.include(inside if len(inside) >= FEW_POINTS else values[triangles])

    def colours(self) -> tuple[Colormap, Normalize]:
        colours, norm = self.scale.colours()
        if self.has_mesh:
            colours = ListedColormap(PALENESS + (1 - PALENESS) * colours(np.arange(colours.N)))
        return colours, norm

    def lay_out(self, runs: list[Run]) -> Figure:
        aspects = [float(window.size[1] / window.size[0]) for window in self.windows]
        aspect = min(max(aspects[0], MIN_ASPECT), MAX_ASPECT)
        columns = 1 if aspect < STACKING_ASPECT else min(len(runs), MAX_COLUMNS)
        rows = math.ceil(len(runs) / columns)
        # Sizes are in inches, with margins for the labels and the colour bar.
        width = min(10 / columns, 6.5 / aspect)
        size = (columns * (width + 0.7) + 1.1, rows * (width * aspect + 0.9))
        figure = Figure(figsize=size, layout="compressed")
        for index, (folder, run, window) in enumerate(zip(self.folders, runs, self.windows)):
            axes = figure.add_subplot(rows, columns, index + 1, facecolor=SOLID_COLOUR)
            axes.set(ylabel=run.axes[1], xlim=window.limits(0), ylim=window.limits(1))
            if index + columns >= len(runs):
                axes.set_xlabel(run.axes[0])
            axes.set_aspect("equal" if MIN_ASPECT <= aspects[index] <= MAX_ASPECT else "auto")
            add_curves(axes, folder.boundary.curves[folder.boundary.is_wall], 0.9, 1)
            if self.has_mesh:
                sides = folder.cell_sides(run)
                sides = sides[window.meets(sides)]
                add_curves(axes, sides, 0.5 * max(len(sides) / MANY_SIDES, 1) ** -0.4, 0.7)
            self.panels.append(axes)

        colours, norm = self.colours()
        is_cut = (self.scale.least < (norm.vmin or 0), self.scale.most > (norm.vmax or 0))
        extend = ("neither", "min", "max", "both")[is_cut[0] + 2 * is_cut[1]]
        figure.colorbar(
            ScalarMappable(norm, colours),
            ax=self.panels,
            label=field_label(self.field, runs[0]),
            extend=extend,
            fraction=0.04,
            pad=0.02,
        )
        return figure

    def show(self, index: int, run: Run) -> None:
        corners, triangles, values = self.sample(index, run)
        triangles = triangles[np.isfinite(values)[triangles].all(axis=1)]
        if index in self.shown:
            self.shown.pop(index).remove()
        axes = self.panels[index]
        axes.set_title(state_label(run))
        if len(triangles):
            mesh = Triangulation(corners[:, 0], corners[:, 1], triangles)
            colours, norm = self.colours()
            self.shown[index] = axes.tripcolor(
                mesh, values, shading="gouraud", cmap=colours, norm=norm, rasterized=True
            )
