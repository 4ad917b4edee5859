# What `cmake --install` and `cpack` put where.

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Corral)

set_target_properties(corral_limiter PROPERTIES EXPORT_NAME limiter)
install(TARGETS corral_limiter EXPORT CorralLimiter)
install(EXPORT CorralLimiter NAMESPACE Corral:: DESTINATION ${config_folder})
install(FILES cmake/WrongCompiler.cmake DESTINATION ${config_folder})
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES LICENSE CITATION.cff README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/corral)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/corral)

if(CORRAL_SOLVER)
  set_target_properties(corral_library PROPERTIES EXPORT_NAME corral)
  set_target_properties(corral PROPERTIES EXPORT_NAME program INSTALL_RPATH_USE_LINK_PATH ON)
  set_target_properties(corral_core PROPERTIES EXPORT_NAME detail_core)
  set_target_properties(corral_kernel_options PROPERTIES EXPORT_NAME detail_options)
  install(TARGETS corral corral_library corral_core corral_kernel_options EXPORT CorralSolver)
  install(EXPORT CorralSolver NAMESPACE Corral:: DESTINATION ${config_folder})
  install(FILES cmake/LinkedLibraries.cmake DESTINATION ${config_folder})
endif()

# A Kokkos from the cache folder goes along, as nothing else keeps it. Any other stays where it is.
set(corral_installed_kokkos ${Kokkos_DIR})
set(corral_installed_kokkos_kernels ${KokkosKernels_DIR})
cmake_path(IS_PREFIX corral_cache "${Kokkos_DIR}" NORMALIZE is_cached)
if(is_cached)
  set(bundle ${CMAKE_INSTALL_LIBDIR}/corral/kokkos)
  install(DIRECTORY ${Kokkos_DIR}/../../../ DESTINATION ${bundle} USE_SOURCE_PERMISSIONS
    PATTERN complete EXCLUDE)
  foreach(package IN ITEMS kokkos kokkos-kernels)
    install(FILES ${corral_cache}/kokkos-source/${package}/LICENSE DESTINATION ${bundle}
      RENAME LICENSE-${package})
  endforeach()
  set(corral_installed_kokkos "\${corral_config_folder}/../../corral/kokkos")
  set(corral_installed_kokkos_kernels ${corral_installed_kokkos})
endif()

configure_package_config_file(cmake/CorralConfig.cmake.in ${PROJECT_BINARY_DIR}/package/CorralConfig.cmake
  INSTALL_DESTINATION ${config_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/CorralConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME corral)
  set(CPACK_PACKAGE_CONTACT "The Corral developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3, python3-matplotlib")
  # These are for programs that link to the library.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libfmt-dev, libtomlplusplus-dev, zlib1g-dev, libhdf5-dev, libopenmpi-dev, libmetis-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, openmpi-bin, paraview")
  include(CPack)
endif()
