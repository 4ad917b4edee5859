# Compiler options. There is no fast-math: the guarantee rests on comparisons with NaN.

add_library(corral_options INTERFACE)
target_include_directories(corral_options INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_compile_options(corral_options INTERFACE
  -Wall -Wextra -Wshadow -fno-math-errno $<$<BOOL:${CORRAL_WERROR}>:-Werror>)

# -O3 would double the build time and gain nothing: kernels say themselves what to unroll.
target_compile_options(corral_options INTERFACE $<$<CONFIG:Release>:-O2>)

# For code that includes kernels/.
add_library(corral_kernels INTERFACE)
target_link_libraries(corral_kernels INTERFACE corral_options Kokkos::kokkos)

# These go through headers: the wrappers round nvcc mangle commas and quotes in definitions.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/corral_build.hpp CONTENT [[
#pragma once
#define CORRAL_VERSION "@PROJECT_VERSION@"
#define CORRAL_COMPILER "@CMAKE_CXX_COMPILER_ID@ @CMAKE_CXX_COMPILER_VERSION@"
#cmakedefine01 CORRAL_MPI
#define CORRAL_LIBRARIES "@corral_libraries@"
]])
list(JOIN CORRAL_DEGREES ", " degrees)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/corral_degrees.hpp
  CONTENT "#pragma once\n#define CORRAL_DEGREES @degrees@\n")

if(CORRAL_LANES)
  target_compile_definitions(corral_kernels INTERFACE CORRAL_LANES=${CORRAL_LANES})
endif()

if(Kokkos_ENABLE_CUDA)
  # A host function that device code calls is only a warning to nvcc.
  foreach(number 20011 20013 20014 20015)
    target_compile_options(corral_kernels INTERFACE "SHELL:-Xcudafe --diag_error=${number}")
  endforeach()
  # perf/registers.py reads this from the build's log.
  target_compile_options(corral_kernels INTERFACE -Xptxas=-v)
elseif(Kokkos_ENABLE_HIP)
  # Some loops that ask to be unrolled have a length only at run time.
  target_compile_options(corral_kernels INTERFACE -Wno-pass-failed)
else()
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native corral_has_native)
  if(CORRAL_NATIVE AND corral_has_native)
    target_compile_options(corral_kernels INTERFACE -march=native)
  endif()
  # Standard C++ mode turns fused multiply-adds off. Packs never cross a library's boundary.
  target_compile_options(corral_kernels INTERFACE -ffp-contract=fast -Wno-psabi)
endif()
