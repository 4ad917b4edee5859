"""Runs in 3D: on several ranks, through checkpoints, with monitors, and in files and pictures."""

import sys

import numpy as np
import pytest
from conftest import ROOT, relative_difference
from test_vtk import point_data, read_series
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference

sys.path.insert(0, str(ROOT / "src/plot"))
from corral_fields import Fields
from corral_folder import Folder
from corral_program import Program
from corral_results import read_run
from corral_slices import Plane

BLAST = (
    "initial.pressure=(x - 0.5)^2 + (y - 0.4)^2 + (z - 0.6)^2 < 0.1 ? 100 : 0.01",
    "initial.velocity=['0.3*y', '-0.3*x', 0.1]",
    "output.formats=csv",
    "time.max_steps=3",
)
BOX = "mesh={lower=[0, 0, 0], upper=[1, 1, 1], cells=[3, 4, 5]}"
MESHES = {
    "box": (BOX, "mesh.periodic=[true, false, true]", "mesh.remove=[0.3, 0.5, 0.2, 1, 1, 0.6]"),
    "sector": (
        BOX,
        "mesh.periodic=[false, true, false]",
        "mesh.mapping=['(x + 0.3)*cos(y)', '(x + 0.3)*sin(y)', 'z + x^2/9']",
    ),
    "file": ("mesh={file='mesh.msh'}",),
}
METHODS = {
    "explicit": (),
    "limited": ("time.method=ssprk33", "time.cfl=0.8", "space.shock_capturing=subcell"),
    "fv": ("space.method=fv",),
    # At a strong blast, the dissipation that Newton's method adds would depend on its path.
    "implicit": (
        "time={method='dirk22', cfl=0.5, end=1, max_steps=3}",
        "initial.pressure=2 + x*z",
        "solver.newton_tolerance=1e-10",
    ),
}
# Linear in x, y and z, with the vorticity (-1, -1, -2).
LINEAR = (
    "initial={density='1 + x + 2*y + 2*z', velocity=['2*y', 'z', 'x'], pressure='1 + x + 3*z'}",
    "time.end=0",
)


def prepare(corral, mesh):
    if mesh == "file":
        corral.make_mesh("tests/fuzz/solids.geo", "-order", "2")
    return MESHES[mesh]


@pytest.mark.parametrize("mesh", MESHES)
@pytest.mark.parametrize("method", METHODS)
def test_three_ranks_resume_what_one_began(corral, mesh, method):
    keys = (*prepare(corral, mesh), *BLAST, *METHODS[method])
    corral.run("sedov-3d", *keys, output="whole")
    corral.run("sedov-3d", *keys, "time.max_steps=1", "output.checkpoint_interval=1")
    corral.resume("time.max_steps=3", ranks=3)
    assert corral.summary()["conservation_defect"] < 1e-12
    tables = [corral.table("solution.csv", output) for output in ("out", "whole")]
    assert ",".join(tables[0].dtype.names) == (
        "cell,x,y,z,weight,density,velocity_x,velocity_y,velocity_z,pressure"
    )
    assert relative_difference(*tables) < (1e-7 if method == "implicit" else 1e-10)


def test_a_start_from_a_box_carries_a_linear_state_to_other_cells(corral):
    state = "initial={density='1 + x + 2*y + 2*z', velocity=[0, 0, 0], pressure=1}"
    corral.run("sedov-3d", BOX, state, "time.end=0", output="first")
    corral.make_mesh("tests/fuzz/hexahedra.geo")
    keys = ("mesh={file='mesh.msh', periodic=false}", "initial={from='first'}", "time.end=0")
    corral.run("sedov-3d", *keys, "output.formats=csv")
    found = corral.table("solution.csv")
    assert found["density"] == pytest.approx(1 + found["x"] + 2 * found["y"] + 2 * found["z"])


def test_a_body_feels_the_gradient_of_pressure(corral):
    keys = (BOX, "mesh.cells=[4, 4, 4]", "mesh.remove=[0.25, 0.5, 0.25, 0.5, 0.75, 0.75]", *LINEAR)
    keys += ("initial.velocity=[0, 0, 0]", "initial.density=1", "monitor.boundaries=[cutout]")
    corral.run("sedov-3d", *keys, "monitor.integrals.a=z*pressure")
    load = corral.summary()["boundaries"]["cutout"]
    force = -np.array([1, 0, 3]) / 32
    assert load["force"] == pytest.approx(force)
    assert load["moment"] == pytest.approx(np.cross([0.375, 0.625, 0.5], force))
    assert corral.table("surface-cutout.csv")["weight"].sum() == pytest.approx(0.625)
    corral("plot", "out", "--surface", "cutout")


def test_the_sphere_has_the_pitot_pressure(corral):
    options = ("-setnumber", "along", "2", "-setnumber", "layers", "14")
    mesh = corral.make_mesh("cases/sphere/sphere.geo", *options)
    corral.run("sphere/sphere", f"mesh.file={mesh}")
    assert corral.summary()["stopped_by"] == "tolerance"
    assert corral.table("probes.csv")["pressure"][-1] == pytest.approx(12.061, rel=0.01)


@pytest.mark.parametrize("cells", ["subcells", "lagrange"])
@pytest.mark.parametrize("method", ["dgsem", "fv"])
def test_vtk_maps_the_cells_as_the_solver_does(corral, cells, method):
    shear = "mesh.mapping=['x + y/2', 'y', '2*z + x/4']"
    corral.run("sedov-3d", BOX, shear, *LINEAR, f"output.cells={cells}", f"space.method={method}")
    grid = read_series(corral.folder / "out")[0]
    cell = grid.GetCell(grid.GetNumberOfCells() - 1)
    corners = np.array([cell.GetPoints().GetPoint(k) for k in (0, 1, 3, 4)])
    assert np.linalg.det(corners[1:] - corners[0]) > 0
    point, weights, place = [0.0] * 3, [0.0] * cell.GetNumberOfPoints(), [0.2, 0.7, 0.6]
    cell.EvaluateLocation(reference(0), place, point, weights)
    assert point == pytest.approx(corners[0] + place @ (corners[1:] - corners[0]))
    if method == "dgsem":
        x, _, z = vtk_to_numpy(grid.GetPoints().GetData()).T
        assert point_data(grid, "pressure") == pytest.approx(1 + x + 3 * z)


@pytest.mark.parametrize("formats", ["vtu", "csv"])
@pytest.mark.parametrize(
    ("text", "area", "vorticity"),
    [("z=0", 1, -2), ("z=0.4", 0.75, -2), ("z=1", 1, -2), ("y=0.8", 0.8, -1), ("X = 0.1", 1, -1)],
)
def test_a_slice_covers_its_plane_once(corral, formats, text, area, vorticity):
    keys = (BOX, "mesh.cells=[4, 4, 5]", "mesh.remove=[0.5, 0.5, 0.2, 1, 1, 0.6]", *LINEAR)
    corral.run("sedov-3d", *keys, f"output.formats={formats}")
    folder = Folder(corral.folder / "out", Program(corral.program), Plane.parse(text))
    run = read_run(folder.path, folder.plane)
    a, b, c = np.column_stack(run.positions)[run.triangles.T]
    assert np.abs(np.linalg.det(np.stack([b - a, c - a], 1))).sum() / 2 == pytest.approx(area)
    fields = Fields.of_run(folder, run)
    assert fields["pressure - x - 3*z"] == pytest.approx(1)
    assert fields["vorticity"] == pytest.approx(vorticity)
    assert fields["schlieren"] == pytest.approx(3)
    length = np.linalg.norm(np.diff(folder.boundary.curves, axis=1), axis=2).sum()
    assert length == pytest.approx(5 if text == "y=0.8" else 4)


def test_pictures_of_slices(corral):
    corral.run("sedov-3d", "constants.n=3", "time.end=0.01", "output.interval=0.005")
    corral("plot", "out", "--mesh")
    corral("plot", "out", "--slice", "x=0.1", "--movie", "--field", "mach")
    assert {"plot.png", "movie.gif"} <= {file.name for file in (corral.folder / "out").iterdir()}
    assert "z from 0 to 1.2" in corral("plot", "out", "--slice", "z=2", code=2).stderr
    assert "such as z=0.5" in corral("plot", "out", "--slice", "0.5", code=2).stderr
    corral.run("sod", "time.max_steps=1", output="line")
    assert "not a run in 3D" in corral("plot", "line", "--slice", "z=0", code=2).stderr
