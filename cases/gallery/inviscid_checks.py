"""The checks of the inviscid examples. Their data are those of the case files."""

from __future__ import annotations

import math
import runpy

import numpy as np
from checks import (
    CLOSE,
    ROUGH,
    Check,
    along_x,
    between,
    bounds,
    invariants,
    last_crossing,
    near,
    placed,
    small,
    value_at,
    where_zero,
)
from runs import ROOT, Run
from theory import Gas, pitot_pressure, shock_tube

JUMP = "by Rankine-Hugoniot"
PITOT = "Rayleigh's pitot formula"


def tube(run: Run, driver: Gas, driven: Gas, gamma: float, start: float, way: int) -> list[Check]:
    """The shock leaves x = start, to the right if the way is 1, and to the left if it is -1."""
    exact = shock_tube(driver, driven, gamma)
    table, time = run.solution, run.summary["time"]
    contact, shock = (start + way * speed * time for speed in (exact.speed, exact.shock_speed))
    halfway = (exact.pressure + driven.pressure) / 2
    found = way * last_crossing(way * table["x"], table["pressure"], halfway)
    cell = table["weight"].sum() / run.summary["cells"]
    pressure = value_at(table, "pressure", x=contact)
    return [
        near("Pressure at the contact", pressure, exact.pressure, "exact"),
        placed("$x$ of the shock", found, shock, "exact", cell),
    ]


def sod(run: Run) -> list[Check]:
    return tube(run, Gas(1, 1), Gas(0.125, 0.1), 1.4, start=0.5, way=1)


def strong_riemann(run: Run) -> list[Check]:
    return tube(run, Gas(1, 1000), Gas(1, 0.01), 1.4, start=0, way=-1)


def leblanc(run: Run) -> list[Check]:
    return tube(run, Gas(1, 0.1 * 2 / 3), Gas(1e-3, 1e-10 * 2 / 3), 5 / 3, start=3, way=1)


def vacuum(run: Run) -> list[Check]:
    # In the right fan, x / t = u + c, and u - 5 c keeps its value. The density goes as c^5.
    sound_speed = math.sqrt(1.4 * 0.4)
    exact = 0.15 * (5 - 5 * sound_speed + 6 * sound_speed * 0.5**0.2)
    found = along_x(run.solution, "density", 0.5)
    return [placed("$x$ of the density 0.5", found, exact, "exact", 2 / 200), *invariants(run)]


def shu_osher(run: Run) -> list[Check]:
    found = along_x(run.solution, "pressure", (31 / 3 + 1) / 2)
    source = f"{JUMP} at the mean density"
    return [placed("$x$ of the shock", found, -4 + 3 * math.sqrt(1.4) * 1.8, source, 10 / 160)]


def dam_break(run: Run) -> list[Check]:
    height = value_at(run.solution, "height", x=0)
    return [near("Height at the dam", height, 4 / 9, "Ritter's exact solution")]


def advection(run: Run) -> list[Check]:
    table = run.solution
    is_left = table["x"] < 0
    edge = last_crossing(table["x"][is_left], table["u"][is_left], 0.5)
    return [placed("$x$ of the square's front", edge, -0.3, "exact", 2 / 80), bounds(run, 0, 1)]


def burgers(run: Run) -> list[Check]:
    found = along_x(run.solution, "u", -0.6, y=1)
    shock = placed("$x$ of the shock at the top", found, 0.5 - 0.6 * 0.5, JUMP, 1 / 48)
    return [shock, bounds(run, -1, 0.8)]


def kpp(run: Run) -> list[Check]:
    return [bounds(run, math.pi / 4, 3.5 * math.pi), invariants(run)[-1]]


def smooth(run: Run, amplitude: float) -> list[Check]:
    error = run.summary["errors"]["density"]["linf"] / amplitude
    return [small("Largest error of density, over its amplitude", error, "exact", CLOSE)]


def density_wave(run: Run) -> list[Check]:
    return smooth(run, 0.2)


def vortex(run: Run) -> list[Check]:
    return smooth(run, 1 - math.pow(1 - math.e * (5 / (2 * math.pi)) ** 2 / 7, 2.5))


def shock_radii(run: Run, field: str, level: float) -> tuple[float, float]:
    """Along the x axis, and along the diagonal of the box."""
    table = run.solution
    others = [table[axis] for axis in "yz" if axis in table]
    axis = where_zero(table, *others)
    diagonal = where_zero(table, *(other - table["x"] for other in others))
    stretch = math.sqrt(1 + len(others))
    return along_x(axis, field, level), stretch * along_x(diagonal, field, level)


def explosion(run: Run) -> list[Check]:
    radii, density = runpy.run_path(str(ROOT / "perf/radial.py"))["explosion"](1500)
    table = run.solution
    expected = np.interp(np.hypot(table["x"], table["y"]), radii, density)
    error = table["weight"] @ np.abs(table["density"] - expected) / (table["weight"] @ expected)
    shock = last_crossing(radii, density, 0.17)
    axis, diagonal = shock_radii(run, "density", 0.17)
    return [
        placed("Radius of the shock on the axis", axis, shock, "a radial solution", 1 / 64),
        placed("The same on the diagonal", diagonal, shock, "the same", 1 / 64),
        small("Mean error of density, over its mean", error, "against that solution", CLOSE),
    ]


def blast(run: Run, cell: float) -> list[Check]:
    axis, diagonal = shock_radii(run, "density", 2.5)
    peak = run.solution["density"].max()
    return [
        placed("Radius of the shock on the axis", axis, 1, "Sedov's exact solution", cell),
        placed("The same on the diagonal", diagonal, 1, "the same", cell),
        Check("Peak density, which a mesh blunts", peak, "At most the exact 6", "None", peak <= 6),
    ]


def sedov(run: Run) -> list[Check]:
    return blast(run, 1.1 / 64)


def sedov_3d(run: Run) -> list[Check]:
    return blast(run, 1.2 / 16)


def four_quadrants(run: Run) -> list[Check]:
    # The gas enters at the bottom faster than sound. At the top, sound from the centre bends the
    # shock.
    speed = -77 / 558 * 4 / math.sqrt(11) / (33 / 62 - 77 / 558)
    found = along_x(run.solution, "pressure", (9 / 310 + 0.3) / 2, y=0)
    return [placed("$x$ of the shock at the bottom", found, 0.8 + 0.8 * speed, JUMP, 1 / 100)]


def diffraction(run: Run) -> list[Check]:
    found = along_x(run.solution, "pressure", (30.05945 + 1) / 2, y=11)
    return [placed("$x$ of the shock at the top", found, 0.5 + 5.09 * 2.3, JUMP, 1 / 8)]


def double_mach(run: Run) -> list[Check]:
    # Above the triple point, and clear of the boundary that imposes the shock.
    table = run.solution
    is_free = (table["y"] > 0.7) & (table["y"] < 0.8)
    x = table["x"] - (table["y"] - 0.75) / math.sqrt(3)
    found = last_crossing(x[is_free], table["pressure"][is_free], (116.5 + 1) / 2)
    exact = 1 / 6 + (0.75 + 20 * 0.2) / math.sqrt(3)
    return [placed("$x$ of the incident shock at $y = 0.75$", found, exact, JUMP, 1 / 48)]


def forward_step(run: Run) -> list[Check]:
    pressure = value_at(run.solution, "pressure", x=0.6, y=0)
    return [near("Pressure at the foot of the step", pressure, pitot_pressure(3), PITOT, ROUGH)]


def cylinder(run: Run) -> list[Check]:
    pressure = value_at(run.solution, "pressure", x=0.35, y=0)
    return [near("Pressure at the nose", pressure, pitot_pressure(3), PITOT, ROUGH)]


def rayleigh_taylor(run: Run) -> list[Check]:
    history = run.table("history")
    drift = np.ptp(history["total"]) / history["kinetic"].max()
    quantity = "Drift of the total energy with the potential, over the kinetic"
    return [small(quantity, drift, "by conservation", CLOSE)]


def nozzle(run: Run) -> list[Check]:
    wall = run.table("surface-top")
    x, pressure = wall["x"], wall["pressure"]
    lowest = pressure.argmin()
    behind = value_at(wall, "pressure", x=x[lowest] + 0.4)
    found = along_x(wall, "pressure", (pressure[lowest] + behind) / 2)
    choked = 0.2 * 1e5 * math.sqrt(1.4 / (287 * 300)) / 1.2**3
    flow = run.summary["boundaries"]["right"]["mass_flow"]
    return [
        near("Mass flow", flow, choked, "quasi-1D theory"),
        placed("$x$ of the shock", found, 7.18, "the same", 10 / 50),
    ]


def bump(run: Run) -> list[Check]:
    error = math.sqrt(run.summary["integrals"]["squared_error"])
    return [small("Root mean square error of entropy", error, "as the flow is isentropic", 1e-5)]


def nose_pressure(run: Run, mach: float) -> Check:
    pressure = run.table("probes")["pressure"][-1]
    return near("Pressure at the nose", pressure, pitot_pressure(mach), PITOT)


def bow_shock(run: Run) -> list[Check]:
    behind = (7 * 10**2 - 1) / 6
    gap = -1 - along_x(run.solution, "pressure", (behind + 1) / 2, y=0)
    fit = 0.386 * math.exp(4.67 / 10**2)
    stand_off = near("Stand-off of the shock", gap, fit, "Billig's (1967) fit", ROUGH)
    return [nose_pressure(run, 10), stand_off]


def sphere(run: Run) -> list[Check]:
    return [nose_pressure(run, 3)]


def naca0012(run: Run) -> list[Check]:
    wing = run.summary["boundaries"]["wing"]
    return [
        between("Lift", wing["lift"], 0.348, 0.356, "Vassberg and Jameson (2010)"),
        between("Drag", wing["drag"], 0.0225, 0.0227, "the same"),
    ]


def taylor_green(run: Run) -> list[Check]:
    kinetic = run.summary["integrals"]["kinetic"]
    change = abs(8 * kinetic - 1)
    return [small("Relative change of kinetic energy", change, "if incompressible", CLOSE)]
