#!/usr/bin/python3
"""Measures steady runs on one thread: under refinement, beside a peer, and beside explicit steps.

The exit code is 1 if GMRES iterations double on 16 times the cells, if the peer is sooner, or if
a steady run is less than 10 times sooner than explicit steps.
"""

from __future__ import annotations

import csv
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from timing import HERE, options, read_summary, run_command, summarise, time_peer

CASES = HERE.parent / "cases"
BUMP = CASES / "bump.toml"
NO_OUTPUT = "output.formats=[]"

MAX_ITERATION_GROWTH = 2
MIN_SPEEDUP = 10
# Explicit steps have the same force once it stays within this part of the last.
SAME_FORCE = 1e-3


def show(name: str, summary: dict[str, Any]) -> None:
    print(
        f"{name:<28}{summary['steps']:6}{summary['solver']['linear_iterations']:7}"
        f"{summary['step_seconds']:9.2f}",
        end="",
    )


def bump(program: str) -> bool:
    print(f"{'Bump':<28}Newton  GMRES  seconds     error")
    counts = []
    for name, key in (
        *((f"{3 * n} x {n}", f"mesh.cells=[{3 * n},{n}]") for n in (16, 32, 64)),
        ("48 x 16 at Mach 0.01", "constants.speed=0.01"),
    ):
        summary = summarise(program, BUMP, NO_OUTPUT, key)
        show(name, summary)
        print(f"{summary['integrals']['squared_error'] ** 0.5:10.1e}", flush=True)
        counts.append(summary["solver"]["linear_iterations"])
    return bool(counts[2] <= MAX_ITERATION_GROWTH * counts[0])


def beside_peer(program: str, peer: str, rounds: int) -> bool:
    """The peer's command prints the seconds of its iterations last."""
    pairs = [
        (summarise(program, BUMP, NO_OUTPUT)["step_seconds"], time_peer(peer))
        for _ in range(rounds)
    ]
    own, other = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"\nThe bump takes {own:.2f} s, and the peer {other:.2f} s")
    return bool(own <= other)


def march(program: str, case: Path, keys: tuple[str, ...], column: str) -> float:
    """The seconds after which explicit steps keep a column near its last value."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(run_command(program, case, folder, NO_OUTPUT, *keys), check=True)
        with Path(folder, "history.csv").open() as file:
            values = [float(row[column]) for row in csv.DictReader(file)]
        seconds = read_summary(folder)["step_seconds"]
    unsettled = [k for k, value in enumerate(values) if abs(value / values[-1] - 1) > SAME_FORCE]
    return float(seconds * (max(unsettled, default=0) + 1) / len(values))


def beside_explicit(program: str, folder: Path, has_aerofoil: bool) -> bool:
    runs: list[tuple[str, Path, tuple[str, ...], float, str]] = [
        ("Cylinder, Mach 10", CASES / "bow-shock.toml", (), 3, "right_force_x"),
        (
            "Cylinder, Mach 20",
            CASES / "bow-shock.toml",
            ("constants.speed=20",),
            1.5,
            "right_force_x",
        ),
        ("Nozzle", CASES / "nozzle.toml", (), 1.5, "top_force_x"),
    ]
    if has_aerofoil:
        mesh = folder / "naca0012.msh"
        geometry = CASES / "naca0012" / "naca0012.geo"
        subprocess.run(["gmsh", "-2", "-v", "1", geometry, "-o", mesh], check=True)
        for mach in (0.5, 0.8):
            keys = (f"mesh.file={mesh}", f"constants.speed={mach}")
            runs.append(
                (f"NACA 0012, Mach {mach}", geometry.with_suffix(".toml"), keys, 300, "wing_lift")
            )
    print(f"\n{'':<28}Newton  GMRES  seconds  explicit   ratio")
    ratios = []
    for name, case, shared, end, column in runs:
        summary = summarise(program, case, NO_OUTPUT, *shared, "time={method='steady'}")
        explicit = march(program, case, (*shared, f"time={{end={end}}}"), column)
        ratios.append(explicit / summary["step_seconds"])
        show(name, summary)
        print(f"{explicit:10.2f}{ratios[-1]:8.1f}", flush=True)
    return bool(min(ratios) >= MIN_SPEEDUP)


def main() -> int:
    parser = options(__doc__)
    parser.add_argument("--peer", help="a command that solves the bump on as many nodes")
    parser.add_argument("--aerofoil", action="store_true", help="its explicit runs take an hour")
    arguments = parser.parse_args()
    passed = [bump(arguments.corral)]
    if arguments.peer:
        passed.append(beside_peer(arguments.corral, arguments.peer, arguments.rounds))
    with tempfile.TemporaryDirectory() as folder:
        passed.append(beside_explicit(arguments.corral, Path(folder), arguments.aerofoil))
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
