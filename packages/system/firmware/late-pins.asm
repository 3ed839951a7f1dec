; Turns the serial port on, and gives it its pins only 160,000 clocks later. Then it echoes.

%include "am186er.inc"

        rom     256

start:  open_memory
        outw    SPBAUD, divisor(115200)
        outw    SPCT, WLGN | TMODE | RMODE
        mov     cx, 10000
        loop    $
        outw    PDIR1, 0FFFFh & ~(PIO_TXD | PIO_RXD)
echo:   call    get_char
        call    put_char
        jmp     echo

%include "serial.inc"

        reset_vector start
