"""Gives the values of what --field names: a variable, a derived field, or a formula of them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from corral_errors import BadInput, advice
from corral_folder import Folder
from corral_gradients import Gradient
from corral_results import Columns, Run
from corral_slices import AXES
from corral_triangles import Array

NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")


@dataclass
class Fields:
    folder: Folder
    time: float
    columns: Columns  # The coordinates, then the primitive variables.
    run: Run | None = None  # The state to which the points belong. Derivatives need it.

    @staticmethod
    def of_run(folder: Folder, run: Run) -> Fields:
        coordinates = dict(zip(run.axes, run.positions))
        if run.slice:
            plane = run.slice.plane
            coordinates[AXES[plane.axis]] = np.full_like(run.positions[0], plane.value)
        return Fields(folder, run.time, dict(sorted(coordinates.items())) | run.fields, run)

    @cached_property
    def gradient(self) -> Gradient:
        assert self.run is not None
        is_line = len(self.run.positions) == 1
        return Gradient(self.run, np.empty(0) if is_line else self.folder.boundary.curves)

    @property
    def is_gas(self) -> bool:
        return {"density", "velocity_x", "pressure"} <= set(self.columns)

    def temperature(self) -> Array:
        gas_constant = self.folder.parameter("gas_constant", 1)
        return self.columns["pressure"] / (self.columns["density"] * gas_constant)

    def sound_speed(self) -> Array:
        gamma = self.folder.parameter("gamma")
        speed: Array = np.sqrt(gamma * self.columns["pressure"] / self.columns["density"])
        return speed

    def speed(self) -> Array:
        in_plane = np.hypot(self.columns["velocity_x"], self.columns.get("velocity_y", 0))
        speed: Array = np.hypot(in_plane, self.columns.get("velocity_z", 0))
        return speed

    def mach(self) -> Array:
        return self.speed() / self.sound_speed()

    def derivatives(self, name: str, scale: Array) -> list[Array]:
        """Along each axis. The largest of `scale` is that of the round-off."""
        assert self.run is not None
        if self.run.slice:
            return self.run.slice.gradient(name)
        return list(self.gradient(self.columns[name], float(np.abs(scale).max())))

    def vorticity(self, axis: int) -> Array:
        j, k = (axis + 1) % 3, (axis + 2) % 3
        speed = self.speed()
        u, v = (self.derivatives(f"velocity_{AXES[each]}", speed) for each in (j, k))
        return v[j] - u[k]

    def derivative(self, name: str, axis: int) -> Array:
        scale = self.speed() if name.startswith("velocity_") else self[name]
        return self.derivatives(name, scale)[axis]

    def velocity_gradient(self) -> Array:
        """[component, axis, point]"""
        names = [name for axis in AXES if (name := f"velocity_{axis}") in self.columns]
        return np.array([self.derivatives(name, self.speed())[: len(names)] for name in names])

    def divergence(self) -> Array:
        trace: Array = np.trace(self.velocity_gradient())
        return trace

    def viscosity(self) -> Array:
        assert self.folder.viscosity is not None
        return self.formula(self.folder.viscosity)

    def dissipation(self) -> Array:
        """tau : grad v"""
        gradient = self.velocity_gradient()
        squares = (gradient * (gradient + gradient.swapaxes(0, 1))).sum(axis=(0, 1))
        rate: Array = self.viscosity() * (squares - 2 / 3 * np.trace(gradient) ** 2)
        return rate

    def temperature_derivative(self, axis: int) -> Array:
        pressure, density = (self.derivative(n, axis) / self[n] for n in ("pressure", "density"))
        return self.temperature() * (pressure - density)

    def gradient_fields(self) -> dict[str, Callable[[], Array]]:
        assert self.run is not None
        found: dict[str, Callable[[], Array]] = {}
        for k, axis in enumerate(each for each in AXES if each in self.columns):
            found |= {f"{n}_d{axis}": partial(self.derivative, n, k) for n in self.run.fields}
            if self.is_gas:
                found[f"temperature_d{axis}"] = partial(self.temperature_derivative, k)
        if "velocity_x" in self.columns:
            found["divergence"] = self.divergence
        if self.is_gas and self.folder.viscosity is not None:
            found["dissipation"] = self.dissipation
        return {name: field for name, field in found.items() if name not in self.folder.constants}

    def schlieren(self) -> Array:
        """The size of the gradient of the first variable, which for a gas is the density."""
        assert self.run is not None
        name, values = next(iter(self.run.fields.items()))
        size: Array = np.hypot.reduce(self.derivatives(name, values))
        return size

    def derived(self) -> dict[str, Callable[[], Array]]:
        """The derived fields that these columns allow."""
        found: dict[str, Callable[[], Array]] = {}
        if self.is_gas:
            found["temperature"] = self.temperature
            if "gamma" in self.folder.parameters:
                found |= {"sound_speed": self.sound_speed, "mach": self.mach}
            if self.folder.viscosity is not None and "viscosity" not in self.folder.constants:
                found["viscosity"] = self.viscosity
        if self.run is not None:
            if "velocity_y" in self.columns:
                normal = self.run.slice.plane.axis if self.run.slice else 2
                found["vorticity"] = partial(self.vorticity, normal)
            if "velocity_z" in self.columns:
                found |= {f"vorticity_{AXES[k]}": partial(self.vorticity, k) for k in range(3)}
            found["schlieren"] = self.schlieren
            found |= self.gradient_fields()
        return {name: field for name, field in found.items() if name not in self.columns}

    def __getitem__(self, text: str) -> Array:
        if text in self.columns:
            return self.columns[text]
        if field := self.derived().get(text):
            with np.errstate(divide="ignore", invalid="ignore"):
                return field()
        return self.formula(text)

    def formula(self, text: str) -> Array:
        names = [*self.columns, *self.derived()]
        constants = self.folder.parameters | self.folder.constants | {"t": self.time}
        if NAME.fullmatch(text) and text not in (*constants, "pi"):
            raise BadInput(f'--field: unknown field "{text}"{advice(text, names)}, or a formula')
        words = NAME.findall(text)
        columns = {name: self[name] for name in names if name in words}
        try:
            rows = len(self.columns["x"])
            return self.folder.program.evaluate(text, constants, columns, rows, names)
        except BadInput as error:
            raise BadInput(f"--field: {error}") from error
