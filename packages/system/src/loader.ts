// Loads images into memories as a device programmer would, regardless of the chip selects.
import { hex, MEMORY_SIZE } from '@am186/device';
import {
  type Entry,
  findChipBase,
  type Image,
  type InitialRegisters,
  placeImage,
  type Symbols,
  symbolsOf,
} from '@am186/images';
import type { Hardware, Placement } from './hardware.js';
import { MachineError } from './machine-error.js';

const RESET_VECTOR = 0xffff0;

/** Where to load an image. With no address and no part, the image's own addresses are used. */
export interface LoadOptions {
  /** Where a raw image starts, or what is added to the addresses of any other. */
  readonly address?: number;
  /** The memory part to load into, in any letter case. It cannot be combined with `address`. */
  readonly part?: string;
  /** The image's name in errors. */
  readonly name?: string;
}

/** Bytes of an image that went into one part. */
export interface LoadedPiece {
  /** The part's name. */
  readonly part: string;
  /** From the start of the part. */
  readonly offset: number;
  /** Undefined in a part that has no load address. */
  readonly address: number | undefined;
  /** The image's own bytes, not the part's storage. */
  readonly bytes: Uint8Array;
}

/** What a load did. */
export interface LoadResult {
  /** Where each run of bytes went. */
  readonly pieces: readonly LoadedPiece[];
  /** The image's start record, relocated with the image. */
  readonly entry: Image['entry'];
  /** The symbols of an ELF or OMF-86 file, relocated with the image. */
  readonly symbols?: Symbols;
  /**
   * The address of the image's offset 0, if its addresses were found to be offsets into a ROM chip
   * and it was moved to the top of memory.
   */
  readonly chipBase?: number;
}

/** A memory part, and the address at which the loader assumes that it starts. */
interface LoadTarget {
  readonly name: string;
  readonly first: number;
  readonly bytes: Uint8Array;
}

/** A part on one half of the bus has only every other address. */
function isOnLane({ place }: Placement): boolean {
  return 'lane' in place && place.lane !== undefined;
}

function firstAddress(placement: Placement): number | undefined {
  const { part, place } = placement;
  if (isOnLane(placement)) return undefined;
  if ('at' in place) return place.space === 'io' ? undefined : place.at;
  if (place.select === 'UCS') return MEMORY_SIZE - part.size;
  return place.select === 'LCS' ? 0 : undefined;
}

function loadTargets({ placements }: Hardware): LoadTarget[] {
  return placements.flatMap((placement) => {
    const { part } = placement;
    const first = firstAddress(placement);
    if (first === undefined || part.memory === undefined) return [];
    return [{ name: part.name, first, bytes: part.memory.bytes }];
  });
}

/** If parts overlap, the smallest wins: the larger one must exceed what its select can reach. */
function targetAt(all: readonly LoadTarget[], address: number): LoadTarget | undefined {
  return all
    .filter(({ first, bytes }) => address >= first && address < first + bytes.length)
    .sort((a, b) => a.bytes.length - b.bytes.length)
    .at(0);
}

/**
 * A raw image with no address is taken as the boot ROM's content, so it must fit in that part. Only
 * a dump of the whole address space may go further.
 */
function checkFitsBootMemory(
  all: readonly LoadTarget[],
  { format, segments }: Image,
  name: string,
): void {
  if (format !== 'raw' || segments.length !== 1) return;
  const [{ address, bytes }] = segments;
  if (address === 0 || address + bytes.length <= RESET_VECTOR) return;
  const boot = targetAt(all, MEMORY_SIZE - 1);
  if (boot === undefined) return;
  const smaller = all.filter((other) => other.bytes.length < boot.bytes.length);
  const room = MEMORY_SIZE - Math.max(boot.first, ...smaller.map(endOf));
  if (MEMORY_SIZE - address <= room) return;
  throw new MachineError(
    `${name}: a raw image of ${bytes.length} bytes does not fit in the ${room} bytes of ${boot.name} ` +
      `at the top of memory; if it is meant to lie over other memory too, give its address, as in IMAGE@${hex(address, 5)}`,
  );
}

function endOf({ first, bytes }: LoadTarget): number {
  return first + bytes.length;
}

function isOn(select: string, { place }: Placement): boolean {
  return 'select' in place && place.select === select;
}

/** Loads all of an image, or throws and loads none of it. */
export function loadImage(hardware: Hardware, image: Image, options: LoadOptions): LoadResult {
  const { address, part, name = 'image' } = options;
  if (part !== undefined && address !== undefined) {
    throw new MachineError(`${name}: give an address or a part, not both`);
  }
  const result =
    part === undefined
      ? planByAddress(hardware, image, address, name)
      : planForPart(findMemory(hardware, part, name), image, name);
  const memories = new Map(hardware.placements.map(({ part }) => [part.name, part.memory]));
  for (const { part, offset, bytes } of result.pieces) memories.get(part)?.bytes.set(bytes, offset);
  return result;
}

function planByAddress(
  hardware: Hardware,
  read: Image,
  given: number | undefined,
  name: string,
): LoadResult {
  const all = loadTargets(hardware);
  if (given === undefined) checkFitsBootMemory(all, read, name);
  const mayMove = given === undefined && isResetVectorBlank(hardware, all);
  const chipBase = mayMove ? findChipBase(read) : undefined;
  const base = given ?? chipBase;
  const image = base === undefined ? read : placeImage(read, base, { name });

  const pieces: LoadedPiece[] = [];
  for (const { address, bytes } of image.segments) {
    for (let done = 0; done < bytes.length; ) {
      const at = address + done;
      const target = targetAt(all, at);
      if (target === undefined) throw fitsNowhere(name, at, hardware, all);
      const laterStarts = all.map(({ first }) => first).filter((first) => first > at);
      const end = Math.min(endOf(target), ...laterStarts);
      const piece = bytes.subarray(done, end - address);
      pieces.push({ part: target.name, offset: at - target.first, address: at, bytes: piece });
      done += piece.length;
    }
  }
  return { pieces, entry: image.entry, symbols: symbolsOf(image), chipBase };
}

function findMemory({ placements }: Hardware, wanted: string, name: string): Placement {
  const memories = placements.filter(({ part }) => part.memory !== undefined);
  const found = memories.find(({ part }) => part.name.toLowerCase() === wanted.toLowerCase());
  if (found !== undefined) return found;
  const names = [...new Set(memories.map(({ part }) => part.name))].join(', ') || 'none';
  throw new MachineError(
    `${name}: "${wanted}" is not an address or the name of a memory part; the board has ${names}`,
  );
}

/**
 * Fills the part as a device programmer would, except that a boot ROM's image is aligned to the
 * top.
 */
function planForPart(placement: Placement, image: Image, name: string): LoadResult {
  const { name: part, size } = placement.part;
  const first = firstAddress(placement);
  const isBoot = isOn('UCS', placement) || first === MEMORY_SIZE - size;
  const { segments } = image;
  const low = segments[0].address;
  const last = segments[segments.length - 1];
  const high = last.address + last.bytes.length;
  const isInOffsets = image.format !== 'raw' && high <= size;

  // The image address that goes to offset 0 of the part. The part is mirrored from address 0.
  let origin = low - (low % size);
  const chipBase = isBoot && isInOffsets ? findChipBase(image) : undefined;
  // A raw image may end with its reset jump, a few bytes short of the top.
  const top = high > RESET_VECTOR ? MEMORY_SIZE : high;
  if (image.format === 'raw') origin = isBoot ? top - size : low;
  else if (chipBase !== undefined) origin = MEMORY_SIZE - chipBase - size;
  else if (!isInOffsets && first !== undefined && low >= first) origin = first;
  if (low < origin || high > origin + size) {
    const range = `${hex(low, 5)}-${hex(high - 1, 5)}`;
    const what = image.format === 'raw' ? `a raw image of ${high - low} bytes` : `data at ${range}`;
    throw new MachineError(`${name}: ${what} does not fit in the ${size} bytes of ${part}`);
  }

  const pieces = segments.map(({ address, bytes }) => {
    const offset = address - origin;
    return { part, offset, address: first === undefined ? undefined : first + offset, bytes };
  });
  if (!isInOffsets || first === undefined) {
    return { pieces, entry: image.entry, symbols: symbolsOf(image) };
  }
  // In an image of chip offsets, the start record is an offset too, unless it is past the part's
  // end.
  const isOffset = image.entry !== undefined && image.entry.cs * 16 + image.entry.ip < size;
  const entry = isOffset ? image.entry : undefined;
  const moved = placeImage({ ...image, entry }, first - origin, { name });
  return { pieces, entry: moved.entry ?? image.entry, symbols: symbolsOf(moved) };
}

function fitsNowhere(
  name: string,
  address: number,
  hardware: Hardware,
  all: readonly LoadTarget[],
): MachineError {
  const byNameOnly = hardware.placements
    .filter(({ part }) => part.memory && !all.some((target) => target.name === part.name))
    .map(({ part }) => `${part.name} (load it as IMAGE@${part.name})`);
  const ranges = [
    ...all.map(
      (target) => `${target.name} at ${hex(target.first, 5)}-${hex(endOf(target) - 1, 5)}`,
    ),
    ...byNameOnly,
  ];
  const board =
    ranges.length > 0 ? `the board has ${ranges.join(', ')}` : 'the board has no memory';
  return new MachineError(`${name}: the byte at ${hex(address, 5)} falls in no part; ${board}`);
}

/** Erased memory holds ones, and no instruction begins FF FF. Assemblers pad with zeros. */
export function isResetVectorBlank(
  hardware: Hardware,
  all: readonly LoadTarget[] = loadTargets(hardware),
): boolean {
  const target = targetAt(all, RESET_VECTOR);
  // With no single part there, ask the bus, which combines the parts on its two byte lanes.
  const vector = Array.from({ length: MEMORY_SIZE - RESET_VECTOR }, (_, n) =>
    target
      ? target.bytes[RESET_VECTOR + n - target.first]
      : hardware.chip.bus.peekByte('memory', RESET_VECTOR + n),
  );
  return (vector[0] === 0xff && vector[1] === 0xff) || vector.every((byte) => byte === 0);
}

/** Starts at `entry`, with UCS and LCS programmed. The default stack is at the top of RAM. */
export function startAt(hardware: Hardware, entry: Entry & InitialRegisters): void {
  const { cs, ip } = entry;
  if (cs !== (cs & 0xffff) || ip !== (ip & 0xffff)) {
    throw new MachineError(`an entry point is two words, cs and ip, not ${cs} and ${ip}`);
  }
  const { chip } = hardware;
  const sizeOn = (select: string) => {
    const found = hardware.placements.find((other) => other.part.memory && isOn(select, other));
    return found ? found.part.size * (isOnLane(found) ? 2 : 1) : 0;
  };
  const ramSize = chip.openMemory(sizeOn('UCS'), sizeOn('LCS'));
  const stackBase = Math.max(0, ramSize - 0x10000);
  const { regs } = chip.cpu;
  const { ss = stackBase >> 4, sp = ramSize - stackBase, ds = regs.ds, es = regs.es } = entry;
  Object.assign(regs, { cs, ip, ss, sp, ds, es });
}
