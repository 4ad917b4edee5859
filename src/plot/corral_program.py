"""Asks the program for what only it can do: evaluating a formula, and building a case's mesh."""

from __future__ import annotations

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from corral_cells import curves_through
from corral_errors import BadInput
from corral_results import Columns
from corral_slices import Plane, cut_faces
from corral_triangles import Array, Indices, Mask

Constants = dict[str, "float | str"]

# Variables that start like this would make the program a rank of the job that plots, or would have
# Kokkos's tools print into its answer.
HIDDEN_VARIABLES = ("OMPI_", "MV2_", "PMI_", "PMIX_", "SLURM_", "MPI_LOCAL", "PALS_", "KOKKOS_")


@dataclass
class Faces:
    curves: Array  # [face, point, axis]
    boundaries: Indices  # The number of each face's boundary, or -1 inside the mesh.
    is_wall: Mask


@dataclass
class Program:
    path: str

    def call(self, arguments: list[str], request: bytes = b"") -> Array:
        """Runs a subcommand that writes float64 values. Its failure becomes BadInput."""
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(HIDDEN_VARIABLES)
        }
        try:
            ended = subprocess.run(
                [self.path, *arguments], input=request, capture_output=True, env=environment
            )
        except OSError as error:
            raise BadInput(f"{self.path}: cannot be started: {error.strerror}") from error
        if ended.returncode != 0:
            message = ended.stderr.decode(errors="replace").strip().removeprefix("corral: error: ")
            raise BadInput(message or f"{self.path} {arguments[0]}: ended with {ended.returncode}")
        if not ended.stdout or len(ended.stdout) % 8:
            raise BadInput(f"{self.path} {arguments[0]}: its output is not a list of numbers")
        return np.frombuffer(ended.stdout, np.float64)

    def evaluate(
        self, formula: str, constants: Constants, columns: Columns, rows: int, names: list[str]
    ) -> Array:
        """`names` are all the columns that the formula could have used, for the error message."""
        heading = {
            "formula": formula.encode(errors="replace").decode(),
            "constants": constants,
            "columns": list(columns),
            "rows": rows,
            "names": names,
        }
        data = [values.astype(np.float64).tobytes() for values in columns.values()]
        return self.call(["evaluate"], b"".join([json.dumps(heading).encode(), b"\n", *data]))

    def faces(self, folder: Path, has_inner: bool = False, plane: Plane | None = None) -> Faces:
        """The faces of a run's mesh, as `faces_command` of src/cli/commands.hpp writes them."""
        numbers = self.call(["faces", str(folder.resolve()), *["--inner"] * has_inner])
        nodes = int(numbers[0])
        if plane:
            rows = numbers[1:].reshape(-1, 2 + 3 * nodes**2)
            faces = rows[:, 2:].reshape(-1, nodes, nodes, 3)
            lines, met = cut_faces(faces, plane, plane.heights(faces))
            return Faces(lines, rows[met, 0].astype(np.int64), rows[met, 1] != 0)
        rows = numbers[1:].reshape(-1, 2 + 2 * nodes)
        curves = curves_through(rows[:, 2:].reshape(-1, nodes, 2), is_lobatto=True)
        return Faces(curves, rows[:, 0].astype(np.int64), rows[:, 1] != 0)
