; Moves a frame's bytes, and works out both checks while the line is busy with the next one.

        .area _CODE
; HL = the bytes, DE = their count, which is not 0.
_put_checked::
        ld      a, (hl)
        call    _link_put
        call    account
        jr      nz, _put_checked
        ret

_get_checked::
        push    hl
        call    _link_get
        pop     hl
        ld      (hl), a
        call    account
        jr      nz, _get_checked
        ret

; Adds the byte at HL to the checks, and steps HL and DE. Out: Z after the last byte.
account:
        ld      a, (_checksum)
        add     a, (hl)
        ld      (_checksum), a
        ld      a, (hl)
        push    hl
        ld      hl, (_crc)
        xor     a, h
        ld      h, a
        ld      b, #8
next_bit:
        add     hl, hl
        jr      nc, bit_done
        ld      a, h                    ; the polynomial is 1021h
        xor     a, #0x10
        ld      h, a
        ld      a, l
        xor     a, #0x21
        ld      l, a
bit_done:
        djnz    next_bit
        ld      (_crc), hl
        pop     hl
        inc     hl
        dec     de
        ld      a, d
        or      a, e
        ret

        .area _DATA
_crc::  .ds     2
_checksum::
        .ds     1
