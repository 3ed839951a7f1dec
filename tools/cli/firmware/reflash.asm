; Counts its own boots in an Am29F040 on UCS. It prints the stored count, erases that sector,
; programs the next count, and sleeps. The erase and program code runs from RAM, because code cannot
; be fetched from a busy flash.

%include "am186er.inc"

FLASH   equ     8000h                   ; the segment of the flash's first byte
SECTOR  equ     9000h                   ; and of its second sector
IN_RAM  equ     1000h
UNLOCK1 equ     5555h
UNLOCK2 equ     2AAAh

        rom     512

start:  open_memory
        open_serial 115200
        mov     si, rewrite
        mov     di, IN_RAM
        mov     cx, rewrite_end - rewrite
        cld
        cs rep movsb

        mov     ax, FLASH
        mov     ds, ax
        mov     ax, SECTOR
        mov     es, ax
        mov     bl, [es:0]
        cmp     bl, 0FFh
        jne     .found
        mov     bl, '0'
.found: mov     al, bl
        call    put_char
        inc     bl
        call    0:IN_RAM
        mov     si, done
        call    put_text
        sti
.sleep: hlt
        jmp     .sleep

; Erases the sector at ES, and programs BL into its first byte.
rewrite:
        mov     al, 80h
        call    .command
        call    .unlock
        mov     byte [es:0], 30h
.erase: test    byte [es:0], 80h
        jz      .erase
        mov     al, 0A0h
        call    .command
        mov     [es:0], bl
.write: cmp     [es:0], bl
        jne     .write
        retf
.command:
        call    .unlock
        mov     [UNLOCK1], al
        ret
.unlock:
        mov     byte [UNLOCK1], 0AAh
        mov     byte [UNLOCK2], 55h
        ret
rewrite_end:

%include "serial.inc"

done:   db      " done", 0

        reset_vector start
