"""Formulas of gas dynamics, independent of Corral's own exact solutions."""

from __future__ import annotations

import math
from typing import NamedTuple


class Gas(NamedTuple):
    density: float
    pressure: float


class Tube(NamedTuple):
    """The pressure and the speed between the two waves, and the speed of the shock."""

    pressure: float
    speed: float
    shock_speed: float


def shock_tube(driver: Gas, driven: Gas, gamma: float) -> Tube:
    """Both gases start at rest. The rarefaction and the shock must give them the same speed."""
    sound_speed = math.sqrt(gamma * driver.pressure / driver.density)
    low, high = driven.pressure, driver.pressure
    for _ in range(100):
        pressure = (low + high) / 2
        cooling = (pressure / driver.pressure) ** ((gamma - 1) / (2 * gamma))
        speed = 2 * sound_speed * (1 - cooling) / (gamma - 1)
        mass_flux = math.sqrt(
            driven.density * ((gamma + 1) * pressure + (gamma - 1) * driven.pressure) / 2
        )
        is_too_low = (pressure - driven.pressure) / mass_flux < speed
        low, high = (pressure, high) if is_too_low else (low, pressure)
    return Tube(pressure, speed, mass_flux / driven.density)


def pitot_pressure(mach: float) -> float:
    """Rayleigh's formula for air, over the pressure of the stream."""
    return math.pow(1.2 * mach**2, 3.5) / math.pow((7 * mach**2 - 1) / 6, 2.5)
