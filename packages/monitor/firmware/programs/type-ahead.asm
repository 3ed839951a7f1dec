; Imitates Turbo Pascal 3: turns the speaker off, prints a character in yellow, and drops a key.
; Then it ends with the next key as its status.
        cpu     186
        org     100h

        call    no_sound
        push    bp
        mov     ax, 0900h | '>'
        mov     bl, [colours]
        mov     cx, 1
        int     10h
        pop     bp
        cmp     byte [checks_keys], 1
        jne     .read
.check: dec     sp
        call    key
        inc     sp
        times   12h - ($ - .check) nop
.read:  mov     ah, 02h
        mov     dx, 1
        int     10h
        call    key
        mov     ah, 4Ch
        int     21h

key:    mov     ah, 0
        int     16h
        ret

no_sound:
        in      al, 61h
        and     al, 0FCh
        out     61h, al
        ret
        xchg    ax, cx                  ; the start of the routine that follows there
        pop     bx
        pop     di

checks_keys: db 1
        db      70h
colours: db     0Eh, 07h, 07h, 4Fh
        mov     ah, [cs:bx]             ; as above
