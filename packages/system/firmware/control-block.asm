; Moves the control block into memory and back. What it reads on the way is left in registers.

%include "am186er.inc"

        rom     256

start:  open_memory
        mov     word [1000h + SPBAUD - PCB], 5555h      ; RAM that the block will cover
        outw    SPBAUD, 1234h

        outw    RELREG, 1010h                           ; to memory at 01000h
        mov     bx, [1000h + SPBAUD - PCB]
        mov     cx, [1000h + RELREG - PCB]
        mov     word [1000h + SPBAUD - PCB], 4321h

        mov     word [1000h + RELREG - PCB], 00FFh      ; back to port FF00h
        mov     si, [1000h + SPBAUD - PCB]
        inw     SPBAUD
        hlt

        reset_vector start
