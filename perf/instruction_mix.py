#!/usr/bin/env python3
"""Counts the instructions that a kernel executes for one pack of cells, on x86 under gdb.

It prints them by kind, with the cycles that each unit of a Zen 4 core needs for them. The busiest
unit is the kernel's true limit in the cache, where the roofline assumes nothing but multiply-adds.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from timing import HERE, set_options

KERNELS = {
    "stage": r"dgsem::StageKernel<corral::Euler<{dim}>, corral::dgsem::Element<{dim}, 3> >",
    "tangent": r"dgsem::TangentKernel<corral::Euler<{dim}> >",
}
IMPLICIT = ("time.method=backward-euler", "time.cfl=1")
# Calls to let pass, so that the one that is counted is of a usual stage and a usual pack.
SKIPPED_CALLS = 50

KINDS = {
    "division": r"vdiv",
    "root": r"vsqrt",
    "multiply-add": r"vfn?m",
    "product": r"vmul",
    "sum": r"vadd|vsub",
    "comparison": r"vmin|vmax|vcmp",
}
# For 512 bits, which a Zen 4 takes in two halves: the cycles of each unit for one instruction.
# They were measured on loops of independent instructions.
UNITS = {
    "divider": {"division": 9, "root": 16},
    "multipliers": {"multiply-add": 1, "product": 1},
    "adders": {"sum": 1, "comparison": 1},
    "loads": {"load": 1},
    "stores": {"store": 2},
}


def trace(command: list[str], symbol: str) -> list[str]:
    """The instructions of one call of a function, with all that it calls."""
    script = [f"break *{symbol}", f"ignore 1 {SKIPPED_CALLS}", "run", "delete", "set $top = $sp"]
    script += ["while $sp <= $top", "x/i $pc", "stepi", "end", "kill"]
    with tempfile.NamedTemporaryFile("w") as file:
        file.write("\n".join(["set print asm-demangle off", "set print frame-info short-location"]))
        file.write("\n" + "\n".join(script) + "\n")
        file.flush()
        gdb = ["gdb", "-q", "-nx", "-batch", "-x", file.name, "--args", *command]
        printed = subprocess.run(gdb, capture_output=True, text=True, check=True).stdout
    return re.findall(r"^=> .*?>:\t(.*)$", printed, re.MULTILINE)


def symbol_of(program: str, kernel: str) -> str:
    plain, readable = (
        subprocess.run(["nm", "-p", *flags, program], capture_output=True, text=True).stdout
        for flags in ([], ["-C"])
    )
    wanted = f"corral::{kernel}::operator()(int) const"
    lines = zip(plain.splitlines(), readable.splitlines())
    return next(line.split()[-1] for line, name in lines if name.endswith(wanted))


def classify(instructions: list[str]) -> Counter[str]:
    counts = Counter(all=len(instructions))
    for text in instructions:
        if "%zmm" not in text:
            continue
        counts.update(kind for kind, pattern in KINDS.items() if re.match(pattern, text))
        if "(" in text:
            counts["store" if re.match(r"vmov\w+ +%zmm\d+,", text) else "load"] += 1
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corral", default=str(HERE.parent / "build" / "corral"))
    parser.add_argument("--kernel", choices=KERNELS, default="stage")
    parser.add_argument("--dim", type=int, choices=(2, 3), default=2)
    given = parser.parse_args()
    case, cells = ("smooth", "[32,32]") if given.dim == 2 else ("cube", "[16,4,4]")
    keys = (f"mesh.cells={cells}", *(IMPLICIT if given.kernel == "tangent" else ()))
    symbol = symbol_of(given.corral, KERNELS[given.kernel].format(dim=given.dim))
    with tempfile.TemporaryDirectory() as folder:
        command = [given.corral, "run", str(HERE / f"{case}.toml"), *set_options(*keys)]
        command += ["--output", str(Path(folder)), "--kokkos-num-threads=1"]
        counts = classify(trace(command, symbol))
    if counts["multiply-add"] == 0:
        print("The kernel ran no instructions of AVX-512.", file=sys.stderr)
        return 1

    nodes = 4**given.dim
    print("Instructions for one node of a pack")
    for kind, count in counts.most_common():
        print(f"  {kind:<14}{count / nodes:8.1f}")
    print("Cycles that they take of each unit")
    for unit, costs in UNITS.items():
        print(f"  {unit:<14}{sum(counts[kind] * costs[kind] for kind in costs) / nodes:8.1f}")
    flops = counts["multiply-add"] + sum(counts[kind] for kind in KINDS if kind != "comparison")
    print(f"  {'the roofline':<14}{flops / 2 / nodes:8.1f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
