"""Whatever happens to a folder, its files agree with the run and no result is lost."""

import os
import random
import signal
import subprocess
import time

import numpy as np
import pytest
from conftest import TIMEOUT, as_options
from output_folder import case_of, check_truth, history_of

CASE = """
constants.height = 1
equation = {name = "advection", velocity = [1]}
mesh = {lower = [0], upper = [1], cells = [24], periodic = true}
initial.u = "height + sin(2*pi*x)"
space = {degree = 4, shock_capturing = "none"}
limiter.mode = "off"
time = {end = 0.9, step = 2e-4}
output = {interval = 0.11, formats = ["vtu", "csv"]}
"""
SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU, *[signal.SIGKILL] * 4]
FIRST, COUNT = map(int, os.environ.get("CORRAL_SWEEP", "0:8").split(":"))


def exact(case, x, t):
    return case["constants"]["height"] + np.sin(2 * np.pi * (x - t))


def draw_keys(draw, is_new_run):
    choices = {
        "time.end": ["0.2", "0.5", "0.7", "0.95"],
        "time.step": ["1.5e-4", "2.5e-4"],
        "time.max_steps": ["900", "2000", "100000"],
        "time.wall_limit": ["0.02", "1000"],
        "output.formats": ["[csv]", "[vtu]", "[csv, vtu]"],
        "output.interval": ["0.07", "0.3"],
        "output.checkpoint_interval": ["0.05", "0.25"],
    }
    chance = 0.4 if is_new_run else draw.choice([0, 0.25])
    keys = [f"{key}={draw.choice(choices[key])}" for key in choices if draw.random() < chance]
    if is_new_run and draw.random() < 0.6:
        keys.append("output.checkpoint_interval=0.25")
    return as_options(keys)


def results_in(folder):
    """The contents of all that holds a state, and the rows of the history."""
    states = [*folder.glob("solution_*.vtu"), *folder.glob("solution.csv")]
    return {path.read_bytes() for path in states} | set(history_of(folder).values())


def all_results(out):
    return set().union(*map(results_in, [out, *out.glob("previous-*")]))


def without_wall_limit(case):
    return case | {"time": {key: v for key, v in case["time"].items() if key != "wall_limit"}}


def disturb(corral, arguments, number, delay):
    """Sends the signal that long after the folder is locked, or lets the run end."""
    lock = corral.folder / "out/corral.lock"
    with subprocess.Popen(
        corral.command(*arguments, "--quiet"), cwd=corral.folder, stderr=subprocess.PIPE, text=True
    ) as process:
        while number and process.poll() is None:
            try:
                if f" {process.pid} " in lock.read_text():
                    time.sleep(delay)
                    process.send_signal(number)
                    break
            except FileNotFoundError:
                pass
            time.sleep(0.0005)
        errors = process.communicate(timeout=TIMEOUT)[1]
    refusals = ("holds no checkpoint", "is not the output folder", "is already at")
    causes = {1: ("interrupted",), 2: refusals}.get(process.returncode, ())
    assert process.returncode in (0, -signal.SIGKILL) or any(c in errors for c in causes), errors


@pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))
def test_random_sequences_of_runs_signals_and_resumes(corral, monkeypatch, seed):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    draw = random.Random(seed)
    (corral.folder / "a.toml").write_text(CASE)
    corral("run", "a.toml", "--output", "out")
    duration = corral.summary()["step_seconds"]
    out = corral.folder / "out"

    for turn in range(12):
        is_new_run = turn == 0 or draw.random() < 0.25
        run = ["run", "a.toml", "--output", "out", "--set", f"constants.height={turn + 2}"]
        arguments = [*(run if is_new_run else ["resume", "out"]), *draw_keys(draw, is_new_run)]
        number = draw.choice(SIGNALS) if draw.random() < 0.7 else None
        delay = draw.choice([draw.uniform(0, 0.02), draw.uniform(0, duration)])
        print(*arguments, number, delay)

        before = all_results(out)
        case = without_wall_limit(case_of(out)) if (out / "case.toml").exists() else None
        disturb(corral, arguments, number, delay)
        for folder in [out, *out.glob("previous-*")]:
            check_truth(folder, exact)

        if lost := before - all_results(out):
            # Only the same run may drop something, and it must come to the same bits again.
            assert not is_new_run and without_wall_limit(case_of(out)) == case
            corral("resume", "out", "--set", "time.wall_limit=1000")
            assert lost <= all_results(out)
