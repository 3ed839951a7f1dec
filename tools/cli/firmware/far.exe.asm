; An .EXE made by hand. It reaches its data and a far routine through relocations, and ends with 5.

        cpu     186

CODE    equ     0
LIBRARY equ     2                       ; paragraphs from the load segment
DATA    equ     3
STACK   equ     4
HEADER  equ     3                       ; paragraphs
STACK_SIZE equ  256

        section header start=0
        db      "MZ"
        dw      16 * (HEADER + STACK), 1 ; bytes in the last page, and pages
        dw      2, HEADER               ; relocations
        dw      STACK_SIZE / 16, 0FFFFh ; least and most extra paragraphs
        dw      STACK, STACK_SIZE, 0    ; SS, SP and no checksum
        dw      start, CODE
        dw      relocations, 0
relocations:
        dw      start + 1, CODE
        dw      far_call + 3, CODE

        section code start=16*(HEADER+CODE) vstart=0
        int3                            ; the entry point is not the first byte
start:  mov     ax, DATA
        mov     ds, ax
        mov     dx, message
far_call:
        call    LIBRARY:print
        mov     ax, 4C05h
        int     21h

        section library start=16*(HEADER+LIBRARY) vstart=0
print:  mov     ah, 09h
        int     21h
        retf

        section data start=16*(HEADER+DATA) vstart=0
message: db     "EXE ok", 13, 10, "$"
        align   16, db 0
        db      "An overlay, which is not loaded"
