# Builds guest software from source and embeds it in the binary (machine/firmware/firmware.h).
#
# Each firmware folder has a firmware.cmake that calls the functions below. NAME is the path under
# build/firmware/, which is also the name that firmware_require() knows it by.
find_program(PASMO pasmo REQUIRED)
find_program(NASM nasm REQUIRED)
find_program(SDCC sdcc REQUIRED)
find_program(SDAS sdasz80 REQUIRED)
find_program(SDAR sdar REQUIRED)
find_program(MAKEBIN makebin REQUIRED)
set(P2000_FIRMWARE_DIR ${PROJECT_BINARY_DIR}/firmware)

# sdcc is slow, so a second build may take what it made from a first that is up to date.
set(P2000_REUSE_Z80_OBJECTS "" CACHE PATH "Another build folder, whose compiled guest C is used")
if(P2000_REUSE_Z80_OBJECTS)
  set(P2000_Z80_OBJECT_DIR ${P2000_REUSE_Z80_OBJECTS}/z80-objects)
else()
  set(P2000_Z80_OBJECT_DIR ${PROJECT_BINARY_DIR}/z80-objects)
endif()

# p2000_z80(NAME SOURCE [EMBED] [NEEDS name...] [EQU symbol=value...]) assembles with pasmo.
# INCLUDE and INCBIN look beside SOURCE, in machine/firmware/ and in build/firmware/.
function(p2000_z80 name source)
  cmake_parse_arguments(PARSE_ARGV 2 program EMBED "" "NEEDS;EQU")
  list(TRANSFORM program_EQU PREPEND "--equ;")
  set(output ${P2000_FIRMWARE_DIR}/${name})
  p2000_firmware_rule(${name} "${program_EMBED}" "${program_NEEDS}"
    ${PASMO} ${program_EQU} -I ${CMAKE_CURRENT_LIST_DIR} -I ${PROJECT_SOURCE_DIR}/machine/firmware
    -I ${P2000_FIRMWARE_DIR} --bin ${CMAKE_CURRENT_LIST_DIR}/${source} ${output} ${output}.sym)
endfunction()

# p2000_8088(NAME SOURCE [EMBED] [NEEDS name...]) assembles with nasm.
function(p2000_8088 name source)
  cmake_parse_arguments(PARSE_ARGV 2 program EMBED "" NEEDS)
  p2000_firmware_rule(${name} "${program_EMBED}" "${program_NEEDS}"
    ${NASM} -Werror -f bin -I ${CMAKE_CURRENT_LIST_DIR}/ -I ${P2000_FIRMWARE_DIR}/
    -o ${P2000_FIRMWARE_DIR}/${name} ${CMAKE_CURRENT_LIST_DIR}/${source})
endfunction()

# p2000_cpm_text(NAME SOURCE) embeds a text file with CP/M's line ends.
function(p2000_cpm_text name source)
  p2000_firmware_rule(${name} TRUE "" ${CMAKE_COMMAND} -DINPUT=${CMAKE_CURRENT_LIST_DIR}/${source}
    -DOUTPUT=${P2000_FIRMWARE_DIR}/${name} -P ${PROJECT_SOURCE_DIR}/cmake/cpm_text.cmake)
endfunction()

# p2000_z80_objects(VARIABLE SOURCE...) compiles .c with sdcc and .s with its assembler, once each.
function(p2000_z80_objects variable)
  set(folder ${CMAKE_CURRENT_LIST_DIR})
  file(GLOB_RECURSE included CONFIGURE_DEPENDS ${folder}/*.h ${folder}/*.txt)
  set(objects)
  foreach(source IN LISTS ARGN)
    cmake_path(REPLACE_EXTENSION source rel OUTPUT_VARIABLE object)
    set(object ${P2000_Z80_OBJECT_DIR}/${object})
    list(APPEND objects ${object})
    get_property(known GLOBAL PROPERTY P2000_Z80_OBJECTS)
    if(object IN_LIST known OR P2000_REUSE_Z80_OBJECTS)
      continue()
    endif()
    set_property(GLOBAL APPEND PROPERTY P2000_Z80_OBJECTS ${object})
    cmake_path(GET object PARENT_PATH directory)
    file(MAKE_DIRECTORY ${directory})
    if(source MATCHES "\\.c$")
      set(command ${SDCC} -mz80 --std-c11 --Werror -I. -c -o)
    else()
      set(command ${SDAS} -g -o)
    endif()
    add_custom_command(OUTPUT ${object} COMMAND ${command} ${object} ${source}
                       DEPENDS ${folder}/${source} ${included} WORKING_DIRECTORY ${folder}
                       COMMENT "Compiling guest code ${source}" VERBATIM)
  endforeach()
  set(${variable} ${objects} PARENT_SCOPE)
endfunction()

# p2000_z80_library(NAME SOURCE...) makes a library, of which a program gets only what it uses.
function(p2000_z80_library name)
  p2000_z80_objects(objects ${ARGN})
  set(output ${P2000_FIRMWARE_DIR}/${name})
  p2000_firmware_rule(${name} FALSE "" ${CMAKE_COMMAND} -E rm -f ${output}
    COMMAND ${SDAR} -rcD ${output} ${objects})
  add_custom_command(OUTPUT ${output} APPEND DEPENDS ${objects})
endfunction()

# p2000_z80_program(NAME SOURCES source... LIBRARY name) links and embeds a CP/M program, which
# starts with its first source.
function(p2000_z80_program name)
  cmake_parse_arguments(PARSE_ARGV 1 program "" LIBRARY SOURCES)
  p2000_z80_objects(objects ${program_SOURCES})
  set(output ${P2000_FIRMWARE_DIR}/${name})
  p2000_firmware_rule(${name} TRUE ${program_LIBRARY}
    ${SDCC} -mz80 --no-std-crt0 --code-loc 0x100 --data-loc 0 -o ${output}.ihx ${objects}
            ${P2000_FIRMWARE_DIR}/${program_LIBRARY}
    COMMAND ${MAKEBIN} -p -s 65536 -o 256 ${output}.ihx ${output})
  add_custom_command(OUTPUT ${output} APPEND DEPENDS ${objects})
endfunction()

# p2000_firmware_rule(NAME EMBED NEEDS COMMAND...) runs any command that writes NAME.
# It runs again when a file in the calling folder or a shared .inc file changes.
function(p2000_firmware_rule name embed needs)
  set(output ${P2000_FIRMWARE_DIR}/${name})
  cmake_path(GET output PARENT_PATH directory)
  file(MAKE_DIRECTORY ${directory})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*
       ${PROJECT_SOURCE_DIR}/machine/firmware/*.inc)
  list(TRANSFORM needs PREPEND ${P2000_FIRMWARE_DIR}/)
  add_custom_command(OUTPUT ${output} COMMAND ${ARGN} DEPENDS ${sources} ${needs}
                     WORKING_DIRECTORY ${directory} COMMENT "Building firmware ${name}" VERBATIM)
  set_property(GLOBAL APPEND PROPERTY P2000_BUILT ${output})
  if(embed)
    set_property(GLOBAL APPEND PROPERTY P2000_EMBEDDED ${name})
  endif()
endfunction()

function(p2000_embed_firmware target)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE patterns)
  list(TRANSFORM patterns APPEND /firmware.cmake)
  file(GLOB_RECURSE recipes CONFIGURE_DEPENDS ${patterns})
  foreach(recipe IN LISTS recipes)
    include(${recipe})
  endforeach()

  get_property(built GLOBAL PROPERTY P2000_BUILT)
  get_property(names GLOBAL PROPERTY P2000_EMBEDDED)
  set(table ${PROJECT_BINARY_DIR}/firmware_table.c)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT ${table}
    COMMAND ${CMAKE_COMMAND} -DDIRECTORY=${P2000_FIRMWARE_DIR} "-DNAMES=${names}"
            -DHEADER=machine/firmware/firmware.h "-DTABLE=FirmwareFile firmware_files"
            -DOUTPUT=${table} -P ${script}
    DEPENDS ${built} ${script} COMMENT "Embedding firmware" VERBATIM)
  target_sources(${target} PRIVATE ${table})
endfunction()
