file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(grdp ${sources})
add_executable(grd::grdp ALIAS grdp)
target_compile_definitions(grdp PRIVATE GRDP_VERSION="${PROJECT_VERSION}")
target_link_libraries(grdp PRIVATE grd::traces CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog)
grd_enable_warnings(grdp)
grd_unite_by_folder(grdp)
# No time is spent in the command's own code, and optimising it fully only slows the build.
target_compile_options(grdp PRIVATE $<$<CONFIG:Release>:-O1>)
