; Echoes through a 16550 on PCS1, wholly by interrupts, which come through IR4 of an 82C59A on PCS0.
; RESCON says how the 82C59A is wired. As the master it also passes on timer 2, which BP counts.

%include "am186er.inc"

PIC     equ     0800h
UART    equ     0900h
RBR     equ     UART
THR     equ     UART
DLL     equ     UART
DLM     equ     UART + 1
IER     equ     UART + 1
IIR     equ     UART + 2
FCR     equ     UART + 2
LCR     equ     UART + 3
LSR     equ     UART + 5

; RESCON
ALONE   equ     0                       ; on INT0 and INTA0, in single mode
SLAVE   equ     1                       ; the same, as slave 0
MASTER  equ     2                       ; over the chip's slave mode, which is on IR2

T2INTCON equ    I1CON
RING    equ     0400h                   ; 256 bytes: BL is where to put, and BH where to take

%macro outb 2
        mov     al, %2
        mov     dx, %1
        out     dx, al
%endmacro

%macro inb 1
        mov     dx, %1
        in      al, dx
%endmacro

        rom     512

start:  open_memory
        mov     word [24h * 4], on_uart
        mov     [24h * 4 + 2], cs
        mov     word [43h * 4], on_timer
        mov     [43h * 4 + 2], cs
        xor     bx, bx
        xor     bp, bp
        outw    PACS, 00F6h
        outw    MPCS, 84BCh
        outw    PDIR1, 7FFCh            ; INTA0, PCS1 and PCS0
        inw     RESCON
        mov     di, ax

        cmp     di, SLAVE
        ja      master
        je      slave
        outb    PIC, 13h
        outb    PIC + 1, 20h
        jmp     cascade
slave:  outb    PIC, 11h
        outb    PIC + 1, 20h
        outb    PIC + 1, 0
cascade:
        outb    PIC + 1, 01h
        outw    I0CON, 0020h
        jmp     serial

master: outw    RELREG, 60FFh
        outw    INTVEC, 40h
        outw    T2INTCON, 3
        outb    PIC, 11h
        outb    PIC + 1, 20h
        outb    PIC + 1, 1 << 2
        outb    PIC + 1, 01h
        outw    T2CNT, 0
        outw    T2CMPA, 10000           ; a millisecond
        outw    T2CON, 0E001h

serial: outb    LCR, 80h
        outb    DLL, 1                  ; 115,200 baud
        outb    DLM, 0
        outb    LCR, 03h
        outb    FCR, 87h                ; emptied, with the trigger at 8
        outb    IER, 01h
        sti
sleep:  hlt
        jmp     sleep

on_uart:
        inb     IIR
        test    al, 1
        jnz     .done
        test    al, 4
        jz      .send
.take:  inb     RBR
        mov     si, bx
        and     si, 0FFh
        mov     [RING + si], al
        inc     bl
        inb     LSR
        test    al, 1
        jnz     .take
        outb    IER, 03h
        jmp     on_uart
.send:  cmp     bl, bh
        je      .quiet
        mov     si, bx
        shr     si, 8
        outb    THR, [RING + si]
        inc     bh
        jmp     on_uart
.quiet: outb    IER, 01h
        jmp     on_uart
.done:  outb    PIC, 20h
        cmp     di, MASTER
        je      .leave
        outw    EOI, 0Ch
.leave: iret

on_timer:
        inc     bp
        outw    EOI, 3
        outb    PIC, 20h
        iret

        reset_vector start
