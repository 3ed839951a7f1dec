# A ROM with initialized data, for the tests of the ELF, ld map and nm readers. Build with:
#   as --32 rom.s -o rom.o
#   ld -m elf_i386 -n --no-check-sections -T rom.ld -Map rom.map rom.o -o rom.elf
        .code16
        .arch   i186
        .intel_syntax noprefix
        .globl  _start, add_seed, seed, total, STACK_TOP

        .equ    STACK_TOP, 0x800

        .text
        .type   add_seed, @function
add_seed:                               # F000:0000
        mov     ax, [seed]
        add     [total], ax
        ret

_start: mov     dx, 0xffa2              # F000:0008. Writing LMCS turns LCS on.
        mov     ax, 0x7f3c
        out     dx, ax
        mov     ax, 0x100
        mov     ds, ax
        mov     ss, ax
        mov     sp, STACK_TOP
        mov     ax, cs:[0x100]          # from the copy of .data in ROM
        mov     [seed], ax
        mov     word ptr [total], 1
        call    add_seed
done:   hlt

        .data
seed:   .word   0x1234                  # 0100:0010

        .bss
total:  .zero   2                       # 0100:0020

        .section .reset_vector_code, "ax"
        ljmp    0xf000, offset _start
