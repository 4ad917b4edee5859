"""Runs the program as a user would, in a scratch folder."""

import functools
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
RELEASED = ROOT / "tests/released"

# Open MPI on one small machine, perhaps in a container.
for name, value in {
    "ALLOW_RUN_AS_ROOT": "1",
    "ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "MCA_rmaps_base_oversubscribe": "1",
    "MCA_mpi_yield_when_idle": "1",
    "MCA_pml": "ob1",
    "MCA_btl": "self,vader",
    "MCA_btl_vader_single_copy_mechanism": "none",
    "MCA_odls_base_sigkill_timeout": "0",
}.items():
    os.environ.setdefault(f"OMPI_{name}", value)

# Seconds after which a run counts as hung. The sanitizers, and SYCL's compiler, need more.
TIMEOUT = float(os.environ.get("CORRAL_TEST_TIMEOUT", 200))
SKIPPED = 77  # The SKIP_RETURN_CODE of tests/CMakeLists.txt.


def pytest_configure(config):
    config.addinivalue_line("markers", "may_skip: does not apply to every machine or build")


def pytest_sessionfinish(session):
    """pytest exits with 0 after a skip, which CTest would show as passed."""
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if session.exitstatus == pytest.ExitCode.OK and outcomes.get("skipped"):
        session.exitstatus = SKIPPED


@functools.cache
def has_mpi(program):
    info = subprocess.run([program, "info"], capture_output=True, text=True, check=True).stdout
    return "METIS" in info


def as_options(overrides):
    return [word for override in overrides for word in ("--set", override)]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def read_table(path):
    return np.genfromtxt(path, delimiter=",", names=True, ndmin=1)


def relative_difference(found, expected):
    """Of two solutions, against the largest value. Velocities count times density or height."""
    assert found.dtype.names == expected.dtype.names
    assert np.array_equal(found["cell"], expected["cell"])
    names = expected.dtype.names[1:]
    mass = names[names.index("weight") + 1]
    a, b = (
        np.array([table[name] * (table[mass] if "velocity" in name else 1) for name in names])
        for table in (found, expected)
    )
    return np.abs(a - b).max() / np.abs(b).max()


class Corral:
    def __init__(self, folder, program=None):
        self.folder = folder
        self.program = program or os.environ.get("CORRAL", str(ROOT / "build" / "corral"))

    def command(self, *arguments, ranks=1):
        if ranks == 1:
            return [self.program, *map(str, arguments)]
        if not has_mpi(self.program):
            pytest.skip("this build has no MPI")
        assert shutil.which("mpirun"), "this build has MPI, but there is no mpirun"
        # Open MPI leaks from modules that it unloads, which no suppression can name.
        launch = ["env", "LSAN_OPTIONS=detect_leaks=0", "mpirun", "-np", str(ranks)]
        return [*launch, self.program, *map(str, arguments)]

    def __call__(self, *arguments, code=0, ranks=1, **environment):
        result = subprocess.run(
            self.command(*arguments, ranks=ranks),
            cwd=self.folder,
            env=os.environ | environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=TIMEOUT,
        )
        assert result.returncode == code, result.stdout + result.stderr
        return result

    def case(self, name):
        return name if isinstance(name, Path) else ROOT / "cases" / f"{name}.toml"

    def make_mesh(self, geometry, *options):
        command = ["gmsh", "-3", "-v", "1", ROOT / geometry, *options, "-o", "mesh.msh"]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        return self.folder / "mesh.msh"

    def run(self, name, *overrides, output="out", options=(), **keywords):
        sets = as_options(overrides)
        return self("run", self.case(name), *sets, "--output", output, *options, **keywords)

    def resume(self, *overrides, output="out", **keywords):
        return self("resume", output, *as_options(overrides), **keywords)

    def start(self, name, *overrides, ranks=1):
        """Returns the process once the run takes steps."""
        arguments = ("run", self.case(name), *as_options(overrides), "--output", "out")
        command = self.command(*arguments, ranks=ranks)
        process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        while not (self.folder / "out" / "history.csv").exists() and process.poll() is None:
            time.sleep(0.002)
        return process

    def summary(self, output="out"):
        return json.loads((self.folder / output / "summary.json").read_text())

    def table(self, name, output="out"):
        return read_table(self.folder / output / name)


@pytest.fixture
def corral(tmp_path):
    return Corral(tmp_path)
