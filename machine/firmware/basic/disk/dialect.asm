; What listings for disk BASICs expect: WHILE, loops that may run no times, and a few more words.

extra_handlers:
        defw statement_while, statement_wend, statement_files, statement_renum, statement_merge
        defw statement_kill, statement_name, statement_reset, statement_system, statement_open
        defw statement_close, statement_write, statement_randomize, skip_statement
        defw statement_beep, statement_cls, statement_locate, statement_screen, statement_pset
        defw statement_preset, statement_circle, statement_field, statement_get, statement_put
        defw statement_lset, statement_rset, statement_chain, skip_statement, statement_call
        defw function_inkey, function_eof, function_lof, function_loc, function_mki, function_mks
        defw function_mkd, function_cvi, function_cvs, function_cvd

extra_statement:
        call advance
        sub FIRST_EXTRA
        cp EXTRA_INKEY - FIRST_EXTRA
        jp nc,error_syntax
run_extra:
        ld hl,extra_handlers
        call table_word
        push hl
        jp advance

extra_function:
        ld a,(ix+0)
        sub EXTRA_INKEY
        cp EXTRA_FUNCTION_COUNT
        jp nc,error_syntax
        add a,EXTRA_INKEY - FIRST_EXTRA
        jr run_extra

function_inkey:
        call key_waiting
        ld b,0
        jp z,repeated_string
        call program_key
        jp character_string

rnd_with_optional_argument:
        call advance
        ld hl,1
        ld c,TYPE_INTEGER
        cp '('
        call z,bracketed
        jp function_rnd

; With no seed, takes one from the clock.
statement_randomize:
        ld hl,(CLOCK)
        ld c,TYPE_INTEGER
        call at_statement_end
        call nz,expression
        call to_single
        jp seed_random

; Starts a search for a token that may lie on a later line.
start_scanning:
        ld hl,(current_line)
        ld (scanned_line),hl
        ret

; Moves past the next token of the program and returns it in A. At the program's end, raises
; error C. Keeps BC.
scan_token:
        ld a,(ix+0)
        inc ix
        or a
        jr z,_line
        cp QUOTE
        call z,skip_quoted
        cp FIRST_TOKEN
        jr c,scan_token
        cp TOKEN_DATA
        jr z,_data
        cp TOKEN_REM
        ret nz
        push bc
        call skip_line
        pop bc
        jr scan_token
_data:  call skip_statement
        jr scan_token
_line:  or (ix+1)
        ld a,c
        jp z,raise_error
        ld l,(ix+2)
        ld h,(ix+3)
        ld (scanned_line),hl
        ld de,LINE_HEADER
        add ix,de
        jr scan_token

; Goes on at the place that the search has reached.
stop_scanning:
        ld hl,(scanned_line)
        ld (current_line),hl
        jp skip_blanks

; The end of FOR, with the new frame on the stack: if the variable is already past the limit, goes
; on after the matching NEXT.
skip_empty_loop:
        ld iy,0
        add iy,sp
        ld l,(iy+FRAME_VARIABLE)
        ld h,(iy+FRAME_VARIABLE+1)
        ld c,(iy+FRAME_TYPE)
        call load_value
        call loop_ended
        jp nz,next_statement
        call start_scanning
        ld bc,100h + ERROR_FOR          ; B = the loops still open
_token: call scan_token
        cp TOKEN_FOR
        jr nz,_next
        inc b
_next:  cp TOKEN_NEXT
        jr nz,_token
_name:  call skip_blanks
        push bc
        call is_letter
        call c,read_name
        pop bc
        dec b
        jr z,_found
        call accept_comma
        jr z,_name
        jr _token
_found: call stop_scanning
        jp drop_finished_loop

loop_ended:
        bit SINGLE_BIT,c
        jp nz,single_loop_ended
        jp integer_loop_ended

; Z if a WHILE is open in this subroutine; then IY = its frame. For statement handlers only.
find_while:
        ld iy,4
        add iy,sp
_frame: ld a,(iy+FRAME_KIND)
        cp TOKEN_FOR
        jr nz,_other
        call skip_frame
        jr _frame
_other: cp WHILE_FRAME
        ret

statement_while:
        call find_while
        pop hl
        jr nz,_new
        ld a,ixl                        ; a GOTO may have left this same loop open
        cp (iy+FRAME_TEXT)
        jr nz,_new
        ld a,ixh
        cp (iy+FRAME_TEXT+1)
        jr nz,_new
        call skip_frame
        ld sp,iy
        ld (statement_stack),sp
_new:   call check_stack
        push ix
        ld hl,(current_line)
        push hl
        ld h,WHILE_FRAME
        push hl
        call condition
        jp nz,next_statement
        call start_scanning
        ld bc,100h + ERROR_WHILE
_token: call scan_token
        cp TOKEN_EXTRA
        jr nz,_token
        ld a,(ix+0)
        cp EXTRA_WHILE
        jr nz,_wend
        inc b
_wend:  cp EXTRA_WEND
        jr nz,_token
        djnz _token
        inc ix
        call stop_scanning
drop_while:
        pop hl
        pop hl
        pop hl
        jp next_statement

statement_wend:
        call find_while
        ld a,ERROR_WEND
        jp nz,raise_error
        ld sp,iy
        ld (statement_stack),sp
        push ix
        ld hl,(current_line)
        push hl
        BACK_TO_LOOP_START
        call condition
        pop hl
        pop de
        jp nz,next_statement
        ld (current_line),hl
        push de
        pop ix
        jr drop_while

; Evaluates an expression. NZ if it is true.
condition:
        call expression
        jp value_sign
