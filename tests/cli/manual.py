"""Runs the manual's blocks of commands in a stand-in for the checkout."""

import os
import re
import shutil
import subprocess

from conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
INSTALLING_PAGES = ("installing.md", "library.md")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def write_script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/bash\n{text}\n")
    path.chmod(0o755)


def copy_checkout(folder):
    """Its build is done, and its tests are those that are running."""
    for name in ("cases", "examples", "perf", "scripts", "src/plot"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.msh"))
    for name in ("build", "test"):
        assert os.access(ROOT / "scripts" / name, os.X_OK)
        write_script(folder / "scripts" / name, "")


def run_commands(text, folder):
    path = [folder / "stand-ins", folder / ".local/bin", "/usr/bin", os.environ["PATH"]]
    result = subprocess.run(
        ["bash", "-xec", text],
        cwd=folder,
        env=os.environ | {"HOME": str(folder), "PATH": os.pathsep.join(map(str, path))},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0, result.stdout[-5000:] + result.stderr[-5000:]
    return result.stdout
