"""What all the states of a run share: the constants of its case, and the boundary of its mesh."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from corral_cells import curves_through, number_places, pair_keys
from corral_errors import BadInput
from corral_program import Constants, Faces, Program
from corral_results import Run, read_case_table
from corral_slices import Plane
from corral_triangles import Array


@dataclass
class Folder:
    path: Path
    program: Program
    plane: Plane | None = None  # Through a 3D run.

    @cached_property
    def constants(self) -> Constants:
        return read_case_table(self.path, "constants")

    @cached_property
    def parameters(self) -> Constants:
        """The equation's scalar keys. A case that is older than `gas_constant` has the value 1."""
        keys = read_case_table(self.path, "equation")
        keys.pop("name", None)
        if self.viscosity is not None:
            del keys["viscosity"]
        return {"gas_constant": 1.0, **keys} if "gamma" in keys else keys

    @cached_property
    def viscosity(self) -> str | None:
        """A formula, which may name the temperature."""
        keys = read_case_table(self.path, "equation")
        return str(keys["viscosity"]) if {"viscosity", "prandtl"} <= set(keys) else None

    def parameter(self, name: str, default: float = np.nan) -> float:
        value = self.parameters.get(name, default)
        if isinstance(value, str):
            constants = self.parameters | self.constants
            return float(self.program.evaluate(value, constants, {}, 1, [])[0])
        return value

    @cached_property
    def boundary(self) -> Faces:
        """The boundary in the picture's plane. It is empty if the case cannot be read."""
        if (self.path / "case.toml").is_file():
            try:
                return self.program.faces(self.path, plane=self.plane)
            except BadInput as error:
                print(f"corral: warning: the picture shows no walls: {error}", file=sys.stderr)
        return Faces(np.empty((0, 2, 2)), np.empty(0, np.int64), np.empty(0, np.bool_))

    def cell_sides(self, run: Run) -> Array:
        """The curves between the cells, [side, point, axis], each once.

        They come from the state's own points if those reach the sides, and else from the case.
        """
        if run.slice:
            return run.slice.cell_sides()
        if run.lattices:
            points = np.column_stack(run.positions)
            sides = np.concatenate([each.sides() for each in run.lattices])
            ends = number_places(points[sides[:, [0, -1]].ravel()])
            distinct = np.unique(pair_keys(ends[::2], ends[1::2]), return_index=True)[1]
            return curves_through(points[sides[distinct]], run.lattices[0].is_lobatto)
        try:
            return self.program.faces(self.path, has_inner=True).curves
        except BadInput as error:
            raise BadInput(f"--mesh needs a VTU file or the run's case: {error}") from error

    def cell_ends(self, run: Run) -> Array:
        """The same in 1D."""
        return run.cell_ends if run.cell_ends.size else self.cell_sides(run)[:, 0, 0]
