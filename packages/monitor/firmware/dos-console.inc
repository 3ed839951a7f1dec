; DOS's character functions, and the handles 0 to 2, which are all the console.

HANDLES equ     3
CONSOLE_DEVICE equ 80D3h                ; a character device, standard input and output, not at its end
RAW     equ     1 << 5
FROM_END equ    2

; 01h
read_and_echo:
        call    get_key
        call    put_char
        jmp     return_al

; 02h
write_char:
        mov     al, dl
        call    put_char
        jmp     return_al

; 06h
direct_console:
        cmp     dl, 0FFh
        jne     write_char
        call    peek_key
        call    return_zero_flag
        jnz     read_char
        mov     al, 0
        jmp     return_al

; 07h and 08h
read_char:
        call    get_key
        jmp     return_al

; 09h
write_string:
        mov     es, [bp + frame.ds]
        mov     si, dx
.next:  es lodsb
        cmp     al, '$'
        je      return_al
        call    put_char
        jmp     .next

; 0Ah. The buffer's first byte is its size, the CR included, and its second gets the length.
read_buffered:
        mov     es, [bp + frame.ds]
        mov     di, dx
        mov     cl, [es:di]
        mov     ch, 0
        jcxz    .done
        dec     cx
        add     di, 2
        call    read_line
        mov     [es:di - 1], bl
.done:  ret

; 0Bh
input_status:
        call    peek_key
        mov     al, 0
        jz      return_al
        mov     al, 0FFh
        jmp     return_al

; 0Ch
flush_and_read:
        mov     ah, al
        call    peek_key
        mov     al, [input_head]
        mov     [input_tail], al
        mov     di, .functions
        call    find_function
        mov     al, 0
        jz      return_al
        jmp     di
.functions:
        serve   01h, read_and_echo
        serve   06h, direct_console
        serve   07h, read_char
        serve   08h, read_char
        serve   0Ah, read_buffered
        serve   0, 0

; Returns handle BX's bit in BL if it is open. Otherwise the calling DOS function fails.
check_handle:
        cmp     bx, HANDLES
        jae     .invalid
        mov     bl, [cs:.bits + bx]
        test    [closed_handles], bl
        jnz     .invalid
        ret
.invalid:
        pop     ax
        mov     ax, INVALID_HANDLE
        jmp     fail
.bits:  db      1, 2, 4

; 3Eh
close_handle:
        call    check_handle
        or      [closed_handles], bl
        jmp     succeed

; 3Fh. A whole line is read, and whatever does not fit in the caller's buffer is kept for the next
; call.
read_handle:
        call    check_handle
        xor     ax, ax
        jcxz    .done
        cmp     byte [raw_mode], 0
        jne     .raw
        cmp     byte [line_left], 0
        jne     .copy
        call    fill_line
.copy:  mov     al, [line_left]
        mov     ah, 0
        cmp     ax, cx
        jbe     .fits
        mov     ax, cx
.fits:  sub     [line_left], al
        mov     cx, ax
        mov     si, [line_next]
        mov     es, [bp + frame.ds]
        mov     di, dx
        rep movsb
        mov     [line_next], si
.done:  jmp     succeed_with_ax

.raw:   mov     es, [bp + frame.ds]
        mov     di, dx
.key:   call    get_key
        stosb
        loop    .key
        mov     ax, [bp + frame.cx]
        jmp     succeed_with_ax

; Reads a line and adds CR LF. One that starts with Ctrl-Z is the end of the file, and is empty.
fill_line:
        push    cx
        push    ds
        pop     es
        mov     di, line
        mov     [line_next], di
        mov     cx, LINE_SIZE - 1
        call    read_line
        mov     al, LF
        mov     [di + bx + 1], al
        call    put_char
        cmp     byte [di], CTRL_Z
        je      .done
        add     bl, 2
        mov     [line_left], bl
.done:  pop     cx
        ret

; 40h
write_handle:
        call    check_handle
        mov     es, [bp + frame.ds]
        mov     si, dx
        jcxz    .done
.next:  es lodsb
        call    put_char
        loop    .next
.done:  mov     ax, [bp + frame.cx]
        jmp     succeed_with_ax

; 42h. A device is always at position 0.
seek_handle:
        call    check_handle
        cmp     al, FROM_END
        ja      invalid_function
        xor     ax, ax
        mov     [bp + frame.dx], ax
        jmp     succeed_with_ax

; 44h
control_device:
        mov     ah, al
        mov     di, .functions
        call    find_function
        jz      invalid_function
        call    check_handle
        call    succeed
        jmp     di
.functions:
        serve   00h, .get_information
        serve   01h, .set_information
        serve   06h, input_status
        serve   07h, .output_status
        serve   0, 0

.get_information:
        mov     ax, CONSOLE_DEVICE
        or      al, [raw_mode]
        mov     [bp + frame.dx], ax
        jmp     succeed_with_ax

.set_information:
        mov     ax, INVALID_DATA
        test    dh, dh
        jnz     fail
        and     dl, RAW
        mov     [raw_mode], dl
        ret

.output_status:
        mov     al, 0FFh
        jmp     return_al
