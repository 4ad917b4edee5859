"""Draws a field along boundaries, from the files surface-NAME.csv."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

import numpy as np
from corral_cells import number_places
from corral_errors import BadInput, advice, reading
from corral_fields import Fields
from corral_folder import Folder
from corral_gradients import means_by
from corral_labels import add_legend, field_label, plain
from corral_profiles import fit_values
from corral_results import Summary, read_csv, read_summary, shown_name
from corral_scales import Scale
from corral_triangles import Array, Indices
from corral_window import Window, parse_window
from matplotlib.figure import Figure

ESCAPED = re.compile(r'[/\\:*?"<>|%\x00-\x1f\x7f]')
# Points whose normals have a smaller scalar product lie on opposite sides of a sharp edge or plate.
OPPOSED = -0.3
# Neighbours on a boundary are at most this many times the sum of their weights apart.
MAX_GAP = 1.2
# The abscissa is y if the boundaries extend this many times further along y than along x.
TALL = 1.5
# A normal with a smaller component across the abscissa does not make a second side.
EDGE_ON = 1e-6
SIDE_NAMES = (
    ("upper (gas above)", "lower (gas below)"),
    ("right (gas to the right)", "left (gas to the left)"),
)


@dataclass
class Surface:
    label: str
    points: Array  # [point, axis]; in 1D, y is 0.
    normals: Array
    weights: Array
    values: Array
    is_curve: bool = True  # In 3D its points are in no order.


def surface_file(folder: Path, name: str) -> Path:
    escaped = ESCAPED.sub(lambda match: f"%{ord(match[0]):02X}", name)
    files = sorted(folder.glob("surface-*.csv"))
    if (file := folder / f"surface-{escaped}.csv") in files:
        return file
    names = [unquote(each.stem.removeprefix("surface-")) for each in files]
    help_text = advice(name, names) if names else "; a run writes those of monitor.boundaries"
    raise BadInput(f'--surface: {folder} has no surface "{name}"{help_text}')


def dynamic_pressure(summary: Summary) -> float:
    """That of the free stream, or 0 if there is none."""
    stream = summary.get("free_stream")
    return float(stream["density"] * np.square(stream["velocity"]).sum() / 2) if stream else 0


def merged(surface: Surface) -> Surface:
    """Averages the points that two faces share, but not those on opposite sides of a plate."""
    places = number_places(surface.points)
    leaders = np.unique(places, return_index=True)[1][places]
    is_opposed = (surface.normals * surface.normals[leaders]).sum(axis=1) < OPPOSED
    groups = np.unique(2 * places + is_opposed, return_inverse=True)[1].astype(np.int64)
    points, normals = (
        np.column_stack([means_by(groups, values) for values in vectors.T])
        for vectors in (surface.points, surface.normals)
    )
    weights = np.bincount(groups, surface.weights).astype(np.float64)
    return Surface(surface.label, points, normals, weights, means_by(groups, surface.values))


def successors(surface: Surface) -> Indices:
    """The next point along the boundary, with the gas on the left; -1 at an end."""
    points, normals, weights = surface.points, surface.normals, surface.weights
    tangents = np.column_stack([-normals[:, 1], normals[:, 0]])
    found = np.full(len(points), -1, np.int64)
    for i, point in enumerate(points):
        gaps = np.hypot(points[:, 0] - point[0], points[:, 1] - point[1])
        near = np.flatnonzero(gaps <= MAX_GAP * (weights + weights[i]))
        is_ahead = ((points[near] - point) * (tangents[near] + tangents[i])).sum(axis=1) > 0
        near = near[is_ahead & (normals[near] @ normals[i] >= OPPOSED)]
        if near.size:
            found[i] = near[gaps[near].argmin()]
    return found


def sides(surface: Surface, axis: int) -> list[Indices]:
    """The points of the two sides in order, with -1 between curves. The second may be empty."""
    following = successors(surface)
    across = surface.normals[:, 1 - axis]
    # Each point stands for the segment to its successor, or for itself if it has no neighbour.
    across = across + np.where(following >= 0, across[following], 0)
    is_drawn = (following >= 0) | ~np.isin(np.arange(len(following)), following)
    is_second = (across > EDGE_ON) & (across < -EDGE_ON).any()
    paths = []
    for is_own in (is_drawn & ~is_second, is_drawn & is_second):
        pending = set(np.flatnonzero(is_own).tolist())
        starts = pending - set(following[is_own].tolist())
        path = []
        for point in [*sorted(starts), *sorted(pending)]:
            if point not in pending:
                continue
            while point in pending:
                pending.remove(point)
                path.append(point)
                point = int(following[point])
            path += [point, -1]
        paths.append(np.array(path, np.int64))
    return paths


def read_surface(folder: Folder, name: str, field: str, is_coefficient: bool) -> Surface:
    summary = read_summary(folder.path)
    file = surface_file(folder.path, name)
    with reading(folder.path):
        columns = read_csv(file)
        if columns["x"].size == 0:
            raise BadInput(f"{file}: has no points")
        zeros = np.zeros_like(columns["x"])
        points = np.column_stack([columns["x"], columns.get("y", zeros)])
        normals = np.column_stack([columns["normal_x"], columns.get("normal_y", zeros)])
        weights = columns.pop("weight")
        values = Fields(folder, summary["time"], columns)[field]
        if is_coefficient:
            values = (values - summary["free_stream"]["pressure"]) / dynamic_pressure(summary)
    label = f"{shown_name(folder.path)}, {name}"
    surface = Surface(label, points, normals, weights, values, "normal_z" not in columns)
    return merged(surface) if surface.is_curve else surface


def default_field(file: Path) -> str:
    """The pressure, or for an equation without one its first variable."""
    with reading(file.parent):
        names = list(read_csv(file))
        return "pressure" if "pressure" in names else names[names.index("weight") + 1]


def draw_surfaces(
    folders: list[Folder], names: list[str], field: str = "", window_text: str = ""
) -> Figure:
    """A window of two numbers is a range of the abscissa, and one of four a part of the plane."""
    window = parse_window(window_text, 1, 2)
    summaries = [read_summary(folder.path) for folder in folders]
    is_coefficient = not field and all(dynamic_pressure(each) > 0 for each in summaries)
    field = field or default_field(surface_file(folders[0].path, names[0]))
    surfaces = [
        read_surface(folder, name, field, is_coefficient) for folder in folders for name in names
    ]
    points = np.concatenate([surface.points for surface in surfaces])
    width, height = Window.around(points).size
    axis = int(height > TALL * width)
    window_axes = [axis] if window and len(window.size) == 1 else [0, 1]
    if window and not window.holds(points[:, window_axes]).any():
        raise Window.around(points[:, window_axes]).missed("the surface")

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot()
    scale = Scale(field)
    lines, labels = [], []
    for number, surface in enumerate(surfaces):
        values = surface.values
        is_inside = window.holds(surface.points[:, window_axes]) if window else np.isfinite(values)
        scale.include(values[is_inside])
        if len(window_axes) == 2:
            values = np.where(is_inside, values, np.nan)
        paths = sides(surface, axis) if surface.is_curve else [np.arange(len(values)), np.arange(0)]
        for side, path in enumerate(paths):
            if path.size == 0:
                continue
            x, y = (np.append(each, np.nan)[path] for each in (surface.points[:, axis], values))
            colour = f"C{number if len(surfaces) > 1 else side}"
            is_paired = paths[1 - side].size > 0
            style = ("-", "--")[side] if np.isfinite(np.diff(x)).any() else "o"
            lines += axes.plot(
                x, y, style if surface.is_curve else ".", color=colour, linewidth=1.3
            )
            labels.append(plain(surface.label + f", {SIDE_NAMES[axis][side]}" * is_paired))
    fit_values(axes, scale)
    if window:
        axes.set_xlim(window.limits(window_axes.index(axis)))
    if is_coefficient:
        axes.invert_yaxis()
    label = "pressure coefficient" if is_coefficient else field_label(field)
    axes.set(xlabel="xy"[axis], ylabel=label)
    axes.grid(alpha=0.3)
    add_legend(axes, lines, labels)
    return figure
