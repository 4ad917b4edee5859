find_package(Catch2 REQUIRED)

# These call kernels from the host, so they are built for CPU back ends alone.
add_library(corral_kernel_tests OBJECT
  kernels/test_limiter.cpp
  kernels/test_physics.cpp
  kernels/test_profiling.cpp)
target_link_libraries(corral_kernel_tests PRIVATE corral_kernels Catch2::Catch2)
target_compile_options(corral_kernel_tests PRIVATE -O1)

add_executable(corral_tests
  support/main.cpp
  support/runs.cpp
  src/test_case.cpp
  src/test_exact_riemann.cpp
  src/test_mesh.cpp
  src/test_polynomials.cpp
  runs/test_accuracy.cpp
  runs/test_invariants.cpp
  runs/test_published.cpp
  runs/test_shocks.cpp)
target_link_libraries(corral_tests PRIVATE corral_core Catch2::Catch2)
target_compile_definitions(corral_tests PRIVATE CORRAL_CASES="${PROJECT_SOURCE_DIR}/cases")
# The time goes into the library, and Catch2 compiles slowly with optimisation.
get_target_property(test_sources corral_tests SOURCES)
set_source_files_properties(${test_sources} PROPERTIES COMPILE_OPTIONS -O0)

set(groups polynomials mesh riemann case published accuracy invariants shocks)
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
  set_target_properties(corral_kernel_tests PROPERTIES EXCLUDE_FROM_ALL ON)
else()
  target_sources(corral_tests PRIVATE $<TARGET_OBJECTS:corral_kernel_tests>)
  list(APPEND groups limiter physics profiling)
endif()
foreach(group IN LISTS groups)
  add_test(NAME ${group} COMMAND corral_tests [${group}] --warn NoAssertions)
  # Spinning threads make small runs crawl on a busy machine.
  set_tests_properties(${group} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

set(CORRAL_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, matplotlib and VTK")
add_test(NAME cli COMMAND ${CORRAL_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/cli)
set_tests_properties(cli PROPERTIES ENVIRONMENT CORRAL=$<TARGET_FILE:corral>)
