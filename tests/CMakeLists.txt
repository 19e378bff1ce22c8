find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(Catch)

file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp support/*.cpp)
add_executable(grd_tests ${sources})
target_include_directories(grd_tests PRIVATE .)
target_compile_definitions(grd_tests PRIVATE GRD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(grd_tests PRIVATE grd::traces Catch2::Catch2WithMain Threads::Threads)
grd_enable_warnings(grd_tests)
if(GRD_FEW_UNITS)
    set_target_properties(grd_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
endif()
# The tests spend their time in the engine, so optimising them fully only slows the build.
target_compile_options(grd_tests PRIVATE $<$<CONFIG:Release>:-O1>)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    set(sanitized ON)
    target_compile_definitions(grd_tests PRIVATE GRD_SANITIZED)
endif()
catch_discover_tests(grd_tests PROPERTIES LABELS engine)

function(add_script_test name script)
    add_test(NAME "${name}" COMMAND Python3::Interpreter -B "${script}" $<TARGET_FILE:grdp> ${ARGN}
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endfunction()

file(GLOB transcripts CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
    golden/*.md ../docs/*.md ../traces/examples/*.md ../README.md)
foreach(transcript IN LISTS transcripts)
    file(STRINGS "${PROJECT_SOURCE_DIR}/${transcript}" commands REGEX "^```console")
    if(commands)
        add_script_test("transcript ${transcript}" transcripts.py "${PROJECT_SOURCE_DIR}/${transcript}")
    endif()
endforeach()

file(GLOB samples CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ../samples/*/*.bnf)
foreach(sample IN LISTS samples)
    add_test(NAME "examples of ${sample}" COMMAND grdp test "${PROJECT_SOURCE_DIR}/${sample}")
endforeach()

add_script_test("pictures open in Graphviz and Graph::Easy" traces/pictures_test.py)
add_script_test("--watch, --jobs and --update keep their promises" workbench_test.py)
add_script_test("a million items and a million levels" scale_test.py
    $<IF:$<BOOL:${sanitized}>,50000,1000000>)

set(GRD_CASE_RUNNER "${PROJECT_SOURCE_DIR}/../shared/run_cases.py" CACHE FILEPATH
    "The runner of an outside collection of known answers; passed over if it is missing")
if(EXISTS "${GRD_CASE_RUNNER}" AND NOT sanitized)
    foreach(set papers pitfalls languages rdp antlr abnf json)
        add_script_test("known answers: ${set}" "${GRD_CASE_RUNNER}" ${set})
    endforeach()
endif()

# These spend their time in a compiler or a browser, where the sanitizers have nothing to add.
if(NOT sanitized)
    add_script_test("tables agree with Bison" tables/command_test.py)
    add_script_test("pages work in Chromium" traces/pages_test.py)
    foreach(topic actions code languages random)
        add_script_test("generated parsers: ${topic}" generate/${topic}_test.py)
    endforeach()
    foreach(way Installed Fetched)
        add_script_test("outside projects: ${way}" generate/projects_test.py
            "${CMAKE_COMMAND}" "${PROJECT_BINARY_DIR}" ${way})
    endforeach()
    set_tests_properties("generated parsers: code" "generated parsers: random" "generated parsers: languages"
        "a million items and a million levels" PROPERTIES COST 60)
endif()
