// Runs a ROM, and prints the translated region that holds an address beside its x86 code.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Engine } from '@am186/cpu-core';
import { listRegion } from '@am186/cpu-core/internal';
import { Machine, parseLimit } from '@am186/system';

const USAGE =
  'usage: npm run region -- ROM ADDRESS ' +
  '[--for LIMIT] [--chip NAME] [--board NAME] [--engine auto|translator]';

/** Reads a physical address or SEGMENT:OFFSET, in hexadecimal. */
function parseAddress(text: string): number {
  const [, segment, offset] = /^([\da-f]{1,4}):([\da-f]{1,4})$/i.exec(text) ?? [];
  if (segment) return (16 * Number.parseInt(segment, 16) + Number.parseInt(offset, 16)) & 0xfffff;
  if (/^(0x)?[\da-f]{1,5}h?$/i.test(text)) return Number.parseInt(text, 16);
  throw new Error(`${text} is not an address; write one such as F0123 or F000:0123`);
}

function main(): number {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      for: { type: 'string', default: '1s' },
      chip: { type: 'string' },
      board: { type: 'string' },
      engine: { type: 'string', default: 'auto' },
    },
  });
  if (positionals.length !== 2) throw new Error(USAGE);
  const [rom, where] = positionals;
  const [address, limit] = [parseAddress(where), parseLimit(values.for)];
  const { chip, board, engine } = values;
  const machine = new Machine({ chip, board, engine: engine as Engine });
  // npm runs a script in its package's folder, but the path is relative to where the user is.
  machine.load(readFileSync(rom), { name: rom });

  const listing = listRegion(address, () => machine.run(limit));
  if (listing === undefined) {
    console.error(
      `No code at ${where} was translated within ${values.for}. ` +
        'Run for longer with --for, or translate cold code too with --engine translator.',
    );
    return 1;
  }
  console.log(listing);
  return 0;
}

try {
  process.exitCode = main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
