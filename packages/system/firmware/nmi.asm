; Sleeps with interrupts off. BX counts the NMIs, and CX the times that HLT has ended.

%include "am186er.inc"

        rom     256

start:  open_memory
        mov     word [2 * 4], on_nmi
        mov     [2 * 4 + 2], cs
        xor     bx, bx
        xor     cx, cx
sleep:  hlt
        inc     cx
        jmp     sleep

on_nmi: inc     bx
        iret

        reset_vector start
