find_package(Kokkos REQUIRED)
find_package(KokkosKernels REQUIRED HINTS ${Kokkos_ROOT} ${Kokkos_DIR}/..)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)

# Debian's muParser has no CMake package.
find_package(muparser QUIET)
if(NOT TARGET muparser::muparser)
  find_path(muparser_INCLUDE_DIR muParser.h REQUIRED)
  find_library(muparser_LIBRARY muparser REQUIRED)
  add_library(muparser::muparser UNKNOWN IMPORTED)
  set_target_properties(muparser::muparser PROPERTIES
    IMPORTED_LOCATION "${muparser_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${muparser_INCLUDE_DIR}")
endif()

string(JOIN ", " corral_libraries "fmt ${fmt_VERSION}" "toml++ ${tomlplusplus_VERSION}" "muParser"
  "CLI11 ${CLI11_VERSION}" "nlohmann/json ${nlohmann_json_VERSION}" "zlib ${ZLIB_VERSION_STRING}"
  "HDF5 ${HDF5_VERSION}")

if(CORRAL_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
  find_library(METIS_LIBRARY metis REQUIRED)
  add_library(METIS::METIS UNKNOWN IMPORTED)
  set_target_properties(METIS::METIS PROPERTIES
    IMPORTED_LOCATION "${METIS_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${METIS_INCLUDE_DIR}")
  set(corral_parallel_libraries MPI::MPI_C METIS::METIS)
  string(APPEND corral_libraries ", MPI ${MPI_C_VERSION}, METIS")
endif()
