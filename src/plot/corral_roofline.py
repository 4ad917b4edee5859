"""Draws the kernels of roofline.json under their roof."""

from __future__ import annotations

import json
from pathlib import Path

from matplotlib.figure import Figure

# Kernels with a smaller share of the time are left out, as they would only crowd the legend.
LEAST_TIME_SHARE = 0.005
# The axis extends by this factor beyond the kernels and the ridge, to show both parts of the roof.
AXIS_MARGIN = 8


def main(arguments: list[str]) -> int:
    source, picture = arguments
    result = json.loads(Path(source).read_text(encoding="utf-8"))
    peak, bandwidth = result["peak_gflops"], result["bandwidth_gbs"]
    kernels = [k for k in result["kernels"] if k["flops"] and k["time_share"] > LEAST_TIME_SHARE]
    ridge = peak / bandwidth
    intensities = [ridge, *(kernel["intensity"] for kernel in kernels)]
    span = [min(intensities) / AXIS_MARGIN, ridge, max(intensities) * AXIS_MARGIN]

    figure = Figure((10, 4.5), layout="constrained")
    axes = figure.add_subplot()
    roof = [min(peak, bandwidth * intensity) for intensity in span]
    axes.loglog(span, roof, "k", label=f"{peak:.0f} Gflop/s, {bandwidth:.0f} GB/s")
    axes.loglog(span, [height / 2 for height in roof], "k:", label="half of that")
    for number, kernel in enumerate(kernels):
        name = kernel["name"].removeprefix("corral::")
        label = f"{name}: {kernel['time_share']:.0%} of time, {kernel['roof_share']:.0%} of roof"
        size = 5 + 12 * kernel["time_share"] ** 0.5
        marker = "os^"[number // 10 % 3]  # There are ten colours.
        axes.plot(kernel["intensity"], kernel["gflops"], marker, markersize=size, label=label)
    axes.set(xlabel="flop per byte", ylabel="Gflop/s", xlim=(span[0], span[-1]))
    axes.set_title(f"{result['device']}, {result['backend']}", parse_math=False)
    axes.grid(which="both", alpha=0.2)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", markerscale=0.6)
    figure.savefig(picture, dpi=110)
    return 0
