; A loop in RAM that patches one of its own immediates on every pass. A jump lies between the write
; and its use, so the prefetch queue plays no part.

%include "harness.inc"

        rom     512

prepare:
        mov     si, routine
        xor     di, di
        mov     cx, routine.end - routine
        rep cs movsb
        ret

round:  call    DATA_SEGMENT:0
        ret

routine:
        xor     ax, ax
        mov     cx, 10000
        mov     word [.patched - 2 - routine], 0
        jmp     .pass
.pass:  rol     ax, 1
        add     ax, strict word 0
.patched:
        mov     dx, ax
        xor     dx, cx
        mov     [.patched - 2 - routine], dx
        loop    .pass
        retf
.end:

        harness 7A4Eh
