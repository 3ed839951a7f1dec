; Prints "idle", writes to ROM to cause a diagnostic, and waits for an interrupt that never comes.

%include "am186er.inc"

        rom     256

start:  open_memory
        open_serial 115200
        mov     si, text
        call    put_text
.sent:  inw     SPSTS
        test    al, TEMT
        jz      .sent
        mov     [cs:text], al
        sti
        hlt

%include "serial.inc"

text:   db      "idle", 0

        reset_vector start
