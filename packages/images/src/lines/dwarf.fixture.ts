import { words } from '../formats/omf.fixture.js';

/** 32-bit values, low byte first. */
export function longs(...values: number[]): number[] {
  return values.flatMap((value) => words(value & 0xffff, value >>> 16));
}

/** A string that ends in a zero. */
export function text(value: string): number[] {
  return [...Buffer.from(value), 0];
}

/** A section of `elfFile`. By default it is code if it has an address. */
export interface TestSection {
  readonly name: string;
  readonly bytes: ArrayLike<number>;
  readonly address?: number;
  readonly loadAddress?: number;
  readonly flags?: number;
}

/** An executable with these sections, and a symbol `start` at the start of the first. */
export function elfFile(...given: TestSection[]): Buffer {
  const symbol = [...longs(0, 0, 0, 0), ...longs(1, given[0].address ?? 0, 0), 0x10, 0, 1, 0];
  const names = ['start', ...given.map(({ name }) => name)];
  const sections: TestSection[] = [
    ...given,
    { name: '', bytes: symbol },
    { name: '', bytes: [0, ...names.flatMap(text)] },
  ];
  const count = sections.length + 1;
  const loadCount = given.filter(({ address }) => address !== undefined).length;
  const [loads, headers] = [[] as number[], longs(...Array(10).fill(0))];
  let offset = 52 + 32 * loadCount + 40 * count;
  let nameOffset = 1 + text(names[0]).length;
  for (const { name, bytes, address, loadAddress, flags } of sections) {
    const { length } = bytes;
    const type = bytes === symbol ? 2 : 1;
    const place = address === undefined ? [flags ?? 0, 0] : [flags ?? 6, address];
    headers.push(
      ...longs(name ? nameOffset : 0, type, ...place, offset, length, count - 1, 0, 0, 0),
    );
    if (address !== undefined) {
      loads.push(...longs(1, offset, address, loadAddress ?? address, length, length, 5, 1));
    }
    offset += length;
    nameOffset += text(name).length;
  }
  const header = [
    ...longs(0x464c457f, 0x10101, 0, 0, 0x30002, 1, 0, 52, 52 + loads.length, 0),
    ...words(52, 32, loadCount, 40, count, count - 1),
  ];
  const parts = [header, loads, headers, ...sections.map(({ bytes }) => bytes)];
  return Buffer.concat(parts.map((part) => Buffer.from(part as Uint8Array)));
}

/** The opcodes of a line number program, for the header that `lineTable` writes. */
export const OP = {
  address: (...bytes: number[]): number[] => [0, bytes.length + 1, 2, ...bytes],
  /** Advances the address, and the line by -5 to 8, and adds a row. */
  row: (bytes: number, lines: number): number => 13 + 14 * bytes + lines + 5,
  negateStatement: 6,
  end: (bytes: number): number[] => [2, bytes, 0, 1, 1],
};

/** Options of `lineTable`. */
export interface TableOptions {
  readonly version?: number;
  /** The header's directories and files. By default, just `a.c`, as versions 2 to 4 write it. */
  readonly lists?: readonly number[];
  readonly is64Bit?: boolean;
}

/** One unit of `.debug_line`. */
export function lineTable(
  program: ArrayLike<number>,
  { version = 3, lists = [0, ...text('a.c'), 0, 0, 0, 0], is64Bit = false }: TableOptions = {},
): Buffer {
  const size = (value: number) => (is64Bit ? longs(value, 0) : longs(value));
  const operandCounts = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
  const fields = [1, ...(version >= 4 ? [1] : []), 1, 0xfb, 14, 13, ...operandCounts, ...lists];
  const header = [...words(version), ...(version >= 5 ? [4, 0] : []), ...size(fields.length)];
  const length = size(header.length + fields.length + program.length);
  const start = [...(is64Bit ? longs(0xffffffff) : []), ...length, ...header, ...fields];
  return Buffer.concat([Buffer.from(start), Buffer.from(program as Uint8Array)]);
}
