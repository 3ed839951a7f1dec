// The command line.
import { parseArgs } from 'node:util';
import { CHIPS, ENGINES, PEERS } from './emulators.js';
import type { Effort } from './speed.js';
import { WORKLOADS } from './workloads.js';

const CHOICES = {
  only: [...WORKLOADS.map(({ name }) => name), 'start', 'memory'],
  on: [...ENGINES, ...Object.keys(PEERS)],
  chip: CHIPS,
};

/** What `--help` prints. */
export const USAGE: string = `Usage: npm run bench -- [--only LIST] [--on LIST] [--chip LIST] [--quick]

A list is names with commas between them. The default is all.
  --only   ${CHOICES.only.join(' ')}
  --on     ${CHOICES.on.join(' ')}
  --chip   ${CHOICES.chip.join(' ')}
  --quick  one short timing each: rough figures`;

/** Each list holds the names chosen, in the order of the usage text. */
export interface Options {
  readonly only: readonly string[];
  readonly on: readonly string[];
  readonly chips: readonly string[];
  readonly effort: Effort;
  readonly wantsHelp: boolean;
}

function choose(flag: keyof typeof CHOICES, lists: string[] | undefined): readonly string[] {
  const known = CHOICES[flag];
  const names = lists?.flatMap((list) => list.toLowerCase().split(',')) ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`--${flag} takes ${known.join(', ')}, not "${unknown}"`);
  }
  return known.filter((name) => names.includes(name));
}

/** Throws at an unknown flag or name. */
export function parseOptions(args: string[]): Options {
  const list = { type: 'string', multiple: true } as const;
  const flag = { type: 'boolean' } as const;
  const options = { only: list, on: list, chip: list, quick: flag, help: flag };
  const { values } = parseArgs({ args, options });
  return {
    only: choose('only', values.only),
    on: choose('on', values.on),
    chips: choose('chip', values.chip),
    effort: values.quick ? { seconds: 0.25, samples: 1 } : { seconds: 2, samples: 3 },
    wantsHelp: values.help ?? false,
  };
}
