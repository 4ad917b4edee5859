"""Reads the last state from one of Corral's output folders."""

from __future__ import annotations

import json
import zlib
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Columns = dict[str, Array]


class BadInput(Exception):
    """The folders cannot be drawn as asked."""


@dataclass
class Run:
    """Positions and fields have the shape (cells, nodes of a cell)."""

    name: str
    time: float
    positions: list[Array]
    fields: Columns
    exact: Columns


def read_csv(path: Path) -> Columns:
    with path.open() as file:
        names = file.readline().strip().split(",")
        return dict(zip(names, np.loadtxt(file, delimiter=",", ndmin=2).T))


def read_vtu(path: Path, dimension: int) -> Columns:
    """The positions and point data of a file as Corral writes it: appended, in zlib blocks."""
    head, _, tail = path.read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    root = ElementTree.fromstring(head + b"</VTKFile>")
    columns = {}
    for array in root.findall(".//PointData/DataArray") + root.findall(".//Points/DataArray"):
        start = int(array.attrib["offset"])
        blocks = int(np.frombuffer(tail, np.uint64, 1, start)[0])
        sizes = np.frombuffer(tail, np.uint64, blocks, start + 24).tolist()
        start += 24 + 8 * blocks
        data = bytearray()
        for size in sizes:
            data += zlib.decompress(tail[start : start + size])
            start += size
        name, width = array.attrib["Name"], int(array.attrib["NumberOfComponents"])
        values = np.frombuffer(data, np.float64).reshape(-1, width)
        if width == 1:
            columns[name] = values[:, 0]
            continue
        for axis, letter in enumerate("xy"[:dimension]):
            columns[letter if name == "Points" else f"{name}_{letter}"] = values[:, axis]
    return columns


def read_last_state(folder: Path, dimension: int) -> Columns:
    if (folder / "solution.pvd").exists():
        last = ElementTree.parse(folder / "solution.pvd").findall(".//DataSet")[-1]
        return read_vtu(folder / last.attrib["file"], dimension)
    if (folder / "solution.csv").exists():
        return read_csv(folder / "solution.csv")
    raise BadInput(f'{folder}: holds no solution; run with output.formats = ["vtu"] or ["csv"]')


def read_run(folder: Path) -> Run:
    if not (folder / "summary.json").is_file():
        raise BadInput(f"{folder}: not the output folder of a run: it has no summary.json")
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        columns = read_last_state(folder, summary["dimension"])
        fields = {
            name: values.reshape(summary["cells"], -1)
            for name, values in columns.items()
            if name not in ("cell", "weight")
        }
        positions = [fields.pop(letter) for letter in "xy"[: summary["dimension"]]]
        exact = read_csv(folder / "exact.csv") if (folder / "exact.csv").exists() else {}
        name = folder.resolve().name.encode(errors="replace").decode()
        return Run(name, summary["time"], positions, fields, exact)
    except (OSError, ValueError, LookupError, zlib.error, ElementTree.ParseError) as error:
        raise BadInput(f"{folder}: its files are damaged: {error}") from error
