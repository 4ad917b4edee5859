"""The measurements of measure.py. Each part returns the rows of a table, from its header on."""

from __future__ import annotations

import math
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import answers
import instruction_mix
from timing import (
    CASES,
    CURVED_CUBE,
    CURVED_SQUARE,
    HERE,
    RIPPLE,
    Contenders,
    compare,
    roofline,
    summary_and_bytes,
    time_corral,
    time_peer,
)
from viscous import CONSTANT, SUTHERLAND

Table = list[list[str]]

CURVED = {2: CURVED_SQUARE, 3: CURVED_CUBE}
MILLION = 2**20
# Nodes times steps of a timed run, so that meshes of all sizes take about equally long.
NODE_STEPS = 10 * MILLION
QUICK_NODES = 2**10
# The nodes of a mesh that stays in the cache, and of implicit runs, which take 3.4 kB for each.
CACHED_NODES = 2**12
IMPLICIT_NODES = 2**16
IMPLICIT = ("time.method=dirk33", "time.cfl=10", "time.max_steps=2")
# The roofline lists the kernels that take this share of the time.
LISTED_SHARE = 0.8
# Those under half their roof, with the dimension. The factor in 3D is too long to step through.
LIMITED_KERNELS = [("dgsem::stage", 3), *((name, 2) for name in instruction_mix.KERNELS)]
KERNEL_COLUMNS = {"time_share": ".0%", "intensity": ".2f", "gflops": ".1f", "roof_share": ".0%"}


@dataclass
class Setup:
    corral: str
    peers: dict[str, str]
    rounds: int
    docs: Path
    is_quick: bool

    def mesh(self, dim: int = 2, nodes: int = MILLION, degree: int = 3) -> tuple[str, ...]:
        """The overrides for a square or a cube of about so many nodes."""
        steps = 2 if self.is_quick else max(math.ceil(NODE_STEPS / nodes), 3)
        side = round((QUICK_NODES if self.is_quick else nodes) ** (1 / dim) / (degree + 1))
        keys = (f"mesh.cells={[side] * dim}", f"space.degree={degree}", "time.end=1e9")
        return (*keys, f"time.max_steps={steps}", *([RIPPLE] if nodes <= CACHED_NODES else []))

    def cost(self, case: str, *keys: str) -> Callable[[], float]:
        return partial(time_corral, self.corral, case, *keys)

    def row(self, contenders: Contenders) -> list[str]:
        return [f"{cost:.1f}" if cost else "" for cost in compare(contenders, self.rounds).values()]

    def profile(self, dim: int, *keys: str, picture: Path | None = None) -> dict[str, Any]:
        """The round whose time is the median, whose roofline goes to `picture`."""
        run = partial(roofline, self.corral, HERE / f"{CASES[dim]}.toml", *keys)
        with tempfile.TemporaryDirectory() as folder:
            pictures = [Path(folder, f"{k}.png") if picture else None for k in range(self.rounds)]
            runs = [(run(picture=own), own) for own in pictures]
            median, drawn = sorted(runs, key=lambda pair: pair[0]["step_seconds"])[len(runs) // 2]
            if picture and drawn:
                shutil.copyfile(drawn, picture)
        return median


def machine(setup: Setup) -> Table:
    roof = setup.profile(2, *setup.mesh(2, CACHED_NODES), "time.max_steps=2")
    figures = (f"{roof['peak_gflops']:.0f} Gflop/s", f"{roof['bandwidth_gbs']:.0f} GB/s")
    return [
        ["Processor", "Lanes", "Multiply-adds of one core", "Its bandwidth"],
        [roof["device"], str(roof["lanes"]), *figures],
    ]


def times_to_answers(setup: Setup) -> Table:
    meshes = 1 if setup.is_quick else None
    results = answers.measure_all(setup.corral, setup.peers, setup.rounds, meshes)
    answers.draw(results, list(setup.peers), setup.docs / "answers.png")
    names = [f"degree {p}" for p in sorted(set().union(*answers.DEGREES.values()))]
    names += setup.peers
    table = [["Seconds", *(name[0].upper() + name[1:] for name in names)]]
    for case, curves in results.items():
        times = [answers.time_to_target(case, curves[n]) if n in curves else "" for n in names]
        target = f"{answers.TARGETS[case]:.1e}".replace("e-0", "e-").replace(".0e", "e")
        table.append([f"{case.capitalize()}, to {target}", *times])
    return table


def peers(setup: Setup) -> Table:
    small = setup.mesh() if setup.is_quick else ()
    rows = {
        "Smooth wave": ("smooth", setup.cost("smooth", *small)),
        "Sixteen blasts, in ten steps": ("blast", setup.cost("blast", *small, "time.max_steps=10")),
        "Smooth wave in 3D": ("cube", setup.cost("cube", *setup.mesh(3))),
        "Smooth wave, constant viscosity": ("viscous", setup.cost("smooth", *small, *CONSTANT)),
    }
    table = [["Cost", "Corral", *setup.peers]]
    for title, (word, own) in rows.items():
        others = {name: partial(time_peer, command, word) for name, command in setup.peers.items()}
        table.append([title, *setup.row({"Corral": own, **others})])
    columns = [column for column in zip(*table) if any(column[1:])]
    return [list(row) for row in zip(*columns)]


def degrees(setup: Setup) -> Table:
    names = {str(degree): degree for degree in range(1, 8)}
    table = [["Cost at the degree", *names]]
    for dim, case in CASES.items():
        runs = {name: setup.cost(case, *setup.mesh(dim, degree=p)) for name, p in names.items()}
        table.append([f"{dim}D", *setup.row(runs)])
    return table


def sizes(setup: Setup) -> Table:
    names = {"4096": CACHED_NODES, "65,536": 2**16, "1 million": MILLION, "17 million": 2**24}
    table = [["Cost at so many nodes", *names]]
    for dim, case in CASES.items():
        runs = {name: setup.cost(case, *setup.mesh(dim, nodes)) for name, nodes in names.items()}
        table.append([f"{dim}D", *setup.row(runs)])
    return table


def memory(setup: Setup) -> Table:
    table = [["Bytes per node", "Euler", "With `ssprk33`", "Curved cells", "Constant viscosity"]]
    table[0] += ["Sutherland's law, curved", "`dirk33`"]
    for dim in CASES:
        explicit = (*setup.mesh(dim, 4 * MILLION), "time.max_steps=1")
        choices = [(), ("time.method=ssprk33",), (CURVED[dim],), CONSTANT]
        runs = [(*explicit, *keys) for keys in (*choices, (*SUTHERLAND, CURVED[dim]))]
        runs.append((*setup.mesh(dim, 4 * IMPLICIT_NODES), *IMPLICIT, "time.max_steps=1"))
        peaks = (summary_and_bytes(setup.corral, CASES[dim], *keys)[1] for keys in runs)
        table.append([f"{dim}D", *(f"{peak:.0f}" for peak in peaks)])
    return table


def choices(setup: Setup) -> Table:
    keys = {
        "Defaults": (),
        "No limiter": ("limiter.mode=off",),
        "Rusanov's face flux": ("space.face_flux=rusanov",),
        "Ranocha's volume flux": ("space.volume_flux=ranocha",),
        "No limiter or shock capturing": ("limiter.mode=off", "space.shock_capturing=none"),
    }
    runs = {name: setup.cost("smooth", *setup.mesh(), *own) for name, own in keys.items()}
    return [["", *keys], ["Cost", *setup.row(runs)]]


def viscous(setup: Setup) -> Table:
    keys = {"Euler": (), "Constant viscosity": CONSTANT, "Sutherland's law": SUTHERLAND}
    table = [["Cost", *keys]]
    for dim, case in CASES.items():
        for title, shape in ((f"{dim}D", ()), (f"{dim}D, curved", (CURVED[dim],))):
            mesh = (*setup.mesh(dim), *shape)
            runs = {name: setup.cost(case, *mesh, *own) for name, own in keys.items()}
            table.append([title, *setup.row(runs)])
    return table


def roofs(setup: Setup) -> Table:
    table = [["Run", "Kernel", "Share of the time", "Flops per byte", "Gflop/s", "Of its roof"]]
    for dim in CASES:
        picture = setup.docs / "roofline.png" if dim == 2 else None
        runs = {
            "explicit": setup.profile(dim, *setup.mesh(dim)),
            "implicit": setup.profile(
                dim, *setup.mesh(dim, IMPLICIT_NODES), *IMPLICIT, picture=picture
            ),
        }
        for kind, run in runs.items():
            listed = 0.0
            for kernel in run["kernels"]:
                if listed >= LISTED_SHARE:
                    break
                row = ["" if listed else f"{dim}D, {kind}"]
                row += [f"`{kernel['name'].removeprefix('corral::')}`"]
                row += [  # A kernel with no count has only its time.
                    "" if kernel[key] is None else format(kernel[key], form)
                    for key, form in KERNEL_COLUMNS.items()
                ]
                table.append(row)
                listed += kernel["time_share"]
    return table


def limits(setup: Setup) -> Table:
    table = [["Kernel", "Instructions", "Multiply-adds among them", "Limit, in ns"]]
    table[0] += ["Of the peak, that allows", "Measured, in ns", "Part of the limit"]
    for name, dim in LIMITED_KERNELS:
        found = instruction_mix.find_limit(setup.corral, name, dim, setup.rounds)
        row = [f"`{name}`, {dim}D", f"{found.instructions:.0f}", f"{found.multiply_adds:.0f}"]
        row += [f"{found.least_ns:.1f}", f"{found.flops / found.least_ns / found.peak_gflops:.0%}"]
        table.append(
            [*row, f"{found.measured_ns:.1f}", f"{found.least_ns / found.measured_ns:.0%}"]
        )
    return table


PARTS: dict[str, Callable[[Setup], Table]] = {
    "machine": machine,
    "answers": times_to_answers,
    **{part.__name__: part for part in (peers, degrees, sizes, choices, viscous, memory, roofs)},
    "limits": limits,
}
