# grd_generate(TARGET target GRAMMAR file [NAME name] [START rule] [MODE mode] [MAIN] [RECOVER] [NO_ACTIONS])
#
# Adds a generated parser to `target`, or makes a static library of that name if there is none.
# The manual's page on shipping a parser describes the options.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

function(grd_generate)
    cmake_parse_arguments(PARSE_ARGV 0 arg "MAIN;RECOVER;NO_ACTIONS" "TARGET;GRAMMAR;NAME;START;MODE" "")
    if(DEFINED arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "grd_generate: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
    endif()
    if(NOT DEFINED arg_TARGET OR NOT DEFINED arg_GRAMMAR OR arg_KEYWORDS_MISSING_VALUES)
        message(FATAL_ERROR "grd_generate: needs TARGET and GRAMMAR, and a value after each keyword")
    endif()

    cmake_path(ABSOLUTE_PATH arg_GRAMMAR NORMALIZE OUTPUT_VARIABLE grammar)
    cmake_path(GET grammar PARENT_PATH grammar_folder)
    if(NOT DEFINED arg_NAME)
        cmake_path(GET grammar STEM LAST_ONLY arg_NAME)
        string(REGEX REPLACE "[^A-Za-z0-9_.-]" "_" arg_NAME "${arg_NAME}")
    endif()
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/grd_generated/${arg_TARGET}")
    set(stem "${folder}/${arg_NAME}")

    set(options --name "${arg_NAME}" --depfile -o "${folder}")
    if(DEFINED arg_START)
        list(APPEND options --start "${arg_START}")
    endif()
    if(DEFINED arg_MODE)
        list(APPEND options --mode "${arg_MODE}")
    endif()
    if(arg_MAIN)
        list(APPEND options --main)
    endif()
    if(arg_RECOVER)
        list(APPEND options --recover)
    endif()
    if(arg_NO_ACTIONS)
        list(APPEND options --no-actions)
    endif()
    add_custom_command(OUTPUT "${stem}.cpp" "${stem}.hpp"
        COMMAND grd::grdp generate "${grammar}" ${options}
        DEPENDS "${grammar}" grd::grdp
        DEPFILE "${stem}.d"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        COMMENT "Generating the parser ${arg_NAME}"
        VERBATIM)

    if(TARGET ${arg_TARGET})
        # A rule is known only in the folder that declares it, and the target may be in another.
        add_custom_target(grd_generate_${arg_TARGET}_${arg_NAME} DEPENDS "${stem}.cpp")
        add_dependencies(${arg_TARGET} grd_generate_${arg_TARGET}_${arg_NAME})
    else()
        add_library(${arg_TARGET} STATIC)
    endif()
    target_sources(${arg_TARGET} PRIVATE "${stem}.cpp" "${stem}.hpp")
    target_compile_features(${arg_TARGET} PUBLIC cxx_std_17)
    # The grammar's folder is where the headers that USES names are looked for.
    target_include_directories(${arg_TARGET} PUBLIC
        "$<BUILD_INTERFACE:${folder}>" "$<BUILD_INTERFACE:${grammar_folder}>")
endfunction()

cmake_policy(POP)
