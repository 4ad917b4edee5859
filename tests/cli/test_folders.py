"""An output folder has one run at a time, and keeps what earlier ones have written."""

import os
import re
import shutil
import signal
import socket
import subprocess
import threading
import time

import matplotlib.image
import numpy as np
import pytest
from conftest import as_options, contents, relative_difference
from output_folder import listed_frames, summary_of

ENDLESS = ("time.end=1e9", "mesh.cells=[2]")
FRAMES = ("output.interval=0.05", "output.formats=[csv, vtu]")
CYLINDER = ("time.max_steps=2", "output.formats=csv", "output.checkpoint_interval=1")


def test_a_second_run_is_refused_until_the_first_is_dead(corral):
    with corral.start("sod", *ENDLESS, "output.checkpoint_interval=1e8") as first:
        for refused in (corral.run("sod", code=2), corral.resume(code=2)):
            assert f"another run (process {first.pid} on" in refused.stderr
        assert not (corral.folder / "out/previous-1").exists()
        first.kill()
    corral.run("sod")
    assert corral.summary()["time"] == 0.2
    assert not (corral.folder / "out/corral.lock").exists()


def test_a_second_run_is_refused_where_the_lock_of_another_node_cannot_be_seen(corral):
    lock = corral.folder / "out/corral.lock"
    lock.parent.mkdir()
    lock.write_text("elsewhere 17 0\n")
    has_ended = threading.Event()

    def beat():
        while not has_ended.wait(0.1):
            with lock.open("r+") as file:
                file.write(f"elsewhere 17 {time.monotonic_ns()}\n")

    holder = threading.Thread(target=beat)
    holder.start()
    try:
        assert "process 17 on elsewhere" in corral.run("sod", code=2).stderr
    finally:
        has_ended.set()
        holder.join()
    corral.run("sod")


def test_a_file_system_without_locks_can_be_used(corral):
    no_locks = ["strace", "-o", os.devnull, "-e", "trace=flock", "-e", "inject=flock:error=ENOLCK"]
    second = [*no_locks, *corral.command("run", corral.case("sod"), "--output", "out")]
    environment = os.environ | {"LSAN_OPTIONS": "detect_leaks=0"}
    with corral.start("sod", *ENDLESS) as first:
        refused = subprocess.run(
            second, cwd=corral.folder, env=environment, capture_output=True, text=True
        )
        first.kill()
    assert f"process {first.pid} on {socket.gethostname()}" in refused.stderr
    subprocess.run(second, cwd=corral.folder, env=environment, check=True)


def test_a_resumed_run_ends_with_a_checkpoint_and_loses_nothing(corral):
    corral.run("sod", *FRAMES, "time.wall_limit=1e-9", code=1)
    corral.resume("time.wall_limit=1000")
    finished = contents(corral.folder / "out")
    assert "resumed       at t = 0.2," in corral.resume("time.end=0.3").stdout
    assert len(listed_frames(corral.folder / "out")) == 7
    del finished["checkpoint-previous.h5"]
    assert contents(corral.folder / "out/previous-2") == finished


def test_a_resumed_run_leaves_an_archive_that_shares_its_files(corral):
    """A new run that is killed as it moves the old results aside leaves them in both places."""
    corral.run("sod", "output.checkpoint_interval=1", "time.end=0.01")
    out, archive = corral.folder / "out", corral.folder / "archive"
    shutil.copytree(out, archive, copy_function=os.link)
    before = contents(archive)
    corral.resume("time.end=0.02")
    assert corral.summary()["time"] == 0.02
    assert contents(archive) == before


def test_resuming_a_finished_run_changes_nothing(corral):
    corral.run("sod", "output.checkpoint_interval=1", ranks=2)
    finished = contents(corral.folder / "out")
    assert "Finished already" in corral.resume().stdout
    assert contents(corral.folder / "out") == finished
    assert not (corral.folder / "out/previous-1").exists()


def test_a_resume_that_fails_leaves_the_sound_checkpoint(corral):
    keys = ("limiter.mode=off", "time.method=ssprk33", "time.wall_limit=1e-9")
    keys += ("space.face_flux=rusanov", "space.shock_capturing=subcell")
    corral.run("density-wave", *keys, code=1)
    corral.resume("time.wall_limit=1000", "time.cfl=0.4", code=3)
    assert "after step 1\n" in corral.resume("time.cfl=0.05").stdout
    assert corral.summary()["minimum"]["density"] > 0.79


def test_what_lies_beyond_the_checkpoint_is_kept_if_the_keys_change(corral):
    corral.run("sod", *FRAMES, "output.checkpoint_interval=0.11")
    out = corral.folder / "out"
    (out / "checkpoint-previous.h5").rename(out / "checkpoint.h5")
    for name in ("summary.json", "solution.csv"):
        (out / name).unlink()
    corral.resume("time.end=0.12")
    assert listed_frames(out)[-1][0] == 0.12
    assert [(time, file.exists()) for time, file in listed_frames(out / "previous-1")][-1] == (
        0.2,
        True,
    )


def test_a_file_that_only_looks_like_a_later_frame_is_kept(corral):
    corral.run("sod", "output.checkpoint_interval=1")
    (corral.folder / "out/solution_00100.vtu").write_text("mine")
    corral.resume("time.end=0.21")
    assert (corral.folder / "out/previous-1/solution_00100.vtu").read_text() == "mine"


def test_new_keys_outlast_a_kill_and_the_old_summary_does_not(corral):
    corral.run("sod", "mesh.cells=[2]", "output.checkpoint_interval=1e8", options=["--plot"])
    out = corral.folder / "out"
    steps = corral.summary()["steps"]
    command = corral.command("resume", "out", "--set", "time.end=1e9")
    with subprocess.Popen(command, cwd=corral.folder, stdout=subprocess.DEVNULL) as process:
        while len((out / "history.csv").read_bytes().splitlines()) <= steps + 1:
            time.sleep(0.01)
        process.kill()
    assert not any((out / name).exists() for name in ("summary.json", "solution.csv", "plot.png"))
    assert "goes on or was killed" in corral("plot", "out", code=2).stderr
    corral.resume(f"time.max_steps={steps + 2}")
    assert corral.summary()["steps"] == steps + 2


@pytest.mark.parametrize("formats", ["csv", "vtu"])
def test_after_a_change_of_formats_the_plot_shows_the_last_state(corral, formats):
    corral.run("sod", *FRAMES, "output.checkpoint_interval=1", "time.end=0.05", output="a/out")
    corral.resume("time.end=0.2", f"output.formats={formats}", output="a/out")
    corral.run("sod", *FRAMES, f"output.formats={formats}", output="b/out")
    assert (corral.folder / "a/out/solution.csv").exists() == (formats == "csv")
    pictures = []
    for folder in ("a/out", "b/out"):
        corral("plot", folder)
        pictures.append(matplotlib.image.imread(corral.folder / folder / "plot.png"))
    assert np.abs(pictures[0] - pictures[1]).mean() < 1e-5


def test_the_series_lists_no_frame_that_the_user_has_removed(corral):
    corral.run("sod", *FRAMES, "output.checkpoint_interval=1", "time.end=0.1")
    (corral.folder / "out/solution_00001.vtu").unlink()
    corral.resume("time.end=0.15")
    assert [time for time, _ in listed_frames(corral.folder / "out")] == [0, 0.1, 0.15]


@pytest.mark.parametrize("is_resumed", [False, True])
def test_an_archived_run_keeps_its_mesh(corral, is_resumed):
    for scale in ("4", "5"):
        mesh = corral.make_mesh("cases/cylinder/cylinder.geo", "-clscale", scale)
        corral.run("cylinder/cylinder", f"mesh.file={mesh}", *CYLINDER)
        if is_resumed:
            corral.resume("time.max_steps=3")
    (corral.folder / "out").rename(corral.folder / "moved")
    archive = f"moved/previous-{2 if is_resumed else 1}"
    corral("run", f"{archive}/case.toml", "--output", "again")
    tables = (corral.table("solution.csv", folder) for folder in ("again", archive))
    assert relative_difference(*tables) == 0
    assert corral.summary("again")["cells"] != corral.summary("moved")["cells"]


def test_an_archive_keeps_a_mesh_that_it_names_in_its_parent_folder(corral):
    """The archives of version 0.1.0 name their mesh in this way."""
    out = corral.folder / "out"
    mesh = corral.make_mesh("cases/cylinder/cylinder.geo", "-clscale", "4")
    for _ in range(2):
        corral.run("cylinder/cylinder", f"mesh.file={mesh}", *CYLINDER)
    (out / "previous-1/checkpoint-mesh.msh").unlink()
    case = out / "previous-1/case.toml"
    case.write_text(case.read_text().replace('"checkpoint-mesh', f'"{out}/checkpoint-mesh'))
    corral.run("sod")
    assert f"{corral.summary('out/previous-1')['cells']} cells" in corral("check", case).stdout


def test_a_folder_whose_name_is_not_utf_8_works_like_any_other(corral):
    folder = corral.folder / os.fsdecode(b"d\xe9j\xe0 vu \xc3\xa9")
    folder.mkdir()
    corral.make_mesh("cases/cylinder/cylinder.geo", "-clscale", "4").rename(folder / "cylinder.msh")
    shutil.copy(corral.case("cylinder/cylinder"), folder)
    corral.run(folder / "cylinder.toml", *CYLINDER, output=folder / "out")
    corral("run", folder / "out/case.toml", "--output", "again")
    corral.resume("time.max_steps=3", output=folder / "out")
    assert summary_of(folder / "out")["steps"] == 3


def test_a_run_outlives_its_terminal_and_nohup_still_works(corral):
    command = corral.command("run", corral.case("sod"), *as_options(ENDLESS), "--output", "out")
    with subprocess.Popen(
        ["nohup", *command], cwd=corral.folder, stdout=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        process.send_signal(signal.SIGHUP)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1)
        process.send_signal(signal.SIGTERM)
    assert (process.returncode, corral.summary()["stopped_by"]) == (1, "signal")


@pytest.mark.parametrize("arguments", [["new"], ["keys"], ["--help"], ["run", "a.toml"]])
def test_output_to_a_full_disk_is_an_error(corral, arguments):
    shutil.copy(corral.case("sod"), corral.folder / "a.toml")
    with open("/dev/full", "w") as full:
        ended = subprocess.run(
            corral.command(*arguments), cwd=corral.folder, stdout=full, stderr=subprocess.PIPE
        )
    assert ended.returncode == 1
    assert b"standard output cannot be written: No space left" in ended.stderr
    assert (corral.folder / "output/a/summary.json").exists() == (arguments[0] == "run")


def trace_writes(corral, ranks, *overrides):
    """(process, call, file, result) for each write, sync and rename in the folder."""
    command = corral.command("run", corral.case("sod"), *as_options(overrides), ranks=ranks)
    trace = ["strace", "-ff", "-ttt", "-y", "-s0", "-o", "trace", "-e", "pwrite64,fsync,/^rename"]
    environment = os.environ | {"LSAN_OPTIONS": "detect_leaks=0"}
    subprocess.run([*trace, *command], cwd=corral.folder, env=environment, check=True)
    calls = [
        (moment, file.suffix, call, name, int(result))
        for file in corral.folder.glob("trace.*")
        for moment, call, name, result in re.findall(
            r'^(\S+) (\w+)\(.*?output/sod/([^>"]*).*= (\d+)$', file.read_text(), re.MULTILINE
        )
    ]
    return [call[1:] for call in sorted(calls)]


def test_frames_are_on_the_disk_before_a_checkpoint_lists_them(corral):
    synced = set()
    renamed = []
    for _, call, name, _ in trace_writes(corral, 2, *FRAMES, "output.checkpoint_interval=0.1"):
        if call == "fsync":
            synced.add(name)
        elif call.startswith("rename") and name.endswith(".partial"):
            assert name in synced
            synced.remove(name)
            renamed.append(name)
    assert "solution_00004_0001.vtu.partial" in renamed


def test_every_rank_writes_its_share_of_a_checkpoint_and_of_the_csv(corral):
    choices = ("mesh.cells=[15000]", "time.end=0", "output.checkpoint_interval=1")
    calls = trace_writes(corral, 3, *choices, "output.formats=csv")
    for file in ("checkpoint.h5", "solution.csv"):
        written = {}
        for process, call, name, size in calls:
            if call == "pwrite64" and name.startswith(file):
                written[process] = written.get(process, 0) + size
        assert len(written) == 3
        assert max(written.values()) < 0.4 * sum(written.values())
    (corral.folder / "output/sod/solution.csv").unlink()
    corral.resume(output="output/sod", ranks=2)
    corral.run("sod", *choices, "output.formats=csv")
    one, many = (corral.folder / name / "solution.csv" for name in ("out", "output/sod"))
    assert one.read_bytes() == many.read_bytes()
