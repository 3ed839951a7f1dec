// Loads the images of one command line together, and collects notes for the user about them.
import { hex, MEMORY_SIZE, physicalAddress } from '@am186/device';
import { type Entry, findChipBase, findDumpFault } from '@am186/images';
import type { LoadedPiece, LoadResult, Machine } from '@am186/system';
import { UsageError } from './errors.js';
import type { ImageFile } from './image-files.js';

export const RESET_VECTOR = 0xffff0;

/** A file, and where its bytes went. */
export type LoadedFile = ImageFile & LoadResult;

export interface Loaded {
  /** In the order given. */
  readonly files: readonly LoadedFile[];
  /** A message, with a hint, if the boot ROM looks like a bad dump. */
  readonly fault: string | undefined;
  /** Lines for standard error, `fault` among them. */
  readonly notes: readonly string[];
}

/** Images may overlap only where their bytes are equal. `entry` is the value of --entry. */
export function loadImages(machine: Machine, given: readonly ImageFile[], entry?: Entry): Loaded {
  const done = new Map<ImageFile, LoadedFile>();
  const bases = new Map(given.map((file) => [file, chipBaseOf(file, entry)]));
  // A file with chip-relative addresses is moved to the top of memory only if the other files leave
  // the reset vector blank, so such files are loaded last.
  const waits = (file: ImageFile) => Number(bases.get(file) !== undefined);
  for (const file of given.toSorted((a, b) => waits(a) - waits(b))) {
    const earlier = [...done.values()];
    const chipBase = earlier.some(holdsResetVector) ? undefined : bases.get(file);
    const { image, name, part } = file;
    // An explicit address of 0 stops the machine from moving the file by itself.
    const hasOwnAddresses = image.format !== 'raw' && part === undefined;
    const address = file.address ?? (hasOwnAddresses ? (chipBase ?? 0) : undefined);
    const loaded = {
      ...file,
      ...machine.load(image, { name, address, part }),
      chipBase,
    };
    for (const other of earlier) checkAgreement(loaded, other);
    done.set(file, loaded);
  }

  const files = given.flatMap((file) => done.get(file) ?? []);
  const fault = entry === undefined ? describeFault(files) : undefined;
  const notes = files.flatMap(({ name, chipBase }) =>
    chipBase === undefined
      ? []
      : `${name}: its addresses are chip offsets, so it is loaded at ${hex(chipBase, 5)}-FFFFFh; write ${name}@0 to keep them`,
  );
  return { files, fault, notes: fault === undefined ? notes : [...notes, fault] };
}

function chipBaseOf({ image, address, part }: ImageFile, entry?: Entry): number | undefined {
  if (address !== undefined || part !== undefined) return undefined;
  const start = entry && physicalAddress(entry);
  const isEntered = start !== undefined && image.segments.some((piece) => holds(piece, start));
  return isEntered ? undefined : findChipBase(image);
}

/** Whether a piece or a segment has a byte at `address`. */
export function holds(piece: Pick<LoadedPiece, 'address' | 'bytes'>, address: number): boolean {
  const { address: first = MEMORY_SIZE, bytes } = piece;
  return address >= first && address < first + bytes.length;
}

function holdsResetVector({ pieces }: LoadedFile): boolean {
  return pieces.some((piece) => holds(piece, RESET_VECTOR));
}

function checkAgreement(file: LoadedFile, other: LoadedFile): void {
  // Both lists are in order, so one pass finds every overlap.
  for (const part of new Set(file.pieces.map((piece) => piece.part))) {
    const [ours, theirs] = [file, other].map(({ pieces }) => pieces.filter((p) => p.part === part));
    for (let i = 0, j = 0; i < ours.length && j < theirs.length; ) {
      const [a, b] = [ours[i], theirs[j]];
      const end = Math.min(a.offset + a.bytes.length, b.offset + b.bytes.length);
      for (let at = Math.max(a.offset, b.offset); at < end; at++) {
        if (a.bytes[at - a.offset] === b.bytes[at - b.offset]) continue;
        throw disagreement(file, other, a, at);
      }
      if (end === a.offset + a.bytes.length) i++;
      else j++;
    }
  }
}

function disagreement(file: ImageFile, other: ImageFile, piece: LoadedPiece, at: number): Error {
  const { address, offset, part } = piece;
  const where = address === undefined ? `${hex(at, 5)} of ${part}` : hex(address + at - offset, 5);
  const isHalf = [file, other].some(({ image }) => findDumpFault(image) === 'half');
  const hint = isHalf
    ? 'they look like a pair, which is given as EVEN+ODD'
    : 'place one with IMAGE@ADDRESS';
  return new UsageError(
    `${file.name}: overlaps ${other.name} with different data at ${where}; ${hint}`,
  );
}

/** Checks only the image meant for the boot ROM: other memories may hold anything. */
function describeFault(files: readonly LoadedFile[]): string | undefined {
  const isLeftAlone = ({ address, part }: LoadedFile) =>
    address === undefined && part === undefined;
  const boot =
    files.findLast(holdsResetVector) ?? (files.every(isLeftAlone) ? files[0] : undefined);
  if (boot === undefined) return undefined;
  const { name, image, paths, isSwapped } = boot;
  const fault = findDumpFault(image);
  if (fault === undefined) return undefined;
  if (fault === 'swapped') {
    if (isSwapped) return `${name}: it looks right as it is; leave out --swap-bytes`;
    if (paths.length === 1) return `${name}: it looks byte-swapped; load it with --swap-bytes`;
    return `${name}: the pair looks the wrong way round; give it as ${paths[1]}+${paths[0]}`;
  }
  if (paths.length > 1 || isSwapped || files.some(({ entry }) => entry)) return undefined;
  return `${name}: it looks like one half of an even and odd pair; give both, as EVEN+ODD`;
}
