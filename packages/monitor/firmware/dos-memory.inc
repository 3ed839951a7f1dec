; DOS's arena: a chain of blocks, each after a header of one paragraph. ES points at a header.

struc block
.kind:  resb    1
.owner: resw    1                       ; a PSP, or 0 if it is free
.size:  resw    1                       ; in paragraphs, without the header
endstruc

MIDDLE  equ     'M'
LAST    equ     'Z'
NO_PSP_OWNER equ 8                      ; as DOS marks its own blocks

; 48h. Takes the first block that fits.
allocate:
        xor     si, si                  ; the largest so far
        mov     ax, [arena]
        test    ax, ax
        jz      no_room
.block: mov     es, ax
        call    is_header
        jne     damaged
        cmp     word [es:block.owner], 0
        jne     .next
        call    absorb_free
        jc      damaged
        mov     ax, [es:block.size]
        cmp     ax, bx
        jae     .take
        cmp     ax, si
        jbe     .next
        mov     si, ax
.next:  cmp     byte [es:block.kind], LAST
        je      no_room
        call    next_header
        jnc     .block
        jmp     damaged
.take:  call    split
        mov     ax, [psp]
        test    ax, ax
        jnz     .own
        mov     ax, NO_PSP_OWNER
.own:   mov     [es:block.owner], ax
        mov     ax, es
        inc     ax
        jmp     succeed_with_ax

; 49h
free:   call    find_header
        jne     invalid_block
        mov     word [es:block.owner], 0
        jmp     succeed

; 4Ah. As in DOS, a block that cannot grow enough is left as large as it can be.
resize: call    find_header
        jne     invalid_block
        call    absorb_free
        jc      damaged
        mov     si, [es:block.size]
        cmp     si, bx
        jb      no_room
        call    split
        jmp     succeed

no_room:
        mov     [bp + frame.bx], si
        mov     ax, OUT_OF_MEMORY
        jmp     fail

damaged:
        mov     ax, ARENA_DAMAGED
        jmp     fail

invalid_block:
        mov     ax, INVALID_BLOCK
        jmp     fail

; `find_header` moves ES from a block to its header. Both return ZF set if ES is at a valid header.
find_header:
        mov     ax, es
        dec     ax
        mov     es, ax
is_header:
        mov     ax, es
        mov     dx, ds
        cmp     ax, dx
        jb      .in_ram
        test    dx, dx
        ret
.in_ram:
        cmp     byte [es:block.kind], MIDDLE
        je      .done
        cmp     byte [es:block.kind], LAST
.done:  ret

; Returns the next header in AX, or carry if the size wraps.
next_header:
        mov     ax, es
        stc
        adc     ax, [es:block.size]
        ret

; Adds the free blocks that follow to this one. Returns carry if the chain is broken.
absorb_free:
        cmp     byte [es:block.kind], LAST
        je      .return
        call    next_header
        jc      .return
        push    es
        mov     es, ax
        call    is_header
        stc
        jne     .done
        cmp     word [es:block.owner], 0
        jne     .done
        mov     cl, [es:block.kind]
        mov     ax, [es:block.size]
        pop     es
        mov     [es:block.kind], cl
        stc
        adc     [es:block.size], ax
        jnc     absorb_free
        ret
.done:  pop     es
.return:
        ret

; Cuts the block to BX paragraphs, and makes the rest a free one.
split:  mov     dx, [es:block.size]
        sub     dx, bx
        jz      .done
        dec     dx
        mov     [es:block.size], bx
        mov     cl, MIDDLE
        xchg    cl, [es:block.kind]
        call    next_header
        push    es
        mov     es, ax
        mov     [es:block.kind], cl
        mov     word [es:block.owner], 0
        mov     [es:block.size], dx
        pop     es
.done:  ret
