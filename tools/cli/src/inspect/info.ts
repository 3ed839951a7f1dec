// `am186 info`

import { suggestChips } from '@am186/debug';
import { formatLocation, hex, printable } from '@am186/device';
import { findRepeatSize, type Symbols } from '@am186/images';
import type { LoadedFile } from '@am186/launch';
import { MachineError } from '@am186/system';
import { NO_LIMIT } from '../run/limit.js';
import { type Opened, open } from './open.js';
import type { InfoOptions } from './options.js';
import { describeProgram } from './program.js';
import { describeSources } from './sources.js';
import { followStartUp } from './start-up.js';
import { symbolsFor } from './symbols.js';
import { print, range, row, size } from './text.js';

const FORMATS = {
  raw: 'raw',
  'omf-86': 'absolute OMF-86',
  elf: 'ELF',
  'intel-hex': 'Intel HEX',
  's-record': 'Motorola S-records',
};
const DEFAULT_LIMIT = { ...NO_LIMIT, seconds: 0.1 };
const MOST_RANGES = 32;
const MOST_MISFITS = 6;

/** Describes each image, and then what the firmware's start-up code does. */
export async function info(images: readonly string[], options: InfoOptions): Promise<void> {
  const opened = await open(images, options, options.entry);
  const found = symbolsFor(opened, images, options);
  // Symbols that come with an image are used only if they have source lines.
  const symbols = options.symbols || found?.lines ? found : undefined;
  const description =
    'program' in opened
      ? describeProgram(opened, symbols)
      : [...opened.files.flatMap(describeFile), ...describeStart(opened, options, symbols)];
  await print([...description, ...describeSources(symbols)]);
}

function describeFile({ name, paths, image, pieces, entry }: LoadedFile): string[] {
  const ranges = pieces.slice(0, MOST_RANGES).map(({ part, offset, address, bytes }) => {
    const first = address ?? offset;
    const where = address === undefined ? ` of ${part}` : '';
    return `${range(first, first + bytes.length - 1)}${where}, ${size(bytes.length)}`;
  });
  if (pieces.length > MOST_RANGES) ranges.push(`and ${pieces.length - MOST_RANGES} more`);
  const lines = [
    printable(name),
    row('Format', FORMATS[image.format] + (paths.length > 1 ? ', an even and odd pair' : '')),
    ...ranges.map((text, n) => row(n === 0 ? 'Ranges' : '', text)),
  ];
  if (entry) lines.push(row('Entry', `${formatLocation(entry)}, from its start record`));
  const repeat = findRepeatSize(image);
  const [{ bytes }] = image.segments;
  if (repeat === 1) lines.push(row('Repeats', `one byte, ${hex(bytes[0], 2)}`));
  else if (repeat) lines.push(row('Repeats', `${size(repeat)}, ${bytes.length / repeat} times`));
  return [...lines, ''];
}

function describeStart(opened: Opened, options: InfoOptions, symbols?: Symbols): string[] {
  const { machine } = opened;
  try {
    machine.start(options.entry);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    return [
      'The reset vector at FFFF0h is blank and there is no start record, so nothing was run.',
    ];
  }
  return [...followStartUp(machine, options.for ?? DEFAULT_LIMIT, symbols), ...describeFit(opened)];
}

/** Says so if the firmware seems to be written for another chip. */
function describeFit({ machine, startOn }: Opened): string[] {
  const fresh = startOn();
  const suggestion = fresh && suggestChips(fresh, startOn);
  if (suggestion === undefined) return [];
  const { chips, misfits } = suggestion;
  const more = misfits.length - MOST_MISFITS;
  return [
    '',
    `The firmware's writes belong to another chip than the ${printable(machine.names.chip)}, where:`,
    ...misfits.slice(0, MOST_MISFITS).map((misfit) => `  ${misfit}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
    chips.length > 2
      ? `Try --chip with one of ${chips.join(', ')}.`
      : `Try ${chips.map((name) => `--chip ${name}`).join(' or ')}.`,
  ];
}
