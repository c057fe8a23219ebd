; NOTE FILE TEXT adds a record that holds its command tail to FILE, and then prints "Noted" and that.
        include "tests/server/guests/files.inc"

main:   ld de,DEFAULT_FCB
        ld c,F_OPEN
        call BDOS
        inc a
        ld de,DEFAULT_FCB
        call z,make_afresh
        ld de,DEFAULT_FCB
        ld c,F_FILE_SIZE
        call BDOS
        ld de,DEFAULT_FCB
        ld c,F_WRITE_RANDOM
        call record_call
        ld de,DEFAULT_FCB
        ld c,F_CLOSE
        call directory_call
        ld hl,noted_text
        call print_text
        ld hl,DEFAULT_DMA + 1
        call print_text
        jp WARM_BOOT

noted_text:
        db "Noted",0
