# Finds the user's Kokkos, or else the one that the scripts build into the cache folder.

set(corral_cache "$ENV{HOME}/.cache/corral")
if(NOT "$ENV{CORRAL_CACHE}" STREQUAL "")
  set(corral_cache "$ENV{CORRAL_CACHE}")
elseif(NOT "$ENV{XDG_CACHE_HOME}" STREQUAL "")
  set(corral_cache "$ENV{XDG_CACHE_HOME}/corral")
endif()

if(NOT TARGET Kokkos::kokkos)
  find_package(Kokkos QUIET HINTS ${corral_cache}/kokkos-openmp)
endif()
if(NOT TARGET Kokkos::kokkos)
  message(FATAL_ERROR "Kokkos was not found. Set Kokkos_ROOT, or on Debian run this once:\n"
    "  ${PROJECT_SOURCE_DIR}/scripts/dependencies")
endif()
