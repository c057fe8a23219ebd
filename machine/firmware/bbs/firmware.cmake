# The bulletin board's node program, and the files that a new board starts with.
p2000_z80_program(bbs/BBS.COM LIBRARY tools/cpm.lib SOURCES ../tools/lib/start.s
  node/main.c node/call.c node/modem.c node/sasi.c
  talk/input.c talk/menu.c talk/output.c
  base/files.c base/header.c base/messages.c base/users.c
  xmodem/frames.c xmodem/receiving.c xmodem/sending.c
  menus/file_areas.c menus/login.c menus/main_menu.c menus/reading.c menus/settings.c menus/sysop.c
  menus/writing.c)

file(GLOB setup_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_LIST_DIR}
     ${CMAKE_CURRENT_LIST_DIR}/setup/*)
foreach(setup_file IN LISTS setup_files)
  p2000_cpm_text(bbs/${setup_file} ${setup_file})
endforeach()
