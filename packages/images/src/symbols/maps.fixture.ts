// Maps in each tool's layout. NASM's is its own output, less the details of the sections.

export const MICROSOFT = `
 Start  Stop   Length Name                   Class
 00000H 0011FH 00120H _TEXT                  CODE
 00120H 0015FH 00040H _DATA                  DATA
 00160H 0095FH 00800H STACK                  STACK

 Origin   Group
 0012:0   DGROUP

  Address         Publics by Name

 0012:0004       _ticks
 0000:0010       _main
 0000:9876  Abs  __acrtused

  Address         Publics by Value

 0000:0010       _main
 0012:0004       _ticks
 0000:9876  Abs  __acrtused

Line numbers for blink.obj(blink.c) segment _TEXT

     3 0000:0010     4 0000:0016

Program entry point at 0000:0100
`;

export const BORLAND = `
 Start  Stop   Length Name               Class

 00000H 0011FH 00120H _TEXT              CODE
 00160H 001DFH 00080H _STACK             STACK

Detailed map of segments

 0000:0010 0020 C=CODE   S=_TEXT          G=(none)  M=BLINK.C    ACBP=28

  Address         Publics by Name

 0000:0010       _main
 0012:0004 idle  _ticks
 0000:0030       blink(unsigned int)
 0000:0000  Abs  __turboCrt

Program entry point at 0000:0000
`;

export const WATCOM = `Open Watcom Linker Version 1.9
creating a DOS executable

Segment                Class          Group          Address         Size
=======                =====          =====          =======         ====

_TEXT                  CODE           AUTO           0000:0000       00000120
STACK                  STACK          DGROUP         0016:0000       00000800

                        +----------------+
                        |   Memory Map   |
                        +----------------+

* = unreferenced symbol
+ = symbol only referenced locally

Address        Symbol
=======        ======

Module: blink.obj(blink.c)
0000:0010      main_
0012:0004+     _ticks
Module: clibs.lib(exit.c)
0000:00a0*     exit_
0000:00b0s     _exit

                        +-----------------------+
                        |   Linker Statistics   |
                        +-----------------------+

Stack size:  0800 (2048.)
Entry point address: 0000:0100
`;

export const NASM = `

- NASM Map file ---------------------------------------------------------------

Source file:  m.asm
Output file:  m.com

-- Program origin -------------------------------------------------------------

00000100

-- Sections (summary) ---------------------------------------------------------

Vstart            Start             Stop              Length    Class     Name
             100               100               103  00000003  progbits  .text
             104               104               105  00000001  progbits  .data
             108               108               10C  00000004  nobits    .bss

-- Symbols --------------------------------------------------------------------

---- No Section ---------------------------------------------------------------

Value     Name
00000005  COUNT
FFFFFFFFFFFFFFFE  BACK


---- Section .text ------------------------------------------------------------

Real              Virtual           Name
             100               100  start
             101               101  start.loop

---- Section .data ------------------------------------------------------------

Real              Virtual           Name
             104               104  message

---- Section .bss -------------------------------------------------------------

Real              Virtual           Name
             108               108  buffer

`;

export const WITH_LINES = ` Start  Stop   Length Name               Class
 00000H 00101H 00102H _TEXT              CODE
 00102H 0012FH 0002EH FAR_TEXT           CODE
 00130H 0013FH 00010H _DATA              DATA
 00140H 001BFH 00080H _STACK             STACK

  Address         Publics by Name

 0000:0010       _main
 0000:0034       _puts
 0013:0004       _ticks

  Address         Publics by Value

 0000:0010       _main
 0000:0034       _puts
 0013:0004       _ticks

Line numbers for main.obj(SRC\\MAIN.C) segment _TEXT

     3 0000:0010     4 0000:0010     6 0000:0030
Line numbers for far.obj(far.c) segment FAR_TEXT

     2 0010:0002     3 0010:0008
Program entry point at 0000:0000
`;
