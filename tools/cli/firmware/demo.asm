; The demo ROM: it greets, then echoes what is typed.

%include "am186er.inc"

CR      equ     13
LF      equ     10

        rom     256

start:  open_memory
        open_serial 115200

        mov     si, hello
        call    put_text
        mov     si, name_186
        inw     PRL
        test    ah, 1                   ; set on the chip with the 8-bit bus
        jz      .named
        mov     si, name_188
.named: call    put_text
        mov     si, invitation
        call    put_text

; A line may end in CR, LF or both, and is echoed with both. BL holds the last byte.
echo:   mov     bl, al
        call    get_char
        cmp     al, CR
        je      .line
        cmp     al, LF
        jne     .plain
        cmp     bl, CR
        je      echo
.line:  mov     si, new_line
        call    put_text
        jmp     echo
.plain: call    put_char
        jmp     echo

%include "serial.inc"

hello:  db      "Hello from the Am", 0
name_186: db    "186", 0
name_188: db    "188", 0
invitation: db  "ER. Type, and I echo."
new_line: db    CR, LF, 0

        reset_vector start
