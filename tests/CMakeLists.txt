find_package(Catch2 REQUIRED)

set(CORRAL_SHARED_MESHES ${PROJECT_SOURCE_DIR}/../shared/meshes CACHE PATH
  "Gmsh files of other projects; their test is skipped without them")

# These call kernels from the host, so they are built for CPU back ends alone.
file(GLOB kernel_tests CONFIGURE_DEPENDS kernels/*.cpp)
add_library(corral_kernel_tests OBJECT ${kernel_tests})
target_link_libraries(corral_kernel_tests PRIVATE corral_kernels Catch2::Catch2)
target_compile_options(corral_kernel_tests PRIVATE -O1)

file(GLOB test_sources CONFIGURE_DEPENDS support/*.cpp src/*.cpp runs/*.cpp)
add_executable(corral_tests ${test_sources})
target_link_libraries(corral_tests PRIVATE corral_core corral_options fmt::fmt Catch2::Catch2)
target_compile_definitions(corral_tests PRIVATE
  CORRAL_CASES="${PROJECT_SOURCE_DIR}/cases" CORRAL_SHARED_MESHES="${CORRAL_SHARED_MESHES}")
# The time goes into the library, and Catch2 compiles slowly with optimisation.
set_source_files_properties(${test_sources} PROPERTIES COMPILE_OPTIONS -O0)

# scripts/fuzz links this with libFuzzer. Here it is only compiled.
add_library(corral_fuzz_harness OBJECT fuzz/fuzz_gmsh.cpp)
target_link_libraries(corral_fuzz_harness PRIVATE corral_options)

# The examples are built against an installed Corral. They are here for the linter.
file(GLOB examples ${PROJECT_SOURCE_DIR}/examples/*.cpp)
add_library(corral_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(corral_examples PRIVATE corral_kernels)
set_target_properties(corral_examples corral_kernel_tests corral_tests PROPERTIES UNITY_BUILD OFF)

set(groups polynomials mesh gmsh riemann case library published accuracy invariants shocks
  orders unstructured combinations constraints multistep fv
  implicit solver implicit-shocks implicit-combinations shallow-water sweep)
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
  set_target_properties(corral_kernel_tests PROPERTIES EXCLUDE_FROM_ALL ON)
else()
  target_sources(corral_tests PRIVATE $<TARGET_OBJECTS:corral_kernel_tests>)
  list(APPEND groups limiter physics profiling gmres teams public)
  add_executable(corral_flop_test flops/test_flops.cpp)
  target_link_libraries(corral_flop_test PRIVATE corral_kernels)
  target_compile_options(corral_flop_test PRIVATE -O0)
  add_test(NAME flops COMMAND corral_flop_test)
endif()
foreach(group IN LISTS groups)
  add_test(NAME ${group} COMMAND corral_tests [${group}] --warn NoAssertions)
  # Spinning threads make small runs crawl on a busy machine.
  set_tests_properties(${group} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive
    FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

# These are many tiny runs, so they take one thread each and run side by side.
set_tests_properties(orders unstructured combinations constraints multistep fv
  implicit solver implicit-shocks implicit-combinations shallow-water sweep PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

set(CORRAL_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, matplotlib and VTK")
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file IN LISTS cli_tests)
  cmake_path(GET file STEM name)
  string(REPLACE test_ cli- name ${name})
  set(only_in "")
  if(name MATCHES "docs|package")
    set(only_in CONFIGURATIONS full)
  endif()
  add_test(NAME ${name} ${only_in}
    COMMAND ${CORRAL_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES COST 1000
    ENVIRONMENT "CORRAL=$<TARGET_FILE:corral>;OMP_WAIT_POLICY=passive")
endforeach()
