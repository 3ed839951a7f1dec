; Uses MCS1 and PCS1 twice: while their pins are still PIOs, and after they are switched over.
; The first round's readings are left in SI and DI, the second's in BX and AX.

%include "am186er.inc"

PIO_MCS1 equ    1 << 15                 ; in PDIR0
PIO_PCS1 equ    1 << 1                  ; in PDIR1

        rom     256

start:  open_memory
        outw    UMCS, 0F03Ch            ; 64 KB, which leaves room for MCS
        outw    MMCS, 81FDh             ; at 80000h, with one wait state
        outw    PACS, 00F6h             ; at port 0800h, with two
        outw    MPCS, 84BCh             ; 8 KB for each MCS, and PCS in I/O space
        push    8200h
        pop     es

        call    probe
        mov     si, bx
        mov     di, ax
        outw    PDIR0, 0FC0Fh & ~PIO_MCS1
        outw    PDIR1, 0FFFFh & ~PIO_PCS1
        call    probe
        hlt

; Writes a word under each select, and reads them back into BX and AX.
probe:  mov     word [es:0], 1234h
        mov     bx, [es:0]
        outw    0900h, 5678h
        in      ax, dx
        ret

        reset_vector start
