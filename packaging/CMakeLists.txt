# What `cmake --install` puts where, and the Debian package that CPack makes of it.
include(GNUInstallDirs)
install(TARGETS p2000)

add_custom_command(OUTPUT p2000.1.gz DEPENDS p2000 manual.sh p2000.1.in VERBATIM
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual.sh $<TARGET_FILE:p2000>
          ${CMAKE_CURRENT_SOURCE_DIR}/p2000.1.in p2000.1.gz)
add_custom_target(manual ALL DEPENDS p2000.1.gz)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/p2000.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME p2000)
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ../docs TYPE DOC)
install(FILES haproxy.cfg TYPE DOC)
install(FILES p2000.sysusers DESTINATION lib/sysusers.d RENAME p2000.conf)
install(SCRIPT install_service.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The p2000 authors <p2000@localhost>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "server of emulated Philips P2000 computers")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Hosts the P2000C, with its terminal board and 8088 CoPower board, and the
P2000T and M, for callers with telnet, a browser or a viewdata terminal. It has
its own CP/M-compatible system, BASIC and BBS, and runs the original software.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, init-system-helpers, libwebsockets-evlib-uv")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "telnet, haproxy, lrzsz, bash-completion")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
