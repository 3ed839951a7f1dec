; Polled serial routines. Each keeps every register that it does not return.

; Sends AL.
put_char:
        push    dx
        push    ax
.wait:  inw     SPSTS
        test    al, THRE
        jz      .wait
        pop     ax
        push    ax
        mov     ah, 0
        mov     dx, SPTD
        out     dx, ax
        pop     ax
        pop     dx
        ret

; Sends the text at CS:SI, up to a zero byte.
put_text:
        push    ax
        push    si
.next:  cs lodsb
        test    al, al
        jz      .done
        call    put_char
        jmp     .next
.done:  pop     si
        pop     ax
        ret

; Waits for a byte, and returns it in AX.
get_char:
        push    dx
.wait:  inw     SPSTS
        test    al, RDR
        jz      .wait
        inw     SPRD
        pop     dx
        ret
