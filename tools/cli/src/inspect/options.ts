// The flags of `am186 info` and `am186 disasm`. The commands themselves are loaded on demand.

import { type Entry, parseAddress, parseEntry } from '@am186/images';
import { UsageError } from '@am186/launch';
import type { Command } from 'commander';
import { declareSymbols } from '../debug/options.js';
import { declareBoard, entryOption, IMAGE_HELP, parsed } from '../flags.js';
import { type Limit, parseLimit } from '../run/limit.js';

/** The flags that both commands use to load images and symbols. */
export interface InspectOptions {
  readonly chip?: string;
  readonly board?: string;
  readonly swapBytes?: boolean;
  readonly symbols?: readonly string[];
  readonly sourceDir?: readonly string[];
}

/** The flags of `am186 info`, parsed. */
export interface InfoOptions extends InspectOptions {
  readonly entry?: Entry;
  readonly for?: Limit;
}

/** The flags of `am186 disasm`, parsed. */
export interface DisasmOptions extends InspectOptions {
  readonly from?: Entry;
  readonly to?: number;
  readonly count?: number;
}

/** How many instructions `am186 disasm` shows by default. */
export const DEFAULT_COUNT = 40;

function declareImages(command: Command): Command {
  return declareBoard(command)
    .argument('<IMAGE[@ADDRESS]...>', 'ROM images, or one program')
    .addHelpText('after', `\n${IMAGE_HELP}`);
}

/** Gives `am186 info` its arguments, flags and help. */
export function declareInfo(command: Command): Command {
  return declareSymbols(declareImages(command))
    .description('show the format, ranges and entry point, and what the reset code sets up')
    .addOption(entryOption())
    .addOption(parsed('--for <LIMIT>', 'how long to follow the code; default: 100ms', parseLimit));
}

/** Gives `am186 disasm` its arguments, flags and help. */
export function declareDisasm(command: Command): Command {
  return declareSymbols(declareImages(command))
    .description('disassemble, from the entry point or where the reset vector leads')
    .addOption(parsed('--from <SEG:OFF>', 'start there', parseEntry))
    .addOption(parsed('--to <ADDRESS>', 'end with the instruction that holds it', parseAddress))
    .addOption(
      parsed('--count <N|all>', `instructions to show; default: ${DEFAULT_COUNT}`, parseCount),
    );
}

function parseCount(text: string): number {
  if (text.toLowerCase() === 'all') return Infinity;
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new UsageError(`"${text}" is not a count; give a decimal number from 1 up, or all`);
}
