; String instructions: fills, copies, compares and searches lines of 1 to 255 bytes with REP, and
; translates each with a LODS and STOS loop.

%include "harness.inc"

TEXT    equ     0                       ; the bytes 0 to 255
LINE    equ     200h
COPY    equ     400h

        rom     512

prepare:
        mov     di, TEXT
        xor     ax, ax
.byte:  stosb
        inc     al
        jnz     .byte
        ret

round:  xor     bx, bx
        mov     bp, 1                   ; the length
.line:  mov     di, LINE
        mov     ax, 0FFFFh
        mov     cx, 128
        rep stosw

        mov     si, TEXT
        mov     di, LINE
        mov     cx, bp
        rep movsb

        mov     si, LINE
        mov     di, COPY
        mov     cx, 128
        rep movsw

        mov     si, TEXT
        mov     di, COPY
        mov     cx, 256
        repe cmpsb
        fold    bx, cx

        lea     ax, [bp - 1]
        mov     di, COPY
        mov     cx, 256
        repne scasb
        fold    bx, di

        mov     si, COPY
        mov     di, LINE
        mov     cx, bp
.byte:  lodsb
        xor     al, 20h
        stosb
        loop    .byte
        fold    bx, [di - 1]

        inc     bp
        cmp     bp, 255
        jbe     .line
        mov     ax, bx
        ret

        harness 01D4h
