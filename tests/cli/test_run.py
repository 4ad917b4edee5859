import os
import pty
import signal
import subprocess
import sys

import numpy as np
import pytest
from conftest import TIMEOUT, as_options, contents

SMALL_STEP = ("mesh.cells=[15,5]", "time.end=0.3")
IMPLICIT = ("time.method=dirk33", "time.cfl=0.01")


def test_a_run_opens_with_its_size_and_closes_with_its_figures(corral):
    text = corral.run("sod").stdout
    for words in ("thread", "400 nodes", "left", "ns per node", "conservation", "minimum"):
        assert words in text
    assert "\r" not in text and "\033" not in text


def test_quiet_prints_nothing(corral):
    result = corral.run("sod", "time.cfl=1", options=["--quiet", "--plot"])
    assert result.stdout + result.stderr == ""


def test_a_terminal_gets_a_bar(corral):
    reader, writer = pty.openpty()
    command = [corral.program, "run", corral.case("sedov")]
    with subprocess.Popen(command, cwd=corral.folder, stdout=writer) as process:
        text = b""
        while b"left" not in text:
            text += os.read(reader, 1000)
        process.kill()
    assert b"\r\033[K  [" in text


def test_the_summary_agrees_with_the_history_and_the_solution(corral):
    corral.run("sod")
    summary = corral.summary()
    history, solution = corral.table("history.csv"), corral.table("solution.csv")
    assert summary["status"] == "finished"
    assert summary["time"] == history["time"][-1] == 0.2
    assert (summary["cells"], summary["nodes"], summary["ranks"]) == (100, len(solution), 1)
    assert summary["residual_evaluations"] == 10 * summary["steps"] == 10 * len(history)
    assert summary["minimum"]["density"] == history["minimum_density"].min()
    assert solution.dtype.names == ("cell", "x", "weight", "density", "velocity_x", "pressure")
    mass = solution["weight"] @ solution["density"]
    assert mass == pytest.approx(0.5625, abs=1e-13)
    assert mass == pytest.approx(history["total_density"][-1], abs=1e-14)


def test_an_implicit_run_reports_its_solver(corral):
    text = corral.run("sod", "time.method=dirk33", "solver.newton_iterations=2").stdout
    for words in ("Newton", "GMRES", "converge"):
        assert words in text
    solver, history = corral.summary()["solver"], corral.table("history.csv")
    assert solver["implicit_stages"] == 3 * len(history)
    for name in ("unconverged_stages", "newton_iterations", "linear_iterations", "factorisations"):
        assert solver[name] == history[name].sum() > 0
    corral("run", "out/case.toml", "--output", "again")
    assert corral.summary("again")["solver"] == solver


def test_the_first_step_is_cfl_times_width_over_speed(corral):
    corral.run("forward-step", *SMALL_STEP, "time.cfl=0.05", "time.max_steps=1")
    assert (corral.summary()["status"], corral.summary()["stopped_by"]) == ("finished", "max_steps")
    assert corral.summary()["time"] == pytest.approx(0.05 * 0.2 / 4, rel=1e-12)


def test_the_case_as_run_repeats_the_run(corral):
    corral.run("jet", "mesh.cells=[10,10]", "time.end=1e-4", "output.formats=csv")
    corral("run", "out/case.toml", "--output", "again")
    for name in ("solution.csv", "case.toml"):
        first, second = (corral.folder / folder / name for folder in ("out", "again"))
        assert first.read_bytes() == second.read_bytes()


@pytest.mark.parametrize(
    "choices",
    [
        ("limiter.mode=local",),
        ("limiter.mode=global",),
        ("time.method=dirk22", "time.cfl=20", "time.max_steps=1", "solver.newton_iterations=3"),
    ],
)
def test_one_and_two_threads_give_the_same_bits(corral, choices):
    overrides = ("constants.n=40", "time.cfl=0.5", "time.max_steps=60", "output.formats=csv")
    for threads in (1, 2):
        options = [f"--kokkos-num-threads={threads}"]
        corral.run("sedov", *overrides, *choices, output=threads, options=options)
    assert corral.summary("1")["limiter"]["passes"] > 0
    if corral.summary("1")["backend"] == "OpenMP":
        assert (corral.summary("1")["threads"], corral.summary("2")["threads"]) == (1, 2)
    for name in ("solution.csv", "history.csv"):
        one, two = (corral.folder / folder / name for folder in "12")
        assert one.read_bytes() == two.read_bytes()


def test_a_failed_run_says_when_and_where_and_leaves_the_last_good_state(corral):
    unlimited = ("limiter.mode=off", "space.shock_capturing=none", "output.formats=csv")
    message = corral.run("strong-riemann", *unlimited, code=3).stderr
    for words in ("at t = ", "at x = ", "limiter.mode"):
        assert words in message
    assert (corral.summary()["status"], corral.summary()["stopped_by"]) == ("failed", "failure")
    assert np.all(corral.table("solution.csv")["pressure"] > 0)


def test_a_boundary_that_turns_inadmissible_fails_the_run(corral):
    inflow = ("boundary.left.type=state", "boundary.left.pressure=t < 0.1 ? 1 : -1")
    assert "boundary.left.pressure" in corral.run("sod", *inflow, code=3).stderr
    assert 0.09 < corral.summary()["time"] < 0.1


def test_an_interrupted_run_writes_its_state(corral):
    command = [corral.program, "run", corral.case("sedov"), "--set", "time.end=1000"]
    with subprocess.Popen(command, cwd=corral.folder, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=TIMEOUT)
    assert corral.summary("output/sedov")["status"] == "interrupted"
    assert (corral.folder / "output/sedov/solution_00001.vtu").exists()


def test_earlier_results_are_kept(corral):
    corral.run("sod", "output.interval=0.05")
    (corral.folder / "out/notes.txt").write_text("mine")
    earlier = contents(corral.folder / "out")

    corral.run("sod", "initial.density=-1", code=2)
    assert not (corral.folder / "out/previous-1").exists()

    assert "previous-1" in corral.run("sod", "time.end=0.1").stdout
    for name, content in earlier.items():
        folder = "out" if name == "notes.txt" else "out/previous-1"
        assert (corral.folder / folder / name).read_bytes() == content
    assert len(list((corral.folder / "out").glob("*.vtu"))) == 2


def test_the_users_case_file_is_not_replaced(corral):
    (corral.folder / "case.toml").write_text(corral.case("sod").read_text())
    corral("run", "case.toml", "--output", ".", code=2)
    assert [path.name for path in corral.folder.iterdir()] == ["case.toml"]


def check_memory(corral, name, keys, most):
    if "its memory" in corral("info").stdout:
        pytest.skip("the size of this process is not what a device holds")
    arguments = [corral.case(name), *as_options(keys)]
    measure = "import resource as r, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    measure += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    run = [corral.program, "run", *arguments, "--quiet"]
    kilobytes = subprocess.check_output([sys.executable, "-c", measure, *run], cwd=corral.folder)
    used = 1024 * int(kilobytes)
    assert used < most
    text = corral("check", *arguments).stdout
    assert 1e6 * float(text.split("memory")[1].split("MB")[0]) == pytest.approx(used, rel=0.1)


@pytest.mark.may_skip
@pytest.mark.skipif("CORRAL_SANITIZED" in os.environ, reason="a sanitizer takes memory of its own")
@pytest.mark.parametrize(
    ("cells", "most", "overrides"),
    [
        (384, 250, ()),
        (384, 300, ("mesh.mapping=[x + 0.1*sin(pi*y), y]",)),
        (384, 400, ("equation.name=navier-stokes", "equation.viscosity=1e-4*temperature")),
        (96, 4000, IMPLICIT),
        (96, 4000, ("time.method=esdirk43",)),
        (160, 1200, (*IMPLICIT, "solver.preconditioner=none")),
        (48, 27000, (*IMPLICIT, "time.method=dg", "limiter.low_order=graph-viscosity")),
    ],
)
def test_a_node_takes_the_memory_that_check_predicts(corral, cells, most, overrides):
    box = f"mesh={{lower=[-1,-1], upper=[1,1], cells=[{cells},{cells}], periodic=[true,true]}}"
    keys = (box, "time.max_steps=2", *overrides)
    check_memory(corral, "density-wave", keys, most * 16 * cells**2)


@pytest.mark.may_skip
@pytest.mark.skipif("CORRAL_SANITIZED" in os.environ, reason="a sanitizer takes memory of its own")
@pytest.mark.parametrize(
    ("cells", "most", "overrides"),
    [(32, 300, ()), (24, 400, ("mesh.mapping=[x + y^2/9, y, z]",)), (8, 11000, IMPLICIT)],
)
def test_a_node_of_a_hexahedron_does_too(corral, cells, most, overrides):
    keys = (f"mesh.cells=[{cells},{cells},{cells}]", "time.max_steps=1", *overrides)
    check_memory(corral, "taylor-green", keys, most * 64 * cells**3)


@pytest.mark.parametrize(
    ("mode", "iterations", "warns"), [("off", 1, True), ("off", 20, False), ("local", 1, True)]
)
def test_unsolved_stages_get_a_warning(corral, mode, iterations, warns):
    keys = ("time.method=dirk33", "time.cfl=2", "time.max_steps=1", f"limiter.mode={mode}")
    result = corral.run("density-wave", *keys, f"solver.newton_iterations={iterations}")
    assert ("3 of 3 stages did not converge" in result.stderr) == warns
    assert len(corral.summary()["warnings"]) == warns
