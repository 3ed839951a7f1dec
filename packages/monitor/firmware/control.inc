; Starting and stopping the program: its end, faults, breakpoints and steps.

FAULT_STATUS equ 255
INT_3   equ     0CCh
OPCODE_PUSHF equ 9Ch
OPCODE_LOOPNE equ 0E0h
OPCODE_LOOP equ 0E2h
IRET_FLAGS equ  4
IRET_SIZE equ   6
FIRST_FREE equ  400h

; run_mode
RUNNING equ     0
STEPPING equ    1
LEAVING_BREAKPOINT equ 2                ; step once, then run with breakpoints inserted

; Registers for a program that has none yet: code at 0000:0400, and a stack under the monitor's data.
reset_user:
        push    ds
        pop     es
        mov     di, psp
        mov     cx, (cleared_at_boot - psp) / 2
        xor     ax, ax
        rep stosw
        mov     word [user + frame.ip], FIRST_FREE
        mov     word [user + frame.flags], 0F002h | INTERRUPTS
        mov     ax, ds
        cmp     ax, 1000h
        jb      .small
        sub     ax, 1000h
        mov     [user_ss], ax
        ret
.small: shl     ax, 4
        mov     [user + frame.sp], ax
        ret

; Runs the program from its saved registers.
resume: cli
        call    stop_listening
        mov     byte [is_step_in_handler], 0
        cmp     byte [run_mode], RUNNING
        jne     .trace
        call    insert_breakpoints
        jmp     .switch
.trace: or      word [user + frame.flags], TRAP
.switch:
        mov     es, [user_ss]
        mov     di, [user + frame.sp]
        sub     di, frame_size
        mov     ss, [user_ss]
        mov     sp, di
        mov     si, user
        mov     cx, frame_size / 2
        rep movsw
        mov     byte [is_running], 1
        jmp     pop_frame

; Saves the frame as the program's registers, if it was running, and returns on the monitor's stack.
; Preserves AX.
suspend:
        cli
        pop     dx
        shr     byte [is_running], 1    ; tests and clears it, with no gap for an NMI
        jnc     .saved
        xor     si, si
.word:  mov     cx, [bp + si]
        mov     [user + si], cx
        add     si, 2
        cmp     si, frame_size
        jb      .word
        add     si, bp
        mov     [user + frame.sp], si
        mov     [user_ss], ss
        and     word [user + frame.flags], ~TRAP
.saved: mov     cx, ds
        mov     ss, cx
        mov     sp, DATA_SIZE
        push    dx
        jmp     remove_breakpoints

; Ends the program with status AL.
end_program:
        call    suspend
        cmp     byte [uses_screen], 0
        je      .released
        call    release_screen
.released:
        cmp     byte [is_launched], 0
        jne     finish
        say     CR, LF, "Ended with status "
        mov     ah, 0
        call    put_decimal
        call    put_newline
        mov     byte [closed_handles], 0
        mov     byte [raw_mode], 0
        mov     byte [line_left], 0
        call    reset_user
        jmp     prompt

finish: mov     [exit_status], al
        call    drain
        mov     byte [has_ended], 1
        jmp     halt

; Stops the program for unserved interrupt AL. An NMI is ignored if the program is already stopped.
unserved:
        cmp     byte [is_running], 0
        jne     .stop
        cmp     al, TYPE_NMI
        je      pop_frame
        call    report_interrupt
        call    suspend
        jmp     .reported
.stop:  call    suspend
        mov     bp, user                ; SS is now DS
        call    report_interrupt
.reported:
        cmp     byte [is_launched], 0
        je      show_and_prompt
        call    show_registers
        mov     al, FAULT_STATUS
        jmp     finish

on_breakpoint:
        enter_handler
        les     di, [bp + frame.ip]
        dec     di
        call    find_breakpoint
        mov     al, 3
        jne     unserved
        cmp     byte [bx + breakpoint.is_inserted], 0
        je      unserved                ; the program's own INT 3
        dec     word [bp + frame.ip]
        call    suspend
        say     CR, LF, "Breakpoint at "
        les     di, [user + frame.ip]
        call    put_address
        call    put_newline
        jmp     show_and_prompt

; The single-step trap. If the step enters an interrupt handler, the trap occurs at that handler's
; start, with TF clear. Any copy of TF that the step pushed must be cleared, or it would trap when
; the program next runs. No trap follows a segment load, so a step may have run more than the
; instruction at the saved CS:IP.
on_trace:
        enter_handler
        mov     al, 1
        cmp     byte [run_mode], RUNNING
        je      unserved
        les     di, [user + frame.ip]
        test    word [bp + frame.flags], TRAP
        jz      .trap_is_clear

        ; A REP traps after each element. The only other instruction that can keep IP and change CX
        ; is LOOP.
        cmp     di, [bp + frame.ip]
        jne     .has_run
        mov     ax, [user + frame.cx]
        cmp     ax, [bp + frame.cx]
        je      .has_run
        cmp     byte [es:di], OPCODE_LOOPNE
        jb      pop_frame
        cmp     byte [es:di], OPCODE_LOOP
        ja      pop_frame
.has_run:
        lea     si, [bp + frame.ip]
        call    untrap_pushf
        cmp     word [user + frame.cs], ROM_SEGMENT
        je      stepped
        and     word [bp + frame.flags], ~TRAP
        jmp     .entered                ; the program may have chained to the monitor

.trap_is_clear:
        mov     bx, TYPE_UNUSED_OPCODE * 4      ; types 6 and 7 return to the faulting instruction
        mov     cx, 2
        call    is_at_handler
        je      .in_handler
        lea     ax, [bp + frame_size + IRET_SIZE]
        cmp     ax, [user + frame.sp]
        jne     .not_before
        cmp     di, [bp + frame_size]   ; where that handler will return
        je      pop_frame               ; it preceded the instruction, so let it run
.not_before:
        xor     bx, bx
        mov     cx, 256
        call    is_at_handler
        jne     stepped                 ; POPF or IRET has cleared TF
.in_handler:
        lea     si, [bp + frame_size]
        call    untrap_pushf
        and     word [ss:si + IRET_FLAGS], ~TRAP

; A step into one of the monitor's handlers ends when the handler does, in `leave_handler`.
.entered:
        cmp     word [bp + frame.cs], ROM_SEGMENT
        jne     stepped
        lea     ax, [bp + IRET_SIZE]
        mov     [step_frame], ax
        mov     [step_frame + 2], ss
        mov     byte [is_step_in_handler], 1
        jmp     pop_frame
stepped:
        call    suspend
        mov     al, RUNNING
        xchg    al, [run_mode]
        cmp     al, LEAVING_BREAKPOINT
        je      resume
show_and_prompt:
        call    show_registers
        jmp     prompt

; Returns ZF set if the frame's CS:IP is one of the CX vectors from offset BX. Changes AX, BX, CX
; and DX.
is_at_handler:
        push    ds
        push    0
        pop     ds
        mov     ax, [bp + frame.ip]
        mov     dx, [bp + frame.cs]
.next:  cmp     ax, [bx]
        jne     .other
        cmp     dx, [bx + 2]
.other: lea     bx, [bx + 4]
        loopne  .next
        pop     ds
        ret

; If the interrupt frame at SS:SI was pushed just after a PUSHF, clears TF in the pushed flags.
; Changes AX, DI and ES.
untrap_pushf:
        les     di, [ss:si]
        cmp     byte [es:di - 1], OPCODE_PUSHF
        jne     .done
        mov     ax, [ss:si + IRET_FLAGS]
        cmp     ax, [ss:si + IRET_SIZE]
        jne     .done
        and     word [ss:si + IRET_SIZE], ~TRAP
.done:  ret

; Returns ZF set and BX at the breakpoint for ES:DI, if there is one. Changes AX and DX.
find_breakpoint:
        mov     bx, breakpoints
.next:  cmp     byte [bx + breakpoint.is_set], 0
        je      .other
        mov     ax, di
        xor     ax, [bx + breakpoint.offset]
        test    al, 0Fh
        jnz     .other
        mov     ax, di
        shr     ax, 4
        mov     dx, es
        add     ax, dx
        mov     dx, [bx + breakpoint.offset]
        shr     dx, 4
        add     dx, [bx + breakpoint.segment]
        cmp     ax, dx
        je      .done
.other: add     bx, breakpoint_size
        cmp     bx, breakpoints + BREAKPOINTS * breakpoint_size
        jb      .next
        test    bx, bx
.done:  ret

; each_breakpoint FIELD, ROUTINE. Calls ROUTINE for each breakpoint that has FIELD set, with BX at
; the breakpoint and ES:DI at its address.
%macro each_breakpoint 2
        mov     bx, breakpoints
%%next: cmp     byte [bx + %1], 0
        je      %%skip
        les     di, [bx + breakpoint.offset]
        call    %2
%%skip: add     bx, breakpoint_size
        cmp     bx, breakpoints + BREAKPOINTS * breakpoint_size
        jb      %%next
%endmacro

insert_breakpoints:
        each_breakpoint breakpoint.is_set, .insert
        ret
.insert:
        mov     cl, INT_3
        xchg    cl, [es:di]
        mov     [bx + breakpoint.saved], cl
        mov     byte [bx + breakpoint.is_inserted], 1
        ret

remove_breakpoints:
        each_breakpoint breakpoint.is_inserted, .remove
        ret
.remove:
        mov     byte [bx + breakpoint.is_inserted], 0
        cmp     byte [es:di], INT_3     ; if not, the program has overwritten it
        jne     .done
        mov     cl, [bx + breakpoint.saved]
        mov     [es:di], cl
.done:  ret
