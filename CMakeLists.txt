cmake_minimum_required(VERSION 3.21)
project(Corral VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "High-order solver for shock-dominated flow that stays in the admissible set")

set(CORRAL_DEGREES "1;2;3;4;5;6;7" CACHE STRING "The polynomial degrees to build")
set(CORRAL_EQUATIONS "" CACHE STRING "The equations to build; empty for all")
set(CORRAL_LANES "" CACHE STRING "Doubles in a SIMD pack: 1, 2, 4 or 8; empty for the processor's")
set(CORRAL_BACKEND "" CACHE STRING "CUDA, HIP or SYCL: the back end that Kokkos must have")
option(CORRAL_GUARDED "Run the code for GPUs on the host, with guarded device memory" OFF)
option(CORRAL_NATIVE "Optimise for this machine's processor" ON)
option(CORRAL_MPI "Run on several processes, with MPI and METIS" ON)
option(CORRAL_SOLVER "Build the solver; without it, there is only Corral::limiter" ON)
option(CORRAL_WERROR "Treat warnings as errors" OFF)
option(CORRAL_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD MATCHES "^(98|11|14)$")
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(cmake/Kokkos.cmake)
include(cmake/PublicHeaders.cmake)

corral_publish_headers(corral/limiter.hpp)
add_library(corral_limiter INTERFACE)
add_library(Corral::limiter ALIAS corral_limiter)
target_compile_features(corral_limiter INTERFACE cxx_std_17)
target_include_directories(corral_limiter INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(corral_limiter INTERFACE Kokkos::kokkos)
# Intel's compiler has fast-math by default, and the guarantee rests on comparisons with NaN.
target_compile_options(corral_limiter INTERFACE
  $<$<COMPILE_LANG_AND_ID:CXX,IntelLLVM>:-fp-model=precise>)

if(CORRAL_SOLVER)
  include(cmake/Dependencies.cmake)
  include(cmake/Options.cmake)
  include(cmake/Solver.cmake)
  if(CORRAL_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
include(cmake/Install.cmake)
