; Takes one command from the serial port, and then stays in a loop. Every port is written by one
; routine, as with a C library's outport.
;   a, b  Write to a port where there is no part, each from a routine of its own.
;   t     Starts a timer whose prescaler is off, and then keeps writing another register.

%include "am186er.inc"

        [map all]
        rom     256

NO_PART         equ 300h
TIMER_PRESCALED equ 0C009h              ; EN, INH, P and CONT

start:  open_memory
        open_serial 115200
        call    main
        hlt

main:   call    get_char
        cmp     al, 'a'
        jne     .not_a
        call    command_a
.not_a: cmp     al, 'b'
        jne     .not_b
        call    command_b
.not_b: call    command_t

get_char:
        inw     SPSTS
        test    al, RDR
        jz      get_char
        inw     SPRD
        ret

command_a:
        mov     dx, NO_PART
        call    outport
        call    spin

command_b:
        mov     dx, NO_PART
        call    outport
        call    spin

command_t:
        outw    T0CNT, 0
        outw    T0CMPA, 100
        mov     dx, T0CON
        mov     ax, TIMER_PRESCALED
        call    outport
        mov     dx, T1CNT
.again: call    outport
        jmp     .again

spin:   jmp     spin

outport:
        out     dx, ax
        ret

        reset_vector start
