#!/usr/bin/env python3
"""Prints the registers, spills and occupancy of the DGSEM kernels of a gas, on a GPU.

It compiles registers.cpp as a build for CUDA or HIP compiles its kernels. The exit code is 1 if a
kernel spills, or if at degree 3 too few threads fit on a multiprocessor.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().with_suffix(".cpp")
KERNELS = {
    "TeamStageKernel": "stage",
    "CorrectionKernel": "correction",
    "TeamTraceKernel": "viscous traces",
    "TeamTermKernel": "viscous term",
}
HIGHEST_DEGREE = {2: 7, 3: 5}
USUAL_DEGREE = 3
# 16 warps, or 8 wavefronts.
MIN_RESIDENT_THREADS = 512


@dataclass(frozen=True)
class Multiprocessor:
    lanes: int
    # Of one lane, in each of the four register files; and the unit in which they are given out.
    registers: int
    register_unit: int
    scratch_bytes: int
    reserved_bytes: int


A100 = Multiprocessor(32, 512, 8, 164 * 1024, 1024)
MI100 = Multiprocessor(64, 256, 4, 64 * 1024, 0)


@dataclass(frozen=True)
class Use:
    symbol: str
    registers: int
    stack_bytes: int
    spilled_bytes: int


def read_ptxas(text: str) -> Iterator[Use]:
    entry = (
        r"Function properties for (\S+)\s+(\d+) bytes stack frame, (\d+) bytes spill stores.*\s+"
        r"ptxas info\s*: Used (\d+) registers"
    )
    for symbol, stack, spills, registers in re.findall(entry, text):
        yield Use(symbol, int(registers), int(stack), int(spills))


def read_amd_assembly(text: str) -> Iterator[Use]:
    for kernel in text.partition("amdhsa.kernels:")[2].split("\n  - ")[1:]:
        fields = dict(re.findall(r"^ {4}\.(\w+): +(\S+)$", kernel, re.MULTILINE))
        if "vgpr_count" in fields:
            spills = 4 * (int(fields["vgpr_spill_count"]) + int(fields["sgpr_spill_count"]))
            stack = int(fields["private_segment_fixed_size"])
            yield Use(fields["name"], int(fields["vgpr_count"]), stack, spills)


def resident_threads(unit: Multiprocessor, registers: int, threads: int, scratch: int) -> int:
    taken = -(-registers // unit.register_unit) * unit.register_unit
    by_registers = 4 * (unit.registers // taken) * unit.lanes // threads
    # Kokkos adds a double for each thread, and a few more.
    by_scratch = unit.scratch_bytes // (scratch + 8 * (threads + 4) + unit.reserved_bytes)
    return threads * min(by_registers, by_scratch)


class Build:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        entries = json.loads((folder / "compile_commands.json").read_text())
        command = next(e["command"] for e in entries if "corral_device.dir" in e["command"])
        words = shlex.split(command)
        self.flags = words[: words.index("-o")]
        self.is_cuda = "-Xcudafe" in words
        self.launcher = self.cuda_launcher() if self.is_cuda else []

    def cuda_launcher(self) -> list[str]:
        """Kokkos sends the files that use it through nvcc, by a rule that CMake does not export."""
        rules = (self.folder / "CMakeFiles" / "rules.ninja").read_text()
        found = re.search(r"command = (\S*kokkos_launch_compiler \S+ \S+)", rules)
        return found[1].split() if found and "kokkos_launch" not in self.flags[0] else []

    def measure(self, dim: int, degree: int) -> list[Use]:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "kernels.o")
            command = [*self.launcher, *self.flags, f"-DDIM={dim}", f"-DDEGREE={degree}"]
            command += ["-Xptxas=-v", "-c"] if self.is_cuda else ["-O2", "--cuda-device-only", "-S"]
            command += [str(SOURCE), "-o", str(output)]
            environment = os.environ | {"HIP_PLATFORM": "amd", "HCC_AMDGPU_TARGET": "gfx908"}
            ended = subprocess.run(command, capture_output=True, text=True, env=environment)
            if ended.returncode != 0:
                raise subprocess.SubprocessError(ended.stderr)
            if self.is_cuda:
                return list(read_ptxas(ended.stdout + ended.stderr))
            return list(read_amd_assembly(output.read_text()))


def report(unit: Multiprocessor, dim: int, degree: int, uses: list[Use]) -> bool:
    command = ["c++filt", "--no-recurse-limit", *(use.symbol for use in uses)]
    names = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    passed = True
    for kernel, title in KERNELS.items():
        pattern = rf"Measured<corral::dgsem::{kernel}<.*?, (\d+), (\d+)> >"
        matches = [(use, re.search(pattern, name)) for use, name in zip(uses, names)]
        found = [(use, int(match[1]), int(match[2])) for use, match in matches if match]
        if not found:
            raise LookupError(f"the compiler's report has no {kernel}")
        # Kokkos may compile a kernel for several ways of launching it.
        use, threads, scratch = max(found, key=lambda f: (f[0].spilled_bytes, f[0].registers))
        resident = resident_threads(unit, use.registers, threads, scratch)
        fits = use.spilled_bytes == 0
        fits &= degree != USUAL_DEGREE or resident >= MIN_RESIDENT_THREADS
        figures = (threads, scratch, use.registers, use.stack_bytes, use.spilled_bytes)
        row = "".join(f"{figure:>10}" for figure in (*figures, resident // unit.lanes))
        print(f"{dim}D, degree {degree}, {title:<15}{row}{'' if fits else '  FAILED'}", flush=True)
        passed &= fits
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", nargs="?", type=Path, default=Path("build-cuda"))
    parser.add_argument("--all", action="store_true", help="not only degree 3 and the highest")
    given = parser.parse_args()
    build = Build(given.build)
    shapes = [
        (dim, degree)
        for dim, highest in HIGHEST_DEGREE.items()
        for degree in (range(1, highest + 1) if given.all else (USUAL_DEGREE, highest))
    ]
    groups = "warps" if build.is_cuda else "waves"
    titles = ("threads", "scratch", "registers", "stack", "spills", groups)
    print(" " * 29 + "".join(f"{title:>10}" for title in titles))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda shape: build.measure(*shape), shapes)
        unit = A100 if build.is_cuda else MI100
        passed = [report(unit, *shape, uses) for shape, uses in zip(shapes, results)]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
