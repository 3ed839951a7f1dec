; Interrupts 20h and 21h. A function starts with the caller's AX, BX, CX, DX and ES, and may change
; any register but BP and DS.

DOS_VERSION equ 30 << 8 | 3

INVALID_FUNCTION equ 1
FILE_NOT_FOUND equ 2
INVALID_HANDLE equ 6
ARENA_DAMAGED equ 7
OUT_OF_MEMORY equ 8
INVALID_BLOCK equ 9
INVALID_DATA equ 13

dos_functions:
        serve   00h, end_with_0
        serve   01h, read_and_echo
        serve   02h, write_char
        serve   06h, direct_console
        serve   07h, read_char
        serve   08h, read_char
        serve   09h, write_string
        serve   0Ah, read_buffered
        serve   0Bh, input_status
        serve   0Ch, flush_and_read
        serve   25h, set_vector
        serve   2Ah, get_date
        serve   2Ch, get_time
        serve   30h, get_version
        serve   35h, get_vector
        serve   3Eh, close_handle
        serve   3Fh, read_handle
        serve   40h, write_handle
        serve   42h, seek_handle
        serve   44h, control_device
        serve   48h, allocate
        serve   49h, free
        serve   4Ah, resize
        serve   4Ch, end_program
        serve   51h, get_psp
        serve   62h, get_psp
        continue_in pc_dos_functions

on_end: enter_handler
end_with_0:
        mov     al, 0
        jmp     end_program

on_dos: enter_handler
        call    catch_up
        call    allow_interrupts
        mov     di, dos_functions
        call    find_function
        jnz     .call
        mov     di, unknown_function
.call:  call    di
        jmp     leave_handler

; Reports the first call of each unknown function. Numbers beyond DOS's own are probes for extenders
; and networks, and are not reported.
unknown_function:
        cmp     ah, LAST_DOS_FUNCTION
        ja      invalid_function
        mov     al, ah
        push    cs
        pop     es
        mov     di, .probes
        mov     cx, .probes_end - .probes
        repne scasb
        je      invalid_function
        mov     bl, ah
        mov     bh, 0
        mov     al, 1
        xchg    al, [was_reported + bx]
        test    al, al
        jnz     invalid_function
        mov     al, 21h
        call    report_interrupt
        jmp     invalid_function
; Functions that run-time libraries probe and can do without. The extension serves most of them.
.probes: db     0Dh, 19h, 1Ah, 2Fh, 33h, 34h, 37h, 38h, 50h, 52h, 58h, 59h, 5Dh, 63h, 65h, 66h, 67h, 68h
.probes_end:

invalid_function:
        mov     ax, INVALID_FUNCTION
; Returns the error AX to the caller.
fail:   mov     [bp + frame.ax], ax
        mov     [last_error], al
        or      byte [bp + frame.flags], CARRY
        ret

succeed_with_ax:
        mov     [bp + frame.ax], ax
succeed:
        and     byte [bp + frame.flags], ~CARRY
        ret

return_al:
        mov     [bp + frame.ax], al
        ret

; Copies ZF to the caller's flags, and preserves it.
return_zero_flag:
        pushf
        and     byte [bp + frame.flags], ~ZERO
        popf
        jnz     .done
        or      byte [bp + frame.flags], ZERO
        cmp     al, al
.done:  ret

get_version:
        mov     word [bp + frame.ax], DOS_VERSION
        mov     word [bp + frame.bx], 0
        mov     word [bp + frame.cx], 0
        ret

get_psp:
        mov     ax, [psp]
        mov     [bp + frame.bx], ax
        ret

set_vector:
        call    find_vector
        mov     [es:di], dx
        mov     ax, [bp + frame.ds]
        mov     [es:di + 2], ax
        ret

get_vector:
        call    find_vector
        les     bx, [es:di]
        mov     [bp + frame.bx], bx
        mov     [bp + frame.es], es
        ret

; Points ES:DI at vector AL, with interrupts off so that it is never seen half changed.
find_vector:
        cli
        mov     ah, 0
        imul    di, ax, 4
        push    0
        pop     es
        ret
