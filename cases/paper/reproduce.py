"""Runs the experiments of Fanizza and Renac, draws them, and checks what is claimed of them.

Runs that are done are skipped. The exit code is 1 if a limited run breaks a guarantee.
"""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path

from experiments import EXPERIMENTS
from figures import draw
from report import broken_guarantees, implicit_seconds, missed_targets, table
from runner import Runner

ROOT = Path(__file__).resolve().parents[2]
MANUAL = ROOT / "docs" / "validation.md"


def read_arguments() -> argparse.Namespace:
    names = [experiment.name for experiment in EXPERIMENTS]
    parser = argparse.ArgumentParser(prog="scripts/paper", description=__doc__)
    parser.add_argument("experiment", nargs="*", help=f"any of {', '.join(names)}; default: all")
    parser.add_argument("--output", type=Path, default=Path("output/paper"))
    parser.add_argument("--corral", default=str(ROOT / "build" / "corral"))
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--quick", action="store_true", help="on coarse meshes")
    size.add_argument("--docs", action="store_true", help="renew the manual's tables and figures")
    arguments = parser.parse_args()
    for name in set(arguments.experiment) - set(names):
        parser.error(f'unknown experiment "{name}"; the choices are {", ".join(names)}')
    arguments.experiment = arguments.experiment or names
    return arguments


def renew_table(name: str, text: str) -> None:
    """It follows the experiment's figure."""
    pattern = rf"(\(validation/{name}\.png\)\n\n)(\|.*\n)*"
    page = MANUAL.read_text(encoding="utf-8")
    MANUAL.write_text(re.sub(pattern, lambda found: f"{found[1]}{text}\n", page), encoding="utf-8")


def main() -> int:
    arguments = read_arguments()
    output = arguments.output / "quick" if arguments.quick else arguments.output
    pictures = MANUAL.with_suffix("") if arguments.docs else output
    for folder in (output, pictures):
        folder.mkdir(parents=True, exist_ok=True)
    runner = Runner(arguments.corral, output, arguments.quick)
    is_broken = False
    paper_seconds = default_seconds = 0.0
    for experiment in (each for each in EXPERIMENTS if each.name in arguments.experiment):
        results = runner.results(experiment)
        picture = pictures / f"{experiment.name}.png"
        draw(experiment, results, picture)
        print(f"\n{picture}\n\n{table(results)}\n")
        if arguments.docs:
            renew_table(experiment.name, table(results))
        faults = broken_guarantees(results, experiment.bounds)
        is_broken = is_broken or bool(faults)
        for line in faults + ([] if arguments.quick else missed_targets(results)):
            print(f"Does not hold: {line}.")
        paper, defaults = implicit_seconds(results)
        paper_seconds += paper
        default_seconds += defaults
    print(
        f"\nThe limited implicit runs take {paper_seconds:.1f} s with the paper's settings, and "
        f"{default_seconds:.1f} s with Corral's defaults."
    )
    return int(is_broken)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RuntimeError as error:
        sys.exit(str(error))
