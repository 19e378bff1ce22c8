# grd_embed(TARGET HEADER FUNCTION ROOT GLOB...) defines `std::string_view grd::FUNCTION(path)`, which
# HEADER declares and which gives the text of each file that a GLOB finds under ROOT.
function(grd_embed target header function root)
    list(TRANSFORM ARGN PREPEND "${root}/")
    file(GLOB files CONFIGURE_DEPENDS ${ARGN})
    set(output "${CMAKE_CURRENT_BINARY_DIR}/embedded/embedded.cpp")
    add_custom_command(OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DHEADER=${header}" "-DFUNCTION=${function}" "-DROOT=${root}"
                "-DFILES=${files}" "-DOUTPUT=${output}" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
        DEPENDS ${files} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
        COMMENT "Embedding files in ${target}"
        VERBATIM)
    target_sources(${target} PRIVATE "${output}")
    set_source_files_properties("${output}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
    set(code "#include \"${HEADER}\"\n\n")
    string(APPEND code "std::string_view grd::${FUNCTION}(std::string_view path) {\n")
    foreach(file IN LISTS FILES)
        file(READ "${file}" text)
        file(RELATIVE_PATH path "${ROOT}" "${file}")
        string(APPEND code "    if (path == \"${path}\") return R\"embedded(${text})embedded\";\n")
    endforeach()
    string(APPEND code "    return {};\n}\n")
    file(WRITE "${OUTPUT}" "${code}")
endif()
