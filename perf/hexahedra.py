#!/usr/bin/env python3
"""Measures DGSEM of degree 3 in 3D: the cost of a node beside 2D, its memory, and the set-up.

A peer's command gets the cells along x, y and z, and prints its ns per node and stage last. The
exit code is 1 if a target at the top of this file is missed.
"""

from __future__ import annotations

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
    set_options,
    summary_and_bytes,
    time_and_peak,
    time_corral,
    time_peer,
)

MAX_COST_OVER_2D = 1.7
MIN_SPEEDUP_OVER_PEER = 3
MAX_BYTES_PER_NODE = 300
MAX_COST_GROWTH = 1.2
MAX_SETUP_SECONDS = 30

SIDES = (25, 50, 78)


def cost(program: str, rounds: int, peer: str | None) -> bool:
    contenders: Contenders = {
        "square": partial(time_corral, program, "smooth"),
        "cube": partial(time_corral, program, "cube"),
        "curved square": partial(time_corral, program, "smooth", CURVED_SQUARE),
        "curved cube": partial(time_corral, program, "cube", CURVED_CUBE),
    }
    if peer:
        contenders["peer"] = partial(time_peer, peer, "32", "32", "16")
    costs = compare(contenders, rounds)
    return (not peer or costs["peer"] >= MIN_SPEEDUP_OVER_PEER * costs["cube"]) and all(
        costs[f"{kind}cube"] <= MAX_COST_OVER_2D * costs[f"{kind}square"]
        for kind in ("", "curved ")
    )


def size(program: str) -> bool:
    print(f"\n{'nodes':>10}{'ns per node':>14}{'bytes per node':>16}")
    costs, sizes = [], []
    for side in SIDES:
        keys = (f"mesh.cells=[{side},{side},{side}]", "time.max_steps=4")
        summary, peak = summary_and_bytes(program, "cube", *keys)
        sizes.append(peak)
        costs.append(summary["ns_per_node_stage"])
        print(f"{summary['nodes']:>10}{costs[-1]:>14.1f}{sizes[-1]:>16.0f}", flush=True)
    return max(sizes) <= MAX_BYTES_PER_NODE and max(costs) <= MAX_COST_GROWTH * costs[0]


def setup(program: str, folder: str) -> bool:
    mesh = Path(folder, "cube.msh")
    subprocess.run(["gmsh", "-3", "-v", "1", "-o", mesh, HERE / "cube.geo"], check=True)
    command = [program, "check", str(HERE / "cube.toml")]
    seconds, peak = time_and_peak(
        command + set_options(f"mesh.file='{mesh}'", "boundary.default.type=state")
    )
    print(f"\nA million hexahedra are read and set up in {seconds:.1f} s and {peak / 1e9:.1f} GB")
    return seconds <= MAX_SETUP_SECONDS


def main() -> int:
    parser = options(__doc__)
    parser.add_argument("--peer", help="the command of another program")
    names = ["cost", "size", "setup"]
    parser.add_argument("--parts", nargs="+", choices=names, default=names)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "cost": partial(cost, arguments.corral, arguments.rounds, arguments.peer),
            "size": partial(size, arguments.corral),
            "setup": partial(setup, arguments.corral, folder),
        }
        passed = [parts[name]() for name in arguments.parts]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
