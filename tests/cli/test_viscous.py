"""The Navier-Stokes equations as a user meets them: files, ranks, checkpoints and errors."""

import numpy as np
import pytest
from conftest import relative_difference
from test_checkpoints import files
from test_plots import ROTATION, fields_of, run_text
from test_ranks import compare

# Viscosity by a formula, a wall that moves in time, and one of each kind of open boundary.
CHANNEL = (
    "mesh={lower=[0, 0], upper=[1, 1], cells=[7, 6], mapping=['x + 0.1*sin(3*y)', 'y']}",
    "equation.viscosity=0.5*(temperature/300)^0.76",
    "boundary.left.type=far-field",
    "boundary.right={type='outlet', pressure=9e4}",
    "boundary.bottom.velocity=['1e6*t', 0]",
    "initial.pressure=x + y < 0.5 ? 1e7 : 1e5",
    "monitor.integrals.heating=dissipation",
)
EXPLICIT_STEPS = ("time={end=1, max_steps=8}",)
IMPLICIT_STEPS = (
    "time={end=1, max_steps=2, method='dirk22', cfl=2}",
    "solver.newton_tolerance=1e-10",
)
SMOOTH = ("initial.pressure=1e5 + 1e4*x*y", "equation.viscosity=20*(temperature/300)^0.76")


def test_couette_flow_in_the_output_files(corral):
    assert "friction_x 29.19" in corral.run("couette").stdout
    wall = corral.summary()["boundaries"]["bottom"]
    assert wall["friction"] == pytest.approx([29.19, 0], abs=1e-5)
    assert corral.table("history.csv")["bottom_heat_flow"][-1] == wall["heat_flow"]
    surface = corral.table("surface-bottom.csv")
    assert surface["shear_stress_x"] == pytest.approx(29.19, rel=1e-6)
    assert surface["heat_flux"] == pytest.approx(29.19 * 35, rel=1e-5)
    corral("plot", "out", "--surface", "bottom", "--field", "shear_stress_x")
    corral("plot", "out", "--field", "dissipation")


def test_plots_know_the_gradients_and_the_viscosity(corral):
    keys = ("equation.name=navier-stokes", "equation.viscosity=spin*temperature")
    keys += ("equation.gas_constant=1/gamma", "initial.velocity=[2*y + x, 0]")
    fields = fields_of(run_text(corral, ROTATION, *keys))
    temperature = 1.5 * 3 / fields["density"]
    assert fields["viscosity"] == pytest.approx(3 * temperature)
    assert fields["velocity_x_dy"] == pytest.approx(2)
    assert fields["divergence"] == pytest.approx(1)
    assert fields["temperature_dy"] == pytest.approx(-0.4 * temperature / fields["density"])
    assert fields["dissipation/viscosity"] == pytest.approx(4 + 4 / 3)


@pytest.mark.parametrize(
    ("ranks", "keys", "tolerance"), [(3, EXPLICIT_STEPS, 1e-12), (2, IMPLICIT_STEPS + SMOOTH, 1e-9)]
)
def test_ranks_give_the_result_of_one(corral, ranks, keys, tolerance):
    summary = compare(corral, ranks, "couette", CHANNEL + keys, tolerance)
    expected = corral.summary("one")
    assert summary["integrals"] == pytest.approx(expected["integrals"], rel=1e-6)
    for key, value in expected["boundaries"]["bottom"].items():
        assert summary["boundaries"]["bottom"][key] == pytest.approx(value, rel=1e-6, abs=1e-6)
    one, many = (corral.table("surface-bottom.csv", name)["heat_flux"] for name in ("one", "many"))
    assert np.abs(many - one).max() < 1e-6 * np.abs(one).max()


@pytest.mark.parametrize("method", ["ssprk104", "ssprk33", "adams-bashforth"])
def test_a_run_resumes_to_the_same_bits(corral, method):
    keys = (*CHANNEL, *EXPLICIT_STEPS, f"time.method={method}")
    keys += ("output={formats=['csv'], checkpoint_interval=1}",)
    corral.run("couette", *keys, output="whole")
    corral.run("couette", *keys, "time.max_steps=3")
    corral.resume("time.max_steps=8")
    assert files(corral, "out") == files(corral, "whole")
    surfaces = [corral.folder / name / "surface-bottom.csv" for name in ("out", "whole")]
    assert surfaces[0].read_bytes() == surfaces[1].read_bytes()


def test_a_viscous_run_starts_from_an_inviscid_one(corral):
    corral.run("sod", "output.formats=csv", output="first")
    keys = ("equation.name=navier-stokes", "equation.viscosity=1e-3", "initial.from=first")
    corral.run("sod", *keys, "time.end=0", "output.formats=csv")
    tables = (corral.table("solution.csv", name) for name in ("out", "first"))
    assert relative_difference(*tables) < 1e-12


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (["equation.viscosity=-1"], "equation.viscosity: must not be negative, but is -1"),
        (["equation.viscosity=nan"], "equation.viscosity: must be finite"),
        (["equation.viscosity=1/0"], "equation.viscosity: must be finite"),
        (["equation.viscosity=x*temperature"], 'in the formula "x*temperature"'),
        (["equation.viscosity=290 - temperature"], "but is -10 at a temperature of 300"),
        (
            ["equation.viscosity=sqrt(400 - temperature)", "initial.temperature=500"],
            "equation.viscosity: must be finite",
        ),
        (
            ["equation.viscosity=temperature - 200", "boundary.top.temperature=150"],
            "but is -50 at a temperature of 150",
        ),
        (["equation={name='navier-stokes'}"], "viscosity"),
        (["equation.prandtl=0"], "equation.prandtl: must be positive"),
        (["equation={name='euler', viscosity=1}"], 'needs equation.name = "navier-stokes"'),
        (["equation.name=euler"], "a no-slip wall needs viscosity"),
        (["boundary.top.temperature=-1"], "boundary.top.temperature: must be positive"),
        (["boundary.top.temperature=100 - 200*x"], "boundary.top.temperature: must be positive"),
        (["boundary.top.velocity=[0, 70]"], "a wall moves only along itself"),
        (["boundary.top.pressure=1"], "only the type"),
        (["space.method=fv"], 'has no viscous terms; the equation "navier-stokes" needs "dgsem"'),
        (["limiter.mode=low-order"], "the low-order scheme has no viscous terms"),
        (["limiter.constraints=[entropy]"], "limiter.constraints"),
    ],
)
def test_bad_input_gets_exit_code_2_with_its_cause(corral, keys, words):
    assert words in corral.run("couette", *keys, code=2).stderr
    assert not (corral.folder / "out").exists()


def test_other_schemes_refuse_gradients(corral):
    keys = ("space.method=fv", "monitor.integrals.a=divergence")
    assert 'gradients need space.method = "dgsem"' in corral.run("sod", *keys, code=2).stderr


def test_a_viscosity_that_fails_later_ends_the_run(corral):
    keys = ("equation.viscosity=temperature < 300.2 ? 5 : -1", "time={end=1}")
    assert "must not be negative" in corral.run("couette", *keys, code=3).stderr
    assert corral.summary()["status"] == "failed"
