"""Installs, packages and fetches Corral, by the commands of the manual."""

import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import RELEASED, ROOT, contents
from manual import blocks, copy_checkout, run_commands, write_script

BUILD = Path(os.environ.get("CORRAL", ROOT / "build" / "corral")).parent
LIBRARY = ROOT / "docs/library.md"
FIRST_RUN = "corral new > a.toml && corral run a.toml --plot && test -s output/a/plot.png"


def build_commands(text, folder):
    """With the build's compiler and flags, which SYCL and the sanitizers need of a program too."""
    cache = dict(re.findall(r"^(\w+):\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M))
    variables = [f"CXX={cache['CMAKE_CXX_COMPILER']}", f"CXXFLAGS={cache['CMAKE_CXX_FLAGS']}"]
    return run_commands(f"export {shlex.join(variables)}\n{text}", folder)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Corral has been installed here, and the examples built."""
    folder = tmp_path_factory.mktemp("home")
    copy_checkout(folder)
    (folder / "build").symlink_to(BUILD)
    run_commands(blocks(ROOT / "docs/installing.md", "sh")[0], folder)
    (folder / "build").unlink()
    build_commands("".join(blocks(LIBRARY, "sh")), folder)
    return folder


def write_project(folder, source, lines):
    folder.mkdir(exist_ok=True)
    start = (
        f'cmake_minimum_required(VERSION 3.21)\nproject(App CXX)\nadd_executable(app "{source}")\n'
    )
    (folder / "CMakeLists.txt").write_text(start + lines)


def test_the_installed_program_works_from_any_folder(home):
    run_commands(f"mkdir 'un dossier é' && cd 'un dossier é' && {FIRST_RUN}", home)


def test_the_installation_names_neither_the_checkout_nor_its_build(home):
    files = list((home / ".local").glob("lib*/cmake/Corral/*"))
    assert files
    assert [
        file for file in files if str(ROOT) in file.read_text() or str(BUILD) in file.read_text()
    ] == []
    public = sorted(path.name for path in (home / ".local/include/corral").iterdir())
    assert public == ["detail", "equation.hpp", "limiter.hpp", "program.hpp", "run.hpp"]


def test_stepping_from_cpp_gives_the_programs_result(home):
    printed = run_commands(
        "build-examples/stepping cases/sod.toml && corral run cases/sod.toml --quiet", home
    )
    summary = json.loads((home / "output/sod/summary.json").read_text())
    assert printed.count("t = ") == summary["steps"]
    assert float(printed.split()[-1]) == summary["minimum"]["density"]


def test_the_example_scheme_crashes_unless_it_calls_the_limiter(home):
    assert "crashed" in run_commands("! build-examples/own_scheme --unlimited", home)
    mass = re.search(r"mass ([\d.]+)", run_commands("build-examples/own_scheme", home))[1]
    assert float(mass) == pytest.approx(0.4, abs=1e-9)


@pytest.mark.parametrize("space", ["dgsem", "dg", "fv"])
@pytest.mark.parametrize("time", ["ssprk33", "dirk33"])
def test_an_added_equation_finds_its_exact_shocks(home, space, time):
    keys = f"--set space.method={space} --set time.method={time} --set output.formats=csv"
    run_commands(
        f"build-examples/own_equation run examples/isothermal.toml {keys} --output gas", home
    )
    summary = json.loads((home / "gas/summary.json").read_text())
    table = np.genfromtxt(home / "gas/solution.csv", delimiter=",", names=True)
    assert np.median(table["density"][np.abs(table["x"]) < 0.4]) == pytest.approx(4, rel=0.01)
    assert summary["errors"]["density"]["l1"] < 0.06
    assert summary["conservation_defect"] < 1e-13
    box = "--set 'mesh={lower=[0, 0, -1], upper=[1, 1, 1], cells=[1, 2, 40]}'"
    state = """--set 'initial.momentum=[0, 0, "z < 0 ? 3 : -3"]'"""
    run_commands(
        f"build-examples/own_equation run examples/isothermal.toml {box} {state} "
        "--set 'exact={riemann=false}' --set output.formats=csv --output solid",
        home,
    )
    table = np.genfromtxt(home / "solid/solution.csv", delimiter=",", names=True)
    assert np.median(table["density"][np.abs(table["z"]) < 0.4]) == pytest.approx(4, rel=0.01)


# A release's examples that are still today's have been built and run above.
OLD_EXAMPLES = [
    folder
    for folder in sorted(RELEASED.glob("*/examples"))
    if contents(folder) != contents(ROOT / "examples")
]


@pytest.mark.parametrize("examples", OLD_EXAMPLES, ids=lambda path: path.parent.name)
def test_the_example_programs_of_a_release_build_and_run(home, examples):
    printed = build_commands(
        f"""cmake -S "{examples}" -B old -DCMAKE_PREFIX_PATH=~/.local -DCMAKE_BUILD_TYPE=Release
        cmake --build old --parallel 2
        old/stepping cases/sod.toml
        old/own_scheme
        old/own_equation run "{examples}/isothermal.toml" --output old/gas""",
        home,
    )
    assert "t = 0.2: density 1" in printed
    assert "mass 0.400000000" in printed
    assert json.loads((home / "old/gas/summary.json").read_text())["errors"]["density"]["l1"] < 0.06


def test_the_manuals_find_package_works_and_the_limiter_needs_no_other_library(home):
    find = blocks(LIBRARY, "cmake")[0]
    write_project(home / "whole", ROOT / "examples/stepping.cpp", find)
    alone = find.replace("REQUIRED", "REQUIRED COMPONENTS limiter").replace("::corral", "::limiter")
    write_project(home / "alone", ROOT / "examples/own_scheme.cpp", alone)
    for name in ("whole", "alone"):
        build_commands(f"cmake -S {name} -B {name}/build -DCMAKE_PREFIX_PATH=~/.local", home)
    run_commands("cmake --build whole/build && whole/build/app cases/sod.toml", home)
    assert "HDF5" not in (home / "alone/build/CMakeCache.txt").read_text()


@pytest.mark.parametrize(("device", "compiler"), [("HIP", "hipcc"), ("SYCL", "icpx")])
@pytest.mark.parametrize(
    "way",
    ["find_package(Corral REQUIRED)", f'add_subdirectory("{ROOT}" corral)'],
    ids=["installed", "fetched"],
)
def test_a_project_is_told_which_compiler_its_kokkos_needs(home, tmp_path, way, device, compiler):
    stand_in = f"""add_library(Kokkos::kokkos INTERFACE IMPORTED)
        set(Kokkos_DEVICES SERIAL {device})
        set(Kokkos_ENABLE_{device} ON)
        set(Kokkos_CXX_COMPILER {compiler})
        """
    write_project(tmp_path, ROOT / "examples/stepping.cpp", stand_in + way)
    command = f'! CXX=g++ cmake -S "{tmp_path}" -B "{tmp_path}/b" -DCMAKE_PREFIX_PATH=~/.local 2>&1'
    said = " ".join(run_commands(command, home).split())
    assert f"has SERIAL and {device}, which" in said
    assert f"-DCMAKE_CXX_COMPILER={compiler}" in said


@pytest.mark.may_skip
@pytest.mark.skipif(not shutil.which("dpkg-query"), reason="this is not Debian")
def test_the_debian_package_holds_a_program_that_works(tmp_path):
    copy_checkout(tmp_path)
    (tmp_path / "build").symlink_to(BUILD)
    write_script(tmp_path / "stand-ins/sudo", '"$@" --simulate')
    run_commands(blocks(ROOT / "docs/installing.md", "sh")[1], tmp_path)
    assert "libhdf5" in run_commands("dpkg-deb --field package/*.deb Depends", tmp_path)
    run_commands(
        f"dpkg-deb --extract package/*.deb . && PATH=$PWD/usr/bin:$PATH && {FIRST_RUN}", tmp_path
    )


def test_another_project_fetches_it_from_git(tmp_path):
    clone = tmp_path / "clone"
    shutil.copytree(
        ROOT,
        clone,
        ignore=lambda folder, names: [
            name
            for name in names
            if Path(folder) == ROOT and name.startswith((".", "build", "output"))
        ],
    )
    commit = "git -c user.name=test -c user.email=test commit -qm Test"
    run_commands(f"git init -qb main && git add . && {commit}", clone)
    write_project(tmp_path / "app", ROOT / "examples/stepping.cpp", blocks(LIBRARY, "cmake")[1])
    # The least that runs this case, so that it builds soon.
    options = [
        "CORRAL_EQUATIONS=euler",
        "CORRAL_DEGREES=1",
        "CMAKE_UNITY_BUILD=ON",
        "CMAKE_BUILD_TYPE=None",
        f"CORRAL_URL={clone.as_uri()}",
    ]
    build = tmp_path / "app/build"
    subprocess.run(
        [
            "cmake",
            "-GNinja",
            "-S",
            build.parent,
            "-B",
            build,
            *(f"-D{option}" for option in options),
        ],
        check=True,
    )
    subprocess.run(["cmake", "--build", build, "--parallel", "2", "--target", "app"], check=True)
    printed = subprocess.check_output(
        [build / "app", ROOT / "cases/sod.toml", "space.degree=1"], text=True
    )
    assert "t = 0.2:" in printed
