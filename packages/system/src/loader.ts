// Puts images into memories as a device programmer would: before any select is programmed.
import { hex, MEMORY_SIZE } from '@am186/device';
import type { Entry, Image } from '@am186/images';
import type { Hardware, Placement } from './hardware.js';
import { MachineError } from './machine-error.js';

const RESET_VECTOR = 0xffff0;

/** Where a memory part lies for loading. */
interface Shelf {
  readonly name: string;
  readonly select: string | undefined;
  readonly first: number;
  readonly bytes: Uint8Array;
}

function firstAddress({ part, place }: Placement): number | undefined {
  if ('at' in place) return place.space === 'io' ? undefined : place.at;
  if (place.select === 'UCS') return MEMORY_SIZE - part.size;
  return place.select === 'LCS' ? 0 : undefined;
}

function shelves({ placements }: Hardware): Shelf[] {
  return placements.flatMap((placement) => {
    const { part, place } = placement;
    const first = firstAddress(placement);
    if (first === undefined || part.memory === undefined) return [];
    const select = 'select' in place ? place.select : undefined;
    return [{ name: part.name, select, first, bytes: part.memory.bytes }];
  });
}

/** Where parts overlap the smallest wins, since the other is larger than its select can reach. */
function holding(all: readonly Shelf[], address: number): Shelf | undefined {
  return all
    .filter(({ first, bytes }) => address >= first && address < first + bytes.length)
    .sort((a, b) => a.bytes.length - b.bytes.length)
    .at(0);
}

/**
 * A raw image with no address is taken as the boot ROM's content, so it must fit in that part. Only
 * a dump of the whole address space may go further.
 */
export function checkFitsBootMemory(
  hardware: Hardware,
  { format, segments }: Image,
  name: string,
): void {
  if (format !== 'raw' || segments.length !== 1) return;
  const [{ address, bytes }] = segments;
  if (address === 0 || address + bytes.length !== MEMORY_SIZE) return;
  const all = shelves(hardware);
  const boot = holding(all, MEMORY_SIZE - 1);
  if (boot === undefined) return;
  const smaller = all.filter((other) => other.bytes.length < boot.bytes.length);
  const room = MEMORY_SIZE - Math.max(boot.first, ...smaller.map(endOf));
  if (bytes.length <= room) return;
  throw new MachineError(
    `${name}: a raw image of ${bytes.length} bytes does not fit in the ${room} bytes of ${boot.name} ` +
      `at the top of memory; if it is meant to lie over other memory too, give its address, as in IMAGE@${hex(address, 5)}`,
  );
}

function endOf({ first, bytes }: Shelf): number {
  return first + bytes.length;
}

/** Loads all of an image, or throws and loads none of it. */
export function loadImage(hardware: Hardware, image: Image, name: string): void {
  const all = shelves(hardware);
  const copies: (() => void)[] = [];
  for (const { address, bytes } of image.segments) {
    for (let done = 0; done < bytes.length; ) {
      const at = address + done;
      const shelf = holding(all, at);
      if (shelf === undefined) throw fitsNowhere(name, at, all);
      const laterStarts = all.map(({ first }) => first).filter((first) => first > at);
      const end = Math.min(endOf(shelf), ...laterStarts);
      const piece = bytes.subarray(done, end - address);
      copies.push(() => shelf.bytes.set(piece, at - shelf.first));
      done += piece.length;
    }
  }
  for (const copy of copies) copy();
}

function fitsNowhere(name: string, address: number, all: readonly Shelf[]): MachineError {
  const ranges = all.map(
    (shelf) => `${shelf.name} at ${hex(shelf.first, 5)}-${hex(endOf(shelf) - 1, 5)}`,
  );
  const board =
    ranges.length > 0 ? `the board has ${ranges.join(', ')}` : 'the board has no memory';
  return new MachineError(`${name}: the byte at ${hex(address, 5)} falls in no part; ${board}`);
}

/** Erased memory holds ones, and no instruction begins FF FF. Assemblers pad with zeros. */
export function isResetVectorBlank(hardware: Hardware): boolean {
  const shelf = holding(shelves(hardware), RESET_VECTOR);
  if (shelf === undefined) return true;
  const vector = shelf.bytes.subarray(RESET_VECTOR - shelf.first, MEMORY_SIZE - shelf.first);
  return (vector[0] === 0xff && vector[1] === 0xff) || vector.every((byte) => byte === 0);
}

/** Starts at `entry`, with UCS and LCS open over their parts and the stack at the top of RAM. */
export function startAt(hardware: Hardware, { cs, ip }: Entry): void {
  if (cs !== (cs & 0xffff) || ip !== (ip & 0xffff)) {
    throw new MachineError(`an entry point is two words, cs and ip, not ${cs} and ${ip}`);
  }
  const { chip } = hardware;
  const sizeOn = (name: string) =>
    shelves(hardware).find(({ select }) => select === name)?.bytes.length ?? 0;
  const ramSize = chip.openMemory(sizeOn('UCS'), sizeOn('LCS'));
  const stackBase = Math.max(0, ramSize - 0x10000);
  Object.assign(chip.cpu.regs, { cs, ip, ss: stackBase >> 4, sp: ramSize - stackBase });
}
