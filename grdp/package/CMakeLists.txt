# What is installed, and the packages that hold it.
set(root "${PROJECT_SOURCE_DIR}")
set(data "${CMAKE_INSTALL_DATADIR}")

install(TARGETS grd_engine grdp EXPORT grdTargets)
install(DIRECTORY "${root}/engine/include/grd" TYPE INCLUDE)

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/grd")
configure_package_config_file("${root}/engine/cmake/grdConfig.cmake.in" grdConfig.cmake
    INSTALL_DESTINATION "${package_folder}")
# A project for any processor can generate parsers; only grd::engine is tied to this one.
write_basic_package_version_file(grdConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(EXPORT grdTargets NAMESPACE grd:: DESTINATION "${package_folder}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/grdConfig.cmake" "${CMAKE_CURRENT_BINARY_DIR}/grdConfigVersion.cmake"
              "${root}/engine/cmake/grdGenerate.cmake"
        DESTINATION "${package_folder}")

install(DIRECTORY "${root}/samples" editor DESTINATION "${data}/grdp")
# The manual keeps its place among what it links to.
install(FILES "${root}/README.md" "${root}/CONTRIBUTING.md" TYPE DOC)
install(DIRECTORY "${root}/docs" "${root}/samples" TYPE DOC)
install(DIRECTORY "${root}/traces/examples" DESTINATION "${CMAKE_INSTALL_DOCDIR}/traces")

if(NOT CMAKE_CROSSCOMPILING)
    add_executable(grdp_describe describe.cpp completions.cpp man_page.cpp)
    set_target_properties(grdp_describe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(grdp_describe PRIVATE grdp_commands)
    grd_enable_warnings(grdp_describe)
    add_custom_command(OUTPUT grdp.1 grdp.bash _grdp grdp.fish COMMAND grdp_describe DEPENDS grdp_describe)
    add_custom_target(grdp_manual ALL DEPENDS grdp.1)
    add_dependencies(grdp_manual grdp)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/grdp.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/grdp.bash" RENAME grdp DESTINATION "${data}/bash-completion/completions")
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/_grdp" DESTINATION "${data}/zsh/site-functions")
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/grdp.fish" DESTINATION "${data}/fish/vendor_completions.d")
endif()

if(PROJECT_IS_TOP_LEVEL AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    # The tarball carries the command's shared libraries here. An RPATH, unlike a RUNPATH, also
    # serves the libraries that those need.
    # The build has the same one, or CMake would pad it with entries that mean the current folder.
    set_target_properties(grdp PROPERTIES
        INSTALL_RPATH "$ORIGIN/../lib/grdp" INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
    target_link_options(grdp PRIVATE LINKER:--disable-new-dtags)

    set(CPACK_GENERATOR DEB TGZ)
    set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/finish.cmake")
    set(CPACK_PACKAGE_FILE_NAME "grdp-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
    set(CPACK_PACKAGE_CONTACT "The grdp project")
    set(CPACK_PACKAGE_DESCRIPTION "Runs any context-free grammar as it is written, shows what the parser tried,
finds ambiguities, and generates standalone C++ parsers. This package has the
command, the static library with its headers, and the manual.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
        OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libfmt-dev, libicu-dev")
    include(CPack)
endif()
