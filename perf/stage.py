#!/usr/bin/env python3
"""Times a whole stage of 2D Euler at degree 3 on 256 x 256 cells, and a peer beside it.

The contenders take turns, so that a machine whose speed drifts treats them alike.
"""

from __future__ import annotations

import argparse
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

HERE = Path(__file__).parent
CURVED = "mesh.mapping=[x + 0.1*sin(pi*y), y + 0.1*sin(pi*x)]"


def time_corral(program: str, case: str, *overrides: str, threads: int = 1) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "run", str(HERE / f"{case}.toml"), "--quiet", "--output", folder]
        command += [word for override in overrides for word in ("--set", override)]
        subprocess.run([*command, f"--kokkos-num-threads={threads}"], check=True)
        return float(json.loads(Path(folder, "summary.json").read_text())["ns_per_node_stage"])


def time_peer(command: str) -> float:
    # A file and not a pipe, which a peer's helper processes might hold open.
    with tempfile.TemporaryFile("w+") as output:
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        subprocess.run(shlex.split(command), stdout=output, env=environment, check=True)
        output.seek(0)
        return float(output.read().split()[-1])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corral", default=str(HERE.parent / "build" / "corral"))
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument(
        "--peer",
        metavar="COMMAND",
        help="runs the peer on smooth.toml's problem and prints, last, its ns per node and stage; "
        "the exit code is then 1 unless Corral is faster",
    )
    arguments = parser.parse_args()

    corral = partial(time_corral, arguments.corral)
    contenders: dict[str, Callable[[], float]] = {
        "smooth": partial(corral, "smooth"),
        "blast": partial(corral, "blast"),
        "smooth, limiter off": partial(corral, "smooth", "limiter.mode=off"),
        "smooth, curved cells": partial(corral, "smooth", CURVED),
        "smooth, two threads": partial(corral, "smooth", threads=2),
    }
    if arguments.peer:
        contenders["peer"] = partial(time_peer, arguments.peer)
    costs: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(arguments.rounds):
        for name, measure in contenders.items():
            costs[name].append(measure())

    medians = {name: statistics.median(values) for name, values in costs.items()}
    print(f"{'ns per node and stage':<24}{'median':>8}{'least':>8}{'most':>8}{'/ smooth':>10}")
    for name, values in costs.items():
        figures = f"{medians[name]:8.1f}{min(values):8.1f}{max(values):8.1f}"
        print(f"{name:<24}{figures}{medians[name] / medians['smooth']:10.2f}")
    return int(medians.get("peer", float("inf")) <= max(medians["smooth"], medians["blast"]))


if __name__ == "__main__":
    sys.exit(main())
