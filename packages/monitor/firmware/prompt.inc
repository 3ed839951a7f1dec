; The prompt, and the parsing of its lines. SI walks along the line, which ends with CR.
; Interrupts stay off here, so that a stopped program's handlers do not run.

; command_row NAME, ROUTINE. A typed word selects the first row whose NAME starts with it.
%macro command_row 2
        dw      %2
        db      %1, 0
%endmacro

commands:
        command_row "help", help
        command_row "?", help
        command_row "dump", dump
        command_row "enter", enter_bytes
        command_row "fill", fill
        command_row "registers", registers
        command_row "in", in_byte
        command_row "inw", in_word
        command_row "out", out_byte
        command_row "outw", out_word
        command_row "go", go
        command_row "breakpoint", set_breakpoint
        command_row "clear", clear_breakpoints
        command_row "step", step
        command_row "load", load
        dw      0

prompt: mov     sp, DATA_SIZE
        mov     byte [run_mode], RUNNING
        mov     byte [is_step_in_handler], 0
        say     "> "
.first: call    peek_key
        jnz     .typed
        call    idle
        jmp     .first
.typed: cmp     al, LF
        jne     .new
        cmp     byte [last_key], CR
        jne     .new
        call    get_key
        jmp     .first
.new:   cmp     al, ':'                 ; a HEX file needs no command
        jne     .line
        call    put_newline
        call    load_records
        jmp     prompt

.line:  push    ds
        pop     es
        mov     di, command
        mov     cx, LINE_SIZE - 1
        call    read_line
        say     LF
        mov     si, command
        call    at_end
        je      prompt
        mov     di, commands
        call    find_word
        jc      .unknown
        call    bx
        jmp     prompt
.unknown:
        say     "No such command. Type help.", CR, LF
        jmp     prompt

; Parses a word, and looks for it in the rows at CS:DI. Returns the row's value in BX, or carry.
find_word:
        mov     bx, [cs:di]
        add     di, 2
        cmp     bx, 1
        jc      .done
        push    si
.char:  mov     al, [si]
        cmp     al, ' '
        jbe     .found
        or      al, 'a' - 'A'
        cmp     al, [cs:di]
        jne     .skip
        inc     si
        inc     di
        jmp     .char
.skip:  inc     di
        cmp     byte [cs:di - 1], 0
        jne     .skip
        pop     si
        jmp     find_word
.found: pop     ax
        clc
.done:  ret

; Skips blanks, and returns ZF set at the end of the line.
at_end: cmp     byte [si], CR
        je      .done
        cmp     byte [si], ' '
        ja      .done
        inc     si
        jmp     at_end
.done:  ret

expect_end:
        call    at_end
        jne     bad_arguments
        ret

bad_arguments:
        say     "Bad arguments. Type help.", CR, LF
        jmp     prompt

; Turns the character AL into its value, or returns carry.
hex_digit:
        sub     al, '0'
        cmp     al, 10
        jb      .valid
        add     al, '0'
        or      al, 'a' - 'A'
        sub     al, 'a'
        cmp     al, 6
        jae     .valid
        add     al, 10
        stc
.valid: cmc
        ret

; Parses a number of up to 20 bits, and returns it in DX:AX.
take_number:
        call    at_end
        mov     al, [si]
        call    hex_digit
        jc      bad_arguments
        push    bx
        xor     bx, bx
        xor     dx, dx
.digit: mov     al, [si]
        call    hex_digit
        jc      .done
        test    dx, dx
        jnz     bad_arguments
        inc     si
        mov     dl, bh
        shr     dl, 4
        shl     bx, 4
        or      bl, al
        jmp     .digit
.done:  mov     ax, bx
        pop     bx
        ret

; These two return AX, and change DX.
take_word:
        call    take_number
        test    dx, dx
        jnz     bad_arguments
        ret

take_byte:
        call    take_word
        test    ah, ah
        jnz     bad_arguments
        ret

; Parses SEGMENT:OFFSET or a physical address, and returns it in ES:DI. Changes AX and DX.
take_address:
        call    take_number
        cmp     byte [si], ':'
        je      .segment
        shl     dx, 12
        mov     es, dx
        mov     di, ax
        ret
.segment:
        test    dx, dx
        jnz     bad_arguments
        mov     es, ax
        inc     si
        call    take_word
        mov     di, ax
        ret

; Moves ES:DI on by a byte, into the next 64 KB if need be.
next_byte:
        inc     di
        jnz     .done
        push    ax
        mov     ax, es
        add     ah, 10h
        mov     es, ax
        pop     ax
.done:  ret
