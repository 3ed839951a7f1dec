; Halts between the ticks of a 1 kHz timer. A round is one second at 40 MHz.

%include "harness.inc"

TICKS   equ     0

        rom     512

prepare:
        start_ticks 40000, on_tick
        ret

round:  mov     word [TICKS], 0
        mov     cx, 1000
.sleep: hlt
        loop    .sleep
        mov     ax, [TICKS]
        ret

on_tick:
        tick_handler TICKS

        harness 1000
