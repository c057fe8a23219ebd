; A P2000C ROM round the loops that test_idle.c makes up. It defines TICK_PERIOD, EINT_MODE and the
; macros `on_tick` and `one_pass`, and assembles the 8088's program to 8088.bin.

; Shared with the 8088
FLAG            equ 9000h
MAILBOX         equ 9001h
TICKS           equ 9002h
FLICKER         equ 9003h
SIGNAL          equ 9004h
CODE_8088       equ 8000h

TICK_TIMER      equ 24h
EINT_COUNTER    equ 26h
KEY_DATA        equ 2Ah
KEY_STATUS      equ 2Bh
VECTOR_8088     equ 30h
CONTROL_8088    equ 31h
RUN             equ 2
LOCK            equ 1

put             macro port, value
                ld a,value
                out (port),a
                endm

                ld sp,0F000h
                ld hl,program
                ld de,CODE_8088
                ld bc,program_end - program
                ldir
                ld hl,far_jump
                ld de,0FFF0h
                ld bc,5
                ldir
                put 20h,47h             ; the terminal's baud rate
                put 20h,1
                ld hl,sio_setup
                ld bc,6 * 256 + KEY_STATUS
                otir
                call echo               ; the terminal's two bytes of greeting
                call echo
                ld a,high vectors
                ld i,a
                im 2
                put TICK_TIMER,0        ; the low byte of `vectors`
                put TICK_TIMER,0A7h     ; interrupt each 256 * TICK_PERIOD cycles
                put TICK_TIMER,TICK_PERIOD
                put EINT_COUNTER,high EINT_MODE
                put EINT_COUNTER,low EINT_MODE
                put CONTROL_8088,RUN
                ei
                jp loop

echo:           in a,(KEY_STATUS)
                rrca
                jr nc,echo
                in a,(KEY_DATA)
                out (KEY_DATA),a
                ret

far_jump:       db 0EAh
                dw CODE_8088, 0F000h
sio_setup:      db 4, 44h, 3, 0C1h, 5, 0EAh

                org 100h
vectors:        dw tick, 0, eint, 0

tick:           push af
                push hl
                ld hl,TICKS
                inc (hl)
                on_tick
return:         pop hl
                pop af
                ei
                reti

eint:           push af
                push hl
                ld hl,SIGNAL
                ld (hl),1
                jr return

; Puts a waiting key in FLAG.
poll_key:       in a,(KEY_STATUS)
                rrca
                ret nc
                in a,(KEY_DATA)
                and 1
                ld (FLAG),a
just_return:    ret

; Answers the 8088 under LOCK, once it has signalled.
serve_signal:   ld hl,SIGNAL
                ld a,(hl)
                or a
                ret z
                ld (hl),0
                put CONTROL_8088,RUN + LOCK
                ld b,20
linger:         djnz linger
                call serve_mailbox
                put CONTROL_8088,RUN
                ret

serve_mailbox:  ld hl,MAILBOX
                ld a,(hl)
                or a
                ret z
                ld (hl),0
                ret

; Adds A to a sum that shows whether every read gave the right value.
tally:          ld hl,9100h
                add a,(hl)
                ld (hl),a
                ret

loop:           one_pass
                jp loop

program:        incbin "8088.bin"
program_end:
                org 0FFFh
                db 0
