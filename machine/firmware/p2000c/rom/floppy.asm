; The floppy driver. Unless noted, routines work on DRIVE, return Z on success and change AF, BC,
; DE and HL. There is no wait for the motor: the first transfer just gets a longer timeout.

FLOPPY_TRIES            equ 8           ; the head is recalibrated half way
TRANSFER_COMMAND_LENGTH equ 9
COMMAND_UNIT            equ FDC_COMMAND + 2     ; the cylinder follows
COMMAND_HEAD            equ FDC_COMMAND + 4
COMMAND_SECTOR          equ FDC_COMMAND + 5

; STEP: moves the head to TRACK.
seek_service:   ld hl,select_and_seek
                jp run_disk_job

; RECAL: moves the head to cylinder 0.
recalibrate_service:
                ld hl,select_and_recalibrate
                jp run_disk_job

; C = the direction.
floppy_transfer:
                ld b,FLOPPY_TRIES
retry_floppy:   push bc
                call try_floppy
                pop bc
                ret z
                ld a,(DSKFLG)
                and 1 << TIMED_OUT_BIT | 1 << NO_FDC_BIT
                ret nz
                ld a,(RESULT + 1)
                and ST1_WRITE_PROTECTED
                ret nz
                ld a,b
                cp FLOPPY_TRIES / 2 + 1
                call z,forget_cylinder
                djnz retry_floppy
                jp disk_failure

try_floppy:     push bc
                call select_and_seek
                pop bc
                ret nz
                push bc
                call build_command
                pop bc
                call start_disk_dma
                ld hl,DSKFLG
                set TRANSFER_BIT,(hl)
                call send_stored_command
                call await_fdc
                call z,read_result
                ld hl,DSKFLG
                res TRANSFER_BIT,(hl)
                res SPINNING_UP_BIT,(hl)
                call stop_disk_dma
                ret nz
                ld a,(RESULT)
                and ST0_ENDING
                ret

; Fills in FDC_COMMAND, apart from N and what follows it, which programs set; C = the direction.
build_command:  ld hl,FDC_READ * 256 + TRANSFER_COMMAND_LENGTH
                bit 0,c
                jr z,store_command_code
                ld h,FDC_WRITE
store_command_code:
                ld (FDC_COMMAND),hl
                ld a,(HEAD)
                ld (COMMAND_HEAD),a
                add a,a
                add a,a
                ld hl,DRIVE
                or (hl)
                ld l,a
                ld a,(TRACK)
                ld h,a
                call DSKDR
; Formatters store a command of their own from DSKDR and return past the next nine bytes.
hook_return:    ld (COMMAND_UNIT),hl
                ld a,(SECTOR)
                ld (COMMAND_SECTOR),a
                must_be_at hook_return + 9
                ret

; Starts the motor, and resets the controller if a program has left it busy.
select_floppy:  in a,(FDC_STATUS)
                and FDC_PHASE
                cp FDC_IDLE
                call nz,reset_fdc
                ret nz
                call keep_motor_on
                ld hl,DSKFLG
                res SASI_BIT,(hl)
                bit MOTOR_BIT,(hl)
                jr nz,write_floppy_latch
                set MOTOR_BIT,(hl)
                set SPINNING_UP_BIT,(hl)
write_floppy_latch:
                ld a,(DRIVE)
                cp FLOPPY_DRIVES - 1
                ld a,LATCH_IDLE | LATCH_MOTOR
                jr nz,latch_ready
                or LATCH_FLOPPY4
latch_ready:    out (DISK_LATCH),a
                xor a
                ret

select_and_seek:
                call select_floppy
                ret nz
                call cylinder_address
                ld a,(hl)
                cp CYLINDER_UNKNOWN
                jr nz,seek
                call recalibrate
                ret nz
seek:           call cylinder_address
                ld a,(TRACK)
                cp (hl)
                ret z
                ld c,a
                ld a,FDC_SEEK
                call send_drive_command
                ld a,c
                call send_fdc_byte
                jr finish_move

select_and_recalibrate:
                call select_floppy
                ret nz
recalibrate:    call recalibrate_once   ; the uPD765 gives up after 77 of the 79 steps
                ret z
recalibrate_once:
                ld c,0
                ld a,FDC_RECALIBRATE
                call send_drive_command

; Waits for the head, and notes that it is on cylinder C.
finish_move:    push bc
                call await_seek_end
                pop bc
                jr nz,forget_cylinder
                call cylinder_address
                ld (hl),c
                xor a
                ret

; Makes the next seek start from cylinder 0. Out: NZ. Changes AF, HL.
forget_cylinder:
                call cylinder_address
                ld (hl),CYLINDER_UNKNOWN
                jp disk_failure

; Out: HL = DRIVE's entry in CYLINDERS. Changes AF.
cylinder_address:
                ld a,(DRIVE)
                and FLOPPY_DRIVES - 1
                ld hl,CYLINDERS
                add a,l
                ld l,a
                ret
