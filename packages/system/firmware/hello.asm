; Prints a line, and halts while its last two bytes are still in the serial port.

%include "am186er.inc"

        rom     256

start:  open_memory
        open_serial 115200
        mov     si, text
        call    put_text
        hlt

%include "serial.inc"

text:   db      "one two one.", 0

        reset_vector start
