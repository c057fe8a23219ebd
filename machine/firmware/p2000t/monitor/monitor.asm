; The monitor ROM of the P2000T and M. This file is its map: software calls many addresses inside
; Philips' monitor, so each of those is pinned here, and the code fills the space between them.
; docs/monitor.md lists the contracts.

                include "monitor_interface.inc"
                include "ports.inc"
                include "placement.inc"

ROM_SIZE        equ 1000h

; Disk systems put these in CTC_VECTORS themselves.
NOT_READY_HANDLER equ 0ED2h
TRACK_READ_HANDLER equ 0F5Ah
IDLE_HANDLER    equ 0FD6h

pin             macro address, routine
                place_at address
                jp routine
                endm

pin_return      macro address
                place_at address
                ret
                endm

; Where software knows the target of one of these jumps, it goes there, as some programs read it.
                org MONITOR_RESET
                di
                jp start_up
                pin MONITOR_DOS_CALL, call_dos
                pin MONITOR_PRINT, 0D00h
                pin MONITOR_DISK_INPUT, disk_input
                must_be_at 000Eh
                dw halt_for_good
                pin 0010h, CARTRIDGE_RST_10
                pin MONITOR_DISK_OUTPUT, disk_output
                must_be_at 0016h
                dw halt_for_good
                pin MONITOR_TAPE, tape_function
; A program enters at 001D. There the 01 of this address is LD BC, which swallows the next word.
                pin MONITOR_KEYBOARD_INIT, 0167h
                must_be_at 001Eh
                dw MONITOR_DISK_BOOT
                pin MONITOR_KEYBOARD_ON, 00B4h
                pin MONITOR_KEYBOARD_OFF, 00BCh
                pin MONITOR_READ_KEY, 049Bh
                pin MONITOR_KEY_STATUS, 0489h
                pin MONITOR_FORGET_KEYS, 04DCh
                pin MONITOR_HALT, halt_for_good
                pin MONITOR_BEEP, 01EAh
                pin MONITOR_CLEAR_LINES, 0423h
                pin MONITOR_FIELD, field_interrupt
                include "monitor/disk_data.asm"
                pin 0066h, CARTRIDGE_NMI
                include "monitor/keyboard.asm"
                pin 00B4h, keyboard_on
                pin 00BCh, keyboard_off
                pin_return 00C4h
                include "monitor/timing.asm"
                pin_return 00F6h
                include "monitor/printer_line.asm"
                pin 0167h, keyboard_init
                include "monitor/status_letters.asm"
                pin 0199h, forget_keys
                pin 01A5h, save_all_registers
                place_at 01AAh
                jp (hl)
                pin 01ABh, restore_all_registers
                include "monitor/registers.asm"
                pin 01EAh, beep
                pin 0205h, short_pause
                pin 020Ah, copy_string
                pin_return 0211h
                include "monitor/screen.asm"
                pin 024Dh, report_ram_fault
                include "monitor/start_up.asm"
                include "monitor/tape_boot.asm"
                pin 0388h, run_first_file
                include "monitor/ram.asm"
                pin 03FEh, test_ram_byte
                pin 0407h, require_checksum
                pin 0423h, clear_lines
                pin 0431h, show_texts
                pin 046Ah, disk_input_any_bank
                pin 047Dh, disk_output_any_bank
                pin 0489h, key_status
                pin 049Bh, read_key
                include "monitor/variables.asm"
                place_at 04DAh
                ei
                ret
                pin 04DCh, forget_keys
                include "monitor/key_queue.asm"
                pin 0542h, end_function
                include "monitor/disk_boot.asm"
                pin 05A9h, plan_file
                pin 05ACh, plan_file_of_hl
                pin 05C6h, plan_block
                pin 05FCh, save_registers
                pin 0600h, restore_registers
                pin 0605h, tape_initialise
                pin 061Fh, write_block
                include "monitor/tape_functions.asm"
                pin 0735h, write_record
                include "monitor/tape_blocks.asm"
                include "monitor/checksum.asm"
                pin 0872h, read_block
                include "monitor/key_scan.asm"
                pin 091Ch, read_record
                include "monitor/tape_records.asm"
                pin 0ABBh, wind_half_second
                pin 0AF2h, wind_half_second
                include "monitor/tape_motion.asm"
                include "monitor/printer.asm"
                pin 0D00h, print_lines
                include "monitor/disk_controller.asm"
                pin 0DBCh, wait_for_printer
                pin 0DCCh, printer_status
                pin 0DDAh, flip_top_bit
                pin MONITOR_PRINT_CHARACTER, print_character
                pin 0E1Ch, print_for_daisy_wheel
                pin 0E3Dh, print_for_matrix
; Word processors copy 0E5D-0E8F to RAM and change it. A jump at its start survives that.
                place_at MONITOR_PRINT_BYTE - 1
                ld c, a
                pin MONITOR_PRINT_BYTE, print_byte
                pin MONITOR_DISK_BOOT, boot_disk
                pin 0EA5h, load_system_tracks
                pin NOT_READY_HANDLER, disk_not_ready
                pin 0EE2h, start_controller
                pin 0EFFh, wait_for_drive
                pin 0F08h, recalibrate
                pin 0F19h, read_track
                include "monitor/disk_track.asm"
                pin TRACK_READ_HANDLER, track_read
                pin 0F62h, take_transfer_results
                pin 0F6Ch, seek_track
                pin 0F7Dh, seek_cylinder
                pin 0F88h, start_motor
                pin 0F90h, take_results
                pin 0F9Bh, take_result
                pin 0FA5h, send_command
                pin 0FB0h, wait_for_controller
                pin IDLE_HANDLER, return_from_interrupt
                place_at 0FE8h
                include "monitor/disk_commands.asm"
                place_at ROM_SIZE
