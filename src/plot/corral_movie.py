"""Draws the frames of solution.pvd as a movie. Its memory does not grow with their number."""

from __future__ import annotations

import gc
import shutil
from bisect import bisect_right
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from corral_encoders import write_gif, write_mp4
from corral_errors import BadInput, reading
from corral_folder import Folder
from corral_results import Run, read_state, read_summary
from corral_states import start_picture
from corral_vtk import list_frames
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

DOTS_PER_INCH = 100
# A movie lasts SECONDS, if its frames per second can then be in the range RATES.
SECONDS, RATES = 6, (3, 25)
# Frames of different runs are simultaneous if their times differ by less than this fraction.
SAME_TIME = 1e-9

Series = list[tuple[float, Path]]


def series_of(folder: Path) -> Series:
    read_summary(folder)
    with reading(folder):
        series = list(list_frames(folder).items())
    if len(series) < 2:
        raise BadInput(
            f"--movie: {folder} has {'one frame' if series else 'no frames'}; "
            'run with output.formats = ["vtu"] and an output.interval'
        )
    return series


def schedule(all_series: list[Series]) -> list[list[int]]:
    """For each time at which any run has a frame, the number of each run's latest frame."""
    times = [[time for time, _ in series] for series in all_series]
    rows: list[list[int]] = []
    for time in sorted(chain(*times)):
        row = [max(bisect_right(each, time * (1 + SAME_TIME)) - 1, 0) for each in times]
        if row not in rows[-1:]:
            rows.append(row)
    return rows


def draw_frames(
    folders: list[Folder], all_series: list[Series], field: str, window: str, has_mesh: bool
) -> Iterator[Image.Image]:
    """Reads the series twice: for the common range, and then to draw."""

    def read(index: int, number: int) -> Run:
        time, file = all_series[index][number]
        return read_state(file, time, folders[index].plane)

    runs = [read(index, 0) for index in range(len(folders))]
    picture = start_picture(folders, runs, field, window, has_mesh)
    for index, series in enumerate(all_series):
        for number in range(len(series)):
            picture.measure(index, read(index, number))
    # A legend that seeks the best place would jump from frame to frame.
    with rc_context({"legend.loc": "upper right"}):
        figure = picture.lay_out(runs)
    del runs
    figure.set_dpi(DOTS_PER_INCH)
    canvas = FigureCanvasAgg(figure)
    shown = [-1] * len(folders)
    for row in schedule(all_series):
        for index, number in enumerate(row):
            if number != shown[index]:
                picture.show(index, read(index, number))
        shown = row
        canvas.draw()  # type: ignore[no-untyped-call]
        # The panels must not move as their titles change.
        figure.set_layout_engine("none")
        pixels = np.asarray(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
        yield Image.fromarray(pixels).convert("RGB")
        # A removed artist holds its mesh in a cycle of references.
        gc.collect()


def make_movie(
    path: Path, folders: list[Folder], field: str = "", window: str = "", has_mesh: bool = False
) -> None:
    write = {"": write_gif, ".gif": write_gif, ".mp4": write_mp4}.get(path.suffix.lower())
    if write is None:
        raise BadInput(f'--output: a movie is a .gif or .mp4 file, not "{path.name}"')
    if write is write_mp4 and not shutil.which("ffmpeg"):
        raise BadInput("--output: an .mp4 file needs ffmpeg, which is not on the PATH; use .gif")
    all_series = [series_of(folder.path) for folder in folders]
    rate = min(max(len(schedule(all_series)) / SECONDS, RATES[0]), RATES[1])
    # An earlier movie stays until this one is complete.
    partial = path.with_name(path.name + ".partial")
    try:
        partial.touch()
    except OSError as error:
        raise BadInput(f"{path}: cannot be written: {error.strerror}") from error
    try:
        write(draw_frames(folders, all_series, field, window, has_mesh), rate, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
