"""Runs the program as a user would, in a scratch folder."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


class Corral:
    def __init__(self, folder):
        self.folder = folder
        self.program = os.environ.get("CORRAL", str(ROOT / "build" / "corral"))

    def __call__(self, *arguments, code=0, **environment):
        result = subprocess.run(
            [self.program, *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | environment,
            capture_output=True,
            text=True,
            timeout=200,
        )
        assert result.returncode == code, result.stdout + result.stderr
        return result

    def case(self, name):
        return ROOT / "cases" / f"{name}.toml"

    def run(self, name, *overrides, output="out", options=(), **keywords):
        sets = [word for override in overrides for word in ("--set", override)]
        return self("run", self.case(name), *sets, "--output", output, *options, **keywords)

    def summary(self, output="out"):
        return json.loads((self.folder / output / "summary.json").read_text())

    def table(self, name, output="out"):
        return np.genfromtxt(self.folder / output / name, delimiter=",", names=True, ndmin=1)


@pytest.fixture
def corral(tmp_path):
    return Corral(tmp_path)
