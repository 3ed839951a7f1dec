; Interrupt 10h: one page of 80 by 25 characters, as on a colour adapter. What is on the screen is not
; kept. Each call becomes output at once, through terminal.inc.

TEXT_MODE equ   3
MONOCHROME_MODE equ 7
KEEP_SCREEN equ 80h
MOVE_CURSOR equ 1 << 0
LAST_CELL equ   (ROWS - 1) << 8 | COLUMNS - 1

screen_functions:
        serve   02h, set_cursor
        serve   09h, write_coloured_cells
        serve   03h, get_cursor
        serve   00h, set_mode
        serve   01h, set_cursor_shape
        serve   06h, scroll
        serve   07h, scroll
        serve   08h, read_cell
        serve   0Fh, get_mode
; Pages, palettes, fonts, and the probes for later adapters and for multitaskers. A colour adapter's
; BIOS changes no register for those.
%macro ignore 1-*
%rep %0
        serve   %1, do_nothing
%rotate 1
%endrep
%endmacro
        ignore  05h, 0Bh, 10h, 11h, 12h, 1Ah, 1Bh, 1Ch, 30h, 4Fh, 6Fh, 0EFh, 0FAh, 0FEh, 0FFh
        serve   0, 0

set_mode:
        mov     ah, al
        and     ah, ~KEEP_SCREEN
        cmp     ah, MONOCHROME_MODE
        je      .text
        cmp     ah, TEXT_MODE
        jbe     .text
        mov     al, TYPE_VIDEO
        jmp     unserved
.text:  test    al, KEEP_SCREEN
        jnz     .home
        mov     bl, NORMAL
        call    clear_terminal
.home:  xor     dx, dx
set_cursor:
        mov     byte [uses_screen], 1
        call    store_cursor
        jmp     follow_cursor

get_mode:
        mov     byte [uses_screen], 1
        mov     word [bp + frame.ax], COLUMNS << 8 | TEXT_MODE
        mov     byte [bp + frame.bx + 1], 0
        ret

set_cursor_shape:
        mov     [cursor_shape], cx
        ret

get_cursor:
        mov     byte [uses_screen], 1
        mov     ax, [cursor]
        mov     [bp + frame.dx], ax
        mov     ax, [cursor_shape]
        mov     [bp + frame.cx], ax
        ret

read_cell:
        mov     word [bp + frame.ax], NORMAL << 8 | ' '
        ret

; 0Ah and 09h. They write AL CX times, and leave the program's cursor where it is.
write_cells:
        mov     bl, NORMAL
write_coloured_cells:
        mov     byte [uses_screen], 1
        jcxz    .done
        call    follow_cursor
        call    set_colours
        cmp     al, DELETE              ; a PC shows glyphs for control codes
        je      .blank
        cmp     al, ' '
        jae     .next
.blank: mov     al, ' '
.next:  mov     dx, [terminal_cursor]
        cmp     dl, COLUMNS
        jb      .send
        mov     dl, 0
        inc     dh
        cmp     dh, ROWS
        jae     .done
        call    move_terminal
.send:  call    send
        inc     byte [terminal_cursor]
        loop    .next
.done:  ret

; 13h
write_string_at:
        push    word [cursor]
        call    store_cursor
        mov     si, [bp + frame.bp]
        mov     ah, al
        jcxz    .written
.next:  es lodsb
        cmp     al, ' '
        jb      .put                    ; a control character has no attribute after it
        test    ah, WITH_ATTRIBUTES
        jz      .colour
        mov     bl, [es:si]
        inc     si
.colour:
        call    set_colours
.put:   call    follow_cursor
        call    put_in_colour
        loop    .next
.written:
        pop     dx
        test    ah, MOVE_CURSOR
        jz      store_cursor
        ret

; 06h and 07h. The window is from CX to DX, AL is the lines, and BH the attribute of new ones.
scroll: mov     byte [uses_screen], 1
        call    clip
        cmp     cl, dl
        ja      .done
        cmp     ch, dh
        ja      .done
        mov     bl, bh
        mov     bh, dh
        sub     bh, ch                  ; the height, less one
        mov     si, dx
        xor     si, LAST_CELL
        or      si, cx                  ; 0 for the whole screen
        test    al, al
        jz      .clear
        cmp     al, bh
        ja      .clear
        cmp     ah, 07h
        je      .lines
        test    si, si
        jz      scroll_terminal

; Lines are deleted at one end of the window and inserted at the other, so the lines below the
; window stay in place.
.lines: call    set_colours
        mov     bh, dh
        sub     bh, al
        inc     bh
        cmp     ah, 07h
        jne     .shift
        xchg    bh, ch
.shift: mov     ah, 'M'
        call    shift_lines
        mov     ch, bh
        mov     ah, 'L'
        jmp     shift_lines

.clear: test    si, si
        jz      clear_terminal
        call    set_colours
.row:   call    erase_row
        inc     ch
        cmp     ch, dh
        jbe     .row
.done:  ret

; Leaves the terminal as the next program or the shell expects it. Preserves AX.
release_screen:
        mov     byte [uses_screen], 0
        mov     bl, NORMAL
        call    set_colours
        jmp     follow_cursor
