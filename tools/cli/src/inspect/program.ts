// What `info` and `disasm` show of a program. Its addresses count from the load segment.

import { describeCodeAt } from '@am186/debug';
import { formatLocation, MEMORY_SIZE, physicalAddress, printable } from '@am186/device';
import type { Entry, Symbols } from '@am186/images';
import type { ProgramFile } from '@am186/launch';
import type { Listed } from './listing.js';
import { counted, row, size } from './text.js';

const FORMATS = { com: 'DOS .COM program', exe: 'DOS .EXE program', lpd: 'AMD LPD program' };
const PARAGRAPH_SIZE = 16;
const ALL_PARAGRAPHS = 0xffff;
/** The segment of the PSP, as a program's header names it. */
const PSP_SEGMENT = 0xfff0;
const PSP_SIZE = 0x100;

/** Places a program for a listing. A program that runs in its PSP's segment is at 0000:0100. */
export function asLoaded({
  name,
  program: { bytes, entry },
}: ProgramFile): Listed & { readonly entry: Entry } {
  if (entry.cs !== PSP_SEGMENT) return { name, pieces: [{ address: 0, bytes }], entry };
  const pieces = [{ address: PSP_SIZE, bytes: bytes.subarray(0, MEMORY_SIZE - PSP_SIZE) }];
  return { name, pieces, entry: { cs: 0, ip: entry.ip } };
}

/** The lines of `am186 info`. */
export function describeProgram(file: ProgramFile, symbols?: Symbols): string[] {
  const { name, program } = file;
  const source = describeCodeAt(symbols, physicalAddress(asLoaded(file).entry));
  const { format, bytes, relocations, entry, stack, minParagraphs, maxParagraphs } = program;
  const most =
    maxParagraphs === ALL_PARAGRAPHS
      ? 'all there is'
      : `up to ${size(maxParagraphs * PARAGRAPH_SIZE)}`;
  return [
    printable(name),
    row('Format', FORMATS[format]),
    row('Size', `${size(bytes.length)}, with ${counted(relocations.length, 'relocation')}`),
    row('Entry', relative(entry) + (source ? ` (${source})` : '')),
    row('Stack', stack ? relative({ cs: stack.ss, ip: stack.sp }) : 'chosen by the monitor'),
    row('Memory', `needs ${size(minParagraphs * PARAGRAPH_SIZE)}, and takes ${most}`),
  ];
}

function relative({ cs, ip }: Entry): string {
  if (cs === PSP_SEGMENT) return `${formatLocation({ cs: 0, ip })}, from the PSP`;
  return `${formatLocation({ cs, ip })}, from the load segment`;
}
