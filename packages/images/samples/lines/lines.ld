/* Both code sections start at virtual address 0, where ld also leaves the lines of never_called. */
ENTRY(_start)
SECTIONS {
  .text 0 : AT(0xF0000) { *(.text*) }
  .reset 0 : AT(0xFFFF0) { KEEP(*(.reset)) }
  .data 0x10 : AT(0xF8000) { *(.data*) }
  .bss 0x20 (NOLOAD) : AT(0x1020) { *(.bss*) }
  /DISCARD/ : { *(.comment) *(.note*) }
}
