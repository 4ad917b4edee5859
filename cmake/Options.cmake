# Compiler options. There is no fast-math: the guarantee rests on comparisons with NaN.

# For all of Corral's own code.
add_library(corral_options INTERFACE)
target_include_directories(corral_options INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_compile_options(corral_options INTERFACE
  -Wall -Wextra -Wshadow -fno-math-errno $<$<BOOL:${CORRAL_WERROR}>:-Werror>
  $<$<COMPILE_LANG_AND_ID:CXX,IntelLLVM>:-fp-model=precise>)

# -O3 would double the build time and gain nothing: kernels say themselves what to unroll.
# A project that fetches Corral and names no build type wants it fast too.
target_compile_options(corral_options INTERFACE $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O2>)

# For any code that instantiates kernels, a user's too.
add_library(corral_kernel_options INTERFACE)

add_library(corral_kernels INTERFACE)
target_link_libraries(corral_kernels INTERFACE corral_options corral_kernel_options Kokkos::kokkos)

set(equations euler navier_stokes advection burgers kpp shallow_water)
if(CORRAL_EQUATIONS)
  string(REPLACE - _ equations "${CORRAL_EQUATIONS}")
endif()
list(TRANSFORM equations REPLACE "(.+)" "src/laws/\\1.cpp" OUTPUT_VARIABLE corral_equation_sources)
if(euler IN_LIST equations OR navier_stokes IN_LIST equations)
  list(PREPEND corral_equation_sources src/laws/euler_3d.cpp src/laws/euler.cpp)
  list(REMOVE_DUPLICATES corral_equation_sources)
endif()
if(navier_stokes IN_LIST equations)
  list(APPEND corral_equation_sources src/space/dgsem/viscous_kernels.cpp)
endif()
list(TRANSFORM equations APPEND "_info()")
list(JOIN equations ", " equations)

# These go through headers: the wrappers round nvcc mangle commas and quotes in definitions.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/corral_build.hpp CONTENT [[
#pragma once
#define CORRAL_VERSION "@PROJECT_VERSION@"
#define CORRAL_COMPILER "@CMAKE_CXX_COMPILER_ID@ @CMAKE_CXX_COMPILER_VERSION@"
#cmakedefine01 CORRAL_MPI
#define CORRAL_LIBRARIES "@corral_libraries@"
#define CORRAL_EQUATIONS @equations@
]])
list(JOIN CORRAL_DEGREES ", " degrees)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/corral_degrees.hpp
  CONTENT "#pragma once\n#define CORRAL_DEGREES @degrees@\n")

# The lanes fix the layout of every field, so a user's own flags must not change them.
function(corral_find_lanes result flags)
  include(CheckCXXSymbolExists)
  set(CMAKE_REQUIRED_FLAGS "${flags}")
  set(CMAKE_REQUIRED_QUIET ON)
  foreach(set IN ITEMS AVX AVX512F)
    unset(corral_has_${set} CACHE)
    check_cxx_symbol_exists(__${set}__ "" corral_has_${set})
  endforeach()
  if(corral_has_AVX512F)
    set(${result} 8 PARENT_SCOPE)
  elseif(corral_has_AVX)
    set(${result} 4 PARENT_SCOPE)
  else()
    set(${result} 2 PARENT_SCOPE)
  endif()
endfunction()

if(Kokkos_ENABLE_CUDA AND Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
  # A host function that device code calls is only a warning to nvcc.
  foreach(number 20011 20013 20014 20015)
    target_compile_options(corral_kernels INTERFACE "SHELL:-Xcudafe --diag_error=${number}")
  endforeach()
elseif(corral_has_gpu)
  # Some loops that ask Clang to unroll them have a length only at run time.
  target_compile_options(corral_kernel_options INTERFACE -Wno-pass-failed)
  if(Kokkos_ENABLE_HIP)
    # Otherwise every constant is hoisted out of Kokkos's loop over teams, and fills the registers.
    target_compile_options(corral_kernel_options INTERFACE "SHELL:-mllvm -disable-machine-licm")
  endif()
elseif(CORRAL_GUARDED)
  target_compile_definitions(corral_kernel_options INTERFACE CORRAL_GUARDED=1)
else()
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native corral_has_native)
  set(native "")
  if(CORRAL_NATIVE AND corral_has_native)
    set(native -march=native)
  endif()
  set(lanes ${CORRAL_LANES})
  if(NOT lanes)
    corral_find_lanes(lanes "${native}")
  endif()
  target_compile_definitions(corral_kernel_options INTERFACE CORRAL_LANES=${lanes})
  # Standard C++ mode turns fused multiply-adds off. Packs never cross a library's boundary.
  target_compile_options(corral_kernel_options INTERFACE
    ${native} -ffp-contract=fast -fno-math-errno -Wno-psabi)
endif()
