#!/usr/bin/env python3
"""Finds the limit that its own instructions set to a kernel, on x86 with AVX2 or AVX-512.

It steps through one call under gdb, and replaces each instruction by one for the same unit of the
core that waits for no other and for no memory. The time of that stream is the kernel's true limit,
where the roofline knows only multiply-adds.
"""

from __future__ import annotations

import math
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from timing import CASES, HERE, RIPPLE, options, roofline, run_command

EXPLICIT = ("time.end=1e9", "time.max_steps=50")
# The step grows each time, so all blocks are built anew.
IMPLICIT = ("time.method=esdirk43", "time.end=1e9", "time.max_steps=3")
# Each mesh has 4096 nodes, and so stays in the cache.
MESHES = {2: "mesh.cells=[16,16]", 3: "mesh.cells=[4,4,4]"}
# Calls to let pass, so that the one that is counted is usual. No run has fewer of any kernel.
SKIPPED_CALLS = 7
# A core holds about so many instructions in flight, and cannot overlap work further apart.
STRETCH = 512

# The instruction that stands in for those of each pattern. Any other takes any arithmetic unit.
STAND_INS = {
    r"vdiv": "vdivpd {source}, {other}",
    r"vsqrt": "vsqrtpd {source}",
    r"vmul|vfn?m": "vmulpd {source}, {other}",
    r"vadd|vsub|vmin|vmax|vcmp": "vaddpd {source}, {other}",
    r"vmov|vp?broadcast|vp?xor": "vmovups {source}",
    r"": "vandpd {source}, {other}",
}


@dataclass
class Kernel:
    function: str  # Its class.
    keys: tuple[str, ...]
    passes: str  # The kernel that is launched once for each of its passes over the mesh.
    takes_packs: bool = True  # Otherwise a call is for one cell.


KERNELS = {
    "dgsem::stage": Kernel(
        r"dgsem::StageKernel<corral::Euler<DIM>, corral::dgsem::Element<DIM, 3> >",
        EXPLICIT,
        "dgsem::stage",
    ),
    "dgsem::tangent": Kernel(
        r"dgsem::TangentKernel<corral::Euler<DIM> >", IMPLICIT, "dgsem::tangent"
    ),
    "dgsem::jacobian": Kernel(
        r"dgsem::JacobianKernel<corral::Euler<DIM> >", IMPLICIT, "dgsem::jacobian"
    ),
    "ilu::factor": Kernel(
        r"implicit::FactorKernel<float, VARIABLES>", IMPLICIT, "dgsem::jacobian", False
    ),
}


@dataclass
class Limit:
    """For one node."""

    instructions: float
    multiply_adds: float
    flops: float
    least_ns: float
    measured_ns: float
    peak_gflops: float


def symbol_of(program: str, function: str) -> str:
    plain, readable = (
        subprocess.run(["nm", "-p", *flags, program], capture_output=True, text=True).stdout
        for flags in ([], ["-C"])
    )
    wanted = re.compile(
        rf"^\S+ \S (void )?corral::{function}::operator\(\).* const( \[clone .isra.*)?$"
    )
    lines = zip(plain.splitlines(), readable.splitlines())
    return next(line.split()[-1] for line, name in lines if wanted.search(name))


def trace(command: list[str], symbol: str) -> list[str]:
    """The instructions of one call of a function, with all that it calls."""
    script = ["set print asm-demangle off", "set print frame-info short-location"]
    script += [f"break *'{symbol}'", f"ignore 1 {SKIPPED_CALLS}", "run", "delete", "set $top = $sp"]
    script += ["while $sp <= $top", "x/i $pc", "stepi", "end", "kill"]
    with tempfile.NamedTemporaryFile("w") as file:
        print(*script, sep="\n", file=file, flush=True)
        gdb = ["gdb", "-q", "-nx", "-batch", "-x", file.name, "--args", *command]
        printed = subprocess.run(gdb, capture_output=True, text=True, check=True).stdout
    instructions = []
    for text, repeats in groupby(re.findall(r"^=> .*?>:\t(.*)$", printed, re.MULTILINE)):
        count = len(list(repeats))
        if re.match(r"rep (stos +%al|movsb)", text):  # A step is a byte, where the core moves many.
            text, count = "vmovups %ymm0,(%rdi)", math.ceil(count / 32)
        instructions += count * [text]
    return instructions


def stand_in(instruction: str, number: int) -> str:
    """It reads the registers 0 and 1, or at rdi. It writes the others in turn, or at rsi."""
    offset = 64 * (number % 32)
    has_memory = "(" in instruction and not re.match(r"lea|.*nop[wl] |call", instruction)
    is_store = has_memory and re.search(r"mov.*,[^%]*\([^)]*\)(\{.*\})?$", instruction)
    widths = re.findall(r"%([xyz])mm", instruction)
    if not widths:
        if is_store:
            return f"mov %rdi, {offset}(%rsi)"
        return f"mov {offset}(%rdi), %rax" if has_memory else "nop"
    register = f"%{max(widths)}mm"
    if is_store:
        return f"vmovups {register}0, {offset}(%rsi)"
    form = next(form for pattern, form in STAND_INS.items() if re.match(pattern, instruction))
    source = f"{offset}(%rdi)" if has_memory else f"{register}1"
    return f"{form.format(source=source, other=f'{register}0')}, {register}{2 + number % 14}"


def unhindered_ns(instructions: list[str]) -> float:
    """Each stretch is timed in a loop of its own, which the core decodes only once."""
    widest = max(re.findall(r"%([xyz])mm", "".join(instructions)))
    starts = range(0, len(instructions), STRETCH)
    lines = [".text"]
    for start in starts:
        lines += [f"stretch{start}:", *(f"vmovups (%rdi), %{widest}mm{k}" for k in (0, 1)), "1:"]
        lines += map(stand_in, instructions[start : start + STRETCH], range(STRETCH))
        lines += ["dec %rdx", "jnz 1b", "vzeroupper", "ret"]
    lines += [".data", ".globl stretches", "stretches:", *(f".quad stretch{k}" for k in starts)]
    lines += [".quad 0", '.section .note.GNU-stack, "", @progbits', ""]
    with tempfile.TemporaryDirectory() as folder:
        assembly, program = Path(folder, "stretches.s"), Path(folder, "times")
        assembly.write_text("\n".join(lines))
        command = ["g++", "-O1", str(HERE / "instruction_times.cpp"), str(assembly)]
        subprocess.run([*command, "-o", program], check=True)
        return float(subprocess.check_output([program]))


def find_limit(program: str, name: str, dim: int, rounds: int) -> Limit:
    """At degree 3. Like the limit, the measured time is the least."""
    kernel = KERNELS[name]
    case = HERE / f"{CASES[dim]}.toml"
    keys = (MESHES[dim], RIPPLE, *kernel.keys)
    function = kernel.function.replace("DIM", str(dim)).replace("VARIABLES", str(dim + 2))
    with tempfile.TemporaryDirectory() as folder:
        command = run_command(program, case, folder, *keys)
        instructions = trace(command, symbol_of(program, function))
    multiply_adds = sum(bool(re.match(r"vfn?m", text)) for text in instructions)
    if multiply_adds == 0:
        sys.exit(f"{program} ran no multiply-adds of AVX2 or AVX-512 in {name}")

    runs = [roofline(program, case, *keys) for _ in range(rounds)]
    rows = [{row["name"].removeprefix("corral::"): row for row in run["kernels"]} for run in runs]
    visits = runs[0]["nodes"] * rows[0][kernel.passes]["launches"]
    nodes = 4**dim * (runs[0]["lanes"] if kernel.takes_packs else 1)
    return Limit(
        instructions=len(instructions) / nodes,
        multiply_adds=multiply_adds / nodes,
        flops=rows[0][name]["flops"] / visits,
        least_ns=unhindered_ns(instructions) / nodes,
        measured_ns=1e9 * min(row[name]["seconds"] for row in rows) / visits,
        peak_gflops=max(run["peak_gflops"] for run in runs),
    )


def main() -> None:
    parser = options(__doc__)
    parser.add_argument("--kernel", choices=KERNELS, default="dgsem::stage")
    parser.add_argument("--dim", type=int, choices=CASES, default=2)
    given = parser.parse_args()
    limit = find_limit(given.corral, given.kernel, given.dim, given.rounds)
    for name, value in vars(limit).items():
        print(f"{name:<16}{value:8.1f}")


if __name__ == "__main__":
    main()
