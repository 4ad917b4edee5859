"""However a run is stopped, resuming it gives the result of an uninterrupted run."""

import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

VERSION_1 = Path(__file__).parent / "version-1" / "checkpoint.h5"
OUTPUT = ("output.formats=[csv, vtu]", "output.checkpoint_interval=0.01")
BLAST = ("constants.n=8", "time.cfl=1.2", "time.max_steps=9", *OUTPUT)
LONG = (
    "mesh.cells=[30,10]",
    "time.end=1",
    "output.interval=0.25",
    *OUTPUT,
    "output.checkpoint_interval=0.04",
)


def files(corral, output):
    """All that a run must repeat to the bit."""
    folder = corral.folder / output
    summary = corral.summary(output)
    del summary["step_seconds"], summary["ns_per_node_stage"]
    paths = [*folder.glob("solution*"), folder / "history.csv"]
    return summary, {path.name: path.read_bytes() for path in paths if path.suffix != ".partial"}


@pytest.mark.parametrize(
    ("name", "choices"),
    [
        ("sedov", BLAST),
        ("sedov", (*BLAST, "space.method=dg", "time.method=adams-bashforth", "time.cfl=0.02")),
        ("sedov", (*BLAST, "space.method=fv", "time.method=adams-bashforth", "time.order=4")),
        ("sedov", (*BLAST, "limiter.mode=global", "limiter.low_order=graph-viscosity")),
        (
            "burgers",
            (
                *OUTPUT,
                "mesh.cells=[7,5]",
                "time.max_steps=9",
                "source.conserved=sin(40*t)",
                "boundary.left.type=state",
                "boundary.left.u=2 - 90*t",
            ),
        ),
    ],
)
def test_an_explicit_run_resumes_to_the_same_bits(corral, name, choices):
    corral.run(name, *choices, output="whole")
    corral.run(name, *choices, "time.max_steps=1")
    corral.resume("time.max_steps=6")
    (corral.folder / "out").rename(corral.folder / "moved é")
    corral.resume("time.max_steps=9", output="moved é")
    assert files(corral, "moved é") == files(corral, "whole")


def test_a_run_killed_at_twenty_random_moments_resumes_to_the_same_bits(corral, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    began = time.monotonic()
    corral.run("forward-step", *LONG, output="whole")
    duration = time.monotonic() - began
    expected = files(corral, "whole")
    moments = random.Random(7)
    kills = 0
    while kills < 20:
        shutil.rmtree(corral.folder / "out", ignore_errors=True)
        process = corral.start("forward-step", *LONG)
        while True:
            time.sleep(moments.uniform(0, duration / 4))
            process.kill()
            if process.wait() == 0:
                break
            assert process.returncode == -signal.SIGKILL
            kills += 1
            process = subprocess.Popen(
                corral.command("resume", "out", "--quiet"), cwd=corral.folder
            )
        assert files(corral, "out") == expected


@pytest.mark.parametrize(("before", "after"), [(1, 3), (4, 1), (2, 3)])
def test_any_number_of_ranks_resumes_without_the_mesh_file(corral, before, after):
    mesh = corral.make_mesh("cases/cylinder/cylinder.geo", "-clscale", "4")
    choices = (f"mesh.file={mesh}", "time.method=adams-bashforth", "time.max_steps=10", *OUTPUT)
    corral.run("cylinder/cylinder", *choices, output="whole")
    corral.run("cylinder/cylinder", *choices, "time.max_steps=5", ranks=before)
    mesh.unlink()
    corral.resume("time.max_steps=10", ranks=after)
    whole, resumed = (corral.table("solution.csv", output) for output in ("whole", "out"))
    assert resumed["pressure"] == pytest.approx(whole["pressure"], rel=1e-10)
    assert list(corral.table("history.csv")["step"]) == list(range(1, 11))


@pytest.mark.parametrize("method", ["dirk33", "adams-moulton"])
def test_an_implicit_run_resumes_to_its_tolerance(corral, method):
    choices = (
        f"time.method={method}",
        "solver.newton_tolerance=1e-10",
        "time.max_steps=8",
        *OUTPUT,
    )
    corral.run("sod", *choices, output="whole")
    corral.run("sod", *choices, "time.max_steps=4")
    corral.resume("time.max_steps=8")
    whole, resumed = (corral.table("solution.csv", output) for output in ("whole", "out"))
    assert resumed["density"] == pytest.approx(whole["density"], rel=1e-8)


def test_the_end_can_be_extended(corral):
    choices = ("output.interval=0.05", *OUTPUT)
    corral.run("sod", *choices, "time.end=0.2", output="whole")
    corral.run("sod", *choices, "time.end=0.15")
    assert "already at t = 0.15" in corral.resume("time.end=0.1", code=2).stderr
    assert "can change only" in corral.resume("space.degree=2", code=2).stderr
    corral.resume("time.end=0.2")
    assert (corral.folder / "out" / "solution.pvd").read_text().count("<DataSet") == 5
    whole, resumed = (corral.table("solution.csv", output) for output in ("whole", "out"))
    assert resumed["density"] == pytest.approx(whole["density"], rel=1e-10)


@pytest.mark.parametrize(
    ("number", "ranks"),
    [
        *((number, 1) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU)),
        (signal.SIGUSR1, 3),
        (signal.SIGUSR2, 2),
    ],
)
def test_a_signal_leaves_a_checkpoint(corral, number, ranks):
    process = corral.start("sod", "time.end=1e9", "mesh.cells=[2]", ranks=ranks)
    process.send_signal(number)
    assert process.wait(100) == 1
    assert (corral.summary()["status"], corral.summary()["stopped_by"]) == ("interrupted", "signal")
    steps = corral.summary()["steps"] + 3
    corral.resume(f"time.max_steps={steps}")
    assert list(corral.table("history.csv")["step"]) == list(range(1, steps + 1))


def test_the_wall_limit_leaves_a_checkpoint(corral):
    assert "wall_limit" in corral.run("sod", "time.wall_limit=1e-6", code=1).stderr
    assert (corral.summary()["steps"], corral.summary()["stopped_by"]) == (1, "wall_limit")
    corral.resume("time.wall_limit=1000")
    corral.run("sod", output="whole")
    assert files(corral, "out") == files(corral, "whole")


def test_a_damaged_checkpoint_gives_way_to_the_previous_one(corral, monkeypatch):
    monkeypatch.setenv("LSAN_OPTIONS", "detect_leaks=0")  # HDF5 leaks when it refuses a file.
    # New memory then holds garbage, which shows where HDF5 frees a pointer that it never set.
    monkeypatch.setenv("GLIBC_TUNABLES", "glibc.malloc.perturb=165:glibc.malloc.tcache_count=0")
    choices = ("mesh.cells=[40]", "time.end=0.05", *OUTPUT)
    corral.run("sod", *choices, output="whole")
    good = (corral.folder / "whole" / "checkpoint.h5").read_bytes()
    places = random.Random(3)
    damaged = [b"", good[:100], good[:-1]]
    for place in (places.randrange(len(good)) for _ in range(30)):
        damaged.append(good[:place] + bytes([good[place] ^ 4]) + good[place + 1 :])
    with h5py.File(corral.folder / "whole" / "checkpoint.h5") as file:
        chunk = file["data.maximum"].id.get_chunk_info(0)
        tables = [file[name].id for name in ("state.values", "state.values.crc32")]
        stretches = [(table.get_offset(), table.get_storage_size()) for table in tables]
    # What a crash leaves of data that had not reached the disk.
    for zeroed in ([(chunk.byte_offset, chunk.size)], stretches[:1], stretches):
        damaged.append(bytearray(good))
        for start, size in zeroed:
            damaged[-1][start : start + size] = bytes(size)
    noticed = 0
    for content in damaged:
        shutil.rmtree(corral.folder / "out", ignore_errors=True)
        shutil.copytree(corral.folder / "whole", corral.folder / "out")
        (corral.folder / "out" / "checkpoint.h5").write_bytes(content)
        noticed += "previous checkpoint is used" in corral.resume().stderr
        # A bit that the file does not use may go unnoticed.
        assert files(corral, "out") == files(corral, "whole")
    assert noticed > len(damaged) / 2

    for name in ("checkpoint.h5", "checkpoint-previous.h5"):
        (corral.folder / "out" / name).write_bytes(good[:999])
    assert "no whole checkpoint" in corral.resume(code=2).stderr


def test_a_later_format_is_refused(corral):
    corral.run("sod", *OUTPUT, "time.end=0.03")
    with h5py.File(corral.folder / "out" / "checkpoint.h5", "r+") as file:
        file.attrs["format_version"] = 7
    assert "checkpoint.h5: its format version is 7" in corral.resume(code=2).stderr


def test_a_folder_with_no_checkpoint_is_refused(corral):
    assert "not the output folder" in corral.resume(code=2).stderr
    corral.run("sod", "time.max_steps=1")
    assert "output.checkpoint_interval" in corral.resume(code=2).stderr


def test_a_run_that_was_killed_before_its_first_checkpoint_starts_again(corral):
    corral.run("sod", *OUTPUT, output="whole")
    (corral.folder / "out").mkdir()
    shutil.copy(corral.folder / "whole" / "case.toml", corral.folder / "out")
    corral.resume()
    assert files(corral, "out") == files(corral, "whole")


def test_the_users_own_files_stay(corral):
    corral.run("sod", *OUTPUT, "time.max_steps=1")
    own = [corral.folder / "out" / f"solution_{name}.vtu" for name in ("00001_clip", "20260101")]
    for path in own:
        path.write_text("mine")
    corral.resume("time.max_steps=2")
    assert [path.read_text() for path in own] == ["mine", "mine"]

    text = corral.case("sod").read_text().replace("[output]", "[output]\ncheckpoint_interval = 1")
    (corral.folder / "case.toml").write_text(text)
    assert "not the output folder" in corral.resume(output=".", code=2).stderr
    assert (corral.folder / "case.toml").read_text() == text


def test_a_full_disk_leaves_earlier_output_whole(corral):
    corral.run("sod", *OUTPUT, output="whole")
    corral.run("sod", *OUTPUT, "time.max_steps=5")
    before = {path: path.read_bytes() for path in (corral.folder / "out").glob("checkpoint*")}
    limit = min(map(len, before.values())) - 1000
    ended = subprocess.run(
        corral.command("resume", "out", "--set", "time.max_steps=1000000"),
        cwd=corral.folder,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 1
    assert "cannot be written: File too large" in ended.stderr
    assert {
        path: path.read_bytes() for path in (corral.folder / "out").glob("checkpoint*")
    } == before
    corral.resume("time.max_steps=1000000")
    assert files(corral, "out") == files(corral, "whole")


def test_format_version_1_opens(corral):
    """The file must never be renewed. It holds a wave on a Gmsh line at t = 0.25."""
    (corral.folder / "out").mkdir()
    shutil.copy(VERSION_1, corral.folder / "out")
    with h5py.File(VERSION_1) as file:
        assert file.attrs["format_version"] == 1
        density, steps = file["state.values"][:, 0::3].ravel(), file["steps"][0]
    corral.resume()
    assert np.array_equal(corral.table("solution.csv")["density"], density)
    corral.resume("time.end=0.5")
    assert corral.table("history.csv")["step"][0] == steps + 1
    assert corral.summary()["errors"]["density"]["linf"] < 1e-3
    assert corral.summary()["conservation_defect"] < 1e-13
