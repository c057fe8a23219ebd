# The programs and samples on the built-in system disk.
p2000_z80_library(tools/cpm.lib lib/terminal.s lib/console.c lib/file.c lib/output.c lib/listing.c
  lib/reader.c lib/plain_run.s lib/exact_size.c
  transfer/link.c transfer/gate.c transfer/gate_bytes.s transfer/crc.s
  transfer/send.c transfer/receive.c)

function(p2000_tool_program name)
  p2000_z80_program(disk/${name}.COM SOURCES lib/start.s ${ARGN} LIBRARY tools/cpm.lib)
endfunction()

p2000_tool_program(ASM asm/main.c asm/source.c asm/symbols.c asm/lexer.c asm/expression.c asm/code.c
  asm/forms.c asm/instruction.c asm/strcmp.s)
p2000_tool_program(COPY copy.c)
p2000_tool_program(DUMP dump.c)
p2000_tool_program(EDIT edit/main.c edit/text.c edit/text_file.c edit/scan.s edit/view.c
  edit/dialog.c edit/search.c edit/block.c)
p2000_tool_program(FORMAT format.c format_track.s)
p2000_tool_program(HELP help.c help_text.s)
p2000_tool_program(STAT stat.c)
p2000_tool_program(SUBMIT submit.c)
p2000_tool_program(TERM term/main.c term/display.c term/port.c term/line_link.c term/line_bytes.s)
p2000_tool_program(XMODEM xmodem.c)
p2000_tool_program(YMODEM ymodem.c)

file(GLOB samples CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_LIST_DIR}/samples
     ${CMAKE_CURRENT_LIST_DIR}/samples/*)
foreach(sample IN LISTS samples)
  p2000_cpm_text(disk/${sample} samples/${sample})
endforeach()
