"""A measured value beside its reference, and measurements that several examples share."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from runs import Array, Run, Table

# The kinds of tolerance, which the head of the page explains.
CLOSE = 0.01
ROUGH = 0.05
ROUND_OFF = 1e-12


@dataclass(frozen=True)
class Check:
    quantity: str
    measured: float
    reference: str
    tolerance: str
    holds: bool

    @property
    def value(self) -> str:
        return number(self.measured)

    def __str__(self) -> str:
        return f"{self.quantity}: {self.value} ({self.reference}; tolerance: {self.tolerance})"


def number(value: float) -> str:
    if value == 0 or abs(value) >= 1e-3:
        return f"{value:.4g}"
    return f"{value:.{3 if abs(value) >= 1e-4 else 1}e}".replace("e-0", "e-")


def near(quantity: str, measured: float, value: float, source: str, share: float = CLOSE) -> Check:
    holds = abs(measured / value - 1) <= share
    return Check(quantity, measured, f"{number(value)}, {source}", f"{share:.0%}", holds)


def between(quantity: str, measured: float, low: float, high: float, source: str) -> Check:
    holds = low * (1 - CLOSE) <= measured <= high * (1 + CLOSE)
    reference = f"{number(low)} to {number(high)}, {source}"
    return Check(quantity, measured, reference, f"{CLOSE:.0%}", holds)


def placed(quantity: str, measured: float, value: float, source: str, cell: float) -> Check:
    holds = abs(measured - value) <= cell
    return Check(quantity, measured, f"{number(value)}, {source}", f"A cell, {cell:.3g}", holds)


def small(quantity: str, measured: float, source: str, limit: float) -> Check:
    tolerance = f"{limit:g}".replace("e-0", "e-")
    return Check(quantity, measured, f"0, {source}", tolerance, abs(measured) <= limit)


def bounds(run: Run, low: float, high: float) -> Check:
    excess = max(low - run.summary["minimum"]["u"], run.summary["maximum"]["u"] - high, 0)
    quantity = f"Overshoot of the range {number(low)} to {number(high)}"
    return small(quantity, excess, "by the maximum principle", ROUND_OFF)


def invariants(run: Run) -> list[Check]:
    defect = run.summary["conservation_defect"]
    return [
        *(
            Check(f"Least {name.replace('-', ' ')}", least, "Positive", "None", least > 0)
            for name, least in run.summary["minimum"].items()
        ),
        small("Conservation defect", defect, "by conservation", ROUND_OFF),
    ]


def last_crossing(positions: Array, values: Array, level: float) -> float:
    """Where the values, joined by straight lines, last pass the level; NaN if they never do."""
    order = np.argsort(positions.round(12), kind="stable")
    x, excess = positions[order], values[order] - level
    (crossings,) = np.nonzero((excess[:-1] > 0) != (excess[1:] > 0))
    if not len(crossings):
        return float("nan")
    i = crossings[-1]
    return float(x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1]))


def where_zero(table: Table, *offsets: Array) -> Table:
    """The rows in which all offsets vanish, such as the points of a line."""
    is_kept = np.all(np.abs(offsets) < 1e-9, axis=0)
    return {name: column[is_kept] for name, column in table.items()}


def along_x(table: Table, field: str, level: float, y: float | None = None) -> float:
    """The last crossing of the level, in 2D on a line of the mesh."""
    line = table if y is None else where_zero(table, table["y"] - y)
    return last_crossing(line["x"], line[field], level)


def value_at(table: Table, field: str, **point: float) -> float:
    """The mean over the points that are nearest, as several cells may have one there."""
    distance = np.linalg.norm([table[axis] - at for axis, at in point.items()], axis=0)
    return float(table[field][distance < distance.min() + 1e-9].mean())
