find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(Catch)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp fuzz/*target*.cpp fuzz/reworded.cpp)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_library(grd_test_support STATIC ${support})
target_include_directories(grd_test_support PUBLIC .)
target_link_libraries(grd_test_support PUBLIC grd::traces)
add_executable(grd_tests ${sources})
target_compile_definitions(grd_tests PRIVATE GRD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(grd_tests PRIVATE grd_test_support Catch2::Catch2WithMain Threads::Threads)
foreach(target grd_test_support grd_tests)
    grd_enable_warnings(${target})
    if(GRD_FEW_UNITS)
        set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    endif()
    # The tests spend their time in the engine, so optimising them fully only slows the build.
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    set(sanitized ON)
    target_compile_definitions(grd_test_support PUBLIC GRD_SANITIZED)
endif()
add_subdirectory(fuzz)
# These only end a test that hangs. Each is several times what the slowest takes on two busy cores.
set(seconds_for_a_test 600)
set(seconds_for_a_build 1800)
catch_discover_tests(grd_tests PROPERTIES LABELS engine TIMEOUT ${seconds_for_a_test})

function(add_script_test name script)
    add_test(NAME "${name}" COMMAND Python3::Interpreter -B "${script}" $<TARGET_FILE:grdp> ${ARGN}
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set_tests_properties("${name}" PROPERTIES TIMEOUT ${seconds_for_a_test})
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
    set_tests_properties("examples of ${sample}" PROPERTIES TIMEOUT ${seconds_for_a_test})
endforeach()

add_script_test("pictures open in Graphviz and Graph::Easy" traces/pictures_test.py)
add_script_test("--watch, --jobs and --update keep their promises" grdp/workbench_test.py)
add_script_test("files as people save them" grdp/files_test.py)
add_script_test("nothing is lost" grdp/writing_test.py)
add_script_test("a million items and a million levels" grdp/scale_test.py
    $<IF:$<BOOL:${sanitized}>,50000,1000000>)

set(GRD_CASE_RUNNER "${PROJECT_SOURCE_DIR}/../shared/run_cases.py" CACHE FILEPATH
    "The runner of an outside collection of known answers; passed over if it is missing")
if(EXISTS "${GRD_CASE_RUNNER}" AND NOT sanitized)
    foreach(set papers pitfalls languages rdp antlr abnf json faults names context antlr-host production)
        add_script_test("known answers: ${set}" "${GRD_CASE_RUNNER}" ${set})
    endforeach()
endif()

# These cap the memory, which the sanitizers cannot bear, or spend their time in other programs.
if(NOT sanitized)
    add_script_test("limits end in a message" grdp/limits_test.py)
    add_script_test("the tree is as the manual says" structure_test.py)
    add_script_test("syntax highlighting" grdp/highlighting_test.py)
    add_script_test("tables agree with Bison" tools/table/command_test.py)
    add_script_test("trees are as ANTLR, Bison and the levels say" notation/trees_test.py)
    add_script_test("pages work in Chromium" traces/pages_test.py)
    foreach(topic actions code gaps languages misreads random tokens views)
        add_script_test("generated parsers: ${topic}" tools/generate/${topic}_test.py)
    endforeach()
    foreach(way Tarball Deb Plain Fetched)
        add_script_test("outside projects: ${way}" tools/generate/projects_test.py
            "${CMAKE_COMMAND}" "${PROJECT_BINARY_DIR}" ${way})
    endforeach()
    add_script_test("grd_generate in unusual projects" tools/generate/cmake_test.py "${CMAKE_COMMAND}" "${PROJECT_BINARY_DIR}")
    set_tests_properties("generated parsers: code" "generated parsers: random" "generated parsers: misreads"
        "outside projects: Tarball" "a million items and a million levels" PROPERTIES COST 60)
    add_script_test("generated parsers: more at random" tools/generate/random_test.py commit 8)
    add_script_test("generated parsers: 32 bits" tools/generate/narrow_test.py)
    set_tests_properties("generated parsers: 32 bits" PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped")
    # `./dev test` leaves these to `./dev test-slow`.
    set_tests_properties("outside projects: Plain" "outside projects: Fetched" "generated parsers: more at random"
        "generated parsers: languages" "generated parsers: 32 bits" PROPERTIES LABELS slow COST 200 TIMEOUT ${seconds_for_a_build})
    set_tests_properties("outside projects: Plain" PROPERTIES COST 300)
    set_tests_properties("outside projects: Fetched" PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped")
endif()

add_executable(grd_bench_library bench/drivers/library.cpp)
target_link_libraries(grd_bench_library PRIVATE grd::engine)
grd_enable_warnings(grd_bench_library)
