import type { Silence } from '@am186/device';
import { type Setup, UsageError } from '@am186/launch';
import type { Command } from 'commander';
import { type DebugOptions, declareDebugging } from '../debug/options.js';
import { declareSetup, IMAGE_HELP, oneOf, parsed, repeatable } from '../flags.js';
import { type Limit, parseLimit } from './limit.js';
import { parseSilence } from './silence.js';

/** The flags of `am186 run`, parsed. */
export interface RunOptions extends Omit<Setup, 'images'>, DebugOptions {
  readonly input?: string;
  readonly script?: string;
  /** The TCP port for the console. */
  readonly serial?: number;
  readonly until?: string;
  readonly for?: Limit;
  readonly speed?: 'real' | 'max';
  readonly engine?: 'auto' | 'interpreter';
  readonly strict?: boolean;
  readonly silence?: readonly Silence[];
  readonly stats?: boolean;
  readonly save?: string;
}

/** Gives `am186 run` its arguments, flags and help. */
export function declareRun(command: Command): Command {
  declareSetup(command)
    .description('run firmware, with its serial console on standard input and output')
    .option('--input <FILE>', 'send this to the console, at the same clocks every time')
    .option('--script <FILE>', 'drive the run from a YAML list of steps: wait, send, delay, set')
    .addOption(parsed('--serial <tcp:PORT>', 'put the console on a loopback socket', parseSerial))
    .addOption(parsed('--until <TEXT>', 'stop when the console has printed TEXT', parseText))
    .addOption(
      parsed(
        '--for <LIMIT>',
        'stop after emulated time (2s, 10ms) or clocks (5000clk)',
        parseLimit,
      ),
    )
    .addOption(
      parsed(
        '--speed <real|max>',
        'default: real at a terminal or on a socket, else max',
        oneOf('a speed', 'real', 'max'),
      ),
    )
    .addOption(
      parsed(
        '--engine <auto|interpreter>',
        'auto, the default, translates hot code',
        oneOf('an engine', 'auto', 'interpreter'),
      ),
    )
    .option('--strict', 'the first diagnostic ends the run, with status 1')
    .addOption(
      repeatable(
        '--silence <WHAT>',
        'drop diagnostics: CODE, FIRST-LAST or CODE@FIRST-LAST; may be repeated',
        parseSilence,
      ),
    )
    .option('--stats', 'end standard error with a line of JSON figures')
    .option('--save <FILE>', 'write a snapshot when the run ends')
    .option('--restore <FILE>', 'go on from a snapshot, in place of images');
  return declareDebugging(command).addHelpText(
    'after',
    `
${IMAGE_HELP}
At a terminal, Ctrl-] or Ctrl-C quits.
Exit status: 0 done, 1 --until never matched, the script failed or --strict
tripped, 2 a usage error or a bad file. A program ends with its own status.`,
  );
}

function parseSerial(text: string): number {
  const port = Number(/^tcp:(\d+)$/i.exec(text)?.[1]);
  if (port <= 0xffff) return port;
  throw new UsageError(`"${text}" is not tcp:PORT, with a port up to 65535, or 0 for a free one`);
}

function parseText(text: string): string {
  if (text === '') throw new UsageError('the text is empty, so it would match at once');
  return text;
}
