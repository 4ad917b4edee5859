"""Several ranks give the result of one, and fail as one."""

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

# Far beyond the stable step, so that means leave the admissible set. The blast is in the middle,
# where ranks meet.
BLAST = (
    "constants.n=10",
    "initial.pressure=(x - 0.55)^2 + (y - 0.5)^2 < 0.04 ? 1000 : 0.01",
    "time.cfl=1.2",
    "time.max_steps=3",
)
STEP = ("mesh.cells=[15,10]", "time.max_steps=8")
PERIODIC = ("mesh.periodic=true", "boundary={}")
KPP = ("mesh.cells=[9,10]", "time.max_steps=3")
TIGHT = ("solver.newton_tolerance=1e-10", "time.max_steps=2")
SHEAR = ("mesh.cells=[7,6]", "time.cfl=2", *TIGHT)


def compare(corral, ranks, name, overrides, tolerance, **environment):
    """Returns the summary of the run on several ranks."""
    overrides = (*overrides, "output.formats=[csv]")
    corral.run(name, *overrides, output="one", OMP_NUM_THREADS="1")
    corral.run(name, *overrides, output="many", ranks=ranks, **environment)
    one, many = (corral.table("solution.csv", output) for output in ("one", "many"))
    size = max(np.abs(one[column]).max() for column in one.dtype.names[1:])
    for column in one.dtype.names:
        assert np.abs(many[column] - one[column]).max() <= tolerance * size, column
    expected, summary = corral.summary("one"), corral.summary("many")
    assert summary["ranks"] == ranks
    assert summary["conservation_defect"] < 1e-12
    for key in ("cells", "nodes", "steps"):
        assert summary[key] == expected[key]
    for key in ("minimum", "maximum"):
        assert summary[key] == pytest.approx(expected[key], rel=1e-5, abs=tolerance * size)
    for variable, norms in expected["errors"].items():
        assert summary["errors"][variable] == pytest.approx(norms, rel=1e-6)
    return summary


@pytest.mark.parametrize(
    ("ranks", "choices"),
    [
        (2, ()),
        (3, PERIODIC),
        # A third step would magnify the last bit of the data to 2e-10.
        (4, ("limiter.mode=global", "limiter.beta=1", "time.method=rk4", "time.max_steps=2")),
        (4, ("space.method=dg", "space.degree=2", "mesh.shape=triangle")),
        (3, ("space.method=fv", "time.cfl=3", *PERIODIC)),
        (4, ("space.method=fv", "time.cfl=3", "mesh.shape=triangle", "mesh.refine=1")),
        (2, ("limiter.low_order=graph-viscosity", "source.conserved=[0, t, -x, y]")),
        (3, ("limiter.mode=low-order", "mesh.mapping=[x + 0.05*sin(4*y), y]")),
    ],
)
def test_the_limiter_works_across_ranks(corral, ranks, choices):
    summary = compare(corral, ranks, "sedov", BLAST + choices, 1e-10)
    assert summary["limiter"]["low_order_steps"] > 0
    assert summary["limiter"]["limited_cells"] == corral.summary("one")["limiter"]["limited_cells"]


@pytest.mark.parametrize(
    ("ranks", "name", "choices"),
    [
        (3, "forward-step", (*STEP, "time.method=adams-bashforth")),
        (4, "forward-step", (*STEP, "boundary.left.density=1.4 + t*y", "mesh.shape=triangle")),
        (2, "kpp", (*KPP, "limiter.constraints=[bounds, entropy-inequality]")),
        (3, "advection", ("time.max_steps=20", "limiter.mode=off")),
        (4, "sod", ("mesh.cells=[3]", "time.max_steps=5")),
        (3, "sod", ("mesh.cells=[1]", "time.max_steps=5", "space.method=fv")),
    ],
)
def test_explicit_runs_agree_to_round_off(corral, ranks, name, choices):
    compare(corral, ranks, name, choices, 1e-12)


@pytest.mark.parametrize(
    ("ranks", "name", "choices"),
    [
        (2, "kelvin-helmholtz", (*SHEAR, "time.method=dirk33")),
        (2, "sod", (*TIGHT, "time.method=dirk22", "mesh.cells=[3]")),
        (3, "kelvin-helmholtz", (*SHEAR, "time.method=dg", "time.degree=1", "space.method=dg")),
        (
            4,
            "kelvin-helmholtz",
            (
                *SHEAR,
                "time.method=dirk22",
                "limiter.mode=global",
                "limiter.low_order=graph-viscosity",
            ),
        ),
        (
            3,
            "sod",
            (
                *TIGHT,
                "time.method=adams-moulton",
                "space.method=fv",
                "limiter.low_order=linearised",
                "solver.preconditioner=two-level",
            ),
        ),
    ],
)
def test_implicit_runs_agree_to_the_tolerance(corral, ranks, name, choices):
    compare(corral, ranks, name, choices, 1e-7)


def test_stages_that_cannot_be_solved_keep_the_guarantees(corral):
    hard = ("time.method=dirk33", "time.cfl=5", "space.shock_capturing=none")
    corral.run("sedov", *BLAST, *hard, "solver.newton_iterations=4", ranks=3)
    summary = corral.summary()
    assert summary["solver"]["unconverged_stages"] > 0
    assert summary["conservation_defect"] < 1e-12
    assert min(summary["minimum"].values()) > 0


@pytest.mark.parametrize(("ranks", "method"), [(3, "dgsem"), (4, "fv")])
def test_a_gmsh_mesh_is_partitioned(corral, ranks, method):
    mesh = corral.make_mesh("cases/cylinder/cylinder.geo", "-clscale", "4")
    choices = (f"mesh.file={mesh}", f"space.method={method}", "time.max_steps=5")
    # As with a GPU whose memory MPI cannot read.
    compare(corral, ranks, "cylinder/cylinder", choices, 1e-11, CORRAL_GPU_AWARE_MPI="0")


def test_pieces_open_as_one_data_set(corral):
    choices = (*STEP, "space.method=dg", "space.degree=2")
    corral.run("forward-step", *choices, output="one")
    corral.run("forward-step", *choices, output="many", ranks=3, options=["--plot"])
    assert "solution_00001.pvtu" in (corral.folder / "many" / "solution.pvd").read_text()
    assert (corral.folder / "many" / "plot.png").exists()
    densities = []
    for reader, file in (
        (vtkXMLUnstructuredGridReader(), "one/solution_00001.vtu"),
        (vtkXMLPUnstructuredGridReader(), "many/solution_00001.pvtu"),
    ):
        reader.SetFileName(str(corral.folder / file))
        reader.Update()
        densities.append(np.sort(vtk_to_numpy(reader.GetOutput().GetPointData().GetArray(0))))
    assert densities[1] == pytest.approx(densities[0], rel=1e-11)


def test_check_prints_once_and_describes_the_whole_mesh(corral):
    arguments = ("check", corral.case("forward-step"), "--set", "mesh.cells=[15,10]")
    one, many = (corral(*arguments, ranks=ranks).stdout.splitlines() for ranks in (1, 4))
    assert many[1:] == one[1:]


@pytest.mark.parametrize(
    ("choices", "code", "cause"),
    [
        (("time.cfl=-1",), 2, "time.cfl"),
        (("initial.density=x > 0.9 ? -1 : 1",), 2, "must be positive"),
        (("boundary.right.type=state", "boundary.right.density=0.1 - 50*t"), 3, "right.density"),
        (
            (
                "limiter.mode=off",
                "space.shock_capturing=none",
                "initial.pressure=x < 0.5 ? 1e-3 : 1e3",
            ),
            3,
            "cell",
        ),
    ],
)
def test_an_error_on_one_rank_ends_all_with_one_message(corral, choices, code, cause):
    one = corral.run("sod", *choices, code=code).stderr
    many = corral.run("sod", *choices, code=code, ranks=3).stderr
    assert many.count("corral: error") == 1
    assert cause in one
    assert one in many


def test_a_piece_that_cannot_be_written_ends_all(corral):
    (corral.folder / "out" / "solution_00000_0001.vtu.partial" / "in the way").mkdir(parents=True)
    errors = corral.run("sod", code=1, ranks=2).stderr
    assert errors.count("corral: error") == 1
    assert "solution_00000_0001.vtu: cannot be written" in errors
