; Memory loops: sieves the primes below 8,192 into a list, and takes the list's running sums.

%include "harness.inc"

LIMIT   equ     8192
FLAGS   equ     0
PRIMES  equ     FLAGS + LIMIT

        rom     512

prepare:
        ret

round:  xor     bx, bx
.set:   mov     word [FLAGS + bx], 0101h
        add     bx, 2
        cmp     bx, LIMIT
        jb      .set

        mov     si, 2
        mov     di, PRIMES
.try:   cmp     byte [FLAGS + si], 0
        je      .next
        mov     [di], si
        add     di, 2
        mov     bx, si
        jmp     .step
.strike:
        mov     byte [FLAGS + bx], 0
.step:  add     bx, si
        cmp     bx, LIMIT
        jb      .strike
.next:  inc     si
        cmp     si, LIMIT
        jb      .try

        xor     ax, ax
        mov     si, PRIMES + 2
.sum:   mov     dx, [si - 2]
        add     [si], dx
        fold    ax, [si]
        add     si, 2
        cmp     si, di
        jb      .sum
        ret

        harness 0BEEFh
