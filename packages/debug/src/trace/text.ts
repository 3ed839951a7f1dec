import type { RegisterName } from '@am186/cpu-core';
import {
  type CodeLocation,
  formatLocation,
  hex,
  hexDigits,
  physicalAddress,
  printable,
  type Space,
} from '@am186/device';
import type { Symbols } from '@am186/images';
import { describeCodeAt } from '../place.js';
import { onceForEachInstruction } from './code-cache.js';
import type { BusEvent, DmaEvent, InstructionEvent, RegisterEvent, TraceEvent } from './events.js';

const BYTES = Array.from({ length: 256 }, (_, byte) => hexDigits(byte, 2));
const LABEL_WIDTH = 20;
const STATEMENT_WIDTH = 28;
/** What a source line adds to a column. */
const SOURCE_LINE_WIDTH = 16;

/** One line for people to read, with no newline. Its layout may change; that of JSON does not. */
export function formatTraceText(event: TraceEvent, symbols?: Symbols): string {
  return `${String(event.clock).padStart(10)}  ${describe(event, symbols)}`;
}

function describe(event: TraceEvent, symbols: Symbols | undefined): string {
  switch (event.kind) {
    case 'instruction':
      return instruction(event, symbols);
    case 'interrupt':
      return `interrupt  ${hex(event.type, 2)} ${event.source}: ${place(event, symbols)} -> ${place(event.to, symbols)}`;
    case 'return':
      return `return     ${place(event, symbols)} -> ${place(event.to, symbols)}`;
    case 'bus':
      return cycle(event, symbols);
    case 'dma':
      return transfer(event, symbols);
    case 'register':
      return register(event, symbols);
  }
}

const code = onceForEachInstruction((event, symbols) => {
  const { address, bytes, text, target } = event;
  const extra = symbols?.lines ? SOURCE_LINE_WIDTH : 0;
  const description = (describeCodeAt(symbols, address) ?? '').padEnd(LABEL_WIDTH + extra);
  const label = symbols ? `${description} ` : '';
  const digits = bytes.map((byte) => BYTES[byte]).join('');
  const statement = target === undefined ? text : text + codeTag(target, symbols);
  return `${formatLocation(event)}  ${label}${digits.padEnd(12)} ${statement.padEnd(STATEMENT_WIDTH + extra)} `;
});

function instruction(event: InstructionEvent, symbols: Symbols | undefined): string {
  const { clocks, changed, unfinished } = event;
  let line = `${code(event, symbols)}${String(clocks).padStart(3)} clk`;
  for (const name in changed) line += ` ${name}=${word(changed[name as RegisterName] ?? 0)}`;
  return unfinished ? `${line} (unfinished)` : line;
}

function cycle(event: BusEvent, symbols: Symbols | undefined): string {
  const { cycle, master, address, size, data, selects, waits, clocks } = event;
  const start = `bus        ${master.padEnd(8)} `;
  if (cycle === 'hold') return `${start}hold for ${clocks} clk`;
  if (cycle === 'halt') return `${start}halt`;
  const isPort = cycle === 'io-read' || cycle === 'io-write';
  const where = cycle === 'acknowledge' ? '     ' : isPort ? ` ${word(address)}` : linear(address);
  const what = cycle === 'refresh' ? '' : value(data, size);
  const name = cycle === 'read' || cycle === 'write' ? dataTag(address, symbols) : '';
  const select = (selects.join('+') || '-').padEnd(4);
  return `${start}${cycle.padEnd(11)} ${where} ${what.padStart(4)} ${select} waits=${waits}${name}`;
}

function transfer(event: DmaEvent, symbols: Symbols | undefined): string {
  const { channel, fromSpace, from, toSpace, to, size, data } = event;
  const end = (space: Space, address: number) =>
    space === 'io' ? `port ${word(address)}` : linear(address) + dataTag(address, symbols);
  const what = `${size === 1 ? 'byte' : 'word'} ${value(data, size)}`;
  return `dma        channel ${channel}: ${end(fromSpace, from)} -> ${end(toSpace, to)}, ${what}`;
}

function register(event: RegisterEvent, symbols: Symbols | undefined): string {
  const { access, by, space, address, size, register = '(none)', fields } = event;
  const where = space === 'io' ? word(address) : linear(address);
  const isHalf = access === 'read' && size === 1;
  const whole = word(event.value);
  const half = address & 1 ? `${whole.slice(0, 2)}--` : `--${whole.slice(2)}`;
  let line = `register   ${access.padEnd(5)} ${where} ${register.padEnd(8)} ${isHalf ? half : whole}`;
  for (const name in fields) line += ` ${name}=${hexDigits(fields[name], 1)}`;
  return `${line}  by ${by ? place(by, symbols) : 'DMA'}`;
}

function place(location: CodeLocation, symbols: Symbols | undefined): string {
  return formatLocation(location) + codeTag(physicalAddress(location), symbols);
}

function codeTag(address: number, symbols: Symbols | undefined): string {
  const description = describeCodeAt(symbols, address);
  return description === undefined ? '' : ` <${description}>`;
}

function dataTag(address: number, symbols: Symbols | undefined): string {
  const label = symbols?.labelAt(address);
  return label === undefined ? '' : ` <${printable(label)}>`;
}

/** A byte write to the control block carries 16 bits of data, and is then shown as a word. */
function value(data: number, size: number): string {
  return size === 1 && data <= 0xff ? BYTES[data] : word(data);
}

function word(number: number): string {
  return BYTES[number >> 8] + BYTES[number & 0xff];
}

function linear(address: number): string {
  return BYTES[address >> 16][1] + word(address & 0xffff);
}
