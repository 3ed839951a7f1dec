; Ways to get stuck, each with its own entry point. It is loaded into RAM at 1000:0000, so that the
; variables have symbols too, and the ROM stays blank.

[map all]
%include "am186er.inc"

        org     0

BLANK_ROM equ   0C000h
ZEROED_RAM equ  4000h
T_EN    equ     0C000h                  ; with INH
T_INT   equ     2000h
T_CONT  equ     1
T_MC    equ     20h

; tick COUNT, HANDLER. Timer 2 interrupts every 4 * COUNT clocks, at level 3.
%macro tick 2
        vector  13h, %2
        outw    T2CMPA, %1
        outw    T2CON, T_EN | T_INT | T_CONT
        outw    TCUCON, 3
        sti
%endmacro

; The selects from port 0 up, with ready ignored.
%macro open_ports 0
        outw    PDIR1, 0FFFCh           ; PCS0 and PCS1
        outw    PACS, 0034h
        outw    MPCS, 81BCh
%endmacro

flag:   dw      0
ticks:  dw      0
spins:  dw      0
limit:  dw      0FFFFh

on_tick:
        inc     word [cs:ticks]
end_service:
        push    ax
        push    dx
        outw    EOI, 8000h
        pop     dx
        pop     ax
just_return:
        iret

; ---- Polling

poll_select:
        open_ports
        mov     dx, 1A4h
.read:  in      al, dx
        test    al, 80h
        jnz     .read

poll_low_port:
        open_ports
.read:  in      al, 0A4h
        shl     al, 1
        jc      .read

poll_nothing:
        mov     dx, 3FDh
.read:  in      ax, dx
        inc     ax
        jz      .read

poll_part:
        open_ports
        mov     dx, 105h
.read:  in      al, dx
        and     al, 1
        jz      .read

poll_input:
        open_serial 115200
poll_receiver:
        mov     dx, SPSTS
.read:  in      ax, dx
        test    al, RDR
        jz      .read
        inw     SPRD
        cmp     al, '!'
        jne     poll_receiver
.jump:  jmp     ZEROED_RAM:0

poll_cut_off:
        outw    SPCT, RMODE
        jmp     poll_receiver

; As a compiler would: through a subroutine and a local, and counting as it goes.
poll_by_call:
        mov     bp, sp
        sub     sp, 2
.again: inc     word [cs:spins]
        push    word T0CON
        call    in_word
        add     sp, 2
        mov     [bp - 2], ax
        mov     bx, [bp - 2]
        and     bx, T_MC
        or      bx, bx
        jz      .again
in_word:
        push    bp
        mov     bp, sp
        mov     dx, [bp + 4]
.read:  in      ax, dx
        pop     bp
        ret

poll_high_byte:
        outw    T2CMPA, 0
        outw    T2CON, T_EN | T_CONT
.read:  in      ax, dx
        test    ah, 80h
        jnz     .read

poll_flag_masked:
        sti
poll_flag:
        cmp     word [cs:flag], 0
        je      poll_flag

poll_flag_ticking:
        tick    500, on_tick
        jmp     poll_flag

poll_ticks:
        tick    500, on_tick
.limit: mov     bx, [cs:limit]
.read:  cmp     bx, [cs:ticks]
        jne     .limit

; ---- Halts

halt_off:
        hlt

halt_masked:
        sti
sleep:  hlt
        jmp     sleep

halt_for_pins:
        outw    I0CON, 0
        outw    I1CON, 0
        jmp     halt_masked

halt_no_eoi:
        tick    100, just_return
        jmp     sleep

halt_primsk:
        outw    PRIMSK, 2
halt_ticking:
        tick    10000, on_tick
        jmp     sleep

; ---- The bus

no_ready:
        outw    PACS, 0030h
        outw    MPCS, 81B8h
        in      al, 10h
.after: jmp     .after

dma_for_ever:
        outw    PDIR0, 0EC0Fh           ; DRQ0
        outw    D0SRCH, 2
        outw    D0DSTH, 3
        outw    D0TC, 0
        outw    D0CON, 9046h            ; memory to memory on a request pin, with no end
.spin:  jmp     .spin

; ---- Blank memory

bad_jump:
        jmp     BLANK_ROM:0

bad_call:
        call    ZEROED_RAM:0

bad_return:
        push    word ZEROED_RAM
        push    word 0
.ret:   retf

bad_int:
        vector  0, just_return
.int:   int     21h

bad_tick:
        outw    T2CMPA, 100
        outw    T2CON, T_EN | T_INT | T_CONT
        outw    TCUCON, 3
        sti
.spin:  jmp     .spin

; The type 6 trap pushes the IP, F4F4h, and the runaway from 0000:0000 halts on that.
bad_halt:
        mov     ax, 0
        mov     ss, ax
        mov     sp, 1000h
.jump:  jmp     BLANK_ROM:0F4F4h

; Ten times 65,536 LOOPs of work, and then a runaway that the tick keeps interrupting.
bad_late:
        tick    100, on_tick
        mov     bx, 10
.work:  loop    .work
        dec     bx
        jnz     .work
        xor     ax, ax
.jump:  jmp     ZEROED_RAM:0

; ---- Storms and loops

storm_tick:
        tick    5, on_tick
.spin:  jmp     .spin

storm_opcode:
        vector  6, just_return
.bad:   db      0Fh, 0FFh

storm_nested:
        vector  6, .bad
.bad:   db      0Fh, 0FFh

spin_ticking:
        tick    500, on_tick
spin:   jmp     spin

count:  xor     ax, ax
.first: inc     ax
        cmp     ax, [cs:limit]
.last:  jb      .first
        jmp     count

blink:  inw     PDATA0
        xor     al, 1
        out     dx, ax
        mov     cx, 3
.pause: dec     cx
        jnz     .pause
.last:  jmp     blink

fill:   mov     ax, ZEROED_RAM
        mov     es, ax
.again: mov     cx, 0FFFFh
        rep stosw
        jmp     .again

long_way:
        times 200 nop
        jmp     long_way

run_off:
        jmp     .on
        hlt
.on:    nop
.last:  nop
