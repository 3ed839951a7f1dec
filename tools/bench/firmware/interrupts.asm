; A timer interrupt every 1,000 clocks over a busy loop. A round is a fixed amount of work, so every
; emulator runs the same loop, whatever its instruction timings.

%include "harness.inc"

TICKS   equ     0
TABLE   equ     100h
STEPS   equ     20000

        rom     512

prepare:
        start_ticks 1000, on_tick
        ret

round:  mov     word [TICKS], 0
        xor     ax, ax
        mov     cx, STEPS
.step:  mov     bx, cx
        and     bx, 0FEh
        mov     [TABLE + bx], cx
        fold    ax, [TABLE + bx]
        xor     ax, bx
        loop    .step

        cmp     word [TICKS], STEPS * 30 / 1000
        adc     ax, 0                   ; a step takes at least 30 clocks, so too few ticks is an
                                        ; error
        ret

on_tick:
        tick_handler TICKS

        harness 0EF84h
