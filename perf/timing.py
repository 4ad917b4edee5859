"""Helpers for the benchmarks. Compared runs are interleaved, as a machine's speed drifts."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
# The smooth case of each dimension.
CASES = {2: "smooth", 3: "cube"}
CURVED_SQUARE = "mesh.mapping=[x + 0.1*sin(pi*y), y + 0.1*sin(pi*x)]"
CURVED_CUBE = "mesh.mapping=['x + 0.1*sin(pi*y)', 'y + 0.1*sin(pi*z)', 'z + 0.1*sin(pi*x)']"
# On a few cells, the benchmarks' own wave would count as a shock.
RIPPLE = "initial.density=1 + 1e-4*sin(pi*(x + y))"
# The runs to compare, by name. Each returns its ns per node and stage.
Contenders = dict[str, Callable[[], float]]


def options(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--corral", default=str(HERE.parent / "build" / "corral"))
    parser.add_argument("--rounds", type=int, default=3)
    return parser


def add_peers(parser: argparse.ArgumentParser, meaning: str) -> None:
    """Adds --peer, which collects pairs of a name and a command."""

    def peer(text: str) -> tuple[str, str]:
        name, command = text.split("=", 1)
        return name, command

    parser.add_argument(
        "--peer", action="append", default=[], type=peer, metavar="NAME=COMMAND", help=meaning
    )


def set_options(*overrides: str) -> list[str]:
    return [word for override in overrides for word in ("--set", override)]


def run_command(
    program: str, case: Path, folder: str, *overrides: str, threads: int = 1
) -> list[str]:
    command = [program, "run", str(case), "--quiet", "--output", folder]
    return [*command, *set_options(*overrides), f"--kokkos-num-threads={threads}"]


def read_summary(folder: str) -> dict[str, Any]:
    return dict(json.loads(Path(folder, "summary.json").read_text()))


def summarise(
    program: str, case: Path, *overrides: str, threads: int = 1, ranks: int = 1
) -> dict[str, Any]:
    """Runs a case, and returns the contents of its summary.json."""
    with tempfile.TemporaryDirectory() as folder:
        command = run_command(program, case, folder, *overrides, threads=threads)
        launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
        subprocess.run([*launcher, *command], check=True)
        return read_summary(folder)


def roofline(
    program: str, case: Path, *overrides: str, threads: int = 1, picture: Path | None = None
) -> dict[str, Any]:
    """Profiles a case, and returns the contents of its roofline.json."""
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "roofline", str(case), *set_options(*overrides)]
        command += ["--output", folder, f"--kokkos-num-threads={threads}"]
        # An empty CORRAL_PYTHON skips the plot.
        environment = os.environ | ({} if picture else {"CORRAL_PYTHON": ""})
        subprocess.run(command, capture_output=True, env=environment, check=True)
        if picture:
            picture.write_bytes(Path(folder, "roofline.png").read_bytes())
        return dict(json.loads(Path(folder, "roofline.json").read_text()))


def time_corral(program: str, case: str, *overrides: str, threads: int = 1) -> float:
    """Nanoseconds per node and stage."""
    summary = summarise(program, HERE / f"{case}.toml", *overrides, threads=threads)
    return float(summary["ns_per_node_stage"])


def run_peer(command: list[str]) -> list[str]:
    """Runs a peer code on one thread, and returns the words that it prints."""
    # A file and not a pipe, which a peer's helper processes might hold open.
    with tempfile.TemporaryFile("w+") as output:
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        subprocess.run(command, stdout=output, env=environment, check=True)
        output.seek(0)
        return output.read().split()


def time_peer(command: str, *arguments: str) -> float:
    """Runs a peer code, and returns the time that it prints last."""
    return float(run_peer([*shlex.split(command), *arguments])[-1])


def time_and_peak(command: list[str]) -> tuple[float, float]:
    """Runs a command, and returns its wall seconds and its peak resident bytes."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise subprocess.CalledProcessError(status, command)
    return time.perf_counter() - start, 1024.0 * usage.ru_maxrss


def summary_and_bytes(program: str, case: str, *overrides: str) -> tuple[dict[str, Any], float]:
    """Runs a case on one thread. Returns its summary, and its peak bytes per node."""
    with tempfile.TemporaryDirectory() as folder:
        peak = time_and_peak(run_command(program, HERE / f"{case}.toml", folder, *overrides))[1]
        summary = read_summary(folder)
    return summary, peak / summary["nodes"]


def compare(contenders: Contenders, rounds: int) -> dict[str, float]:
    """Prints a table, with ratios to the first contender, and returns the medians."""
    costs: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, measure in contenders.items():
            costs[name].append(measure())

    medians = {name: statistics.median(values) for name, values in costs.items()}
    first = next(iter(medians.values()))
    print(f"{'ns per node and stage':<32}{'median':>8}{'least':>8}{'most':>8}{'ratio':>8}")
    for name, values in costs.items():
        figures = f"{medians[name]:8.1f}{min(values):8.1f}{max(values):8.1f}"
        print(f"{name:<32}{figures}{medians[name] / first:8.2f}")
    return medians
