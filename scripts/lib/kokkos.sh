# shellcheck shell=bash
# Builds the distribution's Kokkos and Kokkos Kernels into the cache folder. Debian's binary
# package is serial only, so they come from the trilinos source package.

: "${cache:?source common.sh first}"
kokkos_source=$cache/kokkos-source

no_kokkos() {
  die "$1
Install Kokkos and Kokkos Kernels (for example 'spack install kokkos-kernels ^kokkos+openmp',
or your cluster's modules), then set Kokkos_ROOT and KokkosKernels_ROOT to their prefixes."
}

# Prints a deb-src line for each archive that offers Trilinos to this machine.
source_archives() {
  local uri suite component
  apt-cache madison libtrilinos-kokkos-dev | cut -d '|' -f 3 | while read -r uri suite _; do
    component=${suite##*/}
    echo "deb-src ${uri} ${suite%/*} ${component}"
  done | sort -u
}

# Uses private apt lists and state, so that no system file changes.
download_kokkos_source() {
  [ ! -d "$kokkos_source" ] || return 0
  has_apt || no_kokkos "Kokkos was not found, and this system has no apt to get it from."
  local work=$cache/download
  rm -rf "$work"
  mkdir -p "$work"/{lists/partial,archives,keys,unpacked}
  [ -n "$(source_archives)" ] || as_root apt-get update -qq || true
  source_archives >"$work/sources.list"
  [ -s "$work/sources.list" ] || no_kokkos "This distribution has no trilinos package."
  cp /etc/apt/trusted.gpg.d/* /usr/share/keyrings/*-archive-keyring.gpg "$work/keys" 2>/dev/null ||
    true

  say "downloading the trilinos source package (about 170 MB) for Kokkos and Kokkos Kernels"
  local apt=(apt-get -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::Etc::TrustedParts=$work/keys" -o "Dir::State::Lists=$work/lists"
    -o "Dir::Cache=$work/archives" -o APT::Update::Post-Invoke-Success::=true)
  logged "$work/log" "${apt[@]}" update
  (cd "$work" && logged "$work/log" "${apt[@]}" source --download-only trilinos)
  tar -xf "$work"/trilinos_*.orig.tar.* -C "$work/unpacked" --strip-components=2 \
    --wildcards --no-wildcards-match-slash '*/packages/kokkos' '*/packages/kokkos-kernels'
  adapt_to_current_cuda "$work/unpacked/kokkos"
  mv "$work/unpacked" "$kokkos_source"
  rm -rf "$work"
}

# Kokkos 3.4 predates CUDA 13: its half-precision header no longer compiles, and
# cudaMemPrefetchAsync has a new signature.
adapt_to_current_cuda() {
  grep -q 'Kokkos_VERSION_MAJOR 3' "$1/CMakeLists.txt" || return 0
  sed -i '0,/^#ifdef KOKKOS_ENABLE_CUDA/s//#if 0/' "$1/core/src/Cuda/Kokkos_Cuda_Half.hpp"
  sed -i '/cudaMemPrefetchAsync(ptr, bytes, space.cuda_device(),/{
    s/space.cuda_device(),//
    a #if CUDART_VERSION >= 13000
    a cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}, 0,
    a #else
    a space.cuda_device(),
    a #endif
  }' "$1/core/src/Cuda/Kokkos_CudaSpace.cpp"
  sed -i 's/^default_arch="sm_35"/default_arch="sm_80"/' "$1/bin/nvcc_wrapper"
}

build_package() {
  local package=$1 prefix=$2
  shift 2
  local work=$prefix-build
  logged "$prefix.log" cmake -S "$kokkos_source/$package" -B "$work" -G Ninja \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 -DCMAKE_CXX_EXTENSIONS=OFF \
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$prefix" "$@"
  logged "$prefix.log" cmake --build "$work" --target install --parallel "$(nproc)"
  rm -rf "$work"
}

# provide_kokkos openmp|checked|cuda-ARCH|hip-ARCH [CMAKE OPTION]...
# Leaves that build in $cache/kokkos-NAME.
provide_kokkos() {
  local prefix=$cache/kokkos-$1 compiler=() options=("${@:2}")
  [ ! -e "$prefix/complete" ] || return 0
  download_kokkos_source
  case $1 in
    cuda-*)
      compiler=(-DCMAKE_CXX_COMPILER="$kokkos_source/kokkos/bin/nvcc_wrapper")
      options+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON -DKokkos_ENABLE_OPENMP=ON)
      ;;
    hip-*)
      # Debian's hipcc has no OpenMP library. Corral then starts its own threads for the set-up.
      compiler=(-DCMAKE_CXX_COMPILER=hipcc)
      options+=(-DKokkos_ENABLE_HIP=ON)
      ;;
    checked) options+=(-DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_DEBUG_BOUNDS_CHECK=ON) ;;
    *) options+=(-DKokkos_ENABLE_OPENMP=ON) ;;
  esac
  say "building Kokkos and Kokkos Kernels ($1) into $prefix"
  rm -rf "$prefix" "$prefix-build" "$prefix.log"
  build_package kokkos "$prefix" "${compiler[@]}" -DKokkos_ENABLE_SERIAL=ON "${options[@]}"
  build_package kokkos-kernels "$prefix" "${compiler[@]}" -DKokkos_ROOT="$prefix" \
    -DKokkosKernels_ADD_DEFAULT_ETI=OFF -DKokkosKernels_ENABLE_TPL_CUBLAS=OFF \
    -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF
  touch "$prefix/complete"
}

# Prints the folder of the CMake files of the Kokkos that the environment names, if there is one.
own_kokkos_config() {
  local prefixes prefix folder
  IFS=':;' read -ra prefixes <<<"${Kokkos_ROOT:-}:${Kokkos_DIR:-}:${CMAKE_PREFIX_PATH:-}"
  for prefix in "${prefixes[@]}"; do
    for folder in "$prefix" "$prefix"/lib*/cmake/Kokkos; do
      if [ -n "$prefix" ] && [ -e "$folder/KokkosConfig.cmake" ]; then
        echo "$folder"
        return
      fi
    done
  done
}

# True if the user points CMake at a Kokkos of their own, as modules and Spack do.
has_own_kokkos() { [ -n "${Kokkos_ROOT:-}${Kokkos_DIR:-}$(own_kokkos_config)" ]; }
