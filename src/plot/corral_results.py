"""Reads the last state from one of Corral's output folders."""

from __future__ import annotations

import json
import zlib
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from corral_triangles import Array, Indices, from_lattices, from_scattered, from_vtk_cells

Columns = dict[str, Array]


class BadInput(Exception):
    """The folders cannot be drawn as asked."""


@dataclass
class Run:
    """In 1D the points run from left to right. In 2D the triangles cover the mesh."""

    name: str
    time: float
    positions: list[Array]
    fields: Columns
    exact: Columns
    triangles: Indices


def read_csv(path: Path) -> Columns:
    with path.open() as file:
        names = file.readline().strip().split(",")
        return dict(zip(names, np.loadtxt(file, delimiter=",", ndmin=2).T))


def read_vtu_arrays(path: Path) -> Columns:
    """Of a file as Corral writes it: appended, in zlib blocks. Each has a column per component."""
    head, _, tail = path.read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    arrays = {}
    for array in ElementTree.fromstring(head + b"</VTKFile>").findall(".//Piece//DataArray"):
        start = int(array.attrib["offset"])
        blocks = int(np.frombuffer(tail, np.uint64, 1, start)[0])
        sizes = np.frombuffer(tail, np.uint64, blocks, start + 24).tolist()
        start += 24 + 8 * blocks
        data = bytearray()
        for size in sizes:
            data += zlib.decompress(tail[start : start + size])
            start += size
        values = np.frombuffer(data, array.attrib["type"].lower())
        arrays[array.attrib["Name"]] = values.reshape(-1, int(array.attrib["NumberOfComponents"]))
    return arrays


def join_pieces(path: Path) -> Columns:
    pieces = []
    points = corners = 0
    for piece in ElementTree.parse(path).findall(".//Piece"):
        arrays = read_vtu_arrays(path.with_name(piece.attrib["Source"]))
        arrays["connectivity"] = arrays["connectivity"] + float(points)
        arrays["offsets"] = arrays["offsets"] + corners
        points += len(arrays["Points"])
        corners += len(arrays["connectivity"])
        pieces.append(arrays)
    return {name: np.concatenate([each[name] for each in pieces]) for name in pieces[0]}


def read_vtu(path: Path, dimension: int) -> tuple[Columns, Indices]:
    arrays = join_pieces(path) if path.suffix == ".pvtu" else read_vtu_arrays(path)
    cells = [arrays.pop(name)[:, 0].astype(int) for name in ("connectivity", "offsets", "types")]
    columns = {}
    for name, values in arrays.items():
        if values.shape[1] == 1:
            columns[name] = values[:, 0]
            continue
        for axis, letter in enumerate("xy"[:dimension]):
            columns[letter if name == "Points" else f"{name}_{letter}"] = values[:, axis]
    return columns, from_vtk_cells(*cells) if dimension == 2 else np.empty(0, int)


def read_solution_csv(path: Path, method: str) -> tuple[Columns, Indices]:
    columns = read_csv(path)
    cells, weights = columns.pop("cell").astype(int), columns.pop("weight")
    if "y" not in columns:
        return columns, np.empty(0, int)
    if method != "dgsem":
        return columns, from_scattered(columns["x"], columns["y"], cells, weights)
    points = int((cells == 0).sum())
    return columns, from_lattices(np.arange(0, len(cells), points), points)


def read_last_state(folder: Path, dimension: int, method: str) -> tuple[Columns, Indices]:
    if (folder / "solution.pvd").exists():
        last = ElementTree.parse(folder / "solution.pvd").findall(".//DataSet")[-1]
        return read_vtu(folder / last.attrib["file"], dimension)
    if (folder / "solution.csv").exists():
        return read_solution_csv(folder / "solution.csv", method)
    raise BadInput(f'{folder}: holds no solution; run with output.formats = ["vtu"] or ["csv"]')


def along_line(columns: Columns, cells: int, method: str) -> Columns:
    """Sorts the cells. A finite volume is drawn as one point."""
    order = np.argsort(columns["x"].reshape(cells, -1)[:, 0])
    rows = {name: values.reshape(cells, -1)[order] for name, values in columns.items()}
    return {name: v.mean(axis=1) if method == "fv" else v.ravel() for name, v in rows.items()}


def read_run(folder: Path) -> Run:
    if not (folder / "summary.json").is_file():
        raise BadInput(f"{folder}: not the output folder of a run: it has no summary.json")
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        method = summary["space_method"]
        fields, triangles = read_last_state(folder, summary["dimension"], method)
        if summary["dimension"] == 1:
            fields = along_line(fields, summary["cells"], method)
        positions = [fields.pop(letter) for letter in "xy"[: summary["dimension"]]]
        exact = read_csv(folder / "exact.csv") if (folder / "exact.csv").exists() else {}
        name = folder.resolve().name.encode(errors="replace").decode()
        return Run(name, summary["time"], positions, fields, exact, triangles)
    except (
        OSError,
        ValueError,
        LookupError,
        RuntimeError,
        zlib.error,
        ElementTree.ParseError,
    ) as error:
        raise BadInput(f"{folder}: its files are damaged: {error}") from error
