"""Draws the pictures of the gallery, and writes its page."""

from __future__ import annotations

import re
import shlex
from pathlib import Path

from catalogue import GROUPS, Example
from checks import Check
from PIL import Image
from runs import ROOT, Run, case_file, execute

LARGEST_PICTURE = (600, 480)
MOST_BYTES = 40_000

MISSED = "**missed**"

HEAD = """\
# Gallery

These are all the examples in `cases/`, as they ship. Each has its commands, its run time, and the values that check it.
[Validation](validation.md) has the experiments of the paper.

A time is the processor time of the whole run on one thread, on one core of an AMD Zen 4 or 5.
Least values and overshoots are over all points and stages. They and the conservation defect come from [the summary](commands.md#the-output-folder).
A shock is placed where the solution is about halfway up its jump. A value beyond its tolerance is marked **missed**.

| Tolerance | Applies to |
|---|---|
| 1% | A value against an exact or published one, or beyond the ends of a published range |
| 5% | A value against a fit, against steady theory in a flow that is not steady, or on a mesh that does not resolve the flow |
| A cell | The place of a shock or a front |
| 1e-5 | The error of entropy in a smooth steady flow |
| 1e-12 | What the scheme keeps to round-off |

`python3 cases/gallery/renew.py` runs the examples, and writes this page and its pictures. It needs Gmsh, numpy and matplotlib, and its exit code is 1 if a check misses.
With names, such as `sod jet`, it renews only those. `--reuse` takes the runs that have finished in `output/gallery`.
"""  # noqa: E501


def draw(program: str, example: Example, run: Run, picture: Path) -> None:
    # A map shrinks to half its size, so it takes larger letters.
    style = run.folder / "matplotlibrc"
    style.write_text(f"font.size: {10 if run.summary['dimension'] == 1 else 14}\n")
    full = run.folder / "plot.png"
    options = [*shlex.split(example.view), "--output", str(full)]
    execute("env", f"MATPLOTLIBRC={style}", program, "plot", run.folder, *options)
    with Image.open(full) as file:
        image = file.convert("RGB")
    image.thumbnail(LARGEST_PICTURE, Image.Resampling.LANCZOS)
    for colours in (256, 192, 128, 96, 64, 48, 32, 16):
        image.quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=3).save(picture, optimize=True)
        if picture.stat().st_size <= MOST_BYTES:
            break


def duration(seconds: float) -> str:
    if seconds >= 100:
        return f"{seconds / 60:.1f} min"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.{1 if seconds >= 1 else 2}f} s"


def row(check: Check) -> str:
    tolerance = check.tolerance if check.holds else f"{check.tolerance}: {MISSED}"
    return f"| {check.quantity} | {check.value} | {check.reference} | {tolerance} |\n"


def entry(example: Example, run: Run, checks: list[Check]) -> str:
    name, case = example.name, case_file(example.name).relative_to(ROOT)
    plot = f"build/corral plot output/{name} {example.view}"
    commands = f"`scripts/run {case}`" + (f", then `{plot}`" if example.view else "")
    return (
        f"### {name}\n\n{example.text}\n\n"
        f"![The result of {name}](gallery/{name}.png)\n\n"
        f"{commands}. The run takes {duration(run.seconds)}.\n\n"
        "| Check | Corral | Reference | Tolerance |\n|---|---|---|---|\n"
        + "".join(map(row, checks))
    )


def links(names: list[str]) -> str:
    return ", ".join(f"[{name}](#{name})" for name in names)


def write_page(page: Path, renewed: dict[str, str]) -> None:
    """The other examples keep the entries that the page has."""
    old = page.read_text(encoding="utf-8") if page.exists() else ""
    found = re.finditer(r"^### (\S+)\n.*?(?=^\n##|\Z)", old, re.MULTILINE | re.DOTALL)
    entries = {match[1]: match[0] for match in found} | renewed
    index, parts = "| Kind | Examples |\n|---|---|\n", []
    for title, group in GROUPS.items():
        if names := [example.name for example in group if example.name in entries]:
            index += f"| {title} | {links(names)} |\n"
            parts += [f"## {title}\n", *(entries[name] for name in names)]
    if missed := [name for name in sorted(entries) if MISSED in entries[name]]:
        index += f"\nThese miss a check: {links(missed)}.\n"
    page.write_text("\n".join([HEAD, index, *parts]), encoding="utf-8")
