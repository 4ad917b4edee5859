# The library and the program.

include(${CMAKE_CURRENT_LIST_DIR}/Embed.cmake)

# Only these files and the equations see Kokkos, and so only they go through a GPU compiler.
# In the folder of a space scheme, they are those whose names begin with "scheme".
file(GLOB scheme_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/space/*/scheme*.cpp)
set(device_sources
  ${scheme_sources}
  src/base/parallel.cpp
  src/implicit/cell_ilu.cpp
  src/implicit/mean_multigrid.cpp
  src/implicit/newton.cpp
  src/implicit/preconditioner.cpp
  src/implicit/stage_system.cpp
  src/implicit/vectors.cpp
  src/means/mean_mesh.cpp
  src/monitor/device_monitors.cpp
  src/parallel/face_exchange.cpp
  src/parallel/halo.cpp
  src/parallel/runtime.cpp
  src/roofline/machine.cpp
  src/roofline/profile.cpp
  src/simulation/solver.cpp
  src/space/face_table.cpp
  src/space/formula_source.cpp
  src/space/neighbour_table.cpp
  src/space/point_table.cpp
  src/space/scheme_list.cpp
  src/space/trace_exchange.cpp
  src/time/explicit_stepper.cpp
  src/time/frozen_scheme.cpp
  src/time/implicit_stepper.cpp
  src/time/low_order_step.cpp
  src/time/stage_solver.cpp
  src/time/steady_stepper.cpp)
add_library(corral_device OBJECT ${device_sources} ${corral_equation_sources})
target_link_libraries(corral_device PRIVATE corral_kernels Kokkos::kokkoskernels)
set_source_files_properties(${corral_equation_sources}
  PROPERTIES COMPILE_OPTIONS "${CORRAL_LAW_OPTIONS}")

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.cpp)
list(FILTER host_sources EXCLUDE REGEX "^src/laws/|^src/cli/main|/viscous_kernels")
list(REMOVE_ITEM host_sources ${device_sources})
list(APPEND host_sources src/laws/exact_riemann.cpp)
add_library(corral_core STATIC $<TARGET_OBJECTS:corral_device> ${host_sources})
# The set-up of a large mesh spends its time in these short loops, which -O2 does not vectorise.
set_source_files_properties(src/base/gram_schmidt.cpp src/mesh/point_map.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
target_link_libraries(corral_core
  PRIVATE $<BUILD_INTERFACE:corral_options> $<BUILD_INTERFACE:corral_header_libraries> fmt::fmt
    tomlplusplus::tomlplusplus ZLIB::ZLIB HDF5::HDF5 Threads::Threads
    ${corral_parallel_libraries}
  INTERFACE $<LINK_ONLY:Kokkos::kokkoskernels> $<LINK_ONLY:Kokkos::kokkos>)

if(Kokkos_ENABLE_SYCL)
  # A run then compiles, for its device, only the kernels that it launches.
  target_link_options(corral_core INTERFACE -fsycl-device-code-split=per_kernel)
endif()

# A unity build takes a folder at a time, and so reads the large headers once for each.
set_target_properties(corral_core corral_device PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${device_sources} PROPERTIES UNITY_GROUP device)
foreach(source IN LISTS host_sources)
  string(REGEX REPLACE "^src/([a-z]+).*" "\\1" folder ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()

file(GLOB examples CONFIGURE_DEPENDS cases/*.toml)
corral_embed(embedded_examples ${examples})
corral_embed(embedded_benchmark perf/smooth.toml)
# Each module comes after those that it imports.
set(plotter errors triangles cells slices vtk results program folder gradients fields window scales labels
  maps profiles states encoders movie history surface plot)
list(TRANSFORM plotter REPLACE ".+" "src/plot/corral_\\0.py")
corral_embed(embedded_plotter ${plotter})
corral_embed(embedded_roofline_plotter src/plot/corral_roofline.py)

add_executable(corral src/cli/main.cpp)
add_executable(Corral::program ALIAS corral)
target_link_libraries(corral PRIVATE corral_core corral_options)

if(Kokkos_ENABLE_HIP)
  # Otherwise hipcc compiles every file a second time, for the device.
  target_compile_options(corral_core PRIVATE "SHELL:-x c++")
  target_compile_options(corral PRIVATE "SHELL:-x c++")
endif()

corral_publish_headers(corral/equation.hpp corral/program.hpp corral/run.hpp)
add_library(corral_library INTERFACE)
add_library(Corral::corral ALIAS corral_library)
target_link_libraries(corral_library INTERFACE corral_limiter corral_core corral_kernel_options)
