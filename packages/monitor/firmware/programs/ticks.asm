; Waits until the BIOS's tick count is 91, and ends with the number of 1Ch interrupts meanwhile.
        cpu     186
        org     100h

        mov     ax, 251Ch
        mov     dx, on_tick
        int     21h
        push    40h
        pop     es
.wait:  hlt
        cmp     word [es:6Ch], 91
        jb      .wait
        mov     al, [calls]
        mov     ah, 4Ch
        int     21h

on_tick:
        inc     byte [cs:calls]
        iret

calls:  db      0
