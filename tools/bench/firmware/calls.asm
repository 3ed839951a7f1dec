; Call-heavy C: see c/calls.c. The routine that it calls far is here, in a segment of its own.

%include "harness.inc"

FAR_SEGMENT equ 0FFC0h                  ; c/calls.c has this too

        rom     2048

        c_program "c/calls.bin"

        times   (FAR_SEGMENT - ROM_SEGMENT) * 16 - ($ - $$) db 0FFh

; unsigned far fold(unsigned sum, unsigned value)
        push    bp
        mov     bp, sp
        mov     ax, [bp + 6]
        fold    ax, [bp + 8]
        pop     bp
        retf

        harness 2635h
