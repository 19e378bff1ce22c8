file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp lsp/*.cpp output/*.cpp system/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(grdp_commands OBJECT ${sources})
target_include_directories(grdp_commands PUBLIC .)
target_compile_definitions(grdp_commands PUBLIC GRDP_VERSION="${PROJECT_VERSION}")
target_link_libraries(grdp_commands PUBLIC grd::traces PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog)
grd_enable_warnings(grdp_commands)
grd_unite_by_folder(grdp_commands)
grd_precompile_library_headers(grdp_commands)
# No time is spent in the command's own code, and optimising it fully only slows the build.
target_compile_options(grdp_commands PUBLIC $<$<CONFIG:Release>:-O1>)
# The sanitizers have their own allocator, and reserve terabytes.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_compile_definitions(grdp_commands PRIVATE GRDP_SANITIZED)
endif()

add_executable(grdp main.cpp)
add_executable(grd::grdp ALIAS grdp)
target_link_libraries(grdp PRIVATE grdp_commands)
grd_enable_warnings(grdp)

if(GRD_INSTALL)
    add_subdirectory(package)
endif()
