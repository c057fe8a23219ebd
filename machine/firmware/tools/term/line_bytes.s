; The link's bytes, with the registers kept that transfer/link.h names.

        .area _CODE
_link_put::
        push    hl
        push    de
        call    _port_put
        pop     de
        pop     hl
        ret

_link_get::
        push    de
        call    _line_link_frame_byte
        pop     de
        ret
