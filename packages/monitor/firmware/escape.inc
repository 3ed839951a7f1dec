; Every ESC opcode traps on this chip. Floating-point libraries look for an 8087 with a few of them,
; which do nothing on a PC with no 8087. Those opcodes are skipped, so that the library falls back
; on its emulator.

SEGMENT_PREFIX equ 26h                  ; PREFIX_REGISTER masks its register field
PREFIX_REGISTER equ 18h
OPCODE_FNCLEX equ 0E2DBh
OPCODE_FNINIT equ 0E3DBh
OPCODE_FNSTSW_AX equ 0E0DFh
; These two have 111b in the ModR/M byte's reg field.
OPCODE_FNSTCW equ 0D9h
OPCODE_FNSTSW equ 0DDh
MODRM_MIDDLE equ 38h
MODRM_DIRECT equ MODRM_MIDDLE | 6
MOD_REGISTER equ 3

on_escape:
        enter_handler
        les     si, [bp + frame.ip]
        mov     al, [es:si]
        and     al, ~PREFIX_REGISTER
        cmp     al, SEGMENT_PREFIX
        jne     .opcode
        inc     si
.opcode:
        es lodsb
        mov     ah, [es:si]
        inc     si
        cmp     ax, OPCODE_FNCLEX
        je      .skip
        cmp     ax, OPCODE_FNINIT
        je      .skip
        cmp     ax, OPCODE_FNSTSW_AX
        je      .skip
        cmp     al, OPCODE_FNSTCW
        je      .store
        cmp     al, OPCODE_FNSTSW
        jne     .refuse
.store: mov     al, ah
        not     al
        test    al, MODRM_MIDDLE
        jnz     .refuse
        cmp     ah, MODRM_DIRECT
        je      .direct
        shr     ax, 14                  ; the mod field, which counts the displacement's bytes
        cmp     al, MOD_REGISTER
        je      .refuse
        add     si, ax
        jmp     .skip
.direct:
        add     si, 2
.skip:  mov     [bp + frame.ip], si
        jmp     leave_handler
.refuse:
        mov     al, TYPE_ESCAPE
        jmp     unserved
