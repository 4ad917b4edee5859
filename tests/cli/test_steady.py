"""A steady run as a user sees it."""

import re

import numpy as np
import pytest
from conftest import as_options

SMALL = ("mesh.cells=[8,14]", "output.formats=[csv]")


def test_it_shows_and_records_the_residual_and_the_forces(corral):
    text = corral.run("bow-shock", *SMALL).stdout
    summary, history = corral.summary(), corral.table("history.csv")
    assert (summary["status"], summary["stopped_by"]) == ("finished", "tolerance")
    assert summary["residual"] == history["residual"][-1] <= 1e-10 < history["residual"][-2]
    assert summary["warnings"] == []
    lines = re.findall(r"residual (\S+) .* right: lift \S+ drag (\S+)", text)
    assert len(lines) == summary["steps"]
    assert float(lines[-1][1]) == pytest.approx(summary["boundaries"]["right"]["drag"], rel=1e-5)


@pytest.mark.parametrize("scheme", ["dgsem", "dg", "fv"])
def test_a_run_that_falls_short_fails_and_can_be_resumed(corral, scheme):
    keys = (*SMALL, f"space.method={scheme}")
    corral.run("bow-shock", *keys, output="whole")
    result = corral.run("bow-shock", *keys, "time.max_steps=7", code=3)
    assert "no steady state after 7 iterations" in result.stderr
    summary = corral.summary()
    assert (summary["status"], summary["stopped_by"]) == ("failed", "max_steps")
    assert "no steady state" in summary["warnings"][0]
    corral.resume(code=3)
    corral.resume("time.max_steps=150")
    assert corral.summary()["stopped_by"] == "tolerance"
    whole, resumed = (corral.table("solution.csv", output) for output in ("whole", "out"))
    # The dissipation that is frozen at the shock depends a little on the way there.
    assert (
        np.mean(np.abs(resumed["pressure"] - whole["pressure"])) < 0.01 * whole["pressure"].mean()
    )
    assert "Converged already" in corral.resume().stdout


@pytest.mark.parametrize("scheme", ["dgsem", "dg", "fv"])
def test_ranks_find_the_same_state_about_as_fast(corral, scheme):
    keys = ("mesh.cells=[18,6]", "output.formats=[csv]", f"space.method={scheme}")
    corral.run("bump", *keys, output="one")
    corral.run("bump", *keys, output="many", ranks=3)
    one, many = (corral.table("solution.csv", output) for output in ("one", "many"))
    assert np.abs(many["density"] - one["density"]).max() < 1e-8
    counts = [corral.summary(output)["solver"]["linear_iterations"] for output in ("one", "many")]
    assert counts[1] < 2 * counts[0]


def test_the_aerofoil_has_its_published_forces(corral):
    mesh = corral.make_mesh("cases/naca0012/naca0012.geo")
    keys = (f"mesh.file={mesh}", "constants.speed=0.5", "output.formats=[]")
    corral("run", corral.case("naca0012/naca0012"), *as_options(keys), "--output", "out")
    wing = corral.summary()["boundaries"]["wing"]
    # Vassberg and Jameson (2010).
    assert wing["lift"] == pytest.approx(0.1798, rel=0.005)
    assert abs(wing["drag"]) < 3e-4
