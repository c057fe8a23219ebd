; The least that a bulletin board does. It greets each caller and echoes them, but for two codes.
DATA    equ 28h
CONTROL equ 29h
RECEIVED equ 01h                ; in read register 0
CAN_SEND equ 04h
CARRIER equ 08h
ON_HOOK equ 6Ah                 ; in write register 5: RTS
READY   equ 0EAh                ; and DTR
LEAVE   equ 04h                 ; it says goodbye and hangs up
SULK    equ 05h                 ; it stops reading, and talks on for a while after the caller goes

main:   ld a,5
        out (CONTROL),a
        ld a,READY
        out (CONTROL),a
await:  in a,(CONTROL)
        and CARRIER
        jr z,await
        ld hl,hello
        call say
echo:   in a,(CONTROL)
        and CARRIER | RECEIVED
        cp CARRIER
        jr c,await
        jr z,echo
        in a,(DATA)
        cp LEAVE
        jr z,leave
        cp SULK
        jr z,sulk
        call put
        jr echo

sulk:   ld hl,secret
        call say
        in a,(CONTROL)
        and CARRIER
        jr nz,sulk
        ld b,200
linger: ld hl,secret
        call say
        djnz linger
        jr await

leave:  ld hl,goodbye
        call say
drain:  ld a,1
        out (CONTROL),a
        in a,(CONTROL)
        rrca
        jr nc,drain
        ld a,5
        out (CONTROL),a
        ld a,ON_HOOK
        out (CONTROL),a
down:   in a,(CONTROL)
        and CARRIER
        jr nz,down
        jr main

; Sends the text at HL, which ends with 0.
say:    ld a,(hl)
        or a
        ret z
        call put
        inc hl
        jr say

; Sends A. Changes C.
put:    ld c,a
busy:   in a,(CONTROL)
        and CAN_SEND
        jr z,busy
        ld a,c
        out (DATA),a
        ret

hello:  db "Hello.",0
goodbye: db "Goodbye.",0
secret: db "secret ",0
