"""Reads the states and tables of one of Corral's output folders."""

from __future__ import annotations

import csv
import json
import math
import os
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from corral_cells import Lattices
from corral_errors import BadInput, reading
from corral_slices import AXES, Plane, Slice
from corral_triangles import Array, Indices, from_scattered
from corral_vtk import list_frames, read_vtu

Columns = dict[str, Array]
Summary = dict[str, Any]


@dataclass
class Run:
    """One state of a run. In 1D its points are sorted by x; else `triangles` cover its plane."""

    name: str
    time: float
    method: str
    positions: list[Array]
    fields: Columns
    exact: Columns
    triangles: Indices
    lattices: list[Lattices]  # Empty in 1D, and if the points are scattered.
    cell_ends: Array  # In 1D, if the points reach them.
    slice: Slice | None = None
    is_steady: bool = False  # Its time then counts iterations.

    @property
    def axes(self) -> list[str]:
        """The names of the positions."""
        numbers = self.slice.plane.others if self.slice else range(len(self.positions))
        return [AXES[axis] for axis in numbers]


def read_csv(path: Path) -> Columns:
    """Reads a table of numbers, without a last row that is still being written."""
    with path.open(encoding="utf-8", errors="surrogateescape", newline="") as file:
        names = next(csv.reader(file), [])
        rows = (row for row in file if row.endswith("\n"))
        first = next(rows, None)
        if first is None:
            return {name: np.empty(0) for name in names}
        return dict(zip(names, np.loadtxt(chain([first], rows), delimiter=",", ndmin=2).T))


def read_summary(folder: Path) -> Summary:
    if not (folder / "summary.json").is_file():
        has_begun = (folder / "history.csv").is_file()
        cause = "its run goes on or was killed" if has_begun else "not the output folder of a run"
        raise BadInput(f"{folder}: {cause}: it has no summary.json")
    with reading(folder):
        summary: Summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    return summary


def read_case_table(folder: Path, table: str) -> dict[str, float | str]:
    """The numbers and strings in a table of case.toml, where each key has one line."""
    if not (folder / "case.toml").is_file():
        return {}
    with reading(folder):
        text = (folder / "case.toml").read_text(encoding="utf-8", errors="replace")
        values = {}
        for line in text.partition(f"\n[{table}]\n")[2].partition("\n[")[0].split("\n"):
            key, _, value = line.partition(" = ")
            if value and value[0] in '"-0123456789' and not key.startswith("#"):
                values[key] = json.JSONDecoder(strict=False).raw_decode(value)[0]
    return values


def read_solution_csv(path: Path, method: str) -> tuple[Columns, list[Lattices], Indices]:
    """In 2D, returns lattices for DGSEM, and triangles for the other schemes."""
    columns = read_csv(path)
    cells, weights = columns.pop("cell").astype(np.int64), columns.pop("weight")
    if "y" not in columns:
        return columns, [], np.empty(0, np.int64)
    if method != "dgsem":
        return columns, [], from_scattered(columns["x"], columns["y"], cells, weights)
    points = int((cells == 0).sum())
    lattices = Lattices(np.arange(0, len(cells), points), math.isqrt(points), False, True)
    return columns, [lattices], np.empty(0, np.int64)


def along_line(columns: Columns, cells: int, method: str) -> Columns:
    """Sorts the points of a 1D run by x. A finite volume cell is reduced to one point, its mean."""
    order = np.argsort(columns["x"].reshape(cells, -1)[:, 0])
    rows = {name: values.reshape(cells, -1)[order] for name, values in columns.items()}
    return {name: v.mean(axis=1) if method == "fv" else v.ravel() for name, v in rows.items()}


def shown_name(folder: Path) -> str:
    name = os.fsencode(folder.resolve().name)
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("latin-1")


def read_volume(file: Path) -> Columns:
    """The columns of a 3D state, in which the points of each cell are a lattice."""
    method = read_summary(file.parent)["space_method"]
    with reading(file.parent):
        if file.suffix != ".csv":
            return read_vtu(file, 3, method)[0]
        if method != "dgsem":
            raise BadInput(
                f'{file.parent}: a slice of finite volumes needs output.formats = ["vtu"]'
            )
        return {name: v for name, v in read_csv(file).items() if name not in ("cell", "weight")}


def read_slice(file: Path, time: float, plane: Plane) -> Run:
    summary, columns = read_summary(file.parent), read_volume(file)
    with reading(file.parent):
        cut = Slice(columns, summary["cells"], plane)
    fields = cut.columns()
    coordinates = [fields.pop(letter) for letter in AXES]
    positions = [coordinates[axis] for axis in plane.others]
    name, method = shown_name(file.parent), summary["space_method"]
    return Run(name, time, method, positions, fields, {}, cut.cut.pieces, [], np.empty(0), cut)


def read_state(file: Path, time: float, plane: Plane | None = None) -> Run:
    """Reads a frame of the VTK series, or solution.csv. A 3D state needs a plane."""
    if plane:
        return read_slice(file, time, plane)
    summary = read_summary(file.parent)
    with reading(file.parent):
        method, dimension = summary["space_method"], summary["dimension"]
        triangles, cell_ends = np.empty(0, np.int64), np.empty(0)
        if file.suffix == ".csv":
            fields, lattices, triangles = read_solution_csv(file, method)
        else:
            fields, lattices = read_vtu(file, dimension, method)
        if lattices:
            triangles = np.concatenate([each.triangles() for each in lattices])
        if dimension == 1:
            if file.suffix != ".csv" or method == "dgsem":
                cell_ends = np.unique(fields["x"].reshape(summary["cells"], -1)[:, [0, -1]])
            fields = along_line(fields, summary["cells"], method)
        positions = [fields.pop(letter) for letter in "xy"[:dimension]]
    name = shown_name(file.parent)
    return Run(name, time, method, positions, fields, {}, triangles, lattices, cell_ends)


def last_state(folder: Path) -> tuple[Path, float]:
    """Its file and its time: in the VTK series if that reaches it, and else solution.csv.

    The series ends earlier if the run was resumed with other output formats.
    """
    summary = read_summary(folder)
    with reading(folder):
        time = summary["time"]
        frames = list_frames(folder)
        if time not in frames and not (folder / "solution.csv").exists():
            raise BadInput(
                f"{folder}: holds no solution at t = {time:.6g}; "
                'run with output.formats = ["vtu"] or ["csv"]'
            )
    return frames.get(time, folder / "solution.csv"), time


def read_run(folder: Path, plane: Plane | None = None) -> Run:
    run = read_state(*last_state(folder), plane)
    run.is_steady = "residual" in read_summary(folder)
    with reading(folder):
        if (folder / "exact.csv").exists():
            run.exact = read_csv(folder / "exact.csv")
    return run
