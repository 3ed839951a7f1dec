; A boot monitor for the Am186ER, Am188ER, Am186EM and Am188EM. docs/monitor.md is its manual.
;
; Throughout, DS is the monitor's data at the top of RAM and the direction flag is clear. In a
; handler, BP points at the interrupted program's registers, and results are stored there.

%include "am186er.inc"
%include "layout.inc"

        rom     8192

; For another clock or rate, a programmer changes these two words.
counts_per_millisecond: dw 40000000 / 4 / 1000
baud_divisor:           dw divisor(115200)

%include "boot.inc"
%include "vectors.inc"
%include "clock.inc"
%include "console.inc"
%include "text.inc"
%include "dos.inc"
%include "dos-console.inc"
%include "dos-memory.inc"
%include "bios.inc"
%include "escape.inc"
%include "control.inc"
%include "prompt.inc"
%include "commands.inc"
%include "hex.inc"

        reset_vector boot
