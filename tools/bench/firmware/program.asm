; A larger, branchy C program: see c/program.c.

%include "harness.inc"

        rom     8192

        c_program "c/program.bin"

        harness 0B16Eh
