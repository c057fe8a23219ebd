cmake_minimum_required(VERSION 3.25)
project(p2000 VERSION 0.1.0 LANGUAGES C)

set(P2000_SANITIZE OFF CACHE STRING "OFF, ON (ASan and UBSan), fuzz (those, for libFuzzer) or thread")
option(P2000_TESTS "Build the tests and the benchmark" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Assertions guard our own invariants, so a release keeps them.
set(CMAKE_C_FLAGS_RELEASE "-O2 -g1")
add_compile_definitions(_GNU_SOURCE P2000_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla -Werror)
if(P2000_SANITIZE)
  include(cmake/sanitizers.cmake)
endif()

include(cmake/libraries.cmake)
include(cmake/layers.cmake)
include(cmake/firmware.cmake)
include(cmake/page.cmake)

p2000_layer(protocol USES PkgConfig::telnet PkgConfig::sodium PkgConfig::utf8proc)
p2000_layer(terminal USES protocol PkgConfig::vterm PkgConfig::png m)
p2000_layer(copower USES protocol x86emu m)
p2000_layer(machine USES protocol terminal copower dsk)
p2000_layer(server USES machine PkgConfig::inih PkgConfig::utf8proc
                        PkgConfig::uv PkgConfig::sqlite PkgConfig::websockets Threads::Threads)
p2000_layer(clients USES server)
p2000_embed_firmware(machine copower/firmware machine/firmware)
p2000_embed_page(clients)

add_executable(p2000 clients/main.c)
target_link_libraries(p2000 PRIVATE clients)
add_subdirectory(packaging)

if(P2000_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
