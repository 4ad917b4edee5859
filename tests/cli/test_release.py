"""Case files and checkpoints that a release wrote give that release's results."""

import shutil

import pytest
from conftest import RELEASED, read_table, relative_difference

RUNS = sorted(path.parent for path in RELEASED.glob("*/*/checkpoint.h5"))


def name_of(folder):
    return str(folder.relative_to(RELEASED))


def check_result(corral, released):
    # The release itself changed its limited run by 3e-10 with the last bit of the data.
    tolerance = 1e-8 if released.name.endswith(("implicit", "limited")) else 1e-10
    expected = read_table(released / "solution.csv")
    assert relative_difference(corral.table("solution.csv"), expected) < tolerance


@pytest.mark.parametrize("run", [run for run in RUNS if (run / "case.toml").exists()], ids=name_of)
def test_a_case_gives_the_released_result(corral, run):
    corral.run(run / "case.toml")
    check_result(corral, run)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("run", RUNS, ids=name_of)
def test_a_checkpoint_resumes_to_the_released_result(corral, run, ranks):
    (corral.folder / "out").mkdir()
    shutil.copy(run / "checkpoint.h5", corral.folder / "out")
    corral("resume", "out", ranks=ranks)
    assert corral.table("history.csv")["step"][0] > 1
    check_result(corral, run)


@pytest.mark.parametrize("state", sorted(RELEASED.glob("*/*/last-state.h5")), ids=name_of)
def test_a_run_starts_from_a_released_state(corral, state):
    corral.run(state.with_name("case.toml"), f"initial.from={state}", "time.max_steps=0")
    check_result(corral, state.parent)


def test_released_vtu_files_can_be_plotted(corral):
    corral("plot", RELEASED / "0.1.0/appended-vtu", "--output", "old.png")
    assert (corral.folder / "old.png").stat().st_size > 10000
