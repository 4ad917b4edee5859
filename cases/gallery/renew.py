"""Runs, draws and checks the examples, and writes docs/gallery.md with its pictures.

The exit code is 1 if a run fails or a check misses its tolerance.
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from catalogue import EXAMPLES
from page import draw, duration, entry, write_page
from runs import ROOT, run_example


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("example", nargs="*", help=f"any of {', '.join(EXAMPLES)}; default: all")
    parser.add_argument("--corral", default=str(ROOT / "build" / "corral"), help="the program")
    parser.add_argument("--output", type=Path, default=Path("output/gallery"), help="for the runs")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="for the page")
    parser.add_argument("--reuse", action="store_true", help="take the runs that have finished")
    arguments = parser.parse_args()
    for name in set(arguments.example) - set(EXAMPLES):
        parser.error(f'unknown example "{name}"; the choices are {", ".join(EXAMPLES)}')
    return arguments


def main() -> int:
    arguments = read_arguments()
    pictures = arguments.docs / "gallery"
    for folder in (arguments.output, pictures):
        folder.mkdir(parents=True, exist_ok=True)
    misses = []
    for name in arguments.example or EXAMPLES:
        example = EXAMPLES[name]
        run = run_example(arguments.corral, name, arguments.output, arguments.reuse)
        checks = example.check(run)
        draw(arguments.corral, example, run, pictures / f"{name}.png")
        write_page(pictures.with_suffix(".md"), {name: entry(example, run, checks)})
        print(f"{name}: {duration(run.seconds)}", *(f"  {c}" for c in checks), sep="\n", flush=True)
        misses += [f"Missed in {name}: {check}" for check in checks if not check.holds]
    for miss in misses:
        print(miss, file=sys.stderr)
    return int(bool(misses))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (RuntimeError, OSError) as error:
        sys.exit(str(error))
