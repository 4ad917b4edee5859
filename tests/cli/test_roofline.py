"""corral roofline. Its times are only checked against each other."""

import json

import pytest
from conftest import as_options


def roofline(corral, *arguments, **keywords):
    printed = corral("roofline", *arguments, "--output", "roof", **keywords)
    result = json.loads((corral.folder / "roof" / "roofline.json").read_text())
    return printed, result, {kernel["name"]: kernel for kernel in result["kernels"]}


def test_the_default_case_gives_a_table_json_and_a_plot(corral):
    printed, result, kernels = roofline(corral, "--set", "mesh.cells=[16,16]")
    stage = kernels["corral::dgsem::stage"]
    assert stage["launches"] == 10 * result["steps"]
    # Every stage reads and writes four variables at each node.
    assert 64 < stage["bytes"] / stage["launches"] / result["nodes"] < 200
    assert stage["intensity"] == pytest.approx(stage["flops"] / stage["bytes"])
    roof = min(result["peak_gflops"], stage["intensity"] * result["bandwidth_gbs"])
    assert stage["roof_share"] == pytest.approx(stage["gflops"] / roof)
    assert 0 < sum(kernel["time_share"] for kernel in kernels.values()) <= 1
    launches = sum(kernel["launches"] for kernel in kernels.values())
    assert result["launches_per_step"] == pytest.approx(launches / result["steps"])
    assert result["bytes_per_step"] > stage["bytes"] / result["steps"]
    # One for each stage, one for the balance and one for the survey.
    assert result["blocking_copies_per_step"] == 12
    assert (corral.folder / "roof" / "roofline.txt").read_text() in printed.stdout
    assert (corral.folder / "roof" / "roofline.png").read_bytes().startswith(b"\x89PNG")


def test_an_implicit_case_needs_no_python(corral):
    sets = ["--set", "time.method=dirk22", "--set", "time.max_steps=2"]
    printed, _, kernels = roofline(corral, corral.case("sod"), *sets, CORRAL_PYTHON="none")
    assert "there is no plot" in printed.stderr
    assert kernels["corral::gmres::dots"]["intensity"] == 0.25
    assert kernels["corral::ilu::forward"]["flops"] > 0


def test_a_sweep_counts_only_the_blocks_that_it_reads(corral):
    def bytes_of_a_sweep(width):
        sets = ("time.method=backward-euler", "time.cfl=0.5", "time.max_steps=2")
        bump = f"initial.density=1 + 0.1*exp(-(x^2 + y^2)/{width}^2)"
        _, _, kernels = roofline(
            corral, *as_options((*sets, "mesh.cells=[24,24]", bump)), CORRAL_PYTHON="none"
        )
        return (
            kernels["corral::ilu::forward"]["bytes"] / kernels["corral::ilu::forward"]["launches"]
        )

    assert bytes_of_a_sweep(0.1) < 0.6 * bytes_of_a_sweep(1)


def test_a_case_of_one_step_is_refused(corral):
    assert "two steps" in corral("roofline", "--set", "time.max_steps=1", code=2).stderr
