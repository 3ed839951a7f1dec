; The demo ROM: it greets, then echoes what is typed. It waits for input in HLT.

%include "am186er.inc"

CR      equ     13
LF      equ     10

TYPE_SERIAL     equ 14h
SPICON_OPEN     equ 17h
SPICON_MASKED   equ 1Fh

        rom     512

start:  open_memory
        open_serial 115200
        mov     word [4 * TYPE_SERIAL], on_serial
        mov     [4 * TYPE_SERIAL + 2], cs
        outw    SPCT, WLGN | TMODE | RMODE | RXIE

        mov     si, hello
        call    put_text
        mov     si, name_186
        inw     PRL
        test    ah, 1                   ; set on the chip with the 8-bit bus
        jz      .named
        mov     si, name_188
.named: call    put_text
        mov     si, invitation
        call    put_text

; A line may end in CR, LF or both, and is echoed with both. BL holds the last byte.
echo:   mov     bl, al
        outw    SPICON, SPICON_OPEN
        sti                             ; takes effect after the HLT, so no byte slips in between
        hlt
        cli
        call    get_char
        cmp     al, CR
        je      .line
        cmp     al, LF
        jne     .plain
        cmp     bl, CR
        je      echo
.line:  mov     si, new_line
        call    put_text
        jmp     echo
.plain: call    put_char
        jmp     echo

; Only wakes the processor. The request stands until SPRD is read, so it is masked till then.
on_serial:
        outw    SPICON, SPICON_MASKED
        outw    EOI, TYPE_SERIAL
        iret

%include "serial.inc"

hello:  db      "Hello from the Am", 0
name_186: db    "186", 0
name_188: db    "188", 0
invitation: db  "ER. Type, and I echo."
new_line: db    CR, LF, 0

        reset_vector start
