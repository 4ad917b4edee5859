find_package(Kokkos REQUIRED)
find_package(KokkosKernels REQUIRED HINTS ${Kokkos_ROOT} ${Kokkos_DIR}/..)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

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
  "CLI11 ${CLI11_VERSION}" "nlohmann/json ${nlohmann_json_VERSION}" "zlib ${ZLIB_VERSION_STRING}")
