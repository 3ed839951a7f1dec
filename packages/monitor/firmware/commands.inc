; The prompt's commands. Each parses all its arguments before it changes anything.

help:   mov     si, .text
        jmp     put_text
.text:  db      "dump [ADDRESS [LENGTH]]     show memory", CR, LF
        db      "enter ADDRESS BYTE...       change memory", CR, LF
        db      "fill ADDRESS LENGTH BYTE    fill memory", CR, LF
        db      "registers [NAME WORD]       show the registers, or change one", CR, LF
        db      "in PORT, inw PORT           read a byte or a word", CR, LF
        db      "out PORT BYTE, outw PORT WORD", CR, LF
        db      "go [ADDRESS]                run", CR, LF
        db      "breakpoint [ADDRESS]        list the breakpoints, or set one", CR, LF
        db      "clear                       remove the breakpoints", CR, LF
        db      "step [ADDRESS]              run one instruction", CR, LF
        db      "load                        take an Intel HEX file; or just paste it", CR, LF
        db      "A first letter will do. Numbers are hex. An ADDRESS is 1234:0005 or 12345.", CR, LF, 0

dump:   les     di, [dump_address]
        mov     bx, 80h
        call    at_end
        je      .row
        call    take_address
        call    at_end
        je      .row
        call    take_word
        mov     bx, ax
        call    expect_end
.row:   mov     cx, 16
        cmp     bx, cx
        jae     .whole
        mov     cx, bx
        jcxz    .done
.whole: sub     bx, cx
        call    put_address
        call    put_space
        ; Each byte is read only once, in case it is a device register. Its character for the text
        ; column is saved in `command`.
        mov     si, command
.byte:  call    put_space
        mov     al, [es:di]
        call    put_byte
        call    next_byte
        cmp     al, ' '
        jb      .dot
        cmp     al, DELETE
        jb      .keep
.dot:   mov     al, '.'
.keep:  mov     [si], al
        inc     si
        loop    .byte
        lea     cx, [si - command]
.pad:   cmp     si, command + 16
        je      .text
        say     "   "
        inc     si
        jmp     .pad
.text:  say     "  "
        mov     si, command
.char:  lodsb
        call    put_char
        loop    .char
        call    put_newline
        jmp     .row
.done:  mov     [dump_address], di
        mov     [dump_address + 2], es
        ret

enter_bytes:
        call    take_address
        push    si
.check: call    take_byte
        call    at_end
        jne     .check
        pop     si
.store: call    take_byte
        mov     [es:di], al
        call    next_byte
        call    at_end
        jne     .store
        ret

fill:   call    take_address
        call    take_word
        mov     cx, ax
        call    take_byte
        call    expect_end
        jcxz    .done
.store: mov     [es:di], al
        call    next_byte
        loop    .store
.done:  ret

register_names:
        command_row "ax", user + frame.ax
        command_row "bx", user + frame.bx
        command_row "cx", user + frame.cx
        command_row "dx", user + frame.dx
        command_row "sp", user + frame.sp
        command_row "bp", user + frame.bp
        command_row "si", user + frame.si
        command_row "di", user + frame.di
        command_row "ds", user + frame.ds
        command_row "es", user + frame.es
        command_row "ss", user_ss
        command_row "cs", user + frame.cs
        command_row "ip", user + frame.ip
        command_row "fl", user + frame.flags
        dw      0

registers:
        call    at_end
        je      show_registers
        cmp     byte [si + 1], ' '      ; one letter would be ambiguous
        jbe     bad_arguments
        mov     di, register_names
        call    find_word
        jc      bad_arguments
        call    take_word
        call    expect_end
        mov     [bx], ax
        ret

show_registers:
        mov     si, register_names
.next:  cs lodsw
        mov     bx, ax
.letter:
        cs lodsb
        and     al, ~('a' - 'A')
        jz      .value
        call    put_char
        jmp     .letter
.value: say     "="
        mov     ax, [bx]
        call    put_word
        cmp     word [cs:si], 0
        je      put_newline
        cmp     bx, user + frame.di
        je      .break
        call    put_space
        jmp     .next
.break: call    put_newline
        jmp     .next

take_port:
        call    take_word
        mov     dx, ax
        jmp     expect_end

in_byte:
        call    take_port
        in      al, dx
        call    put_byte
        jmp     put_newline

in_word:
        call    take_port
        in      ax, dx
        call    put_word
        jmp     put_newline

out_byte:
        call    take_word
        mov     bx, ax
        call    take_byte
        call    expect_end
        mov     dx, bx
        out     dx, al
        ret

out_word:
        call    take_word
        mov     bx, ax
        call    take_word
        call    expect_end
        mov     dx, bx
        out     dx, ax
        ret

; Parses an optional address, and sets CS:IP to it.
take_start:
        call    at_end
        je      .done
        call    take_address
        call    expect_end
        mov     [user + frame.ip], di
        mov     [user + frame.cs], es
.done:  ret

go:     call    take_start
        les     di, [user + frame.ip]
        call    find_breakpoint
        jne     resume
        mov     byte [run_mode], LEAVING_BREAKPOINT
        jmp     resume

step:   call    take_start
        mov     byte [run_mode], STEPPING
        jmp     resume

set_breakpoint:
        call    at_end
        je      .list
        call    take_address
        call    expect_end
        call    is_free_ram
        jnc     .not_ram
        call    find_breakpoint
        je      .done
        mov     bx, breakpoints
.slot:  cmp     byte [bx + breakpoint.is_set], 0
        je      .set
        add     bx, breakpoint_size
        cmp     bx, breakpoints + BREAKPOINTS * breakpoint_size
        jb      .slot
        say     "All ", '0' + BREAKPOINTS, " breakpoints are in use.", CR, LF
.done:  ret
.set:   mov     [bx + breakpoint.offset], di
        mov     [bx + breakpoint.segment], es
        inc     byte [bx + breakpoint.is_set]
        ret
.not_ram:
        say     "A breakpoint must be in the program's RAM.", CR, LF
        ret
.list:  each_breakpoint breakpoint.is_set, .show
        ret
.show:  call    put_address
        jmp     put_newline

clear_breakpoints:
        call    expect_end
        each_breakpoint breakpoint.is_set, .clear
        ret
.clear: mov     byte [bx + breakpoint.is_set], 0
        ret

; Returns carry if ES:DI is above the vectors and below the monitor's data. Changes AX and DX.
is_free_ram:
        mov     ax, di
        shr     ax, 4
        mov     dx, es
        add     ax, dx
        mov     dx, ds
        sub     ax, FIRST_FREE / 16
        sub     dx, FIRST_FREE / 16
        cmp     ax, dx
        ret
