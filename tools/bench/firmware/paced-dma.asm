; DMA with refresh on, beside a busy processor: timer 2 asks for a byte every 48 clocks. The sums
; take longer than the copy, so nothing waits.

%include "harness.inc"

        rom     1024

%include "dma.inc"

move:   copy    1, SOURCE, SECOND, SOURCE_SYNC | TDRQ
        start_timer 48, 0
%rep 4
        mov     si, SOURCE
        call    sum
%endrep
        finish  1
        outw    T2CON, INH
        ret

        harness 9696h
