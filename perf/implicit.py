#!/usr/bin/env python3
"""Measures when implicit steps pay, and which preconditioner is the fastest.

The exit code is 1 if implicit steps are not 10 times faster than explicit ones at about the same
error, on the graded mesh and at Mach 0.01; if they cost over twice as much at CFL 10 on an even
mesh; or if iterations grow by over a fifth under refinement.
"""

from __future__ import annotations

import statistics
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from timing import HERE, options, summarise

CASES = HERE.parent / "cases"
SHEAR = CASES / "kelvin-helmholtz.toml"
GRADED = HERE / "graded.toml"
DIRK33 = "time.method=dirk33"
FIRST_ORDER_SUBCELLS = ("space.shock_capturing=subcell", "space.face_flux=rusanov")
SOLVERS = {
    "ilu": ("solver.preconditioner=ilu",),
    "ilu, double": ("solver.preconditioner=ilu", "solver.precision=double"),
    "multilevel": ("solver.preconditioner=multilevel",),
    "block-jacobi": ("solver.preconditioner=block-jacobi",),
    "none": ("solver.preconditioner=none",),
}

# The targets for stiff problems, and on an even mesh, relative to the explicit run.
MIN_SPEEDUP = 10
MAX_ERROR_RATIO = 1.2
MAX_COST = 2
# The target for GMRES iterations per step on a finer mesh, relative to the coarsest.
MAX_ITERATION_GROWTH = 1.2


@dataclass
class Result:
    seconds: float
    iterations: float
    error: float


@dataclass
class Bench:
    program: str
    rounds: int
    threads: int

    def compare(self, title: str, case: Path, runs: dict[str, tuple[str, ...]]) -> list[Result]:
        """Prints a table, with ratios to the first run."""
        summaries: dict[str, list[dict[str, Any]]] = {name: [] for name in runs}
        for _ in range(self.rounds):
            for name, keys in runs.items():
                summary = summarise(
                    self.program, case, "output.formats=[]", *keys, threads=self.threads
                )
                summaries[name].append(summary)

        print(f"\n{title:<28} seconds   ratio   steps  GMRES/step  unconverged  L1 error")
        results: list[Result] = []
        for name, found in summaries.items():
            steps, solver = found[0]["steps"], found[0]["solver"]
            result = Result(
                statistics.median(summary["step_seconds"] for summary in found),
                solver.get("linear_iterations", 0) / steps,
                found[0]["errors"].get("velocity_y", {}).get("l1", float("nan")),
            )
            results.append(result)
            print(
                f"{name:<28}{result.seconds:8.1f}{result.seconds / results[0].seconds:8.2f}"
                f"{steps:8}{result.iterations:12.0f}{solver.get('unconverged_stages', 0):13}"
                f"{result.error:10.2e}",
                flush=True,
            )
        return results


def stiff(bench: Bench) -> bool:
    runs: dict[str, tuple[str, ...]] = {
        "explicit": (),
        "esdirk43": ("time.method=esdirk43",),
        **{f"dirk33, CFL {cfl}": (DIRK33, f"time.cfl={cfl}") for cfl in (30, 100, 300)},
    }
    passed = []
    for title, case in (("Graded 1000 to 1", GRADED), ("Mach 0.01", HERE / "slow-vortex.toml")):
        explicit, *implicit = bench.compare(title, case, runs)
        passed.append(
            any(
                MIN_SPEEDUP * run.seconds <= explicit.seconds
                and run.error <= MAX_ERROR_RATIO * explicit.error
                for run in implicit
            )
        )
    return all(passed)


def refinement(bench: Bench) -> bool:
    runs: dict[str, tuple[str, ...]] = {
        f"{n} x {n}": (f"mesh.cells=[{n},{n}]", "time.max_steps=2") for n in (32, 64, 128)
    }
    coarsest, *finer = bench.compare("Kelvin-Helmholtz, 2 steps", SHEAR, runs)
    return all(result.iterations <= MAX_ITERATION_GROWTH * coarsest.iterations for result in finer)


def preconditioners(bench: Bench) -> bool:
    for title, case, keys in (
        ("Kelvin-Helmholtz, 2 steps", SHEAR, ("time.max_steps=2",)),
        ("Graded, CFL 100, 3 steps", GRADED, (DIRK33, "time.cfl=100", "time.max_steps=3")),
        (
            "Forward step, CFL 1, 10 steps",
            CASES / "forward-step.toml",
            (DIRK33, "time.cfl=1", "time.max_steps=10", "mesh.cells=[60,20]"),
        ),
    ):
        bench.compare(title, case, {name: (*keys, *more) for name, more in SOLVERS.items()})
    return True


def even_mesh(bench: Bench) -> bool:
    """Runs only one round, as it takes minutes."""
    runs = {
        "explicit": ("time.method=ssprk104", "time.cfl=auto"),
        "ssprk33, subcell": ("time.method=ssprk33", "time.cfl=0.069", *FIRST_ORDER_SUBCELLS),
        "dirk33, CFL 10": (DIRK33, "time.cfl=10"),
    }
    once = Bench(bench.program, 1, bench.threads)
    results = [once.compare(case.stem, case, runs) for case in (SHEAR, CASES / "forward-step.toml")]
    return all(found[-1].seconds <= MAX_COST * found[0].seconds for found in results)


def main() -> int:
    parts = {part.__name__: part for part in (stiff, refinement, preconditioners, even_mesh)}
    parser = options(__doc__)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    arguments = parser.parse_args()
    bench = Bench(arguments.corral, arguments.rounds, arguments.threads)
    passed = [parts[name](bench) for name in arguments.parts]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
