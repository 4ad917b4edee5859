#!/usr/bin/env python3
"""Measures Navier-Stokes on one thread: a stage beside Euler's, its memory, and the aerofoil.

The exit code is 1 if a target at the top of this file is missed.
"""

from __future__ import annotations

import csv
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import (
    CURVED_CUBE,
    CURVED_SQUARE,
    HERE,
    Contenders,
    compare,
    options,
    read_summary,
    run_command,
    summary_and_bytes,
    time_corral,
    time_peer,
)

MAX_COST_OVER_EULER = 2
MIN_SPEEDUP_OVER_PEER = 2.5
MAX_BYTES_PER_NODE = 400
MAX_NEWTON_ITERATIONS = 40
MIN_SPEEDUP_OVER_EXPLICIT = 30

CONSTANT = ("equation.name=navier-stokes", "equation.viscosity=1e-4")
SUTHERLAND = (CONSTANT[0], "equation.viscosity=1.4e-4*temperature^1.5/(temperature + 0.4)")
AEROFOIL = HERE.parent / "cases" / "laminar-naca0012" / "laminar-naca0012.toml"
DRAG = 0.0556  # Swanson and Langer (2016).
DRAG_TOLERANCE = 0.01


def cost(program: str, rounds: int, peer: str | None) -> bool:
    passed = True
    for title, case, mesh in (
        ("Square", "smooth", ()),
        ("Curved square", "smooth", (CURVED_SQUARE,)),
        ("Cube", "cube", ()),
        ("Curved cube", "cube", (CURVED_CUBE,)),
    ):
        run = partial(time_corral, program, case, *mesh, "time.max_steps=8")
        contenders: Contenders = {
            "Euler": run,
            "constant viscosity": partial(run, *CONSTANT),
            "Sutherland's law": partial(run, *SUTHERLAND),
        }
        if peer and title == "Square":
            contenders["peer"] = partial(time_peer, peer)
        print(f"\n{title}")
        costs = compare(contenders, rounds)
        dearest = max(costs["constant viscosity"], costs["Sutherland's law"])
        passed &= dearest <= MAX_COST_OVER_EULER * costs["Euler"]
        if "peer" in costs:
            passed &= costs["peer"] >= MIN_SPEEDUP_OVER_PEER * costs["constant viscosity"]
    return passed


def memory(program: str) -> bool:
    sizes = []
    for name, keys in (
        ("constant", CONSTANT),
        ("Sutherland, curved", (*SUTHERLAND, CURVED_SQUARE)),
    ):
        run = (*keys, "mesh.cells=[512,512]", "time.max_steps=1")
        sizes.append(summary_and_bytes(program, "smooth", *run)[1])
        print(f"Bytes per node, {name}: {sizes[-1]:.0f}")
    return max(sizes) <= MAX_BYTES_PER_NODE


def run_aerofoil(program: str, folder: str, *keys: str) -> tuple[list[float], float]:
    """The drag after each step, and the seconds of all steps."""
    command = run_command(program, AEROFOIL, folder, "output.formats=[]", *keys)
    # A run that is cut short exits with 1 or 3, and bad input with 2.
    ended = subprocess.run(command, capture_output=True, text=True)
    if ended.returncode not in (0, 1, 3):
        raise subprocess.SubprocessError(ended.stderr)
    with Path(folder, "history.csv").open() as file:
        drags = [float(row["wing_drag"]) for row in csv.DictReader(file)]
    return drags, read_summary(folder)["step_seconds"]


def has_drag(drag: float) -> bool:
    return abs(drag / DRAG - 1) <= DRAG_TOLERANCE


def aerofoil(program: str, folder: str, rounds: int, peer: str | None) -> bool:
    mesh = Path(folder, "wing.msh")
    subprocess.run(["gmsh", "-2", "-v", "1", AEROFOIL.with_suffix(".geo"), "-o", mesh], check=True)
    run = partial(run_aerofoil, program, str(Path(folder, "wing")), f"mesh.file='{mesh}'")
    drags, _ = run()
    needed = max(k for k, drag in enumerate(drags) if not has_drag(drag)) + 2
    times: dict[str, list[float]] = {"converged": [], "drag": [], "peer": []}
    for _ in range(rounds):
        times["converged"].append(run()[1])
        times["drag"].append(run(f"time.max_steps={needed}")[1])
        times["peer"].append(time_peer(peer) if peer else float("nan"))
    medians = {name: statistics.median(values) for name, values in times.items()}
    print(
        f"\nSteady: drag {drags[-1]:.5f} in {len(drags)} iterations, {medians['converged']:.2f} s"
    )
    print(f"It stays within 1% from iteration {needed}, after {medians['drag']:.2f} s")
    if peer:
        print(f"The peer takes {medians['peer']:.2f} s")

    limit = MIN_SPEEDUP_OVER_EXPLICIT * medians["converged"]
    marched, seconds = run(f"time={{end=100, wall_limit={limit}}}")
    print(f"Explicit: drag {marched[-1]:.5f} after {len(marched)} steps, {seconds:.0f} s")
    return has_drag(drags[-1]) and len(drags) <= MAX_NEWTON_ITERATIONS and not has_drag(marched[-1])


def main() -> int:
    parser = options(__doc__)
    parser.add_argument("--peer", help="a command that prints its ns per node and stage last")
    parser.add_argument("--steady-peer", help="one that prints its seconds to the aerofoil's drag")
    names = ["cost", "memory", "aerofoil"]
    parser.add_argument("--parts", nargs="+", choices=names, default=names)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "cost": partial(cost, given.corral, given.rounds, given.peer),
            "memory": partial(memory, given.corral),
            "aerofoil": partial(aerofoil, given.corral, folder, given.rounds, given.steady_peer),
        }
        passed = [parts[name]() for name in given.parts]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
