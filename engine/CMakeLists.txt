file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(grd_engine STATIC ${sources})
add_library(grd::engine ALIAS grd_engine)
set_target_properties(grd_engine PROPERTIES EXPORT_NAME engine POSITION_INDEPENDENT_CODE ON)
target_compile_features(grd_engine PUBLIC cxx_std_20)
target_compile_options(grd_engine PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_include_directories(grd_engine
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
target_link_libraries(grd_engine
    PRIVATE $<BUILD_INTERFACE:Boost::headers> ICU::uc fmt::fmt Threads::Threads)
grd_enable_warnings(grd_engine)
grd_unite_by_folder(grd_engine)

# The headers under src/ are for this project's own targets, and are not installed.
add_library(grd_engine_internals INTERFACE)
target_include_directories(grd_engine_internals INTERFACE src)
target_link_libraries(grd_engine_internals INTERFACE grd::engine Boost::headers fmt::fmt)

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/grd")
configure_package_config_file(cmake/grdConfig.cmake.in grdConfig.cmake
    INSTALL_DESTINATION "${package_folder}")
write_basic_package_version_file(grdConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS grd_engine EXPORT grdTargets)
install(DIRECTORY include/grd DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT grdTargets NAMESPACE grd:: DESTINATION "${package_folder}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/grdConfig.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/grdConfigVersion.cmake"
        DESTINATION "${package_folder}")
