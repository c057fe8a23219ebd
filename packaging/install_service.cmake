# Installs the systemd unit and its config. This runs at install time, when the prefix is known.
set(prefix ${CMAKE_INSTALL_PREFIX})
set(root $ENV{DESTDIR})
if(prefix MATCHES "^(.*/_CPack_Packages/.*)/usr$") # CPack stages a package by moving the prefix.
  set(root ${CMAKE_MATCH_1})
  set(prefix /usr)
endif()

set(units ${prefix}/lib/systemd/system)
set(config ${prefix}/etc/p2000/p2000.ini)
if(prefix STREQUAL /usr)
  set(units /lib/systemd/system)
  set(config /etc/p2000/p2000.ini)
endif()

message(STATUS "Installing: ${root}${units}/p2000.service")
configure_file(${CMAKE_CURRENT_LIST_DIR}/p2000.service.in ${root}${units}/p2000.service @ONLY
               NO_SOURCE_PERMISSIONS)
list(APPEND CMAKE_INSTALL_MANIFEST_FILES ${units}/p2000.service)

if(NOT EXISTS ${root}${config}) # An operator's settings stay.
  message(STATUS "Installing: ${root}${config}")
  configure_file(${CMAKE_CURRENT_LIST_DIR}/service.ini ${root}${config} COPYONLY
                 NO_SOURCE_PERMISSIONS)
endif()
