; Running statements, and those that choose which runs next.
;
; Open loops and subroutines are frames on the processor's stack, with a zero word below them all.
; A statement's handler is called with only its return address above the frames.

FRAME_TYPE              equ 0           ; of a FOR loop's variable
FRAME_KIND              equ 1           ; the token of the statement that made the frame
FRAME_LINE              equ 2
FRAME_TEXT              equ 4
SHORT_FRAME_SIZE        equ 6
FRAME_VARIABLE          equ 6
FRAME_STEP              equ 8
FRAME_LIMIT             equ 12
LOOP_FRAME_SIZE         equ 16

; Goes to the line and text that the frame at IY names. A macro, as each turn of a loop pays for it.
BACK_TO_LOOP_START macro
        ld l,(iy+FRAME_LINE)
        ld h,(iy+FRAME_LINE+1)
        ld (current_line),hl
        ld e,(iy+FRAME_TEXT)
        ld d,(iy+FRAME_TEXT+1)
        ld ixl,e
        ld ixh,d
        endm

; Runs from the colon or line end at IX.
next_statement:
        ld (statement_start),ix
        ld (statement_stack),sp
        ld a,(ix+0)
        cp ':'
        jr z,_begin
        or a
        jp nz,error_syntax
        or (ix+2)
        jr z,_last
        ld l,(ix+3)
        ld h,(ix+4)
        ld (current_line),hl
        ld de,LINE_HEADER
        add ix,de
        ld a,(tracing)
        or a
        call nz,trace_line
_begin: POLL_BREAK_KEY
        ld hl,next_statement
        push hl
        call advance
        jr run_statement
_last:  call in_direct_mode
        jp z,ready
        ld a,(handling_error)
        or a
        jp z,end_program
        ld a,ERROR_NO_RESUME
        jp raise_error

; Runs the statement whose first character is A, at IX.
run_statement:
        sub FIRST_TOKEN
        jr c,_plain
        cp TOKEN_TAB - FIRST_TOKEN
        jr nc,_other
        ld hl,statement_handlers
        call table_word
        push hl
        jp advance
_plain: call at_statement_end
        jp nz,statement_let
        ret
_other: cp TOKEN_EXTRA - FIRST_TOKEN
        jp z,extra_statement
        call expect
        defb TOKEN_MID
        jp statement_mid

trace_line:
        ld a,'['
        call put_char
        call print_unsigned
        ld a,']'
        jp put_char

statement_troff:
        xor a
        jr set_tracing
statement_tron:
        ld a,1
set_tracing:
        ld (tracing),a
        ret

statement_run:
        call at_statement_end
        jr z,run_program
        call is_digit
        jp nc,run_file
        call read_line_number
        call require_line
        jr run_from
run_program:
        ld hl,(program_start)
; Runs from the line at HL with no variables.
run_from:
        call go_to_line_at
        if ON_CPM
        call close_all_files
        endif
restart_with_no_variables:
        call start_afresh
        jp next_statement

statement_gosub:
        call read_line_number
; Calls line DE. The text at IX is the rest of the calling statement.
call_line:
        call check_stack
        pop bc
        push ix
        ld hl,(current_line)
        push hl
        ld h,TOKEN_GOSUB
        push hl
        push bc
        jr go_to_line

statement_goto:
        call read_line_number
go_to_line:
        ld hl,(current_line)
        or a
        sbc hl,de
        jr nc,_from_start
        call skip_line
        inc hl
        call find_line_from
        jr z,go_to_line_at
_from_start:                            ; also for programs that POKE a link past hidden code
        call require_line
go_to_line_at:
        jp resume_before

statement_return:
        ld iy,2
        add iy,sp
_frame: ld a,(iy+FRAME_KIND)
        cp TOKEN_GOSUB
        jr z,_found
        or a
        ld a,ERROR_RETURN
        jp z,raise_error
        call skip_frame
        jr _frame
_found: ld sp,iy
        pop hl
        pop hl
        ld (current_line),hl
        pop ix
        call skip_statement
        jp next_statement

; Moves IY to the frame below. Keeps DE and HL.
skip_frame:
        ld bc,LOOP_FRAME_SIZE
        ld a,(iy+FRAME_KIND)
        cp TOKEN_FOR
        jr z,_skip
        ld c,SHORT_FRAME_SIZE
_skip:  add iy,bc
        ret

statement_on:
        cp TOKEN_ERROR
        jp z,set_error_handler
        call byte_expression
        ld b,a
        ld c,(ix+0)
        ld a,c
        cp TOKEN_GOSUB
        jr z,_list
        cp TOKEN_GOTO
        jp nz,error_syntax
_list:  call advance
_line:  call read_line_number
        djnz _next
        ld a,c
        cp TOKEN_GOTO
        jr z,go_to_line
        jp call_line
_next:  call accept_comma
        jr z,_line
        ret

statement_if:
        call expression
        call value_sign
        push af
        call accept_comma
        ld a,(ix+0)
        cp TOKEN_GOTO
        jr z,_decide
        cp TOKEN_THEN
        jp nz,error_syntax
_decide:
        pop af
        jr z,_false
_branch:
        call advance
        call is_digit
        jp c,statement_goto
        jp run_statement
_false: push ix
        pop hl
        ld b,1                          ; the IFs that still lack an ELSE
_scan:  inc hl
        ld a,(hl)
        cp QUOTE + 1
        jr c,_low
        cp TOKEN_IF
        jr c,_scan
        jr z,_nested
        cp TOKEN_REM
        jr z,_remark
        cp TOKEN_ELSE
        jr nz,_scan
        djnz _scan
        push hl
        pop ix
        jr _branch
_nested:
        inc b
        jr _scan
_low:   cp QUOTE
        jr nz,_blank
_quoted:
        inc hl
        ld a,(hl)
        cp QUOTE
        jr z,_scan
        or a
        jr nz,_quoted
_blank: or a
        jr nz,_scan
_remark:
        call past_zero
        jp resume_before

; Finds the open loop on the variable at DE, or the innermost if D is 0. Z if there is one; then
; IY = its frame. For statement handlers only. Keeps DE.
find_loop:
        ld iy,4
        add iy,sp
_frame: ld a,(iy+FRAME_KIND)
        if ON_CPM
        cp WHILE_FRAME
        jr z,_skip
        endif
        cp TOKEN_FOR
        ret nz
        ld a,d
        or a
        ret z
        cp (iy+FRAME_VARIABLE+1)
        jr nz,_skip
        ld a,e
        cp (iy+FRAME_VARIABLE)
        ret z
_skip:  call skip_frame
        jr _frame

statement_for:
        call read_name
        call locate_simple
        push hl
        push bc
        call assign_expression
        pop bc
        pop de
        ld a,c
        ex af,af'
        call find_loop
        jr nz,_new
        call skip_frame                 ; starting a loop again ends it, and those inside it
        ld sp,iy
        ld (statement_stack),sp
        push hl
_new:   pop hl
        call check_stack
        ex af,af'
        cp TYPE_DOUBLE
        jp z,error_type
        ld c,a
        ld b,TOKEN_FOR
        call expect
        defb TOKEN_TO
        push de
        push bc
        call expression
        pop af
        call push_loop_value
        ld a,TOKEN_STEP
        call accept
        ld hl,1
        ld c,TYPE_INTEGER
        call z,expression
        pop af
        call push_loop_value
        pop bc
        push ix
        ld hl,(current_line)
        push hl
        push bc
        if ON_CPM
        jp skip_empty_loop
        else
        jp next_statement
        endif

; Part of FOR. The stack holds the variable's address, and F its type. Puts the value, in that
; type, under the address, and the type and kind of the frame back on top.
push_loop_value:
        push af
        pop iy
        ld a,iyl
        call convert_to
        pop af
        pop bc
        push de
        push hl
        push bc
        push iy
        push af
        ret

statement_next:
        ld d,0
        call at_statement_end
        jr z,next_loop
next_named:
        call read_name
        call locate_simple
        ex de,hl
next_loop:
        call find_loop
        ld a,ERROR_NEXT
        jp nz,raise_error
        ld sp,iy
        ld (statement_stack),sp
        call step_loop
        jr z,drop_finished_loop
        BACK_TO_LOOP_START
        jp next_statement
drop_finished_loop:
        ld hl,LOOP_FRAME_SIZE
        add hl,sp
        ld sp,hl
        ld (statement_stack),sp
        call accept_comma
        jp nz,next_statement
        push hl                         ; in place of a return address
        jr next_named

; Adds the step to the variable of the loop at IY. Z if that takes it past the limit.
step_loop:
        ld l,(iy+FRAME_VARIABLE)
        ld h,(iy+FRAME_VARIABLE+1)
        ld c,(iy+FRAME_STEP)
        ld b,(iy+FRAME_STEP+1)
        bit SINGLE_BIT,(iy+FRAME_TYPE)
        jr nz,_single
        ld e,(hl)
        inc hl
        ld d,(hl)
        ex de,hl
        or a
        adc hl,bc
        jp pe,error_overflow
        ex de,hl
        ld (hl),d
        dec hl
        ld (hl),e
        ex de,hl
        jr integer_loop_ended
_single:
        ld (operand),bc
        ld c,(iy+FRAME_STEP+2)
        ld b,(iy+FRAME_STEP+3)
        ld (operand+2),bc
        push hl
        call load_single
        call single_add
        ld b,h
        ld c,l
        pop hl
        ld (hl),c
        inc hl
        ld (hl),b
        inc hl
        ld (hl),e
        inc hl
        ld (hl),d
        ld h,b
        ld l,c
; Z if the single in DEHL lies past the limit of the loop at IY, or on it when the step is 0.
single_loop_ended:
        ld c,(iy+FRAME_LIMIT)
        ld b,(iy+FRAME_LIMIT+1)
        ld (operand),bc
        ld c,(iy+FRAME_LIMIT+2)
        ld b,(iy+FRAME_LIMIT+3)
        call single_compare_bc
        ld b,a
        ld d,(iy+FRAME_STEP+3)
        ld e,(iy+FRAME_STEP+2)
        call single_sign
        cp b
        ret

; The same for the integer in HL.
integer_loop_ended:
        ld e,(iy+FRAME_LIMIT)
        ld d,(iy+FRAME_LIMIT+1)
        call integer_compare
        ld b,a
        ld a,(iy+FRAME_STEP)
        or (iy+FRAME_STEP+1)
        ld h,(iy+FRAME_STEP+1)
        call nz,sign_of_h
        cp b
        ret
