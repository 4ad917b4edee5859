# Sets `corral_wrong_compiler` to a message, if the project's compiler cannot take Kokkos's options.
# Those for HIP and SYCL need a compiler that is based on Clang. With CUDA, Kokkos itself calls nvcc.

set(corral_wrong_compiler "")
if((Kokkos_ENABLE_HIP OR Kokkos_ENABLE_SYCL) AND NOT Kokkos_COMPILE_LANGUAGE STREQUAL "HIP"
    AND NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang|IntelLLVM")
  list(JOIN Kokkos_DEVICES " and " corral_devices)
  string(CONCAT corral_wrong_compiler
    "The Kokkos in ${Kokkos_DIR} has ${corral_devices}, which ${CMAKE_CXX_COMPILER} cannot compile. "
    "Configure a new build folder with Kokkos's compiler: -DCMAKE_CXX_COMPILER=${Kokkos_CXX_COMPILER}")
endif()
