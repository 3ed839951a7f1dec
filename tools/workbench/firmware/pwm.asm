; Timer 1 makes a 1 kHz wave on TMROUT1, which is the demo board's LED 1. It is high for T1CMPA counts
; and low for T1CMPB. A hundred times a second a handler moves the boundary, so the LED fades in and out.

%include "am186er.inc"
%include "demo.inc"

        [map all]
        rom     512

duty    equ     500h                    ; counts for which the pin is high
slope   equ     502h

STEP    equ     100
LEAST   equ     400                     ; longer than the handler takes, on a 188 too

start:  open_memory
        open_serial 115200
        ; LED 1 is left out, so that its pin has its normal function.
        light   LEDS & ~2
        mov     word [duty], LEAST
        mov     word [slope], STEP
        vector  TYPE_TIMER0, on_tick

        call    set_duty
        outw    T1CNT, 0
        outw    T1CON, TIMER_RUN | TIMER_ALT
        outw    T2CNT, 0
        outw    T2CMPA, COUNTS_A_MS
        outw    T0CNT, 0
        outw    T0CMPA, 10
        outw    T0CON, TIMER_RUN | TIMER_INT | TIMER_PRESCALED
        outw    T2CON, TIMER_RUN
        outw    TCUCON, 0
        mov     si, greeting
        call    put_text
        sti
sleep:  hlt
        jmp     sleep

; The timers started together, so this runs early in a period, before the count reaches either
; compare value.
on_tick:
        pusha
        mov     ax, [slope]
        add     [duty], ax
        cmp     word [duty], LEAST
        je      .turn
        cmp     word [duty], COUNTS_A_MS - LEAST
        jne     .set
.turn:  neg     word [slope]
.set:   call    set_duty
        return_from_interrupt

set_duty:
        outw    T1CMPA, [duty]
        mov     ax, COUNTS_A_MS
        sub     ax, [duty]
        mov     dx, T1CMPB
        out     dx, ax
        ret

%include "serial.inc"

greeting: db    "Timer 1 drives LED 1. Pause, and click on the wave to measure it.", 13, 10, 0

        reset_vector start
