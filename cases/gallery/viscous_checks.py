"""The checks of the viscous examples. Their data are those of the case files."""

from __future__ import annotations

import numpy as np
from checks import ROUGH, Check, between, last_crossing, near, value_at
from runs import Run


def couette(run: Run) -> list[Check]:
    stress = run.summary["boundaries"]["bottom"]["friction"][0]
    probe = run.table("probes")
    temperature = probe["pressure"][-1] / (probe["density"][-1] * 1005 * 0.4 / 1.4)
    return [
        near("Shear stress", stress, 0.417 * 70, "exact"),
        near("Heating of the middle", temperature - 300, 0.72 * 70**2 / (8 * 1005), "exact"),
    ]


def flat_plate(run: Run) -> list[Check]:
    return [near("Drag", run.summary["boundaries"]["plate"]["drag"], 1.328e-3, "Blasius")]


def laminar_naca0012(run: Run) -> list[Check]:
    wing, surface = run.summary["boundaries"]["wing"], run.table("surface-wing")
    x = surface["x"] / 1.0089304115
    # The flow is symmetric. Going upstream, the last change of sign is the separation.
    is_upper = (surface["y"] > 0) & (x > 0.1)
    separation = -last_crossing(-x[is_upper], surface["shear_stress_x"][is_upper], 0)
    return [
        near("Drag", wing["drag"], 0.0556, "Swanson and Langer (2016)"),
        near("Its friction", wing["friction_drag"], 0.0328, "the same"),
        near("Separation, in chords", separation, 0.808, "the same"),
    ]


def cold_cylinder(run: Run) -> list[Check]:
    wall = run.table("surface-right")
    source = "Fay and Riddell's (1958) formula"
    return [
        near("Highest heat flux", wall["heat_flux"].max(), 107, source, ROUGH),
        near("Heat flux at the nose", value_at(wall, "heat_flux", y=0), 107, "the same", ROUGH),
    ]


def shedding(run: Run) -> list[Check]:
    history = run.table("history")
    time, lift = history["time"], history["cylinder_lift"]
    (rises,) = np.nonzero((lift[:-1] < 0) & (lift[1:] >= 0))
    frequency = 3 / (time[rises[-1]] - time[rises[-4]]) if len(rises) > 3 else float("nan")
    return [near("Strouhal number of the last 3 periods", frequency, 0.164, "Williamson (1989)")]


def viscous_shock_tube(run: Run) -> list[Check]:
    # The top of the contour of density 90, between each node and the one above it in its cell.
    x, y, density = (run.solution[name].reshape(-1, 4, 4) for name in ("x", "y", "density"))
    lower, upper = density[:, :-1] - 90, density[:, 1:] - 90
    is_cut = (lower * upper < 0) & (np.abs(x[:, 1:] - 0.83) < 0.05) & (y[:, 1:] < 0.25)
    part = lower[is_cut] / (lower - upper)[is_cut]
    height = np.max(y[:, :-1][is_cut] + part * np.diff(y, axis=1)[is_cut], initial=0)
    return [between("Height of the main vortex", height, 0.165, 0.168, "Daru and Tenaud (2009)")]


def taylor_green_1600(run: Run) -> list[Check]:
    history = run.table("history")
    # Steps of 0.25 in time leave out the sound waves' exchange with the internal energy.
    times = np.linspace(0, 10, 41)
    kinetic = np.interp(times, history["time"], history["kinetic"])
    peak = np.max(-np.diff(kinetic) / np.diff(times))
    source = "the High-Order CFD Workshop's spectral run on $512^3$ points"
    return [
        near("Fastest loss of kinetic energy", peak, 0.012858, source, ROUGH),
        *(
            near(f"Mean kinetic energy at $t = {t}$", kinetic[4 * t], value, "the same", ROUGH)
            for t, value in ((3, 0.12302), (5, 0.11844), (8, 0.09829), (10, 0.07448))
        ),
    ]
