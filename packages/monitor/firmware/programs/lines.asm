; Prints 30 lines as screen libraries do: a cell at a time, with the cursor moved and the screen
; scrolled by separate calls. Then it echoes keys in the same way, up to Enter.
        cpu     186
        org     100h

        mov     ah, 0Fh
        int     10h
        mov     si, 30
.line:  mov     al, 'o'
        call    put
        mov     al, 'k'
        call    put
        call    newline
        dec     si
        jnz     .line
.key:   mov     ah, 0
        int     16h
        cmp     al, 13
        je      newline
        call    put
        jmp     .key

put:    mov     ah, 09h
        mov     bx, 7
        mov     cx, 1
        int     10h
        mov     ah, 03h
        int     10h
        inc     dl
        jmp     move

newline:
        mov     ah, 03h
        int     10h
        mov     dl, 0
        inc     dh
        cmp     dh, 25
        jb      move
        mov     ax, 0601h
        mov     bh, 7
        xor     cx, cx
        mov     dx, 24 << 8 | 79
        int     10h
        mov     dx, 24 << 8
move:   mov     ah, 02h
        mov     bh, 0
        int     10h
        ret
