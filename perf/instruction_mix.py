#!/usr/bin/env python3
"""Counts the instructions that a kernel executes for one pack of cells, on x86 with AVX-512.

It steps through one call under gdb, and times each kind of instruction on this core. The busiest
unit gives the kernel's true limit in the cache, where the roofline knows only multiply-adds.
"""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

from timing import HERE, RIPPLE, options, set_options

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
UNITS = {
    "divider": ("division", "root"),
    "multipliers": ("multiply-add", "product"),
    "adders": ("sum", "comparison"),
    "loads": ("load",),
    "stores": ("store",),
    "decoder": ("all",),
}
LANES = 8


@cache
def instruction_times() -> dict[str, float]:
    """Nanoseconds for each kind, in a stream of independent instructions."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "times")
        source = HERE / "instruction_times.cpp"
        subprocess.run(["g++", "-O1", "-mavx512f", source, "-o", program], check=True)
        lines = subprocess.check_output([program], text=True).splitlines()
    return {kind: float(time) for kind, time in map(str.split, lines)}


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


def count(program: str, kernel: str, dim: int) -> dict[str, float]:
    """The instructions of each kind for one node of a pack, at degree 3."""
    case, cells = ("smooth", "[32,32]") if dim == 2 else ("cube", "[8,4,4]")
    keys = (f"mesh.cells={cells}", RIPPLE, *(IMPLICIT if kernel == "tangent" else ()))
    symbol = symbol_of(program, KERNELS[kernel].format(dim=dim))
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "run", str(HERE / f"{case}.toml"), *set_options(*keys)]
        counts = classify(trace([*command, "--output", folder, "--kokkos-num-threads=1"], symbol))
    if counts["multiply-add"] == 0:
        sys.exit(f"{program} ran no instructions of AVX-512 in its {kernel}")
    return {kind: number / 4**dim for kind, number in counts.most_common()}


def busy_times(counts: dict[str, float]) -> dict[str, float]:
    """The nanoseconds that one node takes of each unit."""
    times = instruction_times()
    return {
        unit: sum(counts.get(kind, 0) * times[kind] for kind in kinds) / LANES
        for unit, kinds in UNITS.items()
    }


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--kernel", choices=KERNELS, default="stage")
    parser.add_argument("--dim", type=int, choices=(2, 3), default=2)
    given = parser.parse_args()
    counts = count(given.corral, given.kernel, given.dim)
    for title, figures in (
        ("Instructions for one node of a pack", counts),
        ("Nanoseconds that a node takes of each unit", busy_times(counts)),
    ):
        print(title, *(f"  {name:<14}{value:8.1f}" for name, value in figures.items()), sep="\n")


if __name__ == "__main__":
    main()
