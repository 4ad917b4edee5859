"""The plotter's entry point, which draws the picture that the options of `corral plot` ask for."""

from __future__ import annotations

import sys
import warnings
from collections import defaultdict
from pathlib import Path

from corral_errors import BadInput
from corral_folder import Folder
from corral_history import draw_history
from corral_movie import make_movie
from corral_program import Program
from corral_states import draw_states, set_planes
from corral_surface import draw_surfaces

DOTS_PER_INCH = 130


def draw(options: defaultdict[str, list[str]]) -> None:
    program = Program(options["program"][0])
    folders = [Folder(Path(path), program) for path in options["folder"]]
    picture = Path(options["output"][0])
    field, window = "".join(options["field"]).strip(), "".join(options["window"])
    has_mesh = bool(options["mesh"])
    if not options["history"] and not options["surface"]:
        set_planes(folders, "".join(options["slice"]))
    if options["movie"]:
        return make_movie(picture, folders, field, window, has_mesh)
    if options["history"]:
        figure = draw_history([folder.path for folder in folders], options["history"], window)
    elif options["surface"]:
        figure = draw_surfaces(folders, options["surface"], field, window)
    else:
        figure = draw_states(folders, field, window, has_mesh)
    figure.savefig(picture, dpi=DOTS_PER_INCH, format=picture.suffix[1:] or "png")


def main(arguments: list[str]) -> int:
    """Each argument is NAME=VALUE, and a name may be repeated."""
    options = defaultdict(list)
    for argument in arguments:
        name, _, value = argument.partition("=")
        options[name].append(value)
    warnings.filterwarnings("ignore", "Glyph .* missing")
    warnings.filterwarnings("ignore", "Creating legend with loc")
    try:
        draw(options)
    except (BadInput, OSError, ValueError) as error:
        print(f"corral: {error}", file=sys.stderr)
        return 2
    return 0
