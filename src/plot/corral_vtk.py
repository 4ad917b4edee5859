"""Reads the VTK files that Corral writes."""

from __future__ import annotations

import base64
import math
import zlib
from itertools import accumulate
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from corral_cells import Lattices
from corral_triangles import Array, Indices

VTK_TRIANGLE, VTK_QUAD, VTK_LAGRANGE_TRIANGLE = 5, 9, 69


def list_frames(folder: Path) -> dict[float, Path]:
    """The files of solution.pvd by their time, in ascending order."""
    if not (folder / "solution.pvd").exists():
        return {}
    entries = ElementTree.parse(folder / "solution.pvd").findall(".//DataSet")
    return {float(entry.attrib["timestep"]): folder / entry.attrib["file"] for entry in entries}


def compressed_blocks(array: ElementTree.Element, appended: bytes) -> list[bytes]:
    """Splits a compressed VTK array into its zlib blocks.

    Its header has 64-bit integers: the number of blocks, two uncompressed sizes, then each block's
    compressed size. Corral writes arrays inline in base64; its older files have them appended raw.
    """
    if "offset" in array.attrib:
        data, start = appended, int(array.attrib["offset"])
    else:
        text = array.text or ""
        count = int(np.frombuffer(base64.b64decode(text[:32]), np.uint64)[0])
        split = 4 * math.ceil(8 * (3 + count) / 3)
        data, start = base64.b64decode(text[:split]) + base64.b64decode(text[split:]), 0
    count = int(np.frombuffer(data, np.uint64, 1, start)[0])
    sizes = np.frombuffer(data, np.uint64, count, start + 24).tolist()
    ends = list(accumulate(sizes, initial=start + 24 + 8 * count))
    return [data[first:last] for first, last in zip(ends, ends[1:])]


def read_vtu_arrays(path: Path) -> dict[str, Array]:
    """Reads the arrays of a .vtu file that Corral wrote, each with a column per component."""
    xml, _, appended = path.read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    root = ElementTree.fromstring(xml + b"</VTKFile>" if appended else xml)
    arrays = {}
    for array in root.findall(".//Piece//DataArray"):
        data = b"".join(map(zlib.decompress, compressed_blocks(array, appended)))
        values = np.frombuffer(data, array.attrib["type"].lower())
        arrays[array.attrib["Name"]] = values.reshape(-1, int(array.get("NumberOfComponents", 1)))
    return arrays


def join_pieces(path: Path) -> dict[str, Array]:
    """Concatenates the pieces of a .pvtu file, and renumbers their connectivity."""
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


def find_lattices(
    connectivity: Indices, offsets: Indices, types: Indices, method: str
) -> list[Lattices]:
    """Recovers the mesh's cells from VTK's.

    A cell of degree p is one Lagrange cell or p^2 consecutive subcells, and its lattice starts at
    the first corner of the first of them.
    """
    starts = np.concatenate([[0], offsets[:-1]])
    found = []
    for kind in np.unique(types).tolist():
        first = starts[types == kind]
        corners = int(offsets[types == kind][0] - first[0])
        is_triangle = kind in (VTK_TRIANGLE, VTK_LAGRANGE_TRIANGLE)
        has_subcells = kind in (VTK_TRIANGLE, VTK_QUAD)
        if has_subcells:
            # The last corner of the first subcell starts the lattice's second row.
            side = int(connectivity[first[0] + corners - 1] - connectivity[first[0]])
            first = first[:: (side - 1) ** 2]
        else:
            side = math.isqrt(2 * corners if is_triangle else corners)
        is_lobatto = has_subcells and method == "dgsem"
        found.append(Lattices(connectivity[first], side, is_triangle, is_lobatto))
    return found


def read_vtu(path: Path, dimension: int, method: str) -> tuple[dict[str, Array], list[Lattices]]:
    """Returns the columns that solution.csv would have, and in 2D the cells."""
    arrays = join_pieces(path) if path.suffix == ".pvtu" else read_vtu_arrays(path)
    connectivity, offsets, types = (
        arrays.pop(name)[:, 0].astype(np.int64) for name in ("connectivity", "offsets", "types")
    )
    columns = {}
    for name, values in arrays.items():
        if values.shape[1] == 1:
            columns[name] = values[:, 0]
            continue
        for axis, letter in enumerate("xyz"[:dimension]):
            columns[letter if name == "Points" else f"{name}_{letter}"] = values[:, axis]
    return columns, find_lattices(connectivity, offsets, types, method) if dimension == 2 else []
