find_package(Catch2 REQUIRED)
# The independent evaluator of formulas. Debian's has no CMake package.
find_package(muparser QUIET)
if(NOT TARGET muparser::muparser)
  corral_import(muparser::muparser muParser.h muparser)
endif()

set(CORRAL_SHARED_MESHES ${PROJECT_SOURCE_DIR}/../shared/meshes CACHE PATH
  "Gmsh files of other projects; their test is skipped without them")

set(CORRAL_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, matplotlib and VTK")
set(CORRAL_REFERENCE ${PROJECT_SOURCE_DIR}/build/corral CACHE FILEPATH
  "A Corral for CPUs, with which a build for GPUs is compared")

# Runs cli/test_NAME.py as the entry cli-NAME. Further arguments go to add_test.
#
# An entry in which any test is skipped, and none fails, shows as skipped: see cli/conftest.py. So
# that the rest can show as passed, the tests marked may_skip form the entry cli-NAME-optional.
function(corral_add_cli_test name)
  set(file ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_${name}.py)
  set(pytest ${CORRAL_TEST_PYTHON} -B -m pytest -q -rfEs -p no:cacheprovider ${file})
  file(STRINGS ${file} marks REGEX "^@pytest.mark.may_skip")
  set(entries cli-${name})
  if(marks)
    add_test(NAME cli-${name} ${ARGN} COMMAND ${pytest} -m "not may_skip")
    add_test(NAME cli-${name}-optional ${ARGN} COMMAND ${pytest} -m may_skip)
    list(APPEND entries cli-${name}-optional)
  else()
    add_test(NAME cli-${name} ${ARGN} COMMAND ${pytest})
  endif()
  set_tests_properties(${entries} PROPERTIES COST 1000 SKIP_RETURN_CODE 77 RESOURCE_LOCK cli-${name}
    ENVIRONMENT
    "CORRAL=$<TARGET_FILE:corral>;CORRAL_REFERENCE=${CORRAL_REFERENCE};OMP_WAIT_POLICY=passive")
endfunction()

if(corral_has_gpu OR CORRAL_GUARDED)
  corral_add_cli_test(backends)
endif()
if(CORRAL_GUARDED)
  # It has one degree, and the other tests need all.
  corral_add_cli_test(ranks)
  corral_add_cli_test(release)
  corral_add_cli_test(verify)
  # Its meshes are not tiny, and teams of two threads spin at their barriers.
  set_property(TEST cli-verify APPEND PROPERTY ENVIRONMENT OMP_NUM_THREADS=1)
  return()
endif()

file(GLOB kernel_tests CONFIGURE_DEPENDS kernels/*.cpp)
add_library(corral_kernel_tests OBJECT ${kernel_tests})
target_link_libraries(corral_kernel_tests PRIVATE corral_kernels fmt::fmt Catch2::Catch2)
target_compile_options(corral_kernel_tests PRIVATE -O1)
if(corral_has_gpu)
  # A pass for the device sees Catch2's registrations as unused. A file's options follow -Wall.
  set_source_files_properties(${kernel_tests} PROPERTIES COMPILE_OPTIONS -Wno-unused-variable)
endif()

file(GLOB test_sources CONFIGURE_DEPENDS support/*.cpp src/*.cpp runs/*.cpp)
add_executable(corral_tests ${test_sources})
target_link_libraries(corral_tests PRIVATE corral_core corral_options fmt::fmt Catch2::Catch2
  muparser::muparser)
target_compile_definitions(corral_tests PRIVATE
  CORRAL_CASES="${PROJECT_SOURCE_DIR}/cases" CORRAL_SHARED_MESHES="${CORRAL_SHARED_MESHES}")
# The time goes into the library, and Catch2 compiles slowly with optimisation.
set_source_files_properties(${test_sources} PROPERTIES COMPILE_OPTIONS -O0)

# scripts/fuzz links these with libFuzzer. Here they are only compiled.
add_library(corral_fuzz_harness OBJECT fuzz/fuzz_formula.cpp fuzz/fuzz_gmsh.cpp)
target_link_libraries(corral_fuzz_harness PRIVATE corral_options)

# The examples are built against an installed Corral. They are here for the linter.
file(GLOB examples ${PROJECT_SOURCE_DIR}/examples/*.cpp)
add_library(corral_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(corral_examples PRIVATE corral_kernels)
set_target_properties(corral_examples corral_fuzz_harness corral_kernel_tests corral_tests
  PROPERTIES UNITY_BUILD OFF)

set(groups polynomials mesh gmsh shared-meshes riemann case library allocation published accuracy
  invariants shocks capturing fluxes step orders vortex unstructured combinations constraints multistep fv
  implicit solver implicit-shocks implicit-combinations steady steady-sweep shallow-water sweep continuity
  formulas boundaries sources monitors hexahedra viscous viscous-flows)
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
  # Their constraints and helpers are functions of the host, which these compilers refuse in kernels.
  set_target_properties(corral_kernel_tests PROPERTIES EXCLUDE_FROM_ALL ON)
else()
  target_sources(corral_tests PRIVATE $<TARGET_OBJECTS:corral_kernel_tests>)
  list(APPEND groups limiter physics profiling gmres teams public)
endif()
# Each of these changes what kernels are, and so is a program of its own, for the host.
foreach(name IN ITEMS flops guard)
  if(NOT corral_has_gpu)
    add_executable(corral_${name}_test ${name}/test_${name}.cpp)
    target_link_libraries(corral_${name}_test PRIVATE corral_kernels)
    target_compile_options(corral_${name}_test PRIVATE -O0)
    add_test(NAME ${name} COMMAND corral_${name}_test)
  endif()
endforeach()
foreach(group IN LISTS groups)
  add_test(NAME ${group} COMMAND corral_tests [${group}] --warn NoAssertions)
  # Spinning threads make small runs crawl on a busy machine.
  set_tests_properties(${group} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive
    FAIL_REGULAR_EXPRESSION "No tests ran|skipped: ")
endforeach()
# Catch2 2 cannot skip, so a test says so in a warning. That fails any group but this one.
set_tests_properties(shared-meshes PROPERTIES
  FAIL_REGULAR_EXPRESSION "No tests ran" SKIP_REGULAR_EXPRESSION "skipped: ")

foreach(group IN ITEMS viscous-sweep viscous-tube)
  add_test(NAME ${group} CONFIGURATIONS full COMMAND corral_tests [${group}] --warn NoAssertions)
  set_tests_properties(${group} PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1
    FAIL_REGULAR_EXPRESSION "No tests ran")
  list(APPEND groups ${group})
endforeach()

# A test whose tag is not among the groups would never run. There must be none.
list(JOIN groups "]~[" other_tags)
add_test(NAME every-test-has-a-group COMMAND corral_tests "~[${other_tags}]")
set_tests_properties(every-test-has-a-group PROPERTIES PASS_REGULAR_EXPRESSION "No tests ran")

# These are many tiny runs, so they take one thread each and run side by side.
set_tests_properties(capturing fluxes step orders vortex unstructured combinations constraints multistep fv
  implicit solver implicit-shocks implicit-combinations steady steady-sweep shallow-water sweep continuity
  boundaries sources monitors hexahedra viscous viscous-flows PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
list(TRANSFORM cli_tests REPLACE ".*/test_(.*)\\.py" "\\1")
foreach(name IN LISTS cli_tests)
  if(name MATCHES "docs|package|scripts" OR (name STREQUAL "contracts" AND NOT corral_has_gpu))
    corral_add_cli_test(${name} CONFIGURATIONS full)
  elseif(NOT name MATCHES "backends|contracts")
    corral_add_cli_test(${name})
  endif()
endforeach()
