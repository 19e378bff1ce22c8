file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(grdp ${sources})
add_executable(grd::grdp ALIAS grdp)
target_compile_definitions(grdp PRIVATE GRDP_VERSION="${PROJECT_VERSION}")
target_link_libraries(grdp PRIVATE grd::traces CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog)
grd_enable_warnings(grdp)
grd_unite_by_folder(grdp)
# Argument handling runs once, and optimising it would take longer than any other file.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
