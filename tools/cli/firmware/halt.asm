; Prints "done" and halts with interrupts off. It runs from any paragraph, entered at offset 0.

%include "am186er.inc"

        rom     128

start:  open_memory
        open_serial 115200
        mov     si, text
        call    put_text
        cli
        hlt

%include "serial.inc"

text:   db      "done", 0

        reset_vector start
