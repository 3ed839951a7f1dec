; Talks to a DS12885 on PCS0 with its IRQ on PIO2, a stub on PCS1, and a 24C02 with SCL on PIO0 and
; SDA on PIO1. It needs no RAM but the chip's own, and leaves what it saw there at SEEN.

%include "am186er.inc"

SEEN    equ     500h
RTC     equ     0
STUB    equ     100h

; In PDATA0 and PDIR0. An input is a released line, and an output a low one.
SCL     equ     1 << 0
SDA     equ     1 << 1
RTC_IRQ equ     1 << 2
; In PDIR1.
PIO_PCS equ     11b

; pull LINE and release LINE. They change AX and DX.
%macro pull 1
        inw     PDIR0
        and     al, ~%1
        out     dx, ax
%endmacro
%macro release 1
        inw     PDIR0
        or      al, %1
        out     dx, ax
%endmacro

        rom     1024

start:  outw    UMCS, UMCS_512K
        outw    IMCS, 02FFh
        mov     sp, 8000h
        cld
        mov     di, SEEN
        outw    PACS, 0074h
        outw    MPCS, 81B8h
        outw    PDIR1, 0FFFFh & ~PIO_PCS
        outw    PDATA0, 0
        outw    PIOMODE0, SCL | SDA

        ; Waits for the update interrupt, and reads register C and the year.
        mov     al, 0Bh
        out     RTC, al
        mov     al, 12h
        out     RTC + 1, al
.tick:  mov     cx, 1000
        loop    $
        inw     PDATA0
        test    al, RTC_IRQ
        jnz     .tick
        mov     al, 0Ch
        out     RTC, al
        in      al, RTC + 1
        stosb
        mov     al, 9
        out     RTC, al
        in      al, RTC + 1
        stosb

        mov     dx, STUB
        insb
        insb

        ; Writes C3h at 10h, polls until the write is done, and reads it back.
        call    select
        mov     bl, 10h
        call    exchange
        mov     bl, 0C3h
        call    exchange
        call    stop
.poll:  call    select
        jc      .poll
        mov     bl, 10h
        call    exchange
        call    begin
        mov     bl, 0A1h
        call    exchange
        mov     bl, 0FFh
        call    exchange
        mov     [di], bl
        call    stop
        hlt

begin:  release SDA
        release SCL
        pull    SDA
        pull    SCL
        ret

stop:   pull    SDA
        release SCL
        release SDA
        ret

; A start, and the device address for a write.
select: call    begin
        mov     bl, 0A0h
; Sends BL and a released ninth bit. Gives the wire's eight bits in BL, and the ninth in CF.
exchange:
        mov     bh, bl
        mov     bl, 80h
        mov     cx, 9
.bit:   shl     bx, 1
        jc      .one
        pull    SDA
        jmp     .clock
.one:   release SDA
.clock: release SCL
        inw     PDATA0
        test    al, SDA
        jz      .low
        inc     bx
.low:   pull    SCL
        loop    .bit
        shr     bx, 1
        ret

        reset_vector start
