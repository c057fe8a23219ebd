; Character input and output. The BDOS holds no key of its own: type-ahead stays in the BIOS, in
; order, for whoever reads next and by whatever route.

TAB_WIDTH               equ 8
DIRECT_STATUS           equ 0FEh        ; FF reads a key, and any lower code is printed

column:         defb 0
printer_echo:   defb 0                  ; not 0 while ^P is on

reader_input:
        call BIOS_READER
        jp return_a

console_input:
        call BIOS_CONIN
        push af
        call is_control
        jr nc,echo_key
        cp CR
        jr z,echo_key
        cp LF
        jr z,echo_key
        cp BACKSPACE
echo_key:
        call z,put_char
        pop af
        jp return_a

; Carry if A is a control character other than a tab, otherwise Z. Keeps A.
is_control:
        cp TAB
        ret z
        cp ' '
        ret c
        cp a
        ret

direct_console:
        ld a,e
        cp DIRECT_STATUS
        jp c,BIOS_CONOUT
        push af
        call BIOS_CONST
        or a
        jp z,return_zero
        pop af
        jp z,return_failure
        call BIOS_CONIN
        jp return_a

console_status:
        call pause_on_request
        call BIOS_CONST
        or a
        ret z
        ld a,1
        jp return_a

print_string:
        ld a,(de)
        cp '$'
        ret z
        inc de
        push de
        ld c,a
        call console_output
        pop de
        jr print_string

; If the next key is ^S, takes it and waits for another; ^C then ends the program.
pause_on_request:
        call BIOS_CONST
        or a
        ret z
        call BIOS_PEEK
        cp CTRL_S
        ret nz
        call BIOS_CONIN
        call BIOS_CONIN
        cp CTRL_C
        ret nz
        rst WARM_BOOT

console_output:
        push bc
        call pause_on_request
        pop bc
        ld a,c
; Prints A, a tab as spaces, and tracks the column. Keeps BC, DE and HL.
put_char:
        cp TAB
        jr nz,put_raw
put_tab:
        ld a,' '
        call put_raw
        ld a,(column)
        and TAB_WIDTH - 1
        jr nz,put_tab
        ret

put_new_line:
        ld a,CR
        call put_raw
        ld a,LF
put_raw:
        push hl
        push de
        push bc
        ld c,a
        call track_column
        push bc
        call BIOS_CONOUT
        pop bc
        ld a,(printer_echo)
        or a
        call nz,BIOS_LIST
        pop bc
        pop de
        pop hl
        ret

; Moves `column` as the character in A moves the cursor. Keeps BC.
track_column:
        ld hl,column
        cp DELETE
        ret z
        inc (hl)
        cp ' '
        ret nc
        dec (hl)
        ret z
        cp BACKSPACE
        jr z,column_back
        cp CR
        jr z,column_home
        cp LF
        ret nz
column_home:
        ld (hl),1
column_back:
        dec (hl)
        ret
