; Printing. Each routine preserves every register but the flags.

; Prints the text at CS:SI, and leaves SI after its zero byte.
put_text:
        push    ax
.next:  cs lodsb
        test    al, al
        jz      .done
        call    put_char
        jmp     .next
.done:  pop     ax
        ret

; Prints the text that follows the call, and returns after it.
put_inline:
        push    bp
        mov     bp, sp
        xchg    si, [bp + 2]
        call    put_text
        xchg    si, [bp + 2]
        pop     bp
        ret

put_newline:
        say     CR, LF
        ret

put_space:
        say     " "
        ret

; Prints ES:DI.
put_address:
        push    ax
        mov     ax, es
        call    put_word
        say     ":"
        mov     ax, di
        call    put_word
        pop     ax
        ret

; These print AX, AL, and the low half of AL.
put_word:
        xchg    al, ah
        call    put_byte
        xchg    al, ah
put_byte:
        ror     al, 4
        call    put_digit
        ror     al, 4
put_digit:
        push    ax
        and     al, 0Fh
        add     al, '0'
        cmp     al, '9'
        jbe     .put
        add     al, 'A' - '9' - 1
.put:   call    put_char
        pop     ax
        ret

; Prints AX.
put_decimal:
        push    ax
        push    dx
        xor     dx, dx
        div     word [cs:.ten]
        test    ax, ax
        jz      .last
        call    put_decimal
.last:  mov     al, dl
        call    put_digit
        pop     dx
        pop     ax
        ret
.ten:   dw      10
