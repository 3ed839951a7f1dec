import type { Silence } from '@am186/device';
import { type Entry, parseEntry } from '@am186/images';
import { BOARDS, CHIPS } from '@am186/system';
import { type Command, Option } from 'commander';
import { isRefusal, UsageError } from '../errors.js';
import { type Limit, parseLimit } from './limit.js';
import { parseSilence } from './silence.js';

/** The flags of `am186 run`, parsed. */
export interface RunOptions {
  readonly chip?: string;
  readonly board?: string;
  readonly swapBytes?: boolean;
  readonly entry?: Entry;
  readonly monitor?: boolean;
  readonly args?: string;
  readonly input?: string;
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
  readonly restore?: string;
}

/** How every command takes its images. */
export const IMAGE_HELP: string = `An IMAGE is a raw, Intel HEX or S-record file, or two dumps as EVEN+ODD.
A program is a DOS .COM or .EXE file, or an AMD LPD file.
IMAGE@PART loads it into a memory of the board by name.
Addresses are hexadecimal: F0000, 0xF0000, 0F0000h or F000:0000.`;

export const SWAP_BYTES_HELP = 'exchange the two bytes of each word in the images';

/** Gives `am186 run` its arguments, flags and help. */
export function declareRun(command: Command): Command {
  return command
    .description('run firmware, with its serial console on standard input and output')
    .argument('[IMAGE[@ADDRESS]...]', 'ROM images, or one program; with none, the boot monitor')
    .option('--chip <NAME>', choices(CHIPS))
    .option('--board <NAME|FILE>', `${choices(BOARDS)}, or a board file`)
    .option('--swap-bytes', SWAP_BYTES_HELP)
    .addOption(parsed('--entry <SEG:OFF>', 'start there, not at the reset vector', parseEntry))
    .option('--monitor', 'start the image from the boot monitor; implied for a program')
    .option('--args <TEXT>', "the program's command tail")
    .option('--input <FILE>', 'send this to the console, at the same clocks every time')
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
    .option('--restore <FILE>', 'go on from a snapshot, in place of images')
    .addHelpText(
      'after',
      `
${IMAGE_HELP}
At a terminal, Ctrl-] or Ctrl-C quits.
Exit status: 0 done, 1 --until never matched or --strict tripped,
2 a wrong call or a bad file. A program ends with its own status.`,
    );
}

/** The names of the built-in chips or boards, for help. */
export function choices([first, ...others]: readonly { name: string }[]): string {
  return [`${first.name} (default)`, ...others.map(({ name }) => name)].join(', ');
}

/** A flag whose value is checked. A refusal begins with the flag's name. */
export function parsed<Value>(
  flags: string,
  help: string,
  parse: (text: string, earlier: Value | undefined) => Value,
): Option {
  const option = new Option(flags, help);
  return option.argParser<Value>((text, earlier) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      throw new UsageError(`${option.long}: ${error.message}`);
    }
  });
}

/** A checked flag that may be given many times. Its value is a list. */
function repeatable(flags: string, help: string, parse: (text: string) => unknown): Option {
  return parsed<unknown[]>(flags, help, (text, earlier = []) => [...earlier, parse(text)]);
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

function oneOf(kind: string, ...words: string[]): (text: string) => string {
  return (text) => {
    if (words.includes(text)) return text;
    throw new UsageError(`"${text}" is not ${kind}; choose ${words.join(' or ')}`);
  };
}
