#!/usr/bin/env python3
"""Compares two builds of Corral on a table of whole runs: their bits, and their speed.

It is for a change that should alter no result. The exit code is 1 if any result differs.
"""

from __future__ import annotations

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import HERE, options, read_summary, run_command, set_options

CASES = HERE.parent / "cases"
OUTPUT = ('output.formats=["csv"]',)

# A shipped case, and the keys that it is run with.
RUNS = [
    ("sod", ""),
    ("sod", "space.method=dg space.degree=4 time.method=rk4"),
    ("sod", "space.method=fv space.slope_limiter=superbee space.face_flux=hllc"),
    ("sod", "time.method=dirk33 time.cfl=2"),
    ("sod", "time.method=dg time.degree=2 limiter.low_order=graph-viscosity"),
    ("sod", "time.method=adams-bashforth space.degree=1"),
    ("sod", "time.method=adams-moulton space.method=fv"),
    ("leblanc", "space.degree=7 limiter.mode=global time.max_steps=2000"),
    ("strong-riemann", "time.method=backward-euler time.cfl=5"),
    ("vacuum", 'limiter.constraints=["density","internal-energy","entropy"]'),
    ("density-wave", "space.degree=5 time.method=carpenter-kennedy"),
    ("advection", ""),
    ("burgers", "space.method=dg"),
    ("kpp", "mesh.cells=[24,24]"),
    ("dam-break", ""),
    ("dam-break", "space.method=dg space.degree=2"),
    ("dam-break", "space.method=fv time.method=dirk22"),
    ("diffraction", "mesh.cells=[26,22]"),
    ("sedov", "mesh.cells=[16,16] time.cfl=0.2 time.method=carpenter-kennedy"),
    ("jet", "mesh.cells=[32,16] time.max_steps=400"),
    ("forward-step", "space.method=fv time.max_steps=200"),
    ("kelvin-helmholtz", "mesh.cells=[12,12] time.method=dirk22 time.max_steps=10"),
    ("kelvin-helmholtz", "mesh.cells=[64,64] time.method=rk4 time.cfl=0.05 time.max_steps=100"),
    ("double-mach/double-mach", "time.max_steps=100"),
    ("cylinder/cylinder", "space.method=dg space.degree=2 time.max_steps=100"),
]


def run(program: str, case: str, keys: str) -> tuple[bytes, float]:
    """The final solution, whose digits determine its bits, and the seconds that the steps took."""
    with tempfile.TemporaryDirectory() as folder:
        command = run_command(program, CASES / f"{case}.toml", folder, *OUTPUT, *keys.split())
        if (geometry := CASES / f"{case}.geo").exists():
            mesh = f"{folder}/mesh.msh"
            subprocess.run(["gmsh", "-2", "-v", "1", geometry, "-o", mesh], check=True)
            command += set_options(f"mesh.file={mesh}")
        subprocess.run(command, check=True, stderr=subprocess.PIPE)
        summary = read_summary(folder)
        return Path(folder, "solution.csv").read_bytes(), float(summary["step_seconds"])


def main() -> int:
    parser = options(__doc__)
    parser.add_argument("before", help="the program to compare with")
    arguments = parser.parse_args()
    ratios = []
    different = 0
    print(f"{'bits':<8}{'before':>9}{'ratio':>7}  case")
    for case, keys in RUNS:
        rounds = [
            [run(program, case, keys) for program in (arguments.before, arguments.corral)]
            for _ in range(arguments.rounds)
        ]
        is_same = len({solution for pair in rounds for solution, _ in pair}) == 1
        before, after = (min(pair[side][1] for pair in rounds) for side in (0, 1))
        different += not is_same
        ratios.append(after / before)
        verdict = "same" if is_same else "DIFFER"
        print(f"{verdict:<8}{before:8.3f}s{ratios[-1]:7.2f}  {case} {keys}", flush=True)
    print(f"{different} of {len(RUNS)} runs differ.", end=" ")
    print(f"The geometric mean of the time ratios is {statistics.geometric_mean(ratios):.3f}.")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
