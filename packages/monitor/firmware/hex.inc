; Loads Intel HEX from the console. There is no echo, so that it keeps up with a paste. After an
; error it reads on to the last record, so that the rest of the file is not taken for commands.

struc record
.length: resb   1
.offset: resw   1                       ; words are big-endian
.type:  resb    1
.data:
endstruc

END_RECORD equ  1

load:   call    expect_end
        say     "Paste an Intel HEX file, or press Ctrl-C.", CR, LF
load_records:
        xor     ax, ax
        mov     [hex_base], ax
        mov     [is_hex_segmented], al
        mov     [hex_error], ax
        mov     [hex_records], ax
.record:
        call    get_hex_key
        cmp     al, ':'
        jne     .record
        inc     word [hex_records]
        call    read_record
        jc      .damaged
        cmp     byte [hex_record + record.type], END_RECORD
        je      .end
        cmp     word [hex_error], 0
        jne     .record
        call    apply_record
        jmp     .record
.damaged:
        mov     ax, .bad_record
        call    note_error
        cmp     word [hex_record + record.type - 1], END_RECORD << 8
        jne     .record

.end:   mov     si, [hex_error]
        test    si, si
        jnz     .failed
        say     "Loaded. CS:IP is "
        les     di, [user + frame.ip]
        call    put_address
        call    put_newline
        jmp     skip_line_end
.failed:
        say     "Record "
        mov     ax, [hex_error_record]
        call    put_decimal
        call    put_text
        say     "; the rest was not loaded.", CR, LF
        jmp     skip_line_end
.bad_record: db " has a bad digit or checksum", 0

; Drops the file's last CR or LF, which arrived while the result was printed.
skip_line_end:
        call    peek_key
        jz      .done
        cmp     al, CR
        je      get_key
        cmp     al, LF
        je      get_key
.done:  ret

get_hex_key:
        call    get_key
        cmp     al, CTRL_C
        je      prompt
        ret

; Saves the error message at AX, if this is the first error.
note_error:
        cmp     word [hex_error], 0
        jne     .done
        mov     [hex_error], ax
        mov     ax, [hex_records]
        mov     [hex_error_record], ax
.done:  ret

; Reads what follows the colon into `hex_record`. Returns carry if it is damaged.
read_record:
        mov     di, hex_record
        mov     byte [di + record.type], 0
        mov     bl, 0                   ; the sum
        call    .byte
        jc      .done
        mov     cl, al
        mov     ch, 0
        add     cx, record.data
.next:  call    .byte
        jc      .done
        loop    .next
        neg     bl
.done:  ret
.byte:  call    get_hex_key
        call    hex_digit
        jc      .done
        mov     ah, al
        call    get_hex_key
        call    hex_digit
        jc      .done
        shl     ah, 4
        or      al, ah
        mov     [di], al
        inc     di
        add     bl, al
        clc
        ret

; Each record type's routine gets the length in CX, and the first two data words in BX and DX.
apply_record:
        mov     si, hex_record + record.data
        mov     cl, [hex_record + record.length]
        mov     ch, 0
        mov     bx, [si]
        xchg    bl, bh
        mov     dx, [si + 2]
        xchg    dl, dh
        mov     ah, [hex_record + record.type]
        mov     di, .types
        call    find_function
        jz      .unknown
        jmp     di
.types: serve   0, .data
        serve   2, .segment
        serve   3, .start
        serve   4, .linear
        serve   5, .linear_start
        serve   0, 0

.data:  mov     es, [hex_base]
        mov     di, [hex_record + record.offset]
        rol     di, 8
        jcxz    .done
.store: call    is_free_ram
        jnc     .outside
        movsb
        cmp     byte [is_hex_segmented], 0
        jne     .stored                 ; the offset wraps only under a type 02 base
        dec     di
        call    next_byte
.stored:
        loop    .store
.done:  ret

.segment:
        mov     al, 1
        jmp     .base
.linear:
        cmp     bx, 0Fh
        ja      .outside
        shl     bx, 12
        mov     al, 0
.base:  cmp     cx, 2
        jne     .unknown
        mov     [hex_base], bx
        mov     [is_hex_segmented], al
        ret

.linear_start:
        cmp     bx, 0Fh
        ja      .outside
        shl     bx, 12
.start: cmp     cx, 4
        jne     .unknown
        mov     [user + frame.cs], bx
        mov     [user + frame.ip], dx
        ret

.outside:
        mov     ax, .outside_text
        jmp     note_error
.unknown:
        mov     ax, .unknown_text
        jmp     note_error
.outside_text: db " lies outside the program's RAM", 0
.unknown_text: db " is not plain Intel HEX", 0
