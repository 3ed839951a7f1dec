// The command line.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CHIPS, type Chip } from './chips.js';
import { ENGINES, PEERS } from './emulators.js';
import type { Effort } from './speed.js';
import { WORKLOADS } from './workloads.js';

const CHOICES = {
  only: [...WORKLOADS.map(({ name }) => name), 'variants', 'start', 'memory'],
  on: [...ENGINES, ...Object.keys(PEERS)],
  chip: CHIPS.map(({ name }) => name),
};

/** What `--help` prints. */
export const USAGE: string = `Usage: npm run bench -- [OPTIONS]

A list is names with commas between them.
  --only LIST       ${CHOICES.only.join(' ')} (default: all)
  --on LIST         ${CHOICES.on.join(' ')} (default: all but v86)
  --chip LIST       ${CHOICES.chip.join(' ')} (default: the first)
  --dhrystone FILE  also time AMD's AMDDHRY.EXE, which is at that path
  --seconds N       the length of a translator's long run (default: 1.5)
  --quick           one short timing each: rough figures`;

/** Each list holds the names chosen, in the order of the usage text. */
export interface Options {
  readonly only: readonly string[];
  readonly on: readonly string[];
  readonly chips: readonly Chip[];
  /** An absolute path. */
  readonly dhrystone?: string;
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

function existingFile(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return resolve(path);
  throw new Error(`--dhrystone takes the path of AMDDHRY.EXE, but "${path}" is not a file`);
}

function effortOf(text: string | undefined, isQuick = false): Effort {
  const seconds = Number(text ?? (isQuick ? 0.3 : 1.5));
  if (seconds > 0 && seconds <= 30) return { seconds, samples: isQuick ? 1 : 3 };
  throw new Error(`--seconds takes a number above 0 and up to 30, not "${text}"`);
}

/** Throws at an unknown flag or name, a bad number or a missing file. */
export function parseOptions(args: string[]): Options {
  const list = { type: 'string', multiple: true } as const;
  const flag = { type: 'boolean' } as const;
  const text = { type: 'string' } as const;
  const options = {
    only: list,
    on: list,
    chip: list,
    dhrystone: text,
    seconds: text,
    quick: flag,
    help: flag,
  };
  const { values } = parseArgs({ args, options });
  const chips = choose('chip', values.chip ?? [CHIPS[0].name]);
  return {
    only: choose('only', values.only),
    on: choose('on', values.on ?? CHOICES.on.filter((name) => name !== 'v86')),
    chips: CHIPS.filter(({ name }) => chips.includes(name)),
    dhrystone: values.dhrystone === undefined ? undefined : existingFile(values.dhrystone),
    effort: effortOf(values.seconds, values.quick),
    wantsHelp: values.help ?? false,
  };
}
