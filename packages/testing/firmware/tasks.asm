; A pre-emptive task switcher that needs no external RAM. It copies itself into the chip's own and
; never touches the ROM again.
;
; Ten times a second four workers wake and compete for the processor, each checking its own work.
; A fifth task echoes the serial port and prints a status line each second. Between bursts the
; chip sleeps in HLT. Every interrupt passes the processor on to the next task that is ready.

%include "am186er.inc"

        [map all]
        rom     2048

RAM_SEGMENT     equ 100h                ; CS, DS, ES and SS of every task
TICKS_A_SECOND  equ 1000
TICKS_A_BURST   equ 100
BLOCK_SIZE      equ 1024                ; of a DMA copy
STACK_SIZE      equ 256

; Interrupt types.
TYPE_DMA0       equ 0Ah
TYPE_TIMER2     equ 13h
TYPE_SERIAL     equ 14h
TYPE_WAIT       equ 20h                 ; ours: sleep until one of the events in AX

; What a task can wait for.
EVENT_BURST     equ 1 << 0
EVENT_SECOND    equ 1 << 1
EVENT_COPIED    equ 1 << 2
EVENT_SERIAL    equ 1 << 3

; Register values.
UMCS_64K        equ 0F03Ch              ; no wait states, ready ignored
IMCS_AT_0       equ 02FFh
TIMER_RUN       equ 0C001h              ; EN, INH and CONT
TIMER_INT       equ 1 << 13
TIMER_PRESCALED equ 1 << 3
DMA_COPY        equ 0B706h              ; bytes upwards, memory to memory, interrupt at the end
EOI_ANY         equ 8000h
SPICON_FIXED    equ 1 << 4
LINE_ERRORS     equ 0Fh                 ; BRKI, FER, PER and OER in SPSTS
FLAG_IF         equ 1 << 9

struc task
.sp:            resw 1                  ; its registers lie there while it does not run
.waits_for:     resw 1                  ; events; 0 if it is ready
endstruc

; A queue of bytes. Its indexes wrap by themselves, and it is empty when they are equal.
struc ring
.head:          resb 1
.tail:          resb 1
.bytes:         resb 256
endstruc

TASK_COUNT      equ 5

; The variables follow the code.
absolute ROM_SIZE
counters:                               ; in the order of the status line
seconds:        resd 1
ticks:          resd 1
preemptions:    resd 1
register_checks: resd 1
checksums:      resd 1
copies:         resd 1
echoed:         resd 1
faults:         resd 1
COUNTER_COUNT   equ ($ - counters) / 4

source:         resb BLOCK_SIZE
copy:           resb BLOCK_SIZE
burst_ticks:    resw 1
second_ticks:   resw 1
code_checksum:  resw 1
current:        resw 1                  ; the task that runs
tasks:          resb task_size * TASK_COUNT
idle_task:      resb task_size
input:          resb ring_size
output:         resb ring_size
stacks:         resb STACK_SIZE * (TASK_COUNT + 1)
variables_end:

section .text

; count COUNTER. An interrupt must not see, or add to, half of a sum.
%macro count 1
        pushf
        cli
        add     word [%1], 1
        adc     word [%1 + 2], 0
        popf
%endmacro

; wait_for EVENTS. Changes AX. If the event may come at any moment, turn interrupts off first.
%macro wait_for 1
        mov     ax, %1
        int     TYPE_WAIT
%endmacro

; set_vector TYPE, HANDLER. ES is 0.
%macro set_vector 2
        mov     word [es:4 * %1], %2
        mov     [es:4 * %1 + 2], cs
%endmacro

; ---- Start-up ----

start:  outw    UMCS, UMCS_64K
        outw    IMCS, IMCS_AT_0
        mov     ax, RAM_SEGMENT
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        mov     sp, variables_end       ; the last stack, which is the idle task's
        cld
        xor     si, si
        xor     di, di
        mov     cx, ROM_SIZE
        rep cs movsb
        mov     al, 0
        mov     cx, variables_end - ROM_SIZE
        rep stosb
        jmp     RAM_SEGMENT:in_ram

in_ram: call    sum_code
        mov     [code_checksum], dx
        call    create_tasks

        push    0
        pop     es
        set_vector TYPE_DMA0, dma_interrupt
        set_vector TYPE_TIMER2, timer_interrupt
        set_vector TYPE_SERIAL, serial_interrupt
        set_vector TYPE_WAIT, wait_interrupt

        open_serial 115200
        call    arm_serial

        ; Timer 2 makes the tick. Timer 1 counts the same ticks, to show if one is ever missed.
        outw    T1CNT, 0
        outw    T1CMPA, 0
        outw    T1CON, TIMER_RUN | TIMER_PRESCALED
        outw    T2CNT, 0
        outw    T2CMPA, 40000000 / 4 / TICKS_A_SECOND
        outw    T2CON, TIMER_RUN | TIMER_INT

        outw    TCUCON, 0               ; unmasked, at these priorities
        outw    SPICON, SPICON_FIXED | 1
        outw    DMA0CON, 2

        mov     word [current], idle_task
        sti
idle:   hlt
        jmp     idle

; Makes each task's stack look as if an interrupt had stopped it at its first instruction.
create_tasks:
        mov     bp, sp
        mov     si, entry_points
        mov     di, stacks
        mov     bx, tasks
.next:  add     di, STACK_SIZE
        mov     sp, di
        push    FLAG_IF
        push    cs
        lodsw
        push    ax
        pusha                           ; so a task starts with its own address in BX
        push    ds
        mov     [bx + task.sp], sp
        add     bx, task_size
        cmp     bx, idle_task
        jb      .next
        mov     sp, bp
        ret

entry_points:
        dw      register_task, register_task, checksum_task, copy_task, console_task

; ---- The switcher ----

; Begins a handler. DS and SS never change, so they are not saved.
%macro save_task 0
        pusha
        push    es
%endmacro

wait_interrupt:
        save_task
        mov     bx, [current]
        mov     [bx + task.waits_for], ax
        jmp     switch

; Ends the handler of a device: wakes the tasks that wait for one of the events in CX.
wake_and_switch:
        outw    EOI, EOI_ANY
        jcxz    switch
        mov     bx, tasks
.next:  test    [bx + task.waits_for], cx
        jz      .skip
        mov     word [bx + task.waits_for], 0
.skip:  add     bx, task_size
        cmp     bx, idle_task
        jb      .next

; Resumes the next task that is ready, in turn, or else the idle task.
switch: mov     si, [current]
        mov     [si + task.sp], sp
        mov     bx, si
        mov     cx, TASK_COUNT
.next:  add     bx, task_size
        cmp     bx, idle_task
        jb      .look
        mov     bx, tasks
.look:  cmp     word [bx + task.waits_for], 0
        loopne  .next
        je      .chosen
        mov     bx, idle_task

.chosen:
        cmp     si, bx
        je      .resume
        cmp     si, idle_task
        je      .resume
        cmp     word [si + task.waits_for], 0
        jne     .resume
        count   preemptions             ; the old task had more to do
.resume:
        mov     [current], bx
        mov     sp, [bx + task.sp]
        pop     es
        popa
        iret

; Counts a fault unless ZF is set.
expect_equal:
        je      .done
        count   faults
.done:  ret

; ---- The devices ----

timer_interrupt:
        save_task
        count   ticks
        inw     T1CNT
        cmp     ax, [ticks]
        call    expect_equal

        xor     cx, cx
        inc     word [burst_ticks]
        cmp     word [burst_ticks], TICKS_A_BURST
        jb      .second
        mov     word [burst_ticks], 0
        or      cx, EVENT_BURST
.second:
        inc     word [second_ticks]
        cmp     word [second_ticks], TICKS_A_SECOND
        jb      wake_and_switch
        mov     word [second_ticks], 0
        count   seconds
        or      cx, EVENT_SECOND
        jmp     wake_and_switch

dma_interrupt:
        save_task
        mov     cx, EVENT_COPIED
        jmp     wake_and_switch

serial_interrupt:
        save_task
        inw     SPSTS
        mov     cx, ax
        test    cl, LINE_ERRORS
        jz      .receive
        count   faults
        outw    SPSTS, 0

.receive:
        test    cl, RDR
        jz      .send
        mov     si, input
        call    is_full
        je      .send
        inw     SPRD
        call    ring_put

.send:  test    cl, THRE
        jz      .done
        mov     si, output
        call    is_empty
        je      .done
        call    ring_take
        mov     dx, SPTD
        out     dx, ax

.done:  call    arm_serial
        mov     cx, EVENT_SERIAL
        jmp     wake_and_switch

; Enables just those serial interrupts that the rings can serve. Interrupts are off.
arm_serial:
        pusha
        mov     ax, WLGN | TMODE | RMODE
        mov     si, input
        call    is_full
        je      .output
        or      ax, RXIE
.output:
        mov     si, output
        call    is_empty
        je      .write
        or      ax, TXIE
.write: mov     dx, SPCT
        out     dx, ax
        popa
        ret

; These four work on the ring at SI, and change BX. The first two set ZF if their condition holds.
is_empty:
        mov     bl, [si + ring.head]
        cmp     bl, [si + ring.tail]
        ret

is_full:
        mov     bl, [si + ring.head]
        inc     bl
        cmp     bl, [si + ring.tail]
        ret

; Adds AL.
ring_put:
        mov     bh, 0
        mov     bl, [si + ring.head]
        mov     [si + ring.bytes + bx], al
        inc     byte [si + ring.head]
        ret

; Returns the oldest byte in AX.
ring_take:
        mov     bh, 0
        mov     bl, [si + ring.tail]
        mov     al, [si + ring.bytes + bx]
        mov     ah, 0
        inc     byte [si + ring.tail]
        ret

; ---- The tasks ----

; expect_next REGISTER. Steps CX on to what that register should hold, and checks it.
%macro expect_next 1
        add     cx, 1111h
        cmp     cx, %1
        call    expect_equal
%endmacro

; Fills the registers and the carry flag, and spins for long enough to be pre-empted. Two tasks
; run this, each with values of its own.
register_task:
        wait_for EVENT_BURST
        imul    bx, 25173
        add     bx, 13849
        push    bx
        lea     ax, [bx + 1 * 1111h]
        lea     dx, [bx + 2 * 1111h]
        lea     si, [bx + 3 * 1111h]
        lea     di, [bx + 4 * 1111h]
        lea     bp, [bx + 5 * 1111h]
        mov     es, bx
        mov     cx, 6000
        test    bx, bx
        jns     .spin
        stc                             ; CF is now the top bit of BX
.spin:  loop    .spin

        rcr     cx, 1
        xor     cx, bx
        test    ch, 80h
        call    expect_equal
        pop     cx
        cmp     cx, bx
        call    expect_equal
        mov     cx, es
        cmp     cx, bx
        call    expect_equal
        expect_next ax
        expect_next dx
        expect_next si
        expect_next di
        expect_next bp
        count   register_checks
        jmp     register_task

; Checks that the code in RAM is still what start-up copied there.
checksum_task:
        wait_for EVENT_BURST
        call    sum_code
        cmp     dx, [code_checksum]
        call    expect_equal
        count   checksums
        jmp     checksum_task

; Returns the checksum in DX. Changes AX, CX and SI.
sum_code:
        xor     si, si
        xor     dx, dx
        mov     cx, ROM_SIZE / 2
.next:  lodsw
        rol     dx, 1
        add     dx, ax
        loop    .next
        ret

; Has DMA copy a block of new numbers, and compares the two. BP holds the last number.
copy_task:
        wait_for EVENT_BURST
        mov     di, source
        mov     cx, BLOCK_SIZE / 2
.fill:  imul    bp, 25173
        add     bp, 13849
        mov     ax, bp
        stosw
        loop    .fill

        outw    D0SRCL, RAM_SEGMENT * 16 + source
        outw    D0SRCH, 0
        outw    D0DSTL, RAM_SEGMENT * 16 + copy
        outw    D0DSTH, 0
        outw    D0TC, BLOCK_SIZE
        cli
        outw    D0CON, DMA_COPY
        wait_for EVENT_COPIED
        sti

        mov     si, source
        mov     di, copy
        mov     cx, BLOCK_SIZE
        repe cmpsb
        call    expect_equal
        count   copies
        jmp     copy_task

; Only this task prints, so an echo never lands inside a status line. BP is the last second shown.
console_task:
        xor     bp, bp
.next:  cli
        cmp     bp, [seconds]
        jne     .status
        mov     si, input
        call    is_empty
        jne     .echo
        wait_for EVENT_SERIAL | EVENT_SECOND
        jmp     .next

.echo:  call    ring_take
        sti
        call    put_char
        count   echoed
        jmp     .next

.status:
        mov     bp, [seconds]
        sti
        mov     si, captions
        mov     di, counters
.field: call    put_text
        cli
        mov     ax, [di]
        mov     dx, [di + 2]
        sti
        call    put_number
        add     di, 4
        cmp     di, counters + 4 * COUNTER_COUNT
        jb      .field
        call    put_text
        jmp     .next

captions:
        db      "second ", 0, ", ticks ", 0, ", pre-empted ", 0, ", registers ", 0
        db      ", sums ", 0, ", copies ", 0, ", echoed ", 0, ", faults ", 0, 13, 10, 0

; Prints the text at SI, and leaves SI past its zero byte. Changes AL.
put_text:
        lodsb
        test    al, al
        jz      .done
        call    put_char
        jmp     put_text
.done:  ret

; Prints DX:AX in decimal. Changes AX, BX, CX and DX.
put_number:
        mov     cx, 10
        mov     bx, ax
        mov     ax, dx
        xor     dx, dx
        div     cx
        xchg    ax, bx
        div     cx
        push    dx                      ; the last digit; BX:AX holds those before it
        mov     dx, bx
        or      bx, ax
        jz      .digit
        call    put_number
.digit: pop     ax
        add     al, "0"
        ; Falls through.

; Queues AL for the serial port, and sleeps while there is no room.
put_char:
        pusha
        mov     cl, al
        mov     si, output
        cli
.try:   call    is_full
        jne     .room
        wait_for EVENT_SERIAL
        jmp     .try
.room:  mov     al, cl
        call    ring_put
        call    arm_serial
        sti
        popa
        ret

        reset_vector start
