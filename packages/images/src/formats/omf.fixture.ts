/** One OMF record, with its length and checksum worked out. */
export function omfRecord(type: number, ...body: number[]): Buffer {
  const bytes = [type, ...words(body.length + 1), ...body];
  return Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte) & 0xff]);
}

export function words(...values: number[]): number[] {
  return values.flatMap((value) => [value & 0xff, value >> 8]);
}

export function named(name: string): number[] {
  return [name.length, ...Buffer.from(name)];
}

/** A module of these records, with a header before them and an end with no start address. */
export function omfModule(...records: Buffer[]): Buffer {
  return Buffer.concat([omfRecord(0x80, ...named('MAIN')), ...records, omfRecord(0x8a, 0x80)]);
}

const BASE = [0, 0, ...words(0x40)];
const procedure = (name: string, offset: number, size: number) =>
  omfRecord(0x7a, ...BASE, ...named(name), ...words(offset, size), 0x80, 0, 0, 0);
const code = (frame: number, size: number) =>
  omfRecord(0x84, ...words(frame), 0, ...Array(size).fill(0x90));

/**
 * A located program with line numbers, in the order in which LOC86 writes its records. MAIN has two
 * procedures and then 4 bytes of constants. Lines 4 and 11 come after the last byte of their code.
 */
export const TWO_MODULES: Buffer = Buffer.concat([
  omfRecord(0x82, ...named('PROGRAM')),
  omfRecord(0x90, ...BASE, ...named('RUN'), ...words(8), 0),
  omfRecord(0x80, ...named('MAIN')),
  omfRecord(0x88, 0, 0, ...Buffer.from('iC-86 V4.5')),
  procedure('FIRST', 0, 8),
  procedure('RUN', 8, 4),
  omfRecord(0x94, ...BASE, ...words(2, 0, 3, 3, 4, 8)),
  omfRecord(0x94, ...BASE, ...words(6, 8)),
  code(0x40, 16),
  omfRecord(0x80, ...named('io.a86')),
  omfRecord(0x88, 0, 0, ...Buffer.from('ASM86')),
  omfRecord(0x94, ...BASE, ...words(10, 0x20, 11, 0x22)),
  code(0x42, 2),
  omfRecord(0x8a, 0),
]);
