; Register loops: a bitwise CRC over a xorshift sequence, with no memory operand.

%include "harness.inc"

        rom     512

prepare:
        ret

round:  mov     si, 1                   ; the sequence
        mov     ax, 0FFFFh              ; the CRC
        mov     bp, 2000
.word:  mov     dx, si
        shl     dx, 7
        xor     si, dx
        mov     dx, si
        shr     dx, 9
        xor     si, dx
        mov     dx, si
        xor     dh, dl
        mov     si, dx
        xor     ax, si
        mov     cx, 16
.bit:   shr     ax, 1
        jnc     .clear
        xor     ax, 0A001h
.clear: loop    .bit
        dec     bp
        jnz     .word
        ret

        harness 0D762h
