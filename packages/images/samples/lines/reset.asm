        bits    16
        extern  _start
        section .reset exec
reset:  cli
        jmp     0xf000:_start
