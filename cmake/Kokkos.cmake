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

if(CORRAL_BACKEND AND NOT Kokkos_ENABLE_${CORRAL_BACKEND})
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} has ${Kokkos_DEVICES}, but not ${CORRAL_BACKEND}. "
    "Set Kokkos_ROOT to one that has; docs/gpus.md says how to get it.")
endif()
include(${CMAKE_CURRENT_LIST_DIR}/WrongCompiler.cmake)
if(corral_wrong_compiler)
  message(FATAL_ERROR "${corral_wrong_compiler}")
endif()
set(corral_has_gpu OFF)
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP OR Kokkos_ENABLE_SYCL)
  set(corral_has_gpu ON)
endif()
if(CORRAL_GUARDED AND corral_has_gpu)
  message(FATAL_ERROR "CORRAL_GUARDED needs a Kokkos for CPUs, but ${Kokkos_DIR} has ${Kokkos_DEVICES}.")
endif()
