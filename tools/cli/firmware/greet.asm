; Greets, then echoes. It waits for input in HLT with no timer running, so the machine is idle.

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

echo:   outw    SPICON, SPICON_OPEN
        sti                             ; takes effect after the HLT, so no byte slips in between
        hlt
        cli
        call    get_char
        call    put_char
        jmp     echo

; Only wakes the processor. The request stays active until SPRD is read, so mask it until then.
on_serial:
        outw    SPICON, SPICON_MASKED
        outw    EOI, TYPE_SERIAL
        iret

%include "serial.inc"

hello:  db      "Hello. Type, and I echo.", CR, LF, 0

        reset_vector start
