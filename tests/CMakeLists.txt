pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
find_library(Z80EX_LIBRARY z80ex REQUIRED)

# In the test folders, test_NAME.c is a test program and any other C file is support code for all.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
set(programs ${sources})
list(FILTER programs INCLUDE REGEX "/test_[^/]*\\.c$")
list(FILTER sources EXCLUDE REGEX "/test_[^/]*\\.c$|^bench/|^vectors/|^fuzz/driver/")

add_library(test_support STATIC ${sources})
p2000_export_headers(test_support tests)
target_link_libraries(test_support PUBLIC clients PkgConfig::cmocka z80ex)
target_compile_definitions(test_support PUBLIC P2000_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               P2000_BUILD_DIR="${PROJECT_BINARY_DIR}")

# p2000_tool(NAME FOLDER LIBRARY) makes build/NAME of one folder.
function(p2000_tool name folder library)
  file(GLOB tool_sources CONFIGURE_DEPENDS ${folder}/*.c)
  if(tool_sources)
    add_executable(${name} ${tool_sources})
    p2000_export_headers(${name} tests)
    target_link_libraries(${name} PRIVATE ${library})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endif()
endfunction()
p2000_tool(cpu-vectors vectors machine)
p2000_tool(bench bench test_support)
if(P2000_SANITIZE STREQUAL fuzz)
  p2000_tool(fuzz fuzz/driver test_support)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
  target_compile_options(test_support PRIVATE -fno-sanitize-coverage=trace-cmp)
else() # So that lint knows how to compile it.
  add_library(fuzz_driver OBJECT EXCLUDE_FROM_ALL fuzz/driver/driver.c)
  target_link_libraries(fuzz_driver PRIVATE test_support)
endif()

# tests/machine/test_ctc.c becomes the test machine_ctc, built as build/tests/machine_ctc.
foreach(program IN LISTS programs)
  string(REGEX REPLACE "test_([^/]*)\\.c$" "\\1" name ${program})
  string(REPLACE "/" "_" name ${name})
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
endforeach()

# It needs node and chromium on the PATH, and `npm ci`; ./dev test sees to that.
add_test(NAME web_page COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/web/run.js $<TARGET_FILE:p2000>)
set_tests_properties(web_page PROPERTIES TIMEOUT 600)
