# shellcheck shell=bash
# Paths, messages and package installation shared by the scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${CORRAL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/corral}
export root cache

say() { printf 'corral: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 1
}

# Runs a command with its output in a log file, and shows the log's end if it fails.
logged() {
  local log=$1
  shift
  "$@" >>"$log" 2>&1 || {
    tail -n 30 "$log" >&2
    die "'$1' failed; its whole output is in $log"
  }
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root and there is no sudo. As root, run: $*"
  fi
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Installs those of the named Debian packages that are missing.
install_packages() {
  if ! has_apt; then
    say "no apt here: assuming that the equivalents of these are installed: $*"
    return
  fi
  local missing=() package
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing with apt: ${missing[*]}"
  as_root apt-get update -qq || say "some package lists could not be refreshed; trying anyway"
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_build_packages() {
  install_packages g++ cmake ninja-build libfmt-dev libtomlplusplus-dev libmuparser-dev \
    libcli11-dev nlohmann-json3-dev zlib1g-dev libhdf5-dev libopenmpi-dev openmpi-bin libmetis-dev \
    catch2 python3 python3-matplotlib
}

install_test_packages() {
  install_packages gmsh python3-pytest python3-vtk9 python3-h5py python3-meshio strace git make file dpkg-dev
}

# build_preset PRESET FOLDER [CMAKE OPTION]...
build_preset() {
  local preset=$1 folder=$root/$2
  shift 2
  mkdir -p "$folder"
  [ -w "$folder" ] || die "$folder belongs to another user. Run: sudo chown -R $(id -un) '$folder'"
  : >"$folder/configure.log"
  (cd "$root" && logged "$folder/configure.log" cmake --preset "$preset" "$@")
  cmake --build "$folder" --parallel "$(nproc)" --target "${target:-corral}" >&2
}
