// Option declarations and value parsers that the commands share.

import { parseAddress, parseEntry } from '@am186/images';
import { isUserError, UsageError } from '@am186/launch';
import { BOARDS, CHIPS } from '@am186/system';
import { type Command, Option } from 'commander';

/** The help text about IMAGE arguments, shared by every command. */
export const IMAGE_HELP: string = `An IMAGE is a raw, Intel HEX, S-record, ELF or absolute OMF-86 file, or two
dumps as EVEN+ODD. ELF and OMF-86 files bring their symbols.
A program is a DOS .COM or .EXE file, or an AMD LPD file.
IMAGE@PART loads it into a memory of the board by name.
Addresses are hexadecimal: F0000, 0xF0000, 0F0000h or F000:0000.`;

/** Declares the flags that every command needs to load its images. */
export function declareBoard(command: Command): Command {
  return command
    .option('--chip <NAME|MODULE>', `${choices(CHIPS)}, or a module such as ./my-chip.js`)
    .option('--board <NAME|FILE>', `${choices(BOARDS)}, or a board file`)
    .option('--swap-bytes', 'exchange the two bytes of each word in the images');
}

export function entryOption(): Option {
  return parsed('--entry <SEG:OFF>', 'start there, not at the reset vector', parseEntry);
}

/** Declares the arguments and flags that say what to run. */
export function declareSetup(command: Command): Command {
  return declareBoard(command)
    .argument('[IMAGE[@ADDRESS]...]', 'ROM images, or one program; with none, the boot monitor')
    .addOption(entryOption())
    .option('--monitor', 'start the image from the boot monitor; implied for a program')
    .option('--args <TEXT>', "the program's command tail");
}

/** The names of the built-in chips or boards, for help. */
function choices([first, ...others]: readonly { name: string }[]): string {
  return [`${first.name} (default)`, ...others.map(({ name }) => name)].join(', ');
}

/** A flag whose value is parsed. An error message begins with the flag's name. */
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
      if (!isUserError(error)) throw error;
      throw new UsageError(`${option.long}: ${error.message}`);
    }
  });
}

/** A checked flag that may be given many times. Its value is a list. */
export function repeatable(flags: string, help: string, parse: (text: string) => unknown): Option {
  return parsed<unknown[]>(flags, help, (text, earlier = []) => [...earlier, parse(text)]);
}

export function oneOf(kind: string, ...words: string[]): (text: string) => string {
  return (text) => {
    if (words.includes(text)) return text;
    throw new UsageError(`"${text}" is not ${kind}; choose ${words.join(' or ')}`);
  };
}

/** Also accepts GDB's notation, `:1234`. */
export function parsePort(text: string): number {
  const port = Number(/^(?:tcp)?:?(\d+)$/i.exec(text)?.[1]);
  if (port <= 0xffff) return port;
  throw new UsageError(`"${text}" is not a port; give one up to 65535, or 0 for a free one`);
}

export function parseRange(text: string): { first: number; last: number } {
  const ends = text.split('-');
  if (ends.length !== 2) throw new UsageError(`"${text}" is not a range; write it as FIRST-LAST`);
  const [first, last] = ends.map(parseAddress);
  if (first > last) throw new UsageError(`"${text}" ends before it begins`);
  return { first, last };
}
