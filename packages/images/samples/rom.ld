/* Virtual addresses are offsets in a segment, so code and data overlap there. */
ENTRY(_start)
SECTIONS {
  .text 0 : AT(0xF0000) { *(.text) }
  .reset_vector_code 0xFFF0 : AT(0xFFFF0) { *(.reset_vector_code) }
  .data 0x10 : AT(0xF0100) { *(.data) }
  .bss 0x20 (NOLOAD) : AT(0x1020) { *(.bss) bss_end = .; }
  data_copy = LOADADDR(.data);
}
