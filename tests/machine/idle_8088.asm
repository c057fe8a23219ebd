; The 8088's side of idle_c.asm. test_idle.c defines IN_OWN_RAM and the macro `one_pass`.

FLAG            equ 9000h
MAILBOX         equ 9001h
TICKS           equ 9002h
FLICKER         equ 9003h
SUM             equ 600h                ; in its own RAM
VECTOR          equ 1Ch

                org 8000h
start:          mov sp, 1000h
                mov ax, cs
                mov ds, ax
                mov word [es:VECTOR * 4], handler
                mov [es:VECTOR * 4 + 2], ax
                sti
%if IN_OWN_RAM
                mov si, start
                mov di, si
                mov cx, end - start
                rep movsb
                jmp 0:again
%endif
again:          one_pass
                jmp again

handler:        inc byte [es:SUM + 2]
                iret

; Posts a request, and waits for the Z80 to clear it.
ask:            mov byte [MAILBOX], 1
.wait:          cmp byte [MAILBOX], 0
                jne .wait
                ret
end:
