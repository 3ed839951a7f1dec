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
