; Prints the bytes 00h to FFh over and over, at the port's highest rate, and reads nothing.

%include "am186er.inc"

        rom     128

start:  open_memory
        open_serial 1250000
        mov     al, 0
next:   call    put_char
        inc     al
        jmp     next

%include "serial.inc"

        reset_vector start
