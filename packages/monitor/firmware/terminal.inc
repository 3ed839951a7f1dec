; Drives an ANSI terminal for the screen calls. Plain line-by-line text gets no escape sequences.
; Each routine preserves every register. A position has the row in its high byte.
;
; Until the screen is cleared, its first row is wherever the terminal's cursor was, and the cursor is
; moved with relative sequences.

NORMAL  equ     07h
BRIGHT  equ     1 << 3
BLINK   equ     1 << 7

; emit TEXT. As `say`, for bytes that do not move the program's cursor.
%macro emit 1+
        call    send_inline
        db      %1, 0
%endmacro

send_inline:
        push    bp
        mov     bp, sp
        xchg    si, [bp + 2]
        push    ax
.next:  cs lodsb
        test    al, al
        jz      .done
        call    send
        jmp     .next
.done:  pop     ax
        xchg    si, [bp + 2]
        pop     bp
        ret

; Sends AL in decimal, and then the character AH. AL is below 100.
send_parameter:
        push    ax
        aam
        add     ax, '00'
        xchg    al, ah
        cmp     al, '0'
        je      .units
        call    send
.units: mov     al, ah
        call    send
        pop     ax
        xchg    al, ah
        call    send
        xchg    al, ah
        ret

; Sends the control sequence with parameter AL and last character AH.
send_sequence:
        emit    ESC, "["
        jmp     send_parameter

; For `put_char`, which is about to print AL.
prepare_teletype:
        cmp     al, ' '
        jb      follow_cursor
        push    bx
        mov     bl, NORMAL
        call    set_colours
        pop     bx
; Brings the terminal's cursor to the program's.
follow_cursor:
        push    dx
        mov     dx, [cursor]
        call    clip
        call    move_terminal
        pop     dx
        ret

; Clamps the position DX to the screen.
clip:   cmp     dl, COLUMNS
        jb      .row
        mov     dl, COLUMNS - 1
.row:   cmp     dh, ROWS
        jb      .done
        mov     dh, ROWS - 1
.done:  ret

; Moves the terminal's cursor to DX.
move_terminal:
        push    ax
        push    cx
        mov     cx, dx
        xchg    cx, [terminal_cursor]
        cmp     cx, dx
        je      .done
        mov     al, dh
        sub     al, ch                  ; the rows to go down
        cmp     cl, COLUMNS             ; after the last column, terminals differ in where they are
        jae     .far
        test    dl, dl                  ; a line of one character ends with CR, like any other
        jz      .far
        dec     cx
        cmp     cx, dx
        je      .back
        inc     cx
.far:   cmp     byte [is_homed], 0
        je      .steps
        test    dl, dl
        jnz     .absolute
        cmp     al, 2
        jbe     .lines
.absolute:
        mov     al, dh
        inc     al
        mov     ah, ';'
        call    send_sequence
        mov     al, dl
        inc     al
        mov     ah, 'H'
        call    send_parameter
        jmp     .done

.back:  emit    BACKSPACE
        jmp     .done

.steps: test    al, al
        js      .up
        test    dl, dl
        jz      .lines
        cmp     al, 1
        jne     .lines
        cmp     dl, cl
        jne     .lines
        emit    LF                      ; a line feed with no return
        jmp     .done
.up:    neg     al
        mov     ah, 'A'
        call    send_sequence
        mov     al, 0
.lines: cmp     byte [last_sent], CR
        je      .feed
        emit    CR
.feed:  test    al, al
        jz      .right
        emit    LF
        dec     al
        jnz     .lines
.right: test    dl, dl
        jz      .done
        mov     al, dl
        mov     ah, 'C'
        call    send_sequence
.done:  pop     cx
        pop     ax
        ret

; Sets the terminal's colours to attribute BL. Light grey and a black background map to its
; defaults.
set_colours:
        push    ax
        mov     al, bl
        xor     al, NORMAL
        cmp     al, [colours]
        je      .done
        mov     [colours], al
        emit    ESC, "[0"
        test    bl, BLINK
        jz      .foreground
        emit    ";5"
.foreground:
        test    al, 0Fh
        jz      .background
        mov     al, bl
        test    bl, BRIGHT
        jnz     .bright
        emit    ";3"
        jmp     .digit
.bright:
        emit    ";9"
.digit: call    .colour
.background:
        mov     al, bl
        shr     al, 4
        test    al, 7
        jz      .end
        emit    ";4"
        call    .colour
.end:   emit    "m"
.done:  pop     ax
        ret
.colour:
        push    bx
        and     al, 7
        mov     bx, .digits
        cs xlatb
        pop     bx
        jmp     send
.digits: db     "04261537"              ; a PC has blue where ANSI has red

; Clears the screen to the attribute BL.
clear_terminal:
        call    set_colours
        emit    ESC, "[2J", ESC, "[H"
        mov     word [terminal_cursor], 0
        mov     byte [is_homed], 1
        ret

; Scrolls the whole screen up by AL lines. This only moves the screen's origin on the terminal: the
; line feeds are sent when the cursor next moves.
scroll_terminal:
        push    dx
        mov     dx, [terminal_cursor]
        cmp     dh, al
        jae     .scroll
        mov     dh, al
        mov     dl, 0
        call    move_terminal
.scroll:
        sub     [terminal_cursor + 1], al
        mov     byte [is_homed], 0
        pop     dx
        ret

; Erases row CH from column CL to column DL.
erase_row:
        xchg    cx, dx
        call    move_terminal
        xchg    cx, dx
        cmp     dl, COLUMNS - 1
        jb      .part
        emit    ESC, "[K"
        ret
.part:  push    ax
        mov     al, dl
        sub     al, cl
        inc     al
        mov     ah, 'X'
        call    send_sequence
        pop     ax
        ret

; Deletes (AH is M) or inserts (L) AL lines at row CH, between columns CL and DL. A terminal that has
; no left and right margins moves the whole lines.
shift_lines:
        xchg    cx, dx
        call    move_terminal
        xchg    cx, dx
        test    cl, cl
        jnz     .narrow
        cmp     dl, COLUMNS - 1
        je      send_sequence
.narrow:
        push    ax
        emit    ESC, "7", ESC, "[?69h"  ; setting the margins moves the cursor, so it is saved
        mov     al, cl
        inc     al
        mov     ah, ';'
        call    send_sequence
        mov     al, dl
        inc     al
        mov     ah, 's'
        call    send_parameter
        emit    ESC, "8"
        pop     ax
        call    send_sequence
        emit    ESC, "[?69l", CR
        mov     byte [terminal_cursor], 0
        ret
