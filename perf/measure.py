#!/usr/bin/python3
"""Measures the time to an answer, costs, memory and roofline, and writes docs/performance.md.

Each part replaces the page's block of the same name, and its picture if it has one.
"""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measurements import PARTS, Setup, Table
from timing import HERE, add_peers, options


def markdown(table: Table) -> str:
    header, *rows = ("| " + " | ".join(row) + " |" for row in table)
    return "\n".join([header, "|" + "---|" * len(table[0]), *rows])


def block(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- measured: {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)


def renew(page: Path, name: str, measure: Callable[[], Table]) -> None:
    if not block(name).search(page.read_text()):
        sys.exit(f'{page} has no line "<!-- measured: {name} -->" with an "<!-- end -->" after it')
    print(f"\n== {name}", flush=True)
    text = markdown(measure())
    print(text, flush=True)
    page.write_text(block(name).sub(lambda _: f"\n{text}\n\n", page.read_text(), count=1))


def read_arguments() -> argparse.Namespace:
    parser = options(__doc__)
    parser.add_argument("part", nargs="*", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--docs", type=Path, default=HERE.parent / "docs", help="the page's folder")
    parser.add_argument("--quick", action="store_true", help="tiny meshes, to try the script")
    add_peers(
        parser,
        "it answers as for answers.py; and given the word smooth, blast, cube or viscous, it "
        "prints its ns per node and stage last, or 0 if it has no such case",
    )
    arguments = parser.parse_args()
    for name in set(arguments.part) - set(PARTS):
        parser.error(f'unknown part "{name}"; the choices are {", ".join(PARTS)}')
    return arguments


def main() -> None:
    given = read_arguments()
    setup = Setup(given.corral, dict(given.peer), given.rounds, given.docs, given.quick)
    for name in given.part or PARTS:
        renew(given.docs / "performance.md", name, partial(PARTS[name], setup))


if __name__ == "__main__":
    main()
