; A monitor ROM for the T and M round the loops that test_idle.c makes up. It defines the macros
; `on_tick` and `one_pass`.

FLAG            equ 9000h
TICKS           equ 9002h
FLICKER         equ 9003h
CHARACTER       equ 5100h
ATTRIBUTE       equ 5900h

OUTPUT          equ 10h
ALL_ROWS        equ 40h                 ; it also lets the field pulse interrupt
FORWARD         equ 08h

put             macro port, value
                ld a,value
                out (port),a
                endm

                ld sp,0A000h
                im 1
                put OUTPUT,ALL_ROWS
                ei
                jp loop

                org 38h
                push af
                push hl
                ld hl,TICKS
                inc (hl)
                on_tick
                pop hl
                pop af
                ei
just_return:    ret

; Tallies the keys that are down, if any are.
poll_key:       in a,(0)
                inc a
                ret z

; Adds A to a sum that shows whether every read gave the right value.
tally:          ld hl,9100h
                add a,(hl)
                ld (hl),a
                ret

loop:           one_pass
                jp loop

                org 0FFFh
                db 0
