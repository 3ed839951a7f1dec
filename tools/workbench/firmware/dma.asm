; DMA plays a table of patterns on four of the demo board's LEDs, while the processor sleeps. Timer 2 asks for
; a byte every 5 ms. The processor wakes once a round, to count it and to start the next.

%include "am186er.inc"
%include "demo.inc"

        [map all]
        rom     512

rounds  equ     500h
table   equ     600h

PATTERNS        equ 8
REPEATS         equ 32                  ; so each pattern shows for 160 ms
DMA_TO_LEDS     equ 1756h               ; bytes from incrementing memory to one port, paced by timer
                                        ; 2

start:  open_memory
        open_serial 115200
        light   LEDS
        vector  TYPE_DMA0, on_round

        ; A bar that grows from one end, and then shrinks from it.
        mov     di, table
        xor     al, al
        mov     bp, PATTERNS
.next:  cmp     al, 8                   ; the carry is set while the top LED is dark
        rcl     al, 1
        and     al, 0Fh
        mov     cx, REPEATS
        rep stosb
        dec     bp
        jnz     .next

        outw    T2CNT, 0
        outw    T2CMPA, 5 * COUNTS_A_MS
        outw    T2CON, TIMER_RUN
        outw    DMA0CON, 0
        outw    D0DSTL, PDATA0
        outw    D0DSTH, 0
        call    play
        mov     si, greeting
        call    put_text
        sti
sleep:  hlt
        jmp     sleep

play:   outw    D0SRCL, table
        outw    D0SRCH, 0
        outw    D0TC, PATTERNS * REPEATS
        outw    D0CON, DMA_TO_LEDS
        ret

on_round:
        pusha
        inc     word [rounds]
        call    play
        mov     al, '.'
        call    put_char
        return_from_interrupt

%include "serial.inc"

greeting: db    "DMA drives the LEDs, and the processor sleeps. A dot is one round.", 13, 10, 0

        reset_vector start
