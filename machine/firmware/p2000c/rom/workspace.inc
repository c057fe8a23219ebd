; The ROM's own variables, and the entries by which its resident part calls it.

SERVICE_DISK            equ 03h
SERVICE_BOOTER          equ 06h
SERVICE_PRINTER_OUT     equ 09h
SERVICE_COMMS_OUT       equ 0Ch
SERVICE_COMMS_IN        equ 0Fh
SERVICE_PRINT_SCREEN    equ 12h

WORKSPACE               equ 0FF00h
QUEUE                   equ WORKSPACE           ; output to the terminal; starts a page
QUEUE_SIZE              equ 64
HELD_COUNT              equ QUEUE + QUEUE_SIZE  ; keys put back by print screen, the oldest last
HELD_CAPACITY           equ 7
DMA_HANDLER_STACK       equ HELD_COUNT + 1 + HELD_CAPACITY + 8
SERVICE_STACK           equ 0FF7Eh

; Philips' utilities use these by address.
COUNTDOWN               equ 0FF7Eh              ; word: ticks to a timeout, or until the motor stops
CYLINDERS               equ 0FF80h              ; where each floppy's head is
FDC_COMMAND             equ 0FF84h              ; a length, then the bytes
FDC_COMMAND_END         equ 0FF8Eh

; Offsets into QUEUE. The code loads neighbours as one word.
QUEUE_UNSENT            equ FDC_COMMAND_END     ; the first byte not yet given to the DMA
QUEUE_FREE              equ QUEUE_UNSENT + 1    ; where the next byte goes
QUEUE_OLDEST            equ QUEUE_FREE + 1      ; the start of what the DMA is sending
CALLER_SP               equ QUEUE_OLDEST + 1
INTERRUPTED_SP          equ CALLER_SP + 2
STEP_RATE               equ INTERRUPTED_SP + 2  ; the first byte of Specify
WORKSPACE_END           equ STEP_RATE + 1

CYLINDER_UNKNOWN        equ 0FFh

; Bits of DSKFLG. MOTOR_BIT and SASI_BIT have the same places in DISK_LATCH.
INTERRUPTED_BIT         equ 0
TRANSFER_BIT            equ 1
RESETTING_BIT           equ 2
NO_FDC_BIT              equ 3
TIMED_OUT_BIT           equ 4
MOTOR_BIT               equ 5
SPINNING_UP_BIT         equ 6
SASI_BIT                equ 7

; Register C tells the disk drivers which way to move data.
DIRECTION_READ          equ 0
DIRECTION_WRITE         equ 1

TERMINAL_STOP           equ SIO_SEND_8_BITS | SIO_RTS
TERMINAL_GO             equ TERMINAL_STOP | SIO_DTR
