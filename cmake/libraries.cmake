# The system libraries. ./dev names the Debian package of each.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(uv REQUIRED IMPORTED_TARGET libuv)
pkg_check_modules(vterm REQUIRED IMPORTED_TARGET vterm)
pkg_check_modules(telnet REQUIRED IMPORTED_TARGET libtelnet)
pkg_check_modules(png REQUIRED IMPORTED_TARGET libpng)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(inih REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(sqlite REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(websockets REQUIRED IMPORTED_TARGET libwebsockets)

# These two ship no pkg-config file.
find_library(X86EMU_LIBRARY x86emu REQUIRED)
find_library(DSK_LIBRARY dsk REQUIRED)
