; Uses every part of the demo board, and leaves what it saw in RAM at SEEN.
; It counts its starts in a flash sector, which it rewrites from RAM.

%include "am186er.inc"

SEEN    equ     500h
IN_RAM  equ     1000h
; The Am29F400T's first 8 KB sector.
SECTOR  equ     0F800h

; The LEDs in PDATA0; the button, and SCLK, SDATA and SDEN0, in PDATA1.
LEDS    equ     0F00Fh
BUTTON  equ     1 << 14
PIO_SSI equ     111b << 4

; The high byte of PRL on the Am188ER.
PRL_188 equ     21h

        rom     1024

start:  open_memory
        cld
        mov     si, rewrite
        mov     di, IN_RAM
        mov     cx, rewrite_end - rewrite
        rep cs movsb
        call    0:IN_RAM

        ; Shows A5h.
        outw    PDATA0, 0A005h
        outw    PIOMODE0, LEDS
        outw    PDIR0, 0FC0Fh & ~LEDS

        mov     di, SEEN
        inw     PDATA1
        test    ax, BUTTON
        mov     al, 0
        jz      .up
        inc     ax
.up:    stosb

        ; Sets the minutes, and reads the whole clock in a burst.
        outw    PDIR1, 0FFFFh & ~PIO_SSI
        outw    SSC, 31h
        mov     ax, 82h
        call    send
        mov     ax, 42h
        call    send
        outw    SSC, 30h
        outw    SSC, 31h
        mov     ax, 0BFh
        call    send
        inw     SSR
        mov     cx, 7
.next:  call    finish
        inw     SSR
        stosb
        loop    .next
        call    finish
        outw    SSC, 30h
        hlt

send:   mov     dx, SSD0
        out     dx, ax
finish: inw     SSS
        test    al, 1
        jnz     finish
        ret

; Runs in RAM, since the flash gives only status while it works. Adds 1 to the sector's first byte.
rewrite:
        push    ds
        push    SECTOR
        pop     ds
        mov     bl, [0]
        inc     bl
        mov     bh, 0FFh
        ; The second unlock address is 2AAh in words, and 555h in bytes.
        inw     PRL
        mov     si, 554h
        cmp     ah, PRL_188
        jne     .erase
        inc     si
.erase: mov     al, 80h
        mov     di, 0AAAh
        call    .command
        mov     al, 30h
        mov     di, 0
        call    .command
        call    .wait
        mov     al, 0A0h
        mov     di, 0AAAh
        call    .command
        mov     ax, bx
        mov     di, 0
        call    .put
        call    .wait
        pop     ds
        retf

; Unlocks, and writes AL at DI.
.command:
        pusha
        mov     al, 0AAh
        mov     di, 0AAAh
        call    .put
        mov     al, 55h
        mov     di, si
        call    .put
        popa
; One bus cycle: AX on the Am186ER, AL on the Am188ER.
.put:   test    si, 1
        jnz     .byte
        mov     [di], ax
        ret
.byte:  mov     [di], al
        ret

; Until DQ6 stops toggling.
.wait:  mov     cx, 1000
        loop    $
        mov     al, [0]
        xor     al, [0]
        test    al, 40h
        jnz     .wait
        ret
rewrite_end:

        reset_vector start
