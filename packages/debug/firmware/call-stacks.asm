; Ways to call and to return. A test starts at a `case_` label with SS:SP at 0000:8000, and takes the
; call stack at each label whose name begins with `.probe`.

[map all]
%include "am186er.inc"

SERVICE equ     40h
SAVED_SP equ    500h
SAVED_IP equ    502h
OTHER_SP equ    504h
SAVED_SS equ    506h

        rom     2048

start:  open_memory
        call    leaf
        hlt

leaf:
.probe: ret

distant:
        call    leaf
        retf

handler:
        call    leaf
        iret

case_calls:
        call    ROM_SEGMENT:distant
        push    cs
        call    distant
        mov     bx, leaf
        call    bx
        push    ax
        call    takes_word
        sub     sp, 200
        call    takes_many
.probe: hlt

takes_word:
        call    leaf
        ret     2

takes_many:
        call    leaf
        ret     200

case_interrupts:
        vector  SERVICE, chains
        vector  (SERVICE + 1), keeps_flags
        vector  0, handler
        vector  6, skips_opcode
        int     SERVICE
        int     SERVICE + 1
        mov     cl, 0
        div     cl
        db      63h
.probe: hlt

chains: pushf
        call    ROM_SEGMENT:handler
.probe: iret

keeps_flags:
        call    leaf
        retf    2

skips_opcode:
        mov     bp, sp
.probe: inc     word [bp]
        iret

case_jumps:
        call    jumps
.probe: hlt

jumps:  sub     sp, 300
        push    .probe1
        ret
.probe1:
        push    cs
        push    .probe2
        retf
.probe2:
        pushf
        push    cs
        push    .probe3
        iret
.probe3:
        call    .next
.next:  pop     ax
        push    ax
        call    leaf
        call    .over
        db      "data"
.over:  pop     si
        push    ax
        call    leaf
        add     sp, 304
        ret

case_popped:
        call    has_locals
.probe: hlt

has_locals:
        mov     ax, 100
        call    near_probe
.probe1:
        call    leaf
        call    ROM_SEGMENT:far_probe
.probe2:
        call    widens
        call    prints
        db      "ab", 0
        call    skips_word
        dw      0
.probe3:
        add     sp, 200
        ret

near_probe:
        push    es                      ; not the return address
        pop     es
        mov     bx, sp
        pop     cx
        add     bx, 2
        sub     bx, ax
        mov     sp, bx
.probe: jmp     cx

far_probe:
        pop     cx
        pop     dx
        sub     sp, ax
.probe: push    dx
        push    cx
        retf

; The near entry of a far routine.
widens: pop     cx
        push    cs
        push    cx
        call    leaf
        retf

prints: pop     si
.next:  cs lodsb
        test    al, al
        jz      .done
        call    leaf
        jmp     .next
.done:  push    si
        ret

skips_word:
        mov     bp, sp
        add     word [bp], 2
        call    leaf
        ret

%macro longjmp_case 2
case_%1:
        mov     di, %2
        call    catches
.probe: hlt
%endmacro

        longjmp_case longjmp_by_jmp, throws_by_jmp
        longjmp_case longjmp_by_iret, throws_by_iret
        longjmp_case longjmp_by_ret, throws_by_ret

catches:
        call    setjmp
        test    ax, ax
        jnz     .caught
        call    middle
.caught:
        sub     sp, 20                  ; below the abandoned frames, whose return addresses survive
.probe: call    leaf
        add     sp, 20
        ret

setjmp: mov     bx, sp
        mov     ax, [bx]
        mov     [SAVED_IP], ax
        add     bx, 2
        mov     [SAVED_SP], bx
        xor     ax, ax
        ret

middle: mov     ax, 1
        call    di
        ret

throws_by_jmp:
        mov     sp, [SAVED_SP]
        jmp     [SAVED_IP]

throws_by_iret:
        mov     sp, [SAVED_SP]
        pushf
        push    cs
        push    word [SAVED_IP]
        iret

throws_by_ret:
        mov     sp, [SAVED_SP]
        push    word [SAVED_IP]
        ret

; Two tasks with adjacent stacks. DI is the routine that switches.
case_tasks_by_ret:
        mov     di, switch_by_ret
        mov     word [7FC0h], task
        mov     word [OTHER_SP], 7FC0h
        jmp     first_task

case_tasks_by_iret:
        vector  SERVICE, scheduler
        jmp     tasks_by_int

case_tasks_on_kernel_stack:
        vector  SERVICE, kernel
tasks_by_int:
        mov     di, switch_by_int
        mov     word [7FC0h], task
        mov     [7FC2h], cs
        mov     word [7FC4h], 0
        mov     word [OTHER_SP], 7FC0h
first_task:
        call    first_work
        call    first_work
        hlt

first_work:
        call    di
.probe: ret

task:
.probe: call    task_work
        jmp     task

task_work:
        call    di
.probe: ret

switch_by_ret:
        xchg    sp, [OTHER_SP]
        ret

switch_by_int:
        int     SERVICE
        ret

scheduler:
        xchg    sp, [OTHER_SP]
        iret

kernel: mov     bx, sp
        mov     sp, 7000h
        call    choose
        mov     sp, bx
        iret

choose: xchg    bx, [OTHER_SP]
        ret

; A handler's own stack: below, above, and in another segment.
case_own_stack:
        vector  SERVICE, moves_stack
        mov     si, 0
        mov     di, 4000h
        call    asks
        mov     di, 0C000h
        call    asks
        mov     si, 1000h
        call    asks
.probe: hlt

asks:   int     SERVICE
.probe: ret

moves_stack:
        mov     [SAVED_SP], sp
        mov     [SAVED_SS], ss
        mov     ss, si
        mov     sp, di
        call    leaf
        mov     ss, [SAVED_SS]
        mov     sp, [SAVED_SP]
        iret

case_wrap:
        mov     ax, 1000h
        mov     ss, ax
        mov     sp, 4
        call    ROM_SEGMENT:distant
        call    takes_word
.probe: hlt

; Recurses CX deep.
case_recursion:
        call    recurses
        hlt

recurses:
        dec     cx
.probe: jz      .done
        call    recurses
.done:  ret

; Leaves frames in all of the RAM above 64 KB.
case_overflow:
        mov     ax, 1000h
.segment:
        mov     ss, ax
        mov     cx, 1024
.call:  call    sinks
        jmp     .call
sinks:  sub     sp, 62
        loop    case_overflow.call
        add     ah, 10h
        cmp     ah, 80h
        jne     case_overflow.segment
        hlt

; Divides by CX at two depths until CX is 0, at the greater depth. The vector is not set.
case_trap:
        mov     cx, 2000
.loop:  call    divides
        dec     cx
        call    also_divides
        jmp     .loop

also_divides:
        call    divides
        ret

divides:
        xor     dx, dx
        div     cx
        ret

; Timer 0 interrupts a loop. The 200th time round, a callee reads a port where nothing responds.
case_timer:
        vector  8, on_timer
        outw    T0CNT, 0
        outw    T0CMPA, 250
        outw    TCUCON, 0
        outw    T0CON, 0E001h
        sti
        mov     si, 200
.loop:  call    busy
        jmp     .loop

busy:   call    leaf
        call    maybe_reads
        ret

maybe_reads:
        dec     si
        jnz     .done
        mov     dx, 1234h
.read:  in      al, dx
.done:  ret

on_timer:
        pusha
        call    acknowledge
        popa
        iret

acknowledge:
.probe: outw    EOI, 8000h
        ret

        reset_vector start
