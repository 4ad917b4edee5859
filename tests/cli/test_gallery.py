"""The gallery has every example, and the exit code of its script tells whether the checks hold."""

import re
import shlex
import subprocess
import sys

from conftest import ROOT
from manual import write_script

CASES = ROOT / "cases"
EXAMPLES = sorted(
    path.stem
    for path in (*CASES.glob("*.toml"), *CASES.glob("*/*.toml"))
    if path.parent.name != "paper"
)


def renew(corral, *arguments, program=None):
    script = [sys.executable, "-B", CASES / "gallery/renew.py"]
    return subprocess.run(
        [*script, *arguments, "--corral", program or corral.program, "--docs", "docs"],
        cwd=corral.folder,
        capture_output=True,
        text=True,
    )


def entries(folder):
    return re.findall(r"^### (.*)", (folder / "docs/gallery.md").read_text(), re.MULTILINE)


def test_the_script_and_the_page_have_every_example(corral):
    refused = renew(corral, "nothing")
    assert refused.returncode == 2
    assert sorted(refused.stderr.split("the choices are ")[1].strip().split(", ")) == EXAMPLES
    assert sorted(entries(ROOT)) == EXAMPLES
    assert sorted(path.stem for path in (ROOT / "docs/gallery").iterdir()) == EXAMPLES


def test_it_renews_the_examples_that_are_named_and_keeps_the_others(corral):
    ended = renew(corral, "dam-break", "sod")
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert entries(corral.folder) == ["sod", "dam-break"]
    assert 1000 < (corral.folder / "docs/gallery/sod.png").stat().st_size < 40000
    page = (corral.folder / "docs/gallery.md").read_text()
    assert "| Pressure at the contact | 0.303" in page

    assert renew(corral, "sod", "--reuse").returncode == 0
    assert not (corral.folder / "output/gallery/sod/previous-1").exists()
    assert (corral.folder / "docs/gallery.md").read_text() == page


def test_a_wrong_result_misses_its_check(corral):
    program = corral.folder / "stand-in"
    spoil = '[[ $1 != run ]] || set -- "$@" --set equation.gamma=1.6'
    write_script(program, f'{spoil}\nexec {shlex.quote(corral.program)} "$@"')
    ended = renew(corral, "sod", program=program)
    assert ended.returncode == 1
    assert "Missed in sod: $x$ of the shock" in ended.stderr
    assert "A cell, 0.01: **missed**" in (corral.folder / "docs/gallery.md").read_text()
