; Keeps every unit busy for ever: it echoes, copies odd words, rewrites its own code in RAM,
; changes the wait states of its ROM, toggles PIO0 and counts NMIs in BP.

%include "am186er.inc"

ROUTINE equ     600h

        rom     256

start:  open_memory
        mov     word [2 * 4], on_nmi
        mov     [2 * 4 + 2], cs
        open_serial 1250000
        outw    PDATA0, 0
        outw    PIOMODE0, 1
        outw    PDIR0, 0FC0Eh

round:  mov     si, routine
        mov     di, ROUTINE + 1
        mov     cx, (routine.end - routine + 1) / 2
        rep cs movsw
        call    0:ROUTINE + 1

        mov     ax, bx
        and     ax, 7                   ; any wait states, with or without ready
        or      ax, UMCS_512K & ~7
        mov     dx, UMCS
        out     dx, ax
        outw    PDATA0, bx

        inw     SPSTS
        test    al, RDR
        jz      round
        call    get_char
        call    put_char
        jmp     round

; Whether the INC or the NOP runs depends on what the queue holds.
routine:
        inc     bx
        mov     byte [ROUTINE + 1 + .patch - routine], 90h
.patch: inc     cx
        add     [500h], cx
        retf
.end:

on_nmi: inc     bp
        iret

%include "serial.inc"

        reset_vector start
