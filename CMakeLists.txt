cmake_minimum_required(VERSION 3.21)
project(Corral VERSION 0.1.0 LANGUAGES C CXX)

set(CORRAL_DEGREES "1;2;3;4;5;6;7" CACHE STRING "The polynomial degrees to build")
set(CORRAL_LANES "" CACHE STRING "Doubles in a SIMD pack: 1, 2, 4 or 8; empty for the processor's")
option(CORRAL_NATIVE "Optimise for this machine's processor" ON)
option(CORRAL_MPI "Run on several processes, with MPI and METIS" ON)
option(CORRAL_WERROR "Treat warnings as errors" OFF)
option(CORRAL_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/Dependencies.cmake)
include(cmake/Options.cmake)
include(cmake/Embed.cmake)

# Only these files see Kokkos, and so only they go through a GPU compiler.
add_library(corral_device OBJECT
  src/equations/euler.cpp
  src/equations/advection.cpp
  src/equations/burgers.cpp
  src/equations/kpp.cpp
  src/base/parallel.cpp
  src/implicit/cell_blocks.cpp
  src/implicit/newton.cpp
  src/implicit/preconditioner.cpp
  src/implicit/stage_system.cpp
  src/implicit/vectors.cpp
  src/parallel/face_peers.cpp
  src/parallel/halo.cpp
  src/roofline/machine.cpp
  src/roofline/profile.cpp
  src/simulation/runtime.cpp
  src/simulation/solver.cpp
  src/space/dgsem.cpp
  src/space/dgsem_setup.cpp
  src/space/face_table.cpp
  src/space/finite_volumes.cpp
  src/space/mean_mesh.cpp
  src/space/modal_dg.cpp
  src/space/neighbour_table.cpp
  src/space/trace_exchange.cpp
  src/time/explicit_stepper.cpp
  src/time/implicit_stepper.cpp
  src/time/low_order_step.cpp
  src/time/stage_solver.cpp)
target_link_libraries(corral_device PRIVATE corral_kernels Kokkos::kokkoskernels)

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.cpp)
get_target_property(device_sources corral_device SOURCES)
list(REMOVE_ITEM host_sources ${device_sources})
list(FILTER host_sources EXCLUDE REGEX ^src/cli/)
add_library(corral_core STATIC $<TARGET_OBJECTS:corral_device> ${host_sources})
# The set-up of a large mesh spends its time in these short loops, which -O2 does not vectorise.
set_source_files_properties(src/base/gram_schmidt.cpp src/mesh/point_map.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
target_link_libraries(corral_core
  PUBLIC corral_options fmt::fmt
  PRIVATE muparser::muparser tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json ZLIB::ZLIB
    HDF5::HDF5 ${corral_parallel_libraries}
  INTERFACE $<LINK_ONLY:Kokkos::kokkoskernels> $<LINK_ONLY:Kokkos::kokkos>)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(corral ${cli_sources})
file(GLOB examples CONFIGURE_DEPENDS cases/*.toml)
corral_embed(embedded_examples ${examples})
corral_embed(embedded_benchmark perf/smooth.toml)
corral_embed(embedded_plotter
  src/plot/corral_triangles.py src/plot/corral_results.py src/plot/corral_plot.py)
corral_embed(embedded_roofline_plotter src/plot/corral_roofline.py)
target_link_libraries(corral PRIVATE corral_core CLI11::CLI11)

if(Kokkos_ENABLE_HIP)
  # Otherwise hipcc compiles every file a second time, for the device.
  target_compile_options(corral_core PRIVATE "SHELL:-x c++")
  target_compile_options(corral PRIVATE "SHELL:-x c++")
endif()

if(CORRAL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
