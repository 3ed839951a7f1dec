; Echoes every byte unchanged, at the port's highest rate.

%include "am186er.inc"

        rom     128

start:  open_memory
        open_serial 1250000
echo:   call    get_char
        call    put_char
        jmp     echo

%include "serial.inc"

        reset_vector start
