; The gate's bytes are the terminal's.

        .area _CODE
_link_put::
        jp      _terminal_put

_link_get::
        jp      _terminal_get
