"""The examples, in the order of the page: what each shows, and how it is checked and drawn."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import inviscid_checks as inviscid
import viscous_checks as viscous
from checks import Check, invariants
from runs import Run


@dataclass(frozen=True)
class Example:
    name: str
    check: Callable[[Run], list[Check]]
    view: str  # The options of `corral plot`.
    text: str


ONLY_INVARIANTS = "It has no reference value, so only invariants are checked."

GROUPS = {
    "One dimension": [
        Example("sod", inviscid.sod, "--field density", "Sod's shock tube."),
        Example(
            "strong-riemann",
            inviscid.strong_riemann,
            "--field density",
            "A shock tube with a pressure ratio of 100,000.",
        ),
        Example(
            "leblanc",
            inviscid.leblanc,
            "--field density",
            "Leblanc's shock tube, with a pressure ratio of a billion. "
            "On this mesh the shock runs ahead of the exact one.",
        ),
        Example("vacuum", inviscid.vacuum, "--field density", "Two rarefactions leave a vacuum."),
        Example(
            "blast-waves",
            invariants,
            "--field density --window 0.4,1",
            f"Woodward and Colella's two blast waves have collided. {ONLY_INVARIANTS}",
        ),
        Example(
            "shu-osher",
            inviscid.shu_osher,
            "--field density",
            "Shu and Osher's Mach 3 shock runs into a wave of density. "
            "The short waves behind it have no reference value.",
        ),
        Example(
            "dam-break",
            inviscid.dam_break,
            "--field height",
            "Shallow water runs from a broken dam onto a dry bed.",
        ),
        Example(
            "advection",
            inviscid.advection,
            "",
            "A square and a bump have gone once round a periodic line.",
        ),
    ],
    "Smooth waves and scalar laws": [
        Example("density-wave", inviscid.density_wave, "--mesh", "A sine wave on curved cells."),
        Example(
            "vortex",
            inviscid.vortex,
            "--window -4,-4,4,4 --mesh",
            "An isentropic vortex has crossed a periodic square once.",
        ),
        Example("burgers", inviscid.burgers, "", "Burgers' equation, from four constant states."),
        Example(
            "kpp",
            inviscid.kpp,
            "",
            f"The rotating wave of Kurganov, Petrova and Popov. {ONLY_INVARIANTS}",
        ),
    ],
    "Shocks in two dimensions": [
        Example(
            "explosion",
            inviscid.explosion,
            "",
            "A quarter of Toro's cylindrical explosion. "
            "The reference is from `perf/radial.py`, which shares no code with Corral.",
        ),
        Example("sedov", inviscid.sedov, "", "A quarter of Sedov's cylindrical blast."),
        Example(
            "four-quadrants",
            inviscid.four_quadrants,
            "",
            "Four shocks meet: configuration 3 of Schulz-Rinne, Collins and Glaz (1993). "
            "The jet between them has no reference value.",
        ),
        Example(
            "double-mach",
            inviscid.double_mach,
            "",
            "Woodward and Colella's double Mach reflection, of a Mach 10 shock. "
            "The reflected waves have no reference value.",
        ),
        Example(
            "forward-step",
            inviscid.forward_step,
            "",
            "Woodward and Colella's Mach 3 wind tunnel with a step. The flow is not yet steady.",
        ),
        Example(
            "diffraction",
            inviscid.diffraction,
            "",
            "A Mach 5.09 shock diffracts round a corner. At the top it is still undisturbed.",
        ),
        Example(
            "cylinder",
            inviscid.cylinder,
            "",
            "Mach 3 flow starts impulsively past a cylinder in a channel.",
        ),
        Example(
            "jet",
            invariants,
            "",
            f"A Mach 2000 jet enters a gas at rest. {ONLY_INVARIANTS}",
        ),
        Example(
            "clouds",
            invariants,
            "",
            "A Mach 1000 wind strikes three dense clouds. Its step is long, so that the limiter "
            f"has work to do. {ONLY_INVARIANTS}",
        ),
    ],
    "Instabilities": [
        Example(
            "kelvin-helmholtz",
            invariants,
            "",
            f"Two shear layers roll up, with implicit steps at a CFL of 10. {ONLY_INVARIANTS}",
        ),
        Example(
            "rayleigh-taylor",
            inviscid.rayleigh_taylor,
            "",
            f"Heavy gas falls into light gas. {ONLY_INVARIANTS}",
        ),
    ],
    "Steady inviscid flow": [
        Example(
            "nozzle",
            inviscid.nozzle,
            "--field mach",
            "A choked nozzle with a normal shock, in SI units.",
        ),
        Example("bump", inviscid.bump, "--field mach", "Mach 0.5 flow over a bump in a channel."),
        Example(
            "naca0012",
            inviscid.naca0012,
            "--field mach",
            "A NACA 0012 at Mach 0.8 and 1.25° of incidence.",
        ),
        Example(
            "bow-shock",
            inviscid.bow_shock,
            "--field pressure",
            "A cylinder of radius 1 at Mach 10. A captured shock is of first order, "
            "and on this mesh it leaves the pressure at the nose low.",
        ),
    ],
    "Viscous flow": [
        Example(
            "couette",
            viscous.couette,
            '--field "temperature - 300"',
            "Friction heats the gas between a moving wall and one at rest, in SI units.",
        ),
        Example(
            "flat-plate",
            viscous.flat_plate,
            "--field velocity_x --window -0.1,0,1,0.006",
            "A laminar boundary layer at a Reynolds number of 1e6. The picture stretches $y$.",
        ),
        Example(
            "laminar-naca0012",
            viscous.laminar_naca0012,
            "--field mach --window -0.3,-0.5,2,0.5",
            "A NACA 0012 at Mach 0.5, a Reynolds number of 5000 and no incidence.",
        ),
        Example(
            "cold-cylinder",
            viscous.cold_cylinder,
            "--field temperature",
            "A cylinder with a cold wall at Mach 15. Behind the captured shock, "
            "the heat flux [dips at the nose](viscous.md#limits).",
        ),
        Example(
            "shedding",
            viscous.shedding,
            '--field "max(-2, min(2, vorticity))" --window -2,-4,18,4',
            "A cylinder sheds vortices at a Reynolds number of 100.",
        ),
        Example(
            "viscous-shock-tube",
            viscous.viscous_shock_tube,
            "--window 0.4,0,1,0.3",
            "A reflected shock runs into its own boundary layer, at a Reynolds number of 200.",
        ),
    ],
    "Three dimensions": [
        Example(
            "sedov-3d", inviscid.sedov_3d, "--slice z=0", "An octant of Sedov's spherical blast."
        ),
        Example(
            "sphere",
            inviscid.sphere,
            "--slice z=0 --field pressure --mesh",
            "Steady flow at Mach 3 past the front of a sphere.",
        ),
        Example(
            "taylor-green",
            inviscid.taylor_green,
            "--slice x=0.5 --field velocity_y",
            "The Taylor-Green vortex without viscosity, while the mesh still resolves it.",
        ),
        Example(
            "taylor-green-1600",
            viscous.taylor_green_1600,
            "--slice x=0.5 --field velocity_y",
            "The Taylor-Green vortex at a Reynolds number of 1600. "
            "The mesh does not resolve its smallest eddies, and the peak of the loss is too low.",
        ),
    ],
}

EXAMPLES = {example.name: example for group in GROUPS.values() for example in group}
