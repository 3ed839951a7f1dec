; Echoes each byte, and then ignores the receiver for three frame times.

%include "am186er.inc"

        rom     256

start:  open_memory
        open_serial 1250000             ; 320 clocks a frame
echo:   call    get_char
        call    put_char
        mov     cx, 60
        loop    $
        jmp     echo

%include "serial.inc"

        reset_vector start
