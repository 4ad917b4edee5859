# shellcheck shell=bash
# What the scripts for GPUs share: the choice of Kokkos, architecture and compiler.

: "${root:?source common.sh and kokkos.sh first}" "${cache:?}" "${kokkos_source:?}"

# Sets `arch`, and `cmake_options` to the other arguments. An option that names Kokkos counts as
# the variable of that name does.
read_gpu_arguments() {
  arch=
  cmake_options=()
  while [ $# -gt 0 ]; do
    case $1 in
      --arch)
        [ $# -gt 1 ] || die "--arch needs a name, such as sm_80 or gfx908"
        shift
        arch=$1
        ;;
      --arch=*) arch=${1#*=} ;;
      -DKokkos_ROOT=* | -DKokkos_DIR=* | -DCMAKE_PREFIX_PATH=*)
        export "${1#-D}"
        cmake_options+=("$1")
        ;;
      *) cmake_options+=("$1") ;;
    esac
    shift
  done
}

# need_current_kokkos REASON OPTIONS
need_current_kokkos() {
  die "$1
Get Kokkos and Kokkos Kernels 4.6 or later from your cluster's modules, from Spack, or from their
releases at github.com/kokkos. Configure Kokkos with
  $2
and install both under one prefix. Then run this again with Kokkos_ROOT set to that prefix."
}

# Kokkos's name for an architecture such as sm_80 or gfx908; empty if the distribution's lacks it.
kokkos_arch_name() {
  sed -n "s/^ *CHECK_[A-Z]*_ARCH(\([A-Z0-9_]*\) *$1).*/\1/Ip" \
    "$kokkos_source/kokkos/cmake/kokkos_arch.cmake" | head -n 1
}

# use_kokkos BACKEND DEFAULT_ARCH FIND_ARCH ADVICE: the user's Kokkos, or else the distribution's for
# `arch`, which the command FIND_ARCH reads from the card if it was not given.
use_kokkos() {
  local backend=$1 name
  if has_own_kokkos; then
    [ -z "$arch" ] || say "--arch is not used: your Kokkos has its own architecture"
    return
  fi
  [ -n "$arch" ] || arch=$("$3" 2>/dev/null | head -n 1) || true
  if [ -z "$arch" ]; then
    arch=$2
    say "there is no card here, so this is for $arch. --arch chooses another"
  fi
  [[ $arch =~ ^(sm_|gfx)[0-9a-f]+$ ]] || die "--arch $arch: expected a name such as $2"
  download_kokkos_source
  name=$(kokkos_arch_name "$arch")
  [ -n "$name" ] || need_current_kokkos "This distribution's Kokkos does not know $arch." "$4"
  export HCC_AMDGPU_TARGET=$arch # Otherwise hipcc asks the machine.
  provide_kokkos "$backend-$arch" "-DKokkos_ARCH_$name=ON"
  export Kokkos_ROOT=$cache/kokkos-$backend-$arch
}

# build_for_gpu PRESET: with the compiler in CXX, or else the one that Kokkos was built with.
build_for_gpu() {
  local folder=$root/build-$1 config compiler=${CXX:-}
  config=$(own_kokkos_config)
  if [ -z "$compiler" ] && [ -n "$config" ]; then
    compiler=$(sed -n 's/^set(Kokkos_CXX_COMPILER "\(.*\)")/\1/Ip' "$config/KokkosConfigCommon.cmake")
    # Kokkos itself sends the files that use it through nvcc.
    [[ -x $compiler && $compiler != *nvcc_wrapper ]] || compiler=
  fi
  [ -z "$compiler" ] || cmake_options=("-DCMAKE_CXX_COMPILER=$compiler" "${cmake_options[@]}")
  # CMake would hold on to the Kokkos and the compiler that it found before.
  mkdir -p "$folder"
  [ "$(cat "$folder/made-with" 2>/dev/null)" = "$config $compiler" ] ||
    rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
  echo "$config $compiler" >"$folder/made-with"
  build_preset "$1" "build-$1" "${cmake_options[@]}"
}
