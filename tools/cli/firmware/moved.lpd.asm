; An AMD LPD file: the output is its text. It prints through a relocated segment, and ends with 9.

        cpu     186

; A record of a type, an offset and data bytes.
%macro record 2-*
        %assign sum 0
        db      ":"
        digits  %0 - 2, (%2) >> 8, (%2) & 0FFh, %1
        %rotate 2
        %rep    %0 - 2
        digits  %1
        %rotate 1
        %endrep
        digits  -sum & 0FFh
        db      13, 10
%endmacro

; Writes bytes as hexadecimal digits, and adds them to the sum.
%macro digits 1-*
        %rep    %0
        %assign %%byte %1
        %assign sum sum + %%byte
        digit   %%byte >> 4
        digit   %%byte & 0Fh
        %rotate 1
        %endrep
%endmacro

%macro digit 1
        db      (%1) + "0" + ((%1) > 9) * ("A" - "0" - 10)
%endmacro

%define be16(value) (value) >> 8, (value) & 0FFh
%define be32(value) 0, 0, be16(value)

DATA    equ     2                       ; paragraphs from the load segment
STACK   equ     3
STACK_SIZE equ  256
PROGRAM_END equ 16 * STACK
TABLE_END equ   PROGRAM_END + 8

        record  3, 0, be16(0), be16(0)
        record  2, 0, be16(0), "A", "M", "D", " ", "L", "P", "D", " ", \
                be16(STACK + STACK_SIZE / 16), be16(STACK), be16(STACK_SIZE), \
                be32(PROGRAM_END), be32(TABLE_END), be32(TABLE_END)
        record  0, 00h, 0B8h, DATA, 0   ; mov ax, DATA
        record  0, 03h, 8Eh, 0D8h       ; mov ds, ax
        record  0, 05h, 31h, 0D2h       ; xor dx, dx
        record  0, 07h, 0B4h, 09h       ; mov ah, 09h
        record  0, 09h, 0CDh, 21h       ; int 21h
        record  0, 0Bh, 0B8h, 9, 4Ch    ; mov ax, 4C09h
        record  0, 0Eh, 0CDh, 21h       ; int 21h
        record  0, 10h, be32(0), be32(0), be32(0), be32(0)
        record  0, 16 * DATA, "r", "e", "l", "o", "c", "a", "t", "e", "d", 13, 10, "$", be32(0)
        record  0, PROGRAM_END, 1, 0, 0, 0, PROGRAM_END, 0, 0, 0 ; one relocation, and padding
        record  1, 0
