; Polls timer 2 for its MC bit. A round is 200 periods of 4,000 clocks.

%include "harness.inc"

        rom     512

prepare:
        start_timer 4000, 0
        ret

round:  xor     bx, bx
        mov     cx, 200
        mov     dx, T2CON
.wait:  in      ax, dx
        test    al, MC
        jz      .wait
        and     ax, EN | MC | CONT
        fold    bx, ax
        mov     ax, CONT                ; clears MC; without INH, EN stays
        out     dx, ax
        loop    .wait
        mov     ax, bx
        ret

        harness 0A15Eh
