"""Runs an example on one thread, and reads its output folder."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]

Array = NDArray[np.float64]
Table = dict[str, Array]


def case_file(name: str) -> Path:
    """An example with a Gmsh script has a folder of its own."""
    folder = ROOT / "cases" / name
    return folder / f"{name}.toml" if folder.is_dir() else folder.with_suffix(".toml")


@dataclass
class Run:
    folder: Path
    seconds: float  # Of the processor, for the whole process.

    @cached_property
    def summary(self) -> dict[str, Any]:
        return dict(json.loads((self.folder / "summary.json").read_text()))

    @cached_property
    def solution(self) -> Table:
        return self.table("solution")

    def table(self, name: str) -> Table:
        with (self.folder / f"{name}.csv").open() as file:
            names = file.readline().strip().split(",")
            return dict(zip(names, np.loadtxt(file, delimiter=",", ndmin=2).T, strict=True))


def execute(*command: str | Path) -> float:
    """Returns the seconds of processor time that the command took."""
    process = subprocess.Popen(
        command, env=os.environ | {"OMP_NUM_THREADS": "1"}, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"exit code {process.returncode} from {' '.join(map(str, command))}")
    return usage.ru_utime + usage.ru_stime


def run_example(program: str, name: str, output: Path, may_reuse: bool) -> Run:
    """A run can be reused if it finished, with the same case file and Gmsh script."""
    case = case_file(name)
    script = case.with_suffix(".geo")
    inputs = b"".join(file.read_bytes() for file in (case, script) if file.exists())
    digest = hashlib.sha256(inputs).hexdigest()
    folder = output / name
    stamp = folder / "gallery.json"
    if may_reuse and stamp.exists():
        earlier = json.loads(stamp.read_text())
        if earlier["digest"] == digest:
            return Run(folder, earlier["seconds"])
    stamp.unlink(missing_ok=True)
    options = ["--quiet", "--output", str(folder), "--set", "output.formats=[vtu,csv]"]
    if script.exists():
        mesh = (output / f"{name}.msh").resolve()
        execute("gmsh", "-3", "-v", "1", script, "-o", mesh)
        options += ["--set", f"mesh.file={json.dumps(str(mesh), ensure_ascii=False)}"]
    seconds = execute(program, "run", case, *options)
    stamp.write_text(json.dumps({"digest": digest, "seconds": seconds}))
    return Run(folder, seconds)
