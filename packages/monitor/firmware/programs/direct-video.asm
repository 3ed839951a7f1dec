; Chooses between the BIOS and video memory as each library does, with direct video on. It prints a
; letter for each choice of the BIOS, and then moves the cursor to the next row.
        cpu     186
        org     100h

        cmp     word [conio], 0
        jne     direct
        cmp     word [huge_conio], 0
        jne     direct
        mov     al, 'c'
        call    print

        mov     [text_file + 0Eh], ds
        mov     di, text_file
        mov     cx, 1
        les     di, [es:di + 0Ch]
        cmp     byte [direct_video], 0
        jne     .direct
.next:  mov     al, [es:di]
        call    print
        inc     di
        loop    .next
        jmp     short .quick
.direct:
        jmp     direct

.quick: mov     di, text_file
        cmp     byte [direct_video], 1
        je      direct
.bios:  push    ds
        lds     si, [es:di + 0Ch]
        cld
        lodsb
        pop     ds
        call    print
        mov     dx, 0100h
        jmp     set_cursor
        times   15h - ($ - .bios) nop

direct: push    0B800h
        pop     es
        mov     [es:0], al
        ret

set_cursor:
        mov     [es:50h], dx
        mov     al, [es:4Ah]
        mul     dh
        db      2Ah, 0F6h, 03h, 0C2h, 8Bh, 0D8h ; sub dh, dh; add ax, dx; mov bx, ax
        mov     dx, 3D4h
        out     dx, al
        ret

print:  mov     ah, 0Eh
        int     10h
        ret

conio:  dw      1
        db      "COMPAQ", 0
huge_conio: dw  1, 0
        db      "COMPAQ", 0
direct_video: db 1
text_file: times 0Ch db 0
        dw      .text, 0
.text:  db      "p"
