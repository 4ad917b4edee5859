import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, Corral, has_mpi
from manual import INSTALLING_PAGES, PAGES, blocks, copy_checkout, run_commands, write_script

# The paper's 1D cases are quick, and what is claimed of them holds only at their end. A steady
# run that is cut short fails.
SHORTENED = """
[[ $1 != run && $1 != roofline || $* =~ paper/(riemann|transport)|naca|bow-|sphere|steady ]] ||
  set -- "$@" --set time.max_steps=3
[[ $2 != *perf/* ]] || set -- "$@" --set "mesh.cells=[8,8]"
[[ $1 != verify ]] || set -- "$@" --nodes 1000
[[ $1 != roofline || $2 != -* ]] || set -- "$@" --set "mesh.cells=[8,8]"
"""

WING = """
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Transfinite Curve{1:4} = 4;
Physical Curve("far field") = {3};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Surface("gas") = {1};
"""

WING_CASE = {
    "equation": 'name = "euler"',
    "mesh": 'file = "wing.msh"',
    "initial": "density = 1\nvelocity = [0, 0]\npressure = 1",
    "boundary.default": 'type = "wall"',
    "time": "end = 0.1",
}


def prepare(corral, is_shortened=True):
    copy_checkout(corral.folder)
    program = f'{SHORTENED if is_shortened else ""}exec {shlex.quote(corral.program)} "$@"'
    for name in ("build/corral", "stand-ins/corral"):
        write_script(corral.folder / name, program)


def write_wing(corral, fragment=""):
    (corral.folder / "wing.geo").write_text(WING)
    run_commands("gmsh -2 wing.geo", corral.folder)
    tables = [
        f"[{name}]\n{keys}\n" for name, keys in WING_CASE.items() if f"[{name}]" not in fragment
    ]
    (corral.folder / "wing.toml").write_text(fragment + "".join(tables))


@pytest.mark.parametrize(
    "page",
    [
        page
        for page in PAGES
        if blocks(page, "sh") and page.name not in (*INSTALLING_PAGES, "tutorial.md")
    ],
    ids=lambda page: page.name,
)
def test_the_commands_of_a_page_work(corral, page):
    prepare(corral)
    commands = "".join(block for block in blocks(page, "sh") if "#SBATCH" not in block)
    if "mpirun" in commands:
        corral.command(ranks=2)
    # The benchmark must get to its last line. Whether it meets its targets is no matter for a test.
    commands = commands.replace("perf/benchmark.py", "perf/benchmark.py | grep 'share of the roof'")
    # This script has a test of its own.
    commands = commands.replace("perf/measure.py", "perf/measure.py --help")
    run_commands(commands, corral.folder)


def test_one_command_writes_the_measured_tables_and_nothing_else(corral):
    def parts(text):
        return re.split(
            r"<!-- measured: (?!limits)\w+ -->\n(.*?)<!-- end -->", text, flags=re.DOTALL
        )

    page = corral.folder / "performance.md"
    original = (ROOT / "docs/performance.md").read_text()
    page.write_text(re.sub(r"(measured: (?!limits)\w+ -->\n)[^<]*", r"\1", original))
    # The limits need gdb and AVX-512.
    names = re.findall(r"<!-- measured: (?!limits)(\w+)", original)
    command = [
        ROOT / "perf/measure.py",
        *names,
        "--quick",
        "--rounds",
        "1",
        "--docs",
        corral.folder,
    ]
    command += ["--corral", corral.program, "--peer", "Snail=sh -c 'echo 77 0.5'"]
    run_commands(f"PYTHONDONTWRITEBYTECODE=1 {shlex.join(map(str, command))}", corral.folder)
    new, old = parts(page.read_text()), parts(original)
    assert new[::2] == old[::2]
    tables = dict(zip(names, new[1::2], strict=True))
    assert all(re.search(r"---\|\n.*\d", table) for table in tables.values())
    assert tables["answers"].count("| over 77 |") == 3
    assert tables["peers"].count("| 0.5 |") == 4
    assert all((corral.folder / name).exists() for name in ("answers.png", "roofline.png"))


def test_the_tutorial_gives_the_results_that_it_states(corral):
    prepare(corral, is_shortened=False)
    page = ROOT / "docs/tutorial.md"
    commands = "".join(blocks(page, "sh"))
    ranks = 2 if has_mpi(corral.program) else 1
    if ranks == 1:
        commands = commands.replace("mpirun -np 2 ", "")
    run_commands(commands.replace("[output]", '[output]\nformats = ["csv"]'), corral.folder)
    table = corral.table("solution.csv", "output/ramp")
    angle = np.degrees(np.arctan2(table["y"], table["x"] - 0.3))
    is_far = table["x"] > 1
    assert np.median(table["pressure"][is_far & (angle < 29)]) == pytest.approx(2.82, abs=0.01)
    assert np.median(table["pressure"][is_far & (angle > 35)]) == pytest.approx(1, abs=0.01)

    def stated(words):
        return float(re.search(rf"{words} (\d+\.\d+)", page.read_text())[1])

    wing = corral.summary("output/naca0012")["boundaries"]["wing"]
    assert wing["lift"] == pytest.approx(stated("The lift is"), abs=1e-4)
    assert wing["drag"] == pytest.approx(stated("no drag, so the"), abs=1e-5)
    blast = corral.summary("output/blast")
    assert (blast["dimension"], blast["ranks"]) == (3, ranks)
    volume = blast["integrals"]["shocked"]
    assert volume == pytest.approx(stated("prints it as"), abs=0.002)
    assert np.cbrt(6 * volume / np.pi) == pytest.approx(stated("of the radius"), abs=0.005)


def prepare_job(corral, wall_limit, srun='exec "$@"'):
    prepare(corral, is_shortened=False)
    write_wing(corral)
    (job,) = (block for block in blocks(ROOT / "docs/clusters.md", "sh") if "#SBATCH" in block)
    write_script(corral.folder / "job", job.replace("12*3600 - 600", wall_limit))
    write_script(corral.folder / "stand-ins/srun", srun)
    write_script(corral.folder / "stand-ins/sbatch", 'echo submitted; exec "$@"')


def test_the_batch_job_submits_itself_until_the_run_has_finished(corral):
    prepare_job(corral, "1e-9")
    submissions = run_commands("./job", corral.folder).count("submitted")
    assert corral.summary("wing")["status"] == "finished"
    assert submissions == corral.summary("wing")["steps"] - 1 > 0


def test_it_does_not_after_a_signal_and_leaves_a_folder_that_can_be_plotted(corral):
    stopped = '"$@" --set time.end=1e9 & until [ -e wing/history.csv ]; do sleep 0.01; done'
    prepare_job(corral, "1000", f"{stopped}; kill -USR1 $!; wait $!")
    assert "submitted" not in run_commands("./job; corral plot wing", corral.folder)


def test_nor_when_the_program_could_not_start(corral):
    prepare_job(corral, "1e-9", '[ -e wing ] && exit 1; exec "$@"')
    assert run_commands("./job", corral.folder).count("submitted") == 1


@pytest.mark.parametrize(
    "fragment",
    [block for page in PAGES for block in blocks(page, "toml")],
    ids=lambda text: text.split()[0],
)
def test_a_part_of_a_case_runs(corral, fragment):
    write_wing(corral, fragment)
    corral("run", "wing.toml", "--set", "time.max_steps=1")


def test_the_cpp_is_that_of_programs_that_are_built():
    def tokens(text):
        return "".join(re.sub(r"^#include .*|corral::", "", text, flags=re.MULTILINE).split())

    files = [*(ROOT / "examples").glob("*pp"), ROOT / "tests/kernels/test_public.cpp"]
    sources = "".join(tokens(file.read_text()) for file in files)
    quoted = [block for page in PAGES for block in blocks(page, "cpp")]
    assert quoted
    assert [block for block in quoted if tokens(block) not in sources] == []


def code_spans(text: str) -> list[str]:
    return re.findall(r"`([^`]+)`", text)


def declared_keys() -> set[str]:
    tables = re.findall(
        r"^## `\[(\w+)\]`\n(.*?)(?=^## |\Z)",
        (ROOT / "docs/keys.md").read_text(),
        re.MULTILINE | re.DOTALL,
    )
    return {
        f"{table}.{key}"
        for table, text in tables
        for key in re.findall(r"^\| `(\w+)`", text, re.MULTILINE)
    }


def test_the_glossary_names_keys_and_code_that_exist() -> None:
    symbols = (ROOT / "docs/glossary.md").read_text().split("## Terms")[0]
    rows = [line.split("|")[-4:-1] for line in symbols.splitlines() if line.startswith("|")][2:]
    assert rows
    for keys, names, file in rows:
        assert set(code_spans(keys)) <= declared_keys()
        (path,) = code_spans(file)
        words = set(re.findall(r"\w+", re.sub(r"//.*", "", (ROOT / path).read_text())))
        assert code_spans(names) and set(code_spans(names)) <= words, path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_keys_that_a_page_names_exist(page: Path) -> None:
    named = re.findall(r"`((?:mesh|space|time|limiter|solver|output)\.\w+)[` ]", page.read_text())
    assert {key for key in named if not key.endswith("pp")} <= declared_keys()


def test_the_first_run_needs_the_limiter(corral: Corral) -> None:
    (name,) = re.findall(r"cases/([\w-]+)\.toml", (ROOT / "scripts/run").read_text())
    assert f"output/{name}" in (ROOT / "README.md").read_text()
    corral.run(name, "time.max_steps=1", "limiter.mode=off", output="off", code=3)
    corral.run(name, "time.max_steps=3")
    counts = corral.summary()["limiter"]
    assert counts["limited_stages"] > 0 and counts["scaled_cells"] > 0


def test_the_reference_is_what_the_reader_declares(corral):
    assert corral("keys").stdout == (ROOT / "docs/keys.md").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    for name, anchor in re.findall(r"\]\((?!https://)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings
            ]
