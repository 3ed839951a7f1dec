// Signs that a symbol file is of another program, or of another build. Each function returns the
// evidence in words. A false alarm costs more than a missed one, so they allow for padding,
// checksums, packed programs and code that is copied to RAM.

import { MEMORY_SIZE } from '../address.js';
import { textAt } from '../formats/byte-reader.js';
import { hex } from '../image-error.js';
import { offsetOf, PARAGRAPH_SIZE, type Program } from '../programs/program.js';
import { isMain } from './linker-map.js';
import type { Comparison } from './loaded-bytes.js';
import type { SymbolFile } from './symbol-file.js';
import type { SymbolMap } from './symbols.js';

const [CALL_NEAR, JMP_NEAR] = [0xe8, 0xe9];
const SEGMENT_SIZE = 0x10000;
const BLOCK_SIZE = 128;
/** In a C program with its library, well over this share of the public functions is called. */
const MIN_CALLED_SHARE = 0.3;
const MIN_FUNCTIONS = 16;

/** Judges the bytes of an ELF file, an OMF-86 file or a listing. */
export function describeBytes({ same, missing, firstDifference }: Comparison): string | undefined {
  if (firstDifference !== undefined) return `its bytes differ at ${hex(firstDifference)}`;
  return same === 0 && missing > 0 ? 'its code lies outside what was loaded' : undefined;
}

/** Judges a map that has been `placed` on images. */
export function describeOutside(
  map: SymbolFile,
  placed: SymbolMap,
  isLoaded: (address: number) => boolean,
): string | undefined {
  const code = placed.symbols.filter(({ isAbsolute, isVariable }) => !isAbsolute && !isVariable);
  const outside = code.filter(({ address }) => !isLoaded(address));
  // A located program may run all of its code from RAM. Others may have labels in RAM.
  const isLocated = map.start !== undefined || (map.segments?.[0]?.address ?? 0) > 0;
  if (map.start !== undefined && isLoaded(map.start)) return undefined;
  const stray =
    outside.length === code.length
      ? outside.at(0)
      : outside.find(({ isFunction }) => isFunction && !isLocated);
  return stray && `${stray.name} is at ${hex(stray.address)}, outside what was loaded`;
}

/** Judges the map of a program, whose first byte the map has at `origin`. */
export function describeProgram(
  map: SymbolFile,
  program: Program,
  origin: number,
): string | undefined {
  const { bytes, entry, stack, format } = program;
  const start = offsetOf(entry.cs, entry.ip);
  // EXEPACK's header ends in this signature, just before the code that unpacks the program.
  if (format !== 'com' && textAt(bytes, Math.max(0, start - 2), 2) === 'RB') return undefined;
  if (map.entry !== undefined && map.entry - origin !== start && format !== 'com') {
    return `its entry point is at ${hex(map.entry)}, and the program's at ${hex(start + origin)}`;
  }

  const { least, most } = sizeOf(map, origin, format);
  if (bytes.length < least) return `the program has ${bytes.length} bytes, too few for it`;
  // XMODEM and CP/M fill a file's last block with one value.
  const isPadded = bytes.length % BLOCK_SIZE === 0;
  if (bytes.subarray(most).some((byte) => !isPadded || byte !== bytes[bytes.length - 1])) {
    return `the program has ${bytes.length} bytes, too many for it`;
  }

  const stacks = map.segments?.filter(
    ({ kind, address, end }) => kind === 'stack' && end > address,
  );
  const [bottom, top] = [stacks?.at(0)?.address, stacks?.at(-1)?.end];
  if (format === 'exe' && stack && bottom !== undefined && top !== undefined) {
    // EXEMOD changes SP alone, and some linkers count SP from the data segment.
    const base = offsetOf(stack.ss, 0);
    const isOwn = stacks?.some(({ address }) => address >= base && address < base + PARAGRAPH_SIZE);
    if (!isOwn && stack.sp !== 0 && Math.abs(base + stack.sp - top) >= PARAGRAPH_SIZE) {
      return `its stack ends at ${hex(top)}, and the program's at ${hex(base + stack.sp)}`;
    }
  }
  return describeCalls(map, bytes, origin);
}

/** The bounds of the program's size. Its file may hold none, some or all of its blank data. */
function sizeOf({ segments = [], end }: SymbolFile, origin: number, format: Program['format']) {
  if (end !== undefined && format === 'com') return { least: end - origin, most: end - origin };
  let [least, most] = [0, segments.length > 0 ? 0 : Infinity];
  for (const segment of segments) {
    if (segment.end === segment.address) continue;
    // An assembled program may end its code segment with reserved space, which is not in the file.
    if (segment.kind === 'code') least = Math.max(least, segment.address - origin);
    most = Math.max(most, segment.end - origin);
  }
  return { least, most: most + PARAGRAPH_SIZE };
}

/**
 * An edit that keeps a C program's entry point and stack still moves the functions after it, so
 * that the calls in the program no longer lead to the map's addresses.
 */
function describeCalls(map: SymbolFile, bytes: Uint8Array, origin: number): string | undefined {
  const functions = new Set(map.symbols.flatMap((one) => (one.isFunction ? one.address : [])));
  const main = map.symbols.find((symbol) => symbol.isFunction && isMain(symbol));
  if (main === undefined || main.name === '@' || functions.size < MIN_FUNCTIONS) return undefined;
  const isTarget = findTargets(bytes, origin);
  if (!isTarget[main.address]) return `nothing calls ${main.name} at ${hex(main.address)}`;
  const called = [...functions].filter((address) => isTarget[address]).length;
  if (called >= functions.size * MIN_CALLED_SHARE) return undefined;
  return `the program calls only ${called} of its ${functions.size} functions at their addresses`;
}

/** Marks each address that any of the bytes could call, jump to or point at. */
function findTargets(bytes: Uint8Array, origin: number): Uint8Array {
  const isTarget = new Uint8Array(MEMORY_SIZE);
  const wordAt = (at: number) => bytes[at] | (bytes[at + 1] << 8);
  for (let at = 0; at < bytes.length; at++) {
    isTarget[wordAt(at)] = 1;
    isTarget[offsetOf(wordAt(at + 2), wordAt(at))] = 1;
    if (bytes[at] !== CALL_NEAR && bytes[at] !== JMP_NEAR) continue;
    const target = origin + at + 3 + wordAt(at + 1);
    isTarget[target] = 1;
    isTarget[target - SEGMENT_SIZE] = 1;
  }
  return isTarget;
}
