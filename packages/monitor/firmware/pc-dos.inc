; The functions of DOS 3.30 that need no file, beyond those that E86MON has.

DRIVE_C equ     2
DRIVE_LETTERS equ 5
PSP_SIZE equ    256
USA     equ     1
CODE_PAGE equ   437

pc_dos_functions:
        serve   0Dh, do_nothing         ; flush the disk buffers
        serve   0Eh, select_drive
        serve   18h, return_0           ; this and the other four like it are empty in DOS
        serve   19h, get_drive
        serve   1Ah, set_transfer_address
        serve   1Bh, refuse_setting     ; these four describe a drive, and FFh says there is none
        serve   1Ch, refuse_setting
        serve   1Fh, refuse_setting
        serve   32h, refuse_setting
        serve   1Dh, return_0
        serve   1Eh, return_0
        serve   20h, return_0
        serve   26h, copy_psp
        serve   29h, parse_file_name
        serve   2Bh, set_date
        serve   2Dh, set_time
        serve   2Eh, set_verify
        serve   2Fh, get_transfer_address
        serve   31h, end_program        ; end and stay resident
        serve   33h, control_break
        serve   34h, get_in_dos
        serve   36h, get_free_space
        serve   37h, control_switch_char
        serve   38h, control_country
        serve   4Dh, get_child_status
        serve   50h, set_psp
        serve   52h, get_list_of_lists
        serve   54h, get_verify
        serve   55h, create_psp
        serve   58h, control_strategy
        serve   59h, get_extended_error
        serve   61h, return_0
        serve   63h, return_0           ; double-byte characters, which the US version lacks
        serve   65h, get_extended_country
        serve   66h, control_code_page
        serve   67h, succeed            ; set the number of handles
        serve   68h, commit_handle
        serve   0, 0

select_drive:
        mov     al, DRIVE_LETTERS
        jmp     return_al

get_drive:
        mov     al, DRIVE_C
        jmp     return_al

get_free_space:
        mov     word [bp + frame.ax], 0FFFFh    ; no such drive
        ret

set_transfer_address:
        mov     [transfer_address], dx
        mov     ax, [bp + frame.ds]
        mov     [transfer_address + 2], ax
        ret

get_transfer_address:
        les     bx, [transfer_address]
        jmp     return_es_bx

get_in_dos:
        mov     bx, in_dos
        jmp     return_data_pointer

; The word before the list is the arena's start. Its chains of drives, files and devices are empty.
get_list_of_lists:
        mov     ax, [arena]
        mov     [first_block], ax
        push    ds
        pop     es
        mov     bx, list_of_lists
        mov     di, bx
        mov     cx, 38
        mov     al, 0FFh
        rep stosb
        mov     word [bx + 20h], DRIVE_LETTERS << 8     ; after the number of drives
return_data_pointer:
        push    ds
        pop     es
return_es_bx:
        mov     [bp + frame.bx], bx
        mov     [bp + frame.es], es
        ret

set_verify:
        and     al, 1
        mov     [verify_flag], al
        ret

get_verify:
        mov     al, [verify_flag]
        jmp     return_al

; 33h. AL is 0 to get the flag, 1 to set it, and 2 for both.
control_break:
        cmp     al, 2
        ja      refuse_setting
        mov     bl, [break_flag]
        test    al, al
        jz      .get
        and     dl, 1
        mov     [break_flag], dl
        cmp     al, 1
        je      .done
.get:   mov     [bp + frame.dx], bl
.done:  ret

; 37h. AL is 0 or 1 for the switch character, and 2 or 3 for whether devices need no \DEV\.
control_switch_char:
        cmp     al, 3
        ja      refuse_setting
        je      return_0
        cmp     al, 1
        jb      .get
        ja      .devices
        mov     [switch_char], dl
        jmp     return_0
.get:   mov     dl, [switch_char]
        jmp     .return
.devices:
        mov     dl, 0FFh
.return:
        mov     [bp + frame.dx], dl
        jmp     return_0

get_child_status:
        xor     ax, ax
        jmp     succeed_with_ax

set_psp:
        mov     [psp], bx
        ret

; 55h and 26h make a PSP at segment DX.
create_psp:
        call    copy_psp
        mov     [es:2], si
        mov     ax, dx
        xchg    ax, [psp]
        mov     [es:16h], ax
        ret

; Returns ES at the copy, and the caller's SI.
copy_psp:
        mov     es, dx
        push    ds
        mov     ds, [psp]
        xor     si, si
        xor     di, di
        mov     cx, PSP_SIZE / 2
        rep movsw
        pop     ds
        mov     [es:36h], dx            ; the segment of its own handle table
        mov     si, [bp + frame.si]
        ret

; 58h
control_strategy:
        cmp     al, 1
        ja      invalid_function
        je      .set
        mov     al, [strategy]
        mov     ah, 0
        jmp     succeed_with_ax
.set:   mov     [strategy], bl
        jmp     succeed

; 59h
get_extended_error:
        mov     al, [last_error]
        mov     ah, 0
        mov     [bp + frame.ax], ax
        mov     si, .errors - 4
.row:   add     si, 4
        cmp     [cs:si], al
        jne     .row
        mov     ax, [cs:si + 1]
        mov     [bp + frame.bx], ax
        mov     al, [cs:si + 3]
        mov     [bp + frame.cx + 1], al
        ret
; Every error that `fail` is given, with DOS's action, class and locus.
.errors: db     0, 0, 0, 0
        db      INVALID_FUNCTION, 4, 7, 1
        db      FILE_NOT_FOUND, 3, 8, 2
        db      INVALID_HANDLE, 4, 7, 1
        db      ARENA_DAMAGED, 5, 7, 5
        db      OUT_OF_MEMORY, 4, 1, 5
        db      INVALID_BLOCK, 4, 7, 5
        db      INVALID_DATA, 4, 9, 1

commit_handle:
        call    check_handle
        jmp     succeed

; 66h
control_code_page:
        cmp     al, 2
        je      .set
        cmp     al, 1
        jne     invalid_function
        mov     word [bp + frame.bx], CODE_PAGE
        mov     word [bp + frame.dx], CODE_PAGE
        jmp     succeed
.set:   cmp     bx, CODE_PAGE
        je      succeed
; DOS would look in COUNTRY.SYS.
no_such_country:
        mov     ax, FILE_NOT_FOUND
        jmp     fail

; 38h. The country is in AL, or with FFh there in BX, and 0 is the current one. DX is FFFFh to set it.
control_country:
        cmp     al, 0FFh
        je      .named
        mov     bl, al
        mov     bh, 0
.named: cmp     bx, USA
        ja      no_such_country
        cmp     dx, 0FFFFh
        je      succeed
        mov     es, [bp + frame.ds]
        mov     di, dx
        mov     si, country.formats
        mov     cx, country.reserved - country.formats
        cs rep movsb
        mov     ax, USA
        mov     [bp + frame.bx], ax
        jmp     succeed_with_ax

; 65h, of which only 01h is served.
get_extended_country:
        cmp     al, 1
        jne     invalid_function
        cmp     cx, 5
        jb      invalid_function
        cmp     cx, country.end - country
        jbe     .fits
        mov     cx, country.end - country
.fits:  mov     [bp + frame.cx], cx
        mov     di, [bp + frame.di]
        mov     si, country
        cs rep movsb
        jmp     succeed

country:
        db      1
        dw      .end - country - 3, USA, CODE_PAGE
.formats:
        dw      0                       ; month, day, year
        db      "$", 0, 0, 0, 0, ",", 0, ".", 0, "-", 0, ":", 0
        db      0, 2, 0                 ; the symbol comes first, two decimals, a 12-hour clock
        dw      .upper_case, ROM_SEGMENT
        db      ",", 0
.reserved:
        times   10 db 0
.end:
.upper_case:
        retf

; 29h. Parses the name at the caller's DS:SI into the FCB at ES:DI.
SKIP_SEPARATOR equ 1 << 0
KEEP_DRIVE equ  1 << 1
parse_file_name:
        mov     si, [bp + frame.si]
        mov     di, [bp + frame.di]
        push    ds
        mov     ds, [bp + frame.ds]
        mov     dl, al                  ; the options
        mov     dh, 0                   ; the result
        call    .skip_blanks
        test    dl, SKIP_SEPARATOR
        jz      .drive
        mov     cx, .terminators - .separators
        call    .is_listed
        jne     .drive
        inc     si
        call    .skip_blanks

.drive: test    dl, KEEP_DRIVE
        jnz     .letter
        mov     byte [es:di], 0
.letter:
        call    .is_at_end
        je      .name
        cmp     byte [si + 1], ':'
        jne     .name
        lodsw
        and     al, 1Fh
        mov     [es:di], al
        dec     al
        cmp     al, DRIVE_LETTERS
        jb      .name
        mov     dh, 0FFh
.name:  inc     di
        mov     bx, 8
        shr     dl, 2                   ; bit 0: keep the name; bit 1: keep the extension
        call    .field
        shr     dl, 1
        mov     bx, 3
        cmp     byte [si], '.'
        jne     .no_extension
        inc     si
        call    .copy
        jmp     .end
.no_extension:
        call    .absent
.end:   xor     ax, ax
        stosw
        stosw
        pop     ds
        mov     [bp + frame.si], si
        mov     al, dh
        jmp     return_al

; These fill the BX bytes at ES:DI.
.field: call    .is_at_end
        jne     .copy
.absent:
        test    dl, 1
        jz      .pad
        add     di, bx
        ret
.copy:  call    .is_at_end
        je      .pad
        lodsb
        test    bx, bx
        jz      .copy
        cmp     al, '*'
        jne     .char
        dec     si                      ; * matches every remaining byte
        mov     al, '?'
.char:  cmp     al, '?'
        jne     .case
        or      dh, 1
.case:  cmp     al, 'a'
        jb      .store
        cmp     al, 'z'
        ja      .store
        sub     al, 'a' - 'A'
.store: stosb
        dec     bx
        jmp     .copy
.pad:   mov     cx, bx
        mov     al, ' '
        rep stosb
        ret

.blank: inc     si
.skip_blanks:
        cmp     byte [si], ' '
        je      .blank
        cmp     byte [si], TAB
        je      .blank
        ret

; `.is_at_end` returns ZF set if the byte at SI ends a field. `.is_listed` returns ZF set if it is
; among the first CX bytes of `.separators`.
.is_at_end:
        mov     cx, .list_end - .separators
        cmp     byte [si], ' '
        ja      .is_listed
        cmp     al, al
        ret
.is_listed:
        push    es
        push    di
        push    cs
        pop     es
        mov     di, .separators
        mov     al, [si]
        repne scasb
        pop     di
        pop     es
        ret
.separators: db ":;,=+"
.terminators: db './"[]<>|\'
.list_end:
