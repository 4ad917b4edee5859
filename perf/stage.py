#!/usr/bin/env python3
"""Times a whole stage of 2D Euler at degree 3 on 256 x 256 cells, and a peer beside it."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
import tempfile
from functools import partial

from timing import Contenders, compare, options, time_corral

CURVED = "mesh.mapping=[x + 0.1*sin(pi*y), y + 0.1*sin(pi*x)]"


def time_peer(command: str) -> float:
    # A file and not a pipe, which a peer's helper processes might hold open.
    with tempfile.TemporaryFile("w+") as output:
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        subprocess.run(shlex.split(command), stdout=output, env=environment, check=True)
        output.seek(0)
        return float(output.read().split()[-1])


def main() -> int:
    parser = options(__doc__)
    parser.add_argument(
        "--peer",
        metavar="COMMAND",
        help="runs the peer on smooth.toml's problem and prints, last, its ns per node and stage; "
        "the exit code is then 1 unless Corral is faster",
    )
    arguments = parser.parse_args()

    corral = partial(time_corral, arguments.corral)
    contenders: Contenders = {
        "smooth": partial(corral, "smooth"),
        "blast": partial(corral, "blast"),
        "smooth, limiter off": partial(corral, "smooth", "limiter.mode=off"),
        "smooth, curved cells": partial(corral, "smooth", CURVED),
        "smooth, two threads": partial(corral, "smooth", threads=2),
    }
    if arguments.peer:
        contenders["peer"] = partial(time_peer, arguments.peer)
    medians = compare(contenders, arguments.rounds)
    return int(medians.get("peer", float("inf")) <= max(medians["smooth"], medians["blast"]))


if __name__ == "__main__":
    sys.exit(main())
