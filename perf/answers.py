#!/usr/bin/python3
"""Draws error against time on one thread, for an explosion, a vortex and a bump, by degree.

The exit code is 1 if a peer reaches the explosion's target sooner than degree 3 does.
"""

from __future__ import annotations

import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import radial
from timing import HERE, add_peers, options, read_summary, run_command, run_peer

# The errors at which times are compared.
TARGETS = {"explosion": 1.2e-3, "vortex": 1e-4, "bump": 1e-4}
# Fifteen times as many as the finest mesh has along a side.
REFERENCE_CELLS = 6000
DEGREES = {"explosion": (2, 3, 4, 5), "vortex": (2, 3, 4, 5, 7), "bump": (2, 3, 4)}
# The solution points along a side, which for the bump is the short one. A peer is given the same.
SIDES = {
    "explosion": (128, 192, 256, 320, 384),
    "vortex": (64, 96, 128, 192),
    "bump": (12, 24, 60, 120),
}
ERRORS = {
    "explosion": "mean error of density",
    "vortex": "L2 error of density",
    "bump": "L2 error of entropy",
}


class Point(NamedTuple):
    seconds: float
    error: float


# The points of each program, by its name.
Curves = dict[str, list[Point]]

reference = cache(radial.explosion)


def run_corral(program: str, degree: int, case: str, side: int) -> Point:
    cells = round(side / (degree + 1))
    formats = "csv" if case == "explosion" else ""
    mesh = [3 * cells if case == "bump" else cells, cells]
    keys = (f"space.degree={degree}", f"mesh.cells={mesh}", f"output.formats=[{formats}]")
    with tempfile.TemporaryDirectory() as folder:
        command = run_command(program, HERE.parent / "cases" / f"{case}.toml", folder, *keys)
        subprocess.run(command, check=True)
        summary = read_summary(folder)
        if case == "vortex":
            return Point(summary["step_seconds"], summary["errors"]["density"]["l2"])
        if case == "bump":
            return Point(summary["step_seconds"], summary["integrals"]["squared_error"] ** 0.5)
        x, y, weight, density = np.loadtxt(
            Path(folder, "solution.csv"), delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)
        ).T
    exact = np.interp(np.hypot(x, y), *reference(REFERENCE_CELLS))
    return Point(summary["step_seconds"], float(np.average(abs(density - exact), weights=weight)))


def ask_peer(command: str, case: str, side: int) -> Point:
    return Point(*map(float, run_peer([*shlex.split(command), case, str(side)])[-2:]))


def seconds_to(error: float, points: list[Point]) -> float:
    """Interpolates in the logarithms. It is NaN outside the range of the points."""
    seconds, errors = np.log(sorted(points, key=lambda point: point.error)).T
    return float(np.exp(np.interp(np.log(error), errors, seconds, left=np.nan, right=np.nan)))


def measure(
    runners: dict[str, Callable[[str, int], Point]], case: str, sides: list[int], rounds: int
) -> Curves:
    """The programs take turns, and each time is the median of its rounds."""
    curves: Curves = {name: [] for name in runners}
    for side in sides:
        table = [[run(case, side) for run in runners.values()] for _ in range(rounds)]
        for name, runs in zip(runners, zip(*table)):
            point = Point(statistics.median(run.seconds for run in runs), runs[0].error)
            if point.seconds > 0:
                curves[name].append(point)
                print(f"{case:<10}{name:<14}{side:>5}{point.seconds:9.3f} s{point.error:10.2e}")
    return {name: points for name, points in curves.items() if points}


def measure_all(
    program: str, peers: dict[str, str], rounds: int, meshes: int | None
) -> dict[str, Curves]:
    results = {}
    for case, degrees in DEGREES.items():
        runners: dict[str, Callable[[str, int], Point]] = {
            **{f"degree {p}": partial(run_corral, program, p) for p in degrees},
            **{name: partial(ask_peer, command) for name, command in peers.items()},
        }
        results[case] = measure(runners, case, list(SIDES[case][:meshes]), rounds)
    return results


def time_to_target(case: str, points: list[Point]) -> str:
    """Outside the range of the points, it is a bound."""
    seconds = seconds_to(TARGETS[case], points)
    if not np.isnan(seconds):
        return f"{seconds:#.2g}".rstrip(".")
    if points[0].error < TARGETS[case]:
        return f"under {points[0].seconds:.2g}"
    return f"over {points[-1].seconds:.2g}"


def draw(results: dict[str, Curves], peers: list[str], path: Path) -> None:
    figure, panels = plt.subplots(1, len(results), figsize=(13, 5), squeeze=False)
    styles = {name: f"k{marker}--" for name, marker in zip(peers, cycle("s^xD"))}
    for panel, (case, curves) in zip(panels[0], results.items()):
        for name, points in curves.items():
            panel.loglog(*zip(*points), styles.get(name, "o-"), label=name, markersize=4)
        panel.axhline(TARGETS[case], color="grey", linewidth=0.5)
        panel.set(title=case.capitalize(), xlabel="seconds on one core", ylabel=ERRORS[case])
        panel.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=3)
    figure.tight_layout()
    figure.savefig(path, dpi=90)


def main() -> int:
    parser = options(__doc__)
    parser.add_argument("--output", type=Path, default="answers.png", help="the picture")
    parser.add_argument("--meshes", type=int, help="use only this many of the meshes")
    add_peers(
        parser,
        "given the word explosion, vortex or bump and the points along a side, it runs a peer on "
        "that case and prints, last, its seconds and its error; or 0 0 if it has no such case",
    )
    arguments = parser.parse_args()
    peers = dict(arguments.peer)
    results = measure_all(arguments.corral, peers, arguments.rounds, arguments.meshes)
    draw(results, list(peers), arguments.output)
    for case, curves in results.items():
        print(f"Seconds to an error of {TARGETS[case]} in the {case}")
        for name, points in curves.items():
            print(f"  {name:<14}{time_to_target(case, points)}")
    times = {name: seconds_to(TARGETS["explosion"], p) for name, p in results["explosion"].items()}
    return int(any(times.get(name, np.nan) < times["degree 3"] for name in peers))


if __name__ == "__main__":
    sys.exit(main())
