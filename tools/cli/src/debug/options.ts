// The flags of `am186 run` that show what the firmware is doing.

import { TRACE_KINDS, type TraceKind } from '@am186/debug';
import { UsageError } from '@am186/launch';
import type { Command } from 'commander';
import { oneOf, parsed, parsePort, parseRange, repeatable } from '../flags.js';
import { type Limit, NO_LIMIT, parseLimit } from '../run/limit.js';

/** An interval of emulated time, counted from power-up. */
export interface TimeWindow {
  readonly from: Limit;
  readonly to: Limit;
}

/** The debugging flags, parsed. */
export interface DebugOptions {
  readonly gdb?: number;
  readonly symbols?: readonly string[];
  readonly sourceDir?: readonly string[];
  readonly trace?: readonly TraceKind[];
  readonly traceFile?: string;
  readonly traceFormat?: 'text' | 'json';
  readonly traceRange?: readonly { first: number; last: number }[];
  readonly traceTime?: TimeWindow;
  readonly vcd?: string;
  readonly vcdPins?: string[];
  readonly vcdTime?: TimeWindow;
  readonly coverage?: string;
  readonly profile?: boolean;
  readonly profileFile?: string;
}

/** Flags that need another flag: `traceFile` needs `trace`, `vcdPins` needs `vcd`, and so on. */
const DEPENDENT_FLAGS = [
  'traceFile',
  'traceFormat',
  'traceRange',
  'traceTime',
  'vcdPins',
  'vcdTime',
];

export function declareSymbols(command: Command): Command {
  const flag = (usage: string, help: string) =>
    repeatable(usage, `${help}; may be repeated`, (text) => text);
  return command
    .addOption(flag('--symbols <FILE[@ADDRESS]>', 'a map, a listing or an ELF file'))
    .addOption(flag('--source-dir <DIR>', 'look for source files there'));
}

export function declareDebugging(command: Command): Command {
  const options = [
    parsed('--gdb <PORT>', 'wait for GDB, on loopback', parsePort),
    parsed('--trace <KINDS>', `${TRACE_KINDS.join(', ')} or all; join with commas`, parseKinds),
    parsed('--trace-file <FILE>', 'default: standard error', (text) => text),
    parsed('--trace-format <text|json>', 'json is JSON Lines', oneOf('a format', 'text', 'json')),
    repeatable('--trace-range <FIRST-LAST>', 'only these addresses; may be repeated', parseRange),
    parsed('--trace-time <FROM-TO>', 'only then: 1ms-2ms, 5000clk- or -10ms', parseWindow),
    parsed('--vcd <FILE>', 'write the pins as a waveform', (text) => text),
    parsed('--vcd-pins <LIST>', 'pin names, peripherals (default) and bus', parseList),
    parsed('--vcd-time <FROM-TO>', 'only then', parseWindow),
    parsed('--coverage <FILE>', 'add the code that ran to an lcov file', (text) => text),
    parsed('--profile-file <FILE>', 'write a flame graph for speedscope', (text) => text),
  ];
  declareSymbols(command);
  for (const option of options) command.addOption(option);
  return command.option('--profile', 'end with where the clocks went');
}

export function checkDebugging(options: DebugOptions): void {
  for (const key of DEPENDENT_FLAGS.filter((key) => key in options)) {
    const [main, rest] = key.split(/(?=[A-Z])/);
    if (!(main in options)) throw new UsageError(`--${main}-${rest.toLowerCase()} needs --${main}`);
  }
}

function parseList(text: string, earlier: string[] = []): string[] {
  const words = text.match(/[^\s,]+/g);
  if (words === null) throw new UsageError('the list is empty');
  return [...earlier, ...words];
}

function parseKinds(text: string, earlier: TraceKind[] = []): TraceKind[] {
  const kinds = parseList(text.toLowerCase()).flatMap((word) => {
    if (word === 'all') return TRACE_KINDS;
    const kind = TRACE_KINDS.find((known) => known === word || known === `${word}s`);
    if (kind !== undefined) return kind;
    throw new UsageError(`"${word}" is not a kind; choose from ${TRACE_KINDS.join(', ')} and all`);
  });
  return [...new Set([...earlier, ...kinds])];
}

function parseWindow(text: string): TimeWindow {
  const ends = text.split('-').map((end) => end.trim());
  if (ends.length !== 2 || ends.join('') === '') {
    throw new UsageError(`"${text}" is not a stretch of time; write 1ms-2ms, 5000clk- or -10ms`);
  }
  const from = parseLimit(ends[0] === '' || ends[0] === '0' ? '0clk' : ends[0]);
  const to = ends[1] === '' ? NO_LIMIT : parseLimit(ends[1]);
  const isBackwards = (unit: keyof Limit) => from[unit] < Infinity && to[unit] <= from[unit];
  if (isBackwards('clocks') || isBackwards('seconds')) {
    throw new UsageError(`"${text}" must end after it begins`);
  }
  return { from, to };
}
