"""Puts users' names into pictures as plain text."""

from __future__ import annotations

import textwrap

from corral_results import Run
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

# A longer formula is broken into lines.
LINE_LENGTH = 48


def plain(text: str) -> str:
    """Escapes dollar signs, which matplotlib takes for mathematics, and replaces non-characters."""
    return "".join(c if c.isprintable() else " " for c in text).replace("$", r"\$")


def state_label(run: Run) -> str:
    when = f"iteration {run.time:.0f}" if run.is_steady else f"t = {run.time:.6g}"
    return plain(f"{run.name}, {when}" + (f", {run.slice.plane}" if run.slice else ""))


def field_label(field: str, run: Run | None = None) -> str:
    if field == "schlieren" and run is not None and field not in run.fields:
        field = f"schlieren: |∇ {next(iter(run.fields))}|"
    return "\n".join(map(plain, textwrap.wrap(field, LINE_LENGTH)))


def add_legend(axes: Axes, lines: list[Line2D], labels: list[str]) -> None:
    """matplotlib drops a label that starts with an underscore, so the texts are set afterwards."""
    legend = axes.legend(lines, ["run"] * len(lines), fontsize="small")
    for text, label in zip(legend.get_texts(), labels):
        text.set_text(label)
