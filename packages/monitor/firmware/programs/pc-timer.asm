; Waits 100 ms by a PC's 8253, which it reads as Turbo C++ does. It ends with status 1 if the count
; ever goes back.
        cpu     186
        org     100h

PER_MILLISECOND equ 1193

        out     0F0h, al                ; clears the 8087's latch
        call    read_timer
        mov     [start], ax
        mov     [start + 2], dx
.wait:  call    read_timer
        sub     ax, [start]
        sbb     dx, [start + 2]
        mov     cx, ax
        xchg    cx, [elapsed]
        cmp     ax, cx
        js      .back
        sub     ax, 100 * PER_MILLISECOND & 0FFFFh
        sbb     dx, 100 * PER_MILLISECOND >> 16
        jb      .wait
        ret
.back:  mov     ax, 4C01h
        int     21h

; The loader matches exact bytes, and NASM would pick the other encoding of a register move.
%define mov_bl_al db 8Ah, 0D8h
%define mov_bh_al db 8Ah, 0F8h

read_timer:
        push    0
        pop     es
        mov     al, 0Ah
        cli
        out     20h, al
        mov     al, 0
        out     43h, al
        in      al, 20h
        xchg    ax, di
        in      al, 40h
        mov_bl_al
        in      al, 40h
        mov_bh_al
        not     bx
        in      al, 21h
        xchg    ax, si
        mov     al, 0FFh
        out     21h, al
        mov     dx, [es:46Ch]
        xchg    ax, si
        out     21h, al
        sti
        xchg    ax, di
        test    al, 1
        jz      .done
        cmp     bx, 0FFh
        ja      .done
        inc     dx
.done:  xchg    ax, bx
        ret

start:  dd      0
elapsed: dw     0
