; Takes interrupt 1Ch with the first instructions of Intel's 8087 emulator, and waits for three ticks.
; It ends with status 1Ch if the handler is called.
        cpu     186
        org     100h

        mov     ax, 251Ch
        mov     dx, handler
        int     21h
        push    40h
        pop     es
.wait:  cmp     word [es:6Ch], 3
        jb      .wait
        ret

handler:
        push    dx
        mov     dl, 1Ch
        mov     al, dl
        mov     ah, 4Ch
        int     21h
