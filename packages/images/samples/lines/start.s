        .code16
        .globl  _start
_start: cli
        calll   main
        hlt
