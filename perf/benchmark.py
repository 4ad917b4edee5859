#!/usr/bin/env python3
"""Holds the cost of a stage in 2D to its targets. The exit code is 1 if one is missed."""

from __future__ import annotations

import argparse
import math
import statistics
import sys
import tempfile
from dataclasses import dataclass, field
from functools import partial

from timing import (
    CURVED_SQUARE,
    HERE,
    Contenders,
    add_peers,
    compare,
    options,
    roofline,
    set_options,
    summary_and_bytes,
    time_and_peak,
    time_corral,
    time_peer,
)

# The least speed-up over a peer code that each case must reach.
PEER_FACTORS = {"smooth": 3.0, "blast": 2.5}

# The project's other performance targets. A miss makes the exit code 1.
MAX_COST_GROWTH = 1.25  # Cost per node on 1024 x 1024 cells, over that on 256 x 256.
MAX_SETUP_SECONDS = 30  # Set-up and one output, on 1024 x 1024 cells.
MAX_BYTES_PER_NODE = 250
MAX_SMOOTH_LIMITER_COST = 1.1  # Cost with the limiter over that without, in smooth flow.
MAX_SHOCK_LIMITER_COST = 1.25  # The same over Zhang-Shu scaling alone, on the forward step.
MIN_THREAD_EFFICIENCY = 0.85  # Speed-up on two threads, over that of the machine's roof.
MIN_ROOF_SHARE = 0.5

# Nodes times steps of a timed run, so that meshes of all sizes take about equally long.
NODE_STEPS = 4e6


def square(side: int, degree: int = 3) -> tuple[str, ...]:
    """The overrides for a mesh of side x side cells, with a number of steps to suit its size."""
    steps = max(math.ceil(NODE_STEPS / (side * (degree + 1)) ** 2), 2)
    return (f"mesh.cells=[{side},{side}]", f"space.degree={degree}", f"time.max_steps={steps}")


@dataclass
class Bench:
    """Runs the measurements, and collects the targets that they miss."""

    arguments: argparse.Namespace
    misses: list[str] = field(default_factory=list)

    def cost(self, case: str, *overrides: str, threads: int = 1) -> partial[float]:
        return partial(time_corral, self.arguments.corral, case, *overrides, threads=threads)

    def compare(self, contenders: Contenders) -> dict[str, float]:
        return compare(contenders, self.arguments.rounds)

    def target(self, name: str, value: float, least: float = 0, most: float = math.inf) -> None:
        line = f"{name}: {value:.3g}, against {f'at least {least}' if least else f'at most {most}'}"
        print(line)
        if not least <= value <= most:
            self.misses.append(line)


def peers(bench: Bench) -> None:
    for case, factor in PEER_FACTORS.items():
        contenders: Contenders = {case: bench.cost(case)}
        if case == "smooth" and bench.arguments.scalar:
            contenders["scalar build"] = partial(
                time_corral, bench.arguments.scalar, case, *square(256)
            )
        commands = dict(bench.arguments.peer)
        for name, command in commands.items():
            contenders[name] = partial(time_peer, command, case)
        medians = bench.compare(contenders)
        for name in commands:
            if medians[name] > 0:
                bench.target(f"Faster than {name}", medians[name] / medians[case], least=factor)


def degrees(bench: Bench) -> None:
    sizes = {degree: square(1024 // (degree + 1), degree) for degree in (3, 1, 2, 4, 5, 6, 7)}
    bench.compare({f"degree {p}": bench.cost("smooth", *size) for p, size in sizes.items()})


def sizes(bench: Bench) -> None:
    sides = (256, 16, 64, 512, 1024)
    medians = bench.compare({f"{n} x {n} cells": bench.cost("smooth", *square(n)) for n in sides})
    growth = medians["1024 x 1024 cells"] / medians["256 x 256 cells"]
    bench.target("Cost at 1024 over that at 256", growth, most=MAX_COST_GROWTH)
    with tempfile.TemporaryDirectory() as folder:
        command = [bench.arguments.corral, "run", str(HERE / "smooth.toml"), "--output", folder]
        command += set_options(*square(1024), "time.max_steps=0", "output.formats=[vtu]")
        seconds = time_and_peak(command)[0]
    bench.target("Seconds for its set-up and one output", seconds, most=MAX_SETUP_SECONDS)
    size = summary_and_bytes(bench.arguments.corral, "smooth", *square(1024), "time.max_steps=1")[1]
    bench.target("Its bytes per node", size, most=MAX_BYTES_PER_NODE)


def variants(bench: Bench) -> None:
    smooth = partial(bench.cost, "smooth", *square(256))
    implicit = ("time.method=dirk33", *square(64), "time.max_steps=2")
    medians = bench.compare(
        {
            "defaults": smooth(),
            "no limiter": smooth("limiter.mode=off"),
            "no limiter or shock capturing": smooth(
                "limiter.mode=off", "space.shock_capturing=none"
            ),
            "curved cells": smooth(CURVED_SQUARE),
            "Ranocha's volume flux": smooth("space.volume_flux=ranocha"),
            "Rusanov's face flux": smooth("space.face_flux=rusanov"),
            "DIRK33, CFL 1": smooth(*implicit, "time.cfl=1"),
            "DIRK33, CFL 10": smooth(*implicit, "time.cfl=10"),
            "DIRK33, CFL 1, blast": bench.cost("blast", *implicit, "time.cfl=1"),
        }
    )
    bench.target(
        "Smooth flow, with limiter over without",
        medians["defaults"] / medians["no limiter"],
        most=MAX_SMOOTH_LIMITER_COST,
    )
    # Zhang-Shu scaling alone would cost the whole run less the share of these kernels.
    step = roofline(bench.arguments.corral, HERE.parent / "cases" / "forward-step.toml")
    limiting = ("corral::limiter", "corral::low_order", "corral::dgsem::correct")
    share = sum(k["time_share"] for k in step["kernels"] if k["name"].startswith(limiting))
    print(f"Forward step: {step['ns_per_node_stage']:.1f} ns over {step['steps']} steps")
    bench.target(
        "There, with limiter over scaling alone", 1 / (1 - share), most=MAX_SHOCK_LIMITER_COST
    )


def roof(bench: Bench) -> None:
    rounds = [
        [
            roofline(bench.arguments.corral, HERE / "smooth.toml", *square(256), threads=threads)
            for threads in (1, 2)
        ]
        for _ in range(bench.arguments.rounds)
    ]
    gains = {}
    for key in ("peak_gflops", "bandwidth_gbs", "ns_per_node_stage"):
        one, two = (statistics.median(run[key] for run in runs) for runs in zip(*rounds))
        gains[key] = max(one / two, two / one)
        print(f"{key:<20}{one:8.1f} on one thread{two:8.1f} on two")
    machine = (gains["peak_gflops"] + gains["bandwidth_gbs"]) / 2
    bench.target(
        "Gain from two threads, over the machine's",
        gains["ns_per_node_stage"] / machine,
        least=MIN_THREAD_EFFICIENCY,
    )
    stages = [one["kernels"][0] for one, _ in rounds]
    stage = sorted(stages, key=lambda kernel: kernel["seconds"])[len(stages) // 2]
    print(f"{stage['name']}: {stage['time_share']:.0%} of the time, {stage['gflops']:.1f} Gflop/s")
    bench.target("Its share of the roof", stage["roof_share"], least=MIN_ROOF_SHARE)


def main() -> int:
    parts = {part.__name__: part for part in (peers, degrees, sizes, variants, roof)}
    parser = options(__doc__)
    parser.add_argument("part", nargs="*", help=f"any of {', '.join(parts)}; default: all")
    add_peers(
        parser,
        "given the word smooth or blast, it runs a peer on the problem of that case file and "
        "prints, last, its ns per node and stage; or 0 if it has no such case",
    )
    parser.add_argument("--scalar", metavar="CORRAL", help="a build with CORRAL_LANES=1")
    bench = Bench(parser.parse_args())
    for name in bench.arguments.part or parts:
        if name not in parts:
            parser.error(f'unknown part "{name}"')
        print(f"\n== {name}", flush=True)
        parts[name](bench)
    print("".join(f"\nMissed. {line}" for line in bench.misses))
    return int(bool(bench.misses))


if __name__ == "__main__":
    sys.exit(main())
