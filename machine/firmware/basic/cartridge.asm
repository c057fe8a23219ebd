; BASIC as a 16K cartridge for the P2000T and P2000M. docs/basic.md is the reference.

ON_CPM                  equ 0
WORKSPACE               equ 6000h

        include "cpm/ascii.inc"
        include "p2000t/monitor_interface.inc"
        include "p2000t/ports.inc"
        include "placement.inc"
        include "definitions.asm"
        include "cartridge/host.asm"

        org CARTRIDGE
        defb CARTRIDGE_SIGNATURE
        defw 0, 0                       ; a checksum over no bytes
        defb "BASIC   ", 1, 0, 0
        jp start
        jp restart_10_vector
        retn

start:  ld hl,APPLICATION_RAM
        ld de,APPLICATION_RAM + 1
        ld bc,STARTING_STACK - 2 - APPLICATION_RAM
        ld (hl),0
        ldir
        ld hl,STARTING_STACK
        ld de,STARTING_STACK + 1
        ld bc,PROGRAM_AREA - STARTING_STACK
        ld (hl),0
        ldir
        jp start_basic

; The entries below are where preserved programs call Philips' BASIC NL 1.1. The files are in the
; order that leaves the smallest gaps between them.
        place_at 104Ah
        jp put_char
        jp read_key

        place_at 1071h
        jp show_directory
        include "language/keywords.asm"

        place_at 1386h
        jp put_char
        include "language/messages.asm"
        include "cartridge/startup.asm"
        include "cartridge/keyboard.asm"
        include "cartridge/sound.asm"

        place_at 1814h
        include "cartridge/key_codes.asm"
        include "cartridge/printer.asm"

        place_at 1956h
        jp read_key
        include "cartridge/screen.asm"

        place_at 1D76h
        jp run_moved_program
        include "first_part.asm"

        place_at 3383h
        jp print_to_zero
        include "cartridge/tape.asm"
        include "second_part.asm"

        place_at CARTRIDGE + CARTRIDGE_SIZE
