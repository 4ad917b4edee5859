"""The scripts for GPUs choose Kokkos and the card. Compilers and CMake are stand-ins."""

import os
import shutil
import subprocess

import pytest
from conftest import ROOT
from manual import write_script

ARCHITECTURES = """
CHECK_CUDA_ARCH(VOLTA70   sm_70)
CHECK_CUDA_ARCH(AMPERE80  sm_80)
CHECK_AMDGPU_ARCH(VEGA906 gfx906) # Radeon Instinct MI50 and MI60
"""


@pytest.fixture
def script(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    source = tmp_path / "cache/kokkos-source/kokkos/cmake"
    source.mkdir(parents=True)
    (source / "kokkos_arch.cmake").write_text(ARCHITECTURES)
    stand_ins = {
        "cmake": f'echo "$* Kokkos_ROOT=$Kokkos_ROOT" >>{tmp_path}/calls\n'
        'for word; do [[ $word != *INSTALL_PREFIX=* ]] || mkdir -p "${word#*=}"; done',
        "dpkg-query": "printf installed",
        "nvcc": "",
        "hipcc": "",
        "nvidia-smi": 'echo "$CARD"',
        "rocm_agent_enumerator": 'echo gfx000; echo "$CARD"',
    }
    for name, text in stand_ins.items():
        write_script(tmp_path / "bin" / name, text)

    def script(name, *arguments, code=0, **variables):
        """What it said, and how it called CMake."""
        path = f"{tmp_path}/bin:/usr/bin:/bin"
        variables |= {"PATH": path, "CORRAL_CACHE": str(tmp_path / "cache"), "HOME": os.devnull}
        command = [tmp_path / "scripts" / name, *arguments]
        ended = subprocess.run(command, env=variables, capture_output=True, text=True)
        assert ended.returncode == code, ended.stderr
        calls = tmp_path / "calls"
        return ended.stderr + (calls.read_text() if calls.exists() else "")

    return script


@pytest.mark.parametrize(
    ("name", "arguments", "card", "chosen"),
    [
        ("build-cuda", [], "7.0", "VOLTA70"),
        ("build-cuda", ["--arch", "sm_80"], "7.0", "AMPERE80"),
        ("build-cuda", [], "", "AMPERE80"),
        ("build-hip", [], "gfx906", "VEGA906"),
        ("build-hip", ["--arch=gfx906"], "gfx90a", "VEGA906"),
    ],
)
def test_the_architecture_is_the_option_or_the_card(script, name, arguments, card, chosen):
    assert f"-DKokkos_ARCH_{chosen}=ON" in script(name, *arguments, CARD=card)


@pytest.mark.parametrize(
    ("name", "card"), [("build-cuda", "9.0"), ("build-hip", "gfx90a"), ("build-sycl", "")]
)
def test_a_newer_card_gets_the_way_to_a_newer_kokkos(script, name, card):
    said = script(name, code=1, CARD=card)
    assert "Kokkos_ROOT set to" in said
    assert "--preset" not in said


@pytest.mark.parametrize("name", ["build-cuda", "build-hip", "build-sycl"])
def test_the_users_kokkos_and_its_compiler_are_taken(script, tmp_path, name):
    config = tmp_path / "own/lib64/cmake/Kokkos"
    config.mkdir(parents=True)
    (config / "KokkosConfig.cmake").touch()
    (config / "KokkosConfigCommon.cmake").write_text('set(Kokkos_CXX_COMPILER "/bin/true")\n')
    calls = script(name, "-DCORRAL_DEGREES=3", Kokkos_ROOT=str(tmp_path / "own"), CARD="9.0")
    assert f"COMPILER=/bin/true -DCORRAL_DEGREES=3 Kokkos_ROOT={tmp_path}/own\n" in calls
    assert "Kokkos_ARCH" not in calls
