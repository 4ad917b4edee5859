"""Draws the last states of runs, as profiles in 1D, and else as maps."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from corral_errors import BadInput
from corral_folder import Folder
from corral_maps import Maps
from corral_profiles import Profiles
from corral_results import Run, last_state, read_run, read_summary, read_volume
from corral_slices import Plane, Slice
from matplotlib.figure import Figure


def default_plane(folder: Folder) -> Plane:
    """The middle in z, or z = 0 if the last state varies more there, as on a plane of symmetry."""
    columns = read_volume(last_state(folder.path)[0])
    name = next(name for name in columns if name not in ("x", "y", "z"))
    cells = read_summary(folder.path)["cells"]
    variations = {}
    for plane in (Plane(2, float(columns["z"].min() + columns["z"].max()) / 2), Plane(2, 0)):
        with suppress(BadInput):
            variations[plane] = float(np.ptp(Slice(columns, cells, plane).columns()[name]))
    # Both may miss a mesh of several pieces.
    return max(variations, key=variations.__getitem__, default=Plane(2, float(columns["z"].min())))


def set_planes(folders: list[Folder], text: str) -> None:
    """`text` is the value of --slice, and may be empty."""
    solids = [folder for folder in folders if read_summary(folder.path).get("dimension") == 3]
    if text and not solids:
        raise BadInput(f"--slice: {folders[0].path} is not a run in 3D")
    for folder in solids:
        folder.plane = Plane.parse(text) if text else solids[0].plane or default_plane(folder)


def start_picture(
    folders: list[Folder], runs: list[Run], field: str, window: str, has_mesh: bool
) -> Maps | Profiles:
    first = runs[0]
    for run in runs:
        if list(run.fields) != list(first.fields) or len(run.positions) != len(first.positions):
            raise BadInput(f"{run.name} and {first.name} differ in equation or dimension")
    if len(first.positions) == 1:
        return Profiles(folders, runs, field, window, has_mesh)
    return Maps(folders, runs, field, window, has_mesh)


def draw_states(
    folders: list[Folder], field: str = "", window: str = "", has_mesh: bool = False
) -> Figure:
    runs = [read_run(folder.path, folder.plane) for folder in folders]
    picture = start_picture(folders, runs, field, window, has_mesh)
    for index, run in enumerate(runs):
        picture.measure(index, run)
    figure = picture.lay_out(runs)
    for index, run in enumerate(runs):
        picture.show(index, run)
    return figure
