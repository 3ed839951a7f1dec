; Register names and small helpers for firmware on the Am186ER and Am188ER.

        cpu     186
        bits    16

; The peripheral control block, where it is after reset.
PCB     equ     0FF00h

SSS     equ     PCB + 10h
SSC     equ     PCB + 12h
SSD1    equ     PCB + 14h
SSD0    equ     PCB + 16h
SSR     equ     PCB + 18h

INTVEC  equ     PCB + 20h
EOI     equ     PCB + 22h
POLL    equ     PCB + 24h
POLLST  equ     PCB + 26h
IMASK   equ     PCB + 28h
PRIMSK  equ     PCB + 2Ah
INSERV  equ     PCB + 2Ch
REQST   equ     PCB + 2Eh
INTSTS  equ     PCB + 30h
TCUCON  equ     PCB + 32h
DMA0CON equ     PCB + 34h
DMA1CON equ     PCB + 36h
I0CON   equ     PCB + 38h
I1CON   equ     PCB + 3Ah
I2CON   equ     PCB + 3Ch
I3CON   equ     PCB + 3Eh
I4CON   equ     PCB + 40h
WDCON   equ     PCB + 42h
SPICON  equ     PCB + 44h

T0CNT   equ     PCB + 50h
T0CMPA  equ     PCB + 52h
T0CMPB  equ     PCB + 54h
T0CON   equ     PCB + 56h
T1CNT   equ     PCB + 58h
T1CMPA  equ     PCB + 5Ah
T1CMPB  equ     PCB + 5Ch
T1CON   equ     PCB + 5Eh
T2CNT   equ     PCB + 60h
T2CMPA  equ     PCB + 62h
T2CON   equ     PCB + 66h

PIOMODE0 equ    PCB + 70h
PDIR0   equ     PCB + 72h
PDATA0  equ     PCB + 74h
PIOMODE1 equ    PCB + 76h
PDIR1   equ     PCB + 78h
PDATA1  equ     PCB + 7Ah

SPCT    equ     PCB + 80h
SPSTS   equ     PCB + 82h
SPTD    equ     PCB + 84h
SPRD    equ     PCB + 86h
SPBAUD  equ     PCB + 88h

UMCS    equ     PCB + 0A0h
LMCS    equ     PCB + 0A2h
PACS    equ     PCB + 0A4h
MMCS    equ     PCB + 0A6h
MPCS    equ     PCB + 0A8h
IMCS    equ     PCB + 0ACh

D0SRCL  equ     PCB + 0C0h
D0SRCH  equ     PCB + 0C2h
D0DSTL  equ     PCB + 0C4h
D0DSTH  equ     PCB + 0C6h
D0TC    equ     PCB + 0C8h
D0CON   equ     PCB + 0CAh
D1SRCL  equ     PCB + 0D0h
D1SRCH  equ     PCB + 0D2h
D1DSTL  equ     PCB + 0D4h
D1DSTH  equ     PCB + 0D6h
D1TC    equ     PCB + 0D8h
D1CON   equ     PCB + 0DAh

MDRAM   equ     PCB + 0E0h
CDRAM   equ     PCB + 0E2h
EDRAM   equ     PCB + 0E4h
PDCON   equ     PCB + 0F0h
PRL     equ     PCB + 0F4h
RESCON  equ     PCB + 0F6h
RELREG  equ     PCB + 0FEh

; SPCT
TXIE    equ     1 << 11
RXIE    equ     1 << 10
WLGN    equ     1 << 4
TMODE   equ     1 << 2
RMODE   equ     1 << 0

; SPSTS
TEMT    equ     1 << 6
THRE    equ     1 << 5
RDR     equ     1 << 4

; PDIR1: the bits of PIO27 and PIO28.
PIO_TXD equ     1 << 11
PIO_RXD equ     1 << 12

; 512 KB with no wait states and ready ignored.
UMCS_512K equ   803Ch
LMCS_512K equ   7F3Ch

; SPBAUD for a rate at 40 MHz.
%define divisor(baud) ((40000000 + 16 * (baud)) / (32 * (baud)) - 1)

; outw REGISTER, VALUE. Changes AX and DX.
%macro outw 2
        mov     ax, %2
        mov     dx, %1
        out     dx, ax
%endmacro

; inw REGISTER. Reads it into AX, and changes DX.
%macro inw 1
        mov     dx, %1
        in      ax, dx
%endmacro

; rom SIZE. Begins an image of SIZE bytes, a multiple of 16, that ends at FFFFFh.
%macro rom 1
ROM_SIZE equ    %1
ROM_SEGMENT equ (100000h - ROM_SIZE) >> 4
        org     0
%endmacro

; reset_vector LABEL. Ends that image with a jump to LABEL at FFFF0h.
%macro reset_vector 1
        times   ROM_SIZE - 16 - ($ - $$) db 0FFh
        jmp     ROM_SEGMENT:%1
        times   ROM_SIZE - ($ - $$) db 0FFh
%endmacro

; vector TYPE, LABEL. Points that vector at LABEL. DS must be 0.
%macro vector 2
        mov     word [4 * %1], %2
        mov     [4 * %1 + 2], cs
%endmacro

; open_memory. Opens the generic board's ROM and RAM, with DS, ES and SS at 0 and a stack below 32 KB.
%macro open_memory 0
        outw    UMCS, UMCS_512K
        outw    LMCS, LMCS_512K
        mov     sp, 8000h
%endmacro

; open_serial BAUD. Eight data bits, no parity, and the pins given to the port.
%macro open_serial 1
        outw    SPBAUD, divisor(%1)
        outw    PDIR1, 0FFFFh & ~(PIO_TXD | PIO_RXD)
        outw    SPCT, WLGN | TMODE | RMODE
%endmacro
