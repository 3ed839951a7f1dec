; A turnstile. Each coin, a rising edge on INT0, buys one passage. Type O to open the gate, which
; holds PIO0 high for 50 ms, or ? to ask for the credit.

%include "am186er.inc"

        [map all]
        rom     512

credit  equ     500h                    ; a word in RAM

MAX_CREDIT      equ 9
TYPE_INT0       equ 0Ch
GATE            equ 1 << 0              ; PIO0
TIMER_ONCE      equ 0C000h              ; EN and INH
TIMER_EN        equ 8000h
FIVE_MS         equ 50000               ; the timer counts at a quarter of 40 MHz

start:  open_memory
        open_serial 115200
        mov     word [credit], 0
        mov     word [TYPE_INT0 * 4], on_coin
        mov     [TYPE_INT0 * 4 + 2], cs
        outw    I0CON, 0                ; on edges, unmasked
        outw    PDATA0, 0
        outw    PIOMODE0, GATE
        outw    PDIR0, 0FC0Fh & ~GATE
        sti
        mov     si, ready
say:    call    put_text
serve:  call    get_char
        cmp     al, '?'
        je      report
        cmp     al, 'O'
        jne     serve
        mov     si, refusal
        cmp     word [credit], 0
        je      say

open_gate:
        dec     word [credit]
        outw    PDATA0, GATE
        outw    T0CNT, 0
        outw    T0CMPA, FIVE_MS
        mov     cx, 10
.again: outw    T0CON, TIMER_ONCE
.wait:  in      ax, dx
        test    ax, TIMER_EN
        jnz     .wait
        loop    .again
        outw    PDATA0, 0
        jmp     serve

report: mov     si, heading
        call    put_text
        mov     al, [credit]
        add     al, '0'
        call    put_char
        mov     si, new_line
        jmp     say

on_coin:
        pusha
        cmp     word [credit], MAX_CREDIT
        adc     word [credit], 0
        outw    EOI, TYPE_INT0
        popa
        iret

%include "serial.inc"

ready:  db      "ready", 13, 10, 0
refusal: db     "no credit", 13, 10, 0
heading: db     "credit ", 0
new_line: db    13, 10, 0

        reset_vector start
