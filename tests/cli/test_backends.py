"""Whole runs through the code for GPUs give the results of the build for CPUs."""

import itertools
import os
import re

import pytest
from conftest import Corral, relative_difference
from test_viscous import CHANNEL, EXPLICIT_STEPS, IMPLICIT_STEPS, SMOOTH

ROUND_OFF = 1e-10
# A hundred times the tolerance of Newton's method, which bounds the residual and not the error.
SOLVED = 1e-8

SCHEMES = {
    "dgsem": (),
    "dg": ("space.method=dg", "space.degree=2"),
    "fv": ("space.method=fv",),
}
EXPLICIT = ["forward-euler", "ssprk22", "ssprk33", "ssprk93", "ssprk104", "rk4"]
EXPLICIT += ["carpenter-kennedy", "adams-bashforth"]
IMPLICIT = ["backward-euler", "dirk22", "dirk33", "esdirk43", "adams-moulton", "dg"]

# More cells than a batch, and not a multiple of one.
STEP = ("mesh.cells=[15,10]", "time.max_steps=6")
WAVE = ("mesh.cells=[7,6]", "time.max_steps=2", "time.cfl=0.5", "solver.newton_tolerance=1e-10")
# Far beyond the stable step, so that means leave the admissible set.
BLAST = (
    "constants.n=9",
    "initial.pressure=(x - 0.55)^2 + (y - 0.5)^2 < 0.04 ? 1000 : 0.01",
    "time.max_steps=2",
)
LARGE_STEP = {"dgsem": "time.cfl=1.2", "dg": "time.cfl=1.2", "fv": "time.cfl=3"}
# Entropy binds at stable steps too. Beyond them, the scheme magnifies its round-off up to 1e-8.
STABLE_STEP = {"dgsem": "time.cfl=0.06", "dg": "time.cfl=0.1", "fv": "time.cfl=1"}
SMALL = ("mesh.cells=[9,10]", "time.max_steps=3")
CONSTRAINTS = {
    "positivity": ("sedov", BLAST),
    "entropy": ("sedov", (*BLAST, "limiter.constraints=[entropy]")),
    "bounds": ("burgers", SMALL),
    "entropy-inequality": ("kpp", (*SMALL, "limiter.constraints=[bounds, entropy-inequality]")),
    "height": ("dam-break", ("time.max_steps=4",)),
}


@pytest.fixture
def reference(tmp_path):
    return Corral(tmp_path, os.environ["CORRAL_REFERENCE"])


@pytest.fixture
def compare(corral, reference):
    def compare(name, choices, tolerance=ROUND_OFF, ranks=1):
        choices = (*choices, "output.formats=[csv, vtu]")
        reference.run(name, *choices, output="cpu")
        corral.run(name, *choices, ranks=ranks)
        found, expected = corral.summary(), corral.summary("cpu")
        assert found["backend"] != expected["backend"]
        assert (found["lanes"], found["steps"]) == (1, expected["steps"])
        assert found["conservation_defect"] < 1e-12
        tables = (corral.table("solution.csv", output) for output in ("out", "cpu"))
        assert relative_difference(*tables) < tolerance
        for quantity, highest in expected["maximum"].items():
            margin = 100 * tolerance * max(abs(highest), abs(expected["minimum"][quantity]))
            for end in ("minimum", "maximum"):
                assert found[end][quantity] == pytest.approx(expected[end][quantity], abs=margin)
        return found

    return compare


def test_the_showcase(compare):
    compare("diffraction", ("time.max_steps=5",))
    assert compare("diffraction", ("mesh.cells=[13,11]",), 1e-9)["time"] == 2.3


@pytest.mark.parametrize(("scheme", "method"), itertools.product(SCHEMES, EXPLICIT))
def test_explicit_methods(compare, scheme, method):
    compare("forward-step", (*STEP, *SCHEMES[scheme], f"time.method={method}"))


@pytest.mark.parametrize(("scheme", "method"), itertools.product(SCHEMES, IMPLICIT))
def test_implicit_methods(compare, scheme, method):
    choices = (*WAVE, *SCHEMES[scheme], f"time.method={method}")
    degree = ("time.degree=1",) if method == "dg" else ()
    assert compare("density-wave", choices + degree, SOLVED)["solver"]["unconverged_stages"] == 0


@pytest.mark.parametrize(
    ("scheme", "mode", "constraint"),
    itertools.product(SCHEMES, ["local", "global", "low-order"], CONSTRAINTS),
)
def test_modes_and_constraints(compare, scheme, mode, constraint):
    name, choices = CONSTRAINTS[constraint]
    step = (STABLE_STEP if constraint == "entropy" else LARGE_STEP)[scheme]
    choices = (*choices, *SCHEMES[scheme], step, f"limiter.mode={mode}")
    # These leave more work to the limiter, and magnify less round-off at an unstable step.
    choices += ("space.face_flux=rusanov", "space.shock_capturing=subcell")
    counts = compare(name, choices)["limiter"]
    assert counts["low_order_steps"] + counts["scaled_cells"] > 0


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    ("name", "choices"),
    [
        ("density-wave", ("time.max_steps=6", "limiter.mode=off", "space.face_flux=hllc")),
        ("forward-step", (*STEP, "mesh.shape=triangle", "source.conserved=[0.1*x, 0, -y, t]")),
        ("forward-step", (*STEP, "boundary.left.density=1.4 + t*y")),
        ("forward-step", (*STEP, "space.face_flux=rusanov", "space.shock_capturing=subcell")),
        ("forward-step", (*STEP, "space.volume_flux=ranocha", "space.shock_capturing=subcell")),
        ("kpp", SMALL),
        ("dam-break", ("time.max_steps=4",)),
        ("advection", ("time.max_steps=10", "limiter.stages=last")),
        ("sod", ("time.max_steps=10",)),
    ],
)
def test_fluxes_meshes_and_forcing(compare, scheme, name, choices):
    compare(name, (*choices, *SCHEMES[scheme]))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("is_implicit", [False, True])
def test_characteristics_sources_and_monitors(corral, compare, scheme, is_implicit):
    choices = (*SCHEMES[scheme], "mesh.cells=[17,2]", "time.max_steps=4")
    choices += ("boundary.bottom.type=far-field", "boundary.left.total_pressure=1.1e5 + 1e6*t")
    choices += ("source.gravity=[100,-9e3]", "monitor.integrals.a=x*mach*exp(-temperature/300)")
    choices += ("source.conserved=[0, '-9*sin(x - t)*density*velocity_x', 0, 'log(pressure)']",)
    if is_implicit:
        choices += ("time.method=dirk22", "time.cfl=0.5", "solver.newton_tolerance=1e-10")
    tolerance = SOLVED if is_implicit else ROUND_OFF
    found, expected = compare("nozzle", choices, tolerance), corral.summary("cpu")
    assert found["integrals"] == pytest.approx(expected["integrals"], rel=100 * tolerance)
    for key, value in expected["boundaries"]["right"].items():
        assert found["boundaries"]["right"][key] == pytest.approx(value, rel=100 * tolerance)
    for name in ("probes.csv", "surface-top.csv"):
        pressures = [corral.table(name, output)["pressure"] for output in ("out", "cpu")]
        assert pressures[0] == pytest.approx(pressures[1], rel=tolerance)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("ranks", [1, 2])
def test_a_sector(compare, scheme, ranks):
    sector = (
        "mesh={lower=[1, 0], upper=[2, 0.5], cells=[5, 7], periodic=[false, true]}",
        "mesh.mapping=['x*cos(y)', 'x*sin(y)']",
        "boundary.default.type=wall",
        "initial={density=1, velocity=['-y', 'x'], pressure='y < 0.2 ? 100 : 0.01'}",
    )
    choices = (*sector, *SCHEMES[scheme], LARGE_STEP[scheme], "time.max_steps=2")
    compare("density-wave", choices, ranks=ranks)


def test_gravity_on_a_box_a_scalars_source_and_a_start_from_another_run(corral, compare):
    compare("rayleigh-taylor", ("mesh.cells=[5,9]", "time.max_steps=4"))
    compare("burgers", (*SMALL, "source.conserved=['u*(1 - u)*cos(t)']"))
    (corral.folder / "cpu").rename(corral.folder / "first")
    compare("burgers", (*SMALL, "initial.from=first", "mesh.refine=1", "space.method=dg"))


@pytest.mark.parametrize(
    "choices",
    [
        ("solver.preconditioner=block",),
        ("solver.preconditioner=block-jacobi", "solver.precision=double"),
        ("solver.preconditioner=two-level",),
        ("limiter.mode=global", "limiter.low_order=finite-volume"),
        ("limiter.mode=global", "limiter.low_order=linearised"),
        ("limiter.mode=global", "limiter.low_order=graph-viscosity"),
    ],
)
def test_preconditioners_and_low_order_schemes(compare, choices):
    compare("density-wave", (*WAVE, "time.method=dirk22", *choices), SOLVED)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_steady_runs(compare, scheme):
    compare("bump", ("mesh.cells=[9,4]", *SCHEMES[scheme]), SOLVED)


@pytest.mark.parametrize(
    ("choices", "tolerance", "ranks"),
    [
        ((), ROUND_OFF, 2),
        (("space.method=fv", "time.cfl=2"), ROUND_OFF, 1),
        (("time.cfl=0.8", "space.face_flux=rusanov", "space.shock_capturing=subcell"), 1e-9, 1),
        ((*WAVE[2:], "time.method=dirk22", "initial.pressure=2 + x*z"), SOLVED, 1),
    ],
)
def test_hexahedra(corral, compare, choices, tolerance, ranks):
    mesh = corral.make_mesh("tests/fuzz/solids.geo")
    blast = "initial.pressure=(x - 0.5)^2 + y^2 + (z - 0.4)^2 < 0.3 ? 100 : 0.01"
    keys = (f"mesh={{file='{mesh}'}}", blast, "source.gravity=[1, 0, -2]", "time.max_steps=2")
    compare("sedov-3d", (*keys, *choices), tolerance, ranks)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("is_implicit", [False, True])
def test_viscous_terms(corral, compare, is_implicit, ranks):
    keys = CHANNEL + (IMPLICIT_STEPS + SMOOTH if is_implicit else EXPLICIT_STEPS)
    found = compare("couette", keys, SOLVED if is_implicit else ROUND_OFF, ranks)
    expected = corral.summary("cpu")
    assert found["integrals"] == pytest.approx(expected["integrals"], rel=1e-6)
    fluxes = [corral.table("surface-bottom.csv", output)["heat_flux"] for output in ("out", "cpu")]
    assert fluxes[0] == pytest.approx(fluxes[1], abs=1e-6 * abs(fluxes[1]).max())


def test_viscous_terms_in_other_dimensions_and_a_steady_run(compare):
    compare("sod", ("equation.name=navier-stokes", "equation.viscosity=1e-3", "time.max_steps=9"))
    vortex = ("mesh.cells=[4,3,3]", "equation.viscosity=0.1", "boundary.top.type=no-slip")
    compare("taylor-green-1600", (*vortex, "time.max_steps=3"))
    compare("taylor-green-1600", (*vortex, *WAVE[1:], "time.method=backward-euler"), SOLVED)
    compare("couette", (), SOLVED)


def test_a_steady_shock(compare):
    # Its frozen dissipation follows iterates that GMRES solves only loosely.
    compare("bow-shock", ("mesh.cells=[5,8]", "solver.precision=double"), 1e-3)


def test_every_degree_that_was_built(corral, compare):
    for degree in re.search(r"degrees +(.*)", corral("info").stdout)[1].split(", "):
        compare("forward-step", (*STEP, f"space.degree={degree}"))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_two_ranks(compare, scheme):
    summary = compare("sedov", (*BLAST, *SCHEMES[scheme], LARGE_STEP[scheme]), ranks=2)
    assert summary["limiter"]["limited_cells"] > 0
    compare("density-wave", (*WAVE, *SCHEMES[scheme], "time.method=dirk33"), SOLVED, ranks=2)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_checkpoint_moves_between_the_builds(corral, reference, scheme):
    mesh = corral.make_mesh("cases/cylinder/cylinder.geo", "-clscale", "4")
    choices = (*SCHEMES[scheme], f"mesh.file={mesh}", "time.method=adams-bashforth")
    choices += ("output.formats=csv", "output.checkpoint_interval=1")
    reference.run("cylinder/cylinder", *choices, "time.max_steps=9", output="cpu")
    reference.run("cylinder/cylinder", *choices, "time.max_steps=3")
    corral("resume", "out", "--set", "time.max_steps=6")
    reference("resume", "out", "--set", "time.max_steps=9")
    tables = (corral.table("solution.csv", output) for output in ("out", "cpu"))
    assert relative_difference(*tables) < ROUND_OFF


@pytest.mark.may_skip
def test_the_ranks_of_a_node_take_its_devices_in_turn(corral):
    if "Guarded" not in corral("info").stdout:
        pytest.skip("only the guarded build is known to see four devices")
    corral.run("sod", "time.max_steps=1", ranks=5)
    assert corral.summary()["devices"] == [0, 1, 2, 3, 0]
    corral.run("sod", "time.max_steps=1", ranks=2, options=["--kokkos-device-id=0"])
    assert "devices" not in corral.summary()
