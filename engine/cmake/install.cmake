include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/grd")
configure_package_config_file(engine/cmake/grdConfig.cmake.in grdConfig.cmake
    INSTALL_DESTINATION "${package_folder}")
write_basic_package_version_file(grdConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS grd_engine grdp EXPORT grdTargets)
install(DIRECTORY engine/include/grd DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT grdTargets NAMESPACE grd:: DESTINATION "${package_folder}")
install(FILES "${PROJECT_BINARY_DIR}/grdConfig.cmake" "${PROJECT_BINARY_DIR}/grdConfigVersion.cmake"
              engine/cmake/grdGenerate.cmake
        DESTINATION "${package_folder}")
install(DIRECTORY samples DESTINATION "${CMAKE_INSTALL_DATADIR}/grdp")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
