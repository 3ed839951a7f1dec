; Lets one of the chip's sources interrupt, with no handler. The command tail's first letter says
; which: w for the watchdog, t for timer 1, and any other for DMA channel 0.
%include "am186er.inc"
        org     100h

        cmp     byte [82h], 'w'
        je      watchdog
        cmp     byte [82h], 't'
        je      timer
        outw    DMA0CON, 0
        outw    D0SRCH, 0
        outw    D0SRCL, 8000h
        outw    D0DSTH, 0
        outw    D0DSTL, 8000h
        outw    D0TC, 1
        outw    D0CON, 9306h            ; memory to memory, with an interrupt at the end of the count
        jmp     $

watchdog:
        outw    WDCON, 0
        outw    T1CMPA, 2
        jmp     $

timer:  outw    T1CMPA, 2
        outw    T1CON, 0E001h
        jmp     $
