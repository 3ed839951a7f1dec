// `am186 disasm`

import { formatLocation, hex, physicalAddress } from '@am186/device';
import { UsageError } from '@am186/launch';
import { type Listed, Listing } from './listing.js';
import { open } from './open.js';
import { DEFAULT_COUNT, type DisasmOptions } from './options.js';
import { asLoaded } from './program.js';
import { symbolsFor } from './symbols.js';
import { print } from './text.js';

/** Disassembles from where a run would start, or else from the first loaded byte. */
export async function disasm(images: readonly string[], options: DisasmOptions): Promise<void> {
  const opened = await open(images, options, options.from);
  const files: readonly Listed[] = 'program' in opened ? [asLoaded(opened)] : opened.files;
  const names = files.map(({ name }) => name).join(', ');
  const pieces = files.flatMap((file) => file.pieces);
  const listing = new Listing(pieces);
  const startRecord = files.findLast(({ entry }) => entry)?.entry;
  const from = options.from ?? listing.resetTarget ?? startRecord ?? listing.first;
  if (from === undefined) {
    throw new UsageError(`${names}: that part has no load address; give one, as in IMAGE@ADDRESS`);
  }
  if (!listing.has(from)) {
    throw new UsageError(
      `${names}: nothing is loaded at ${formatLocation(from)}; "am186 info" lists the ranges for --from`,
    );
  }
  const { to, count = to === undefined ? DEFAULT_COUNT : Infinity } = options;
  if (to !== undefined && to < physicalAddress(from)) {
    throw new UsageError(`--to: ${hex(to, 5)} lies before the start, ${formatLocation(from)}`);
  }
  const symbols = symbolsFor(opened, images, options);
  await print(listing.lines(from, count, to ?? Infinity, symbols));
}
