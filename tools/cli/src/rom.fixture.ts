// Small ROMs, written as bytes.
const word = (value: number) => [value & 0xff, value >> 8];
/** mov ax, VALUE; mov dx, PORT; out dx, ax */
export const outw = (port: number, value: number) => [
  0xb8,
  ...word(value),
  0xba,
  ...word(port),
  0xef,
];

/** 1 KB with `code` at FFC0:0000, and a jump to it at the reset vector. */
export function rom(...code: (number | number[])[]): Buffer {
  const bytes = Buffer.alloc(1024, 0xff);
  bytes.set(code.flat());
  bytes.set([0xea, ...word(0), ...word(0xffc0)], 1024 - 16);
  return bytes;
}
