#!/usr/bin/env python3
"""Prints the registers and spills of the hot CUDA kernels, from ptxas's output in a build log.

The exit code is 1 if one of them spills at degree 3, or is missing from the log.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
from pathlib import Path

ENTRY = re.compile(
    r"Function properties for (\S+)\s+(\d+) bytes stack frame, (\d+) bytes spill stores.*\s+"
    r"ptxas info\s*: Used (\d+) registers"
)

# The hot kernels, each identified by substrings of its demangled name.
HOT = {
    "dgsem::stage": ("dgsem::TeamStageKernel<corral::Euler<2>", "Element<2, 3>"),
    "dgsem::correct": ("dgsem::CorrectionKernel<corral::Euler<2>", "Element<2, 3>"),
    "dgsem::indicate": ("dgsem::IndicatorKernel<corral::Euler<2>", "Element<2, 3>"),
    "dgsem::survey": ("dgsem::SurveyKernel<corral::Euler<2>", "Element<2, 3>"),
    "dgsem::exterior": ("dgsem::ExteriorKernel<corral::Euler<2>", "Element<2, 3>"),
    "dgsem::load": ("corral::LoadKernel<corral::Euler<2>",),
    "viscous::traces": ("dgsem::ViscousTraceKernel<corral::dgsem::Element<2, 3>, double",),
    "viscous::term": ("dgsem::ViscousTermKernel<corral::dgsem::Element<2, 3>, double",),
    "balance": ("BalanceKernel<corral::Euler<2>",),
    "low_order": ("LowOrderSchemeOf<corral::PlainMeans<corral::Euler<2>",),
    "limiter": ("IterativeLimiter<4>",),
    "gmres::dots": ("implicit::DotKernel",),
    "gmres::add": ("implicit::SumKernel",),
    "newton::product": ("implicit::EquationKernel",),
    "ilu::factor": ("implicit::FactorKernel",),
    "ilu::sweep": ("implicit::SweepKernel",),
}


def read_kernels(log: Path) -> dict[str, tuple[int, int, int]]:
    """Registers, stack bytes and spilled bytes by kernel. A later build overrides an earlier."""
    entries = ENTRY.findall(log.read_text(errors="replace"))
    symbols = "\n".join(entry[0] for entry in entries)
    command = ["c++filt", "--no-recurse-limit"]
    names = subprocess.run(command, input=symbols, capture_output=True, text=True, check=True)
    return {
        name: (int(registers), int(stack), int(spills))
        for name, (_, stack, spills, registers) in zip(names.stdout.splitlines(), entries)
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("log", nargs="?", type=Path, default=Path("build-cuda/build.log"))
    kernels = read_kernels(parser.parse_args().log)
    print(f"{'The most of any variant':<26}{'registers':>10}{'stack':>8}{'spills':>8}")
    passed = True
    for label, parts in HOT.items():
        found = [use for name, use in kernels.items() if all(part in name for part in parts)]
        if found:
            registers, stack, spills = map(max, zip(*found))
            print(f"{label:<26}{registers:>10}{stack:>8}{spills:>8}")
        else:
            print(f"{label:<26} is not in the log")
        passed = passed and bool(found) and spills == 0
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
