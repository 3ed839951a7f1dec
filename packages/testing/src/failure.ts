// Builds the report of a failed wait, with enough detail to see the cause without a second run.
import { disassemble } from '@am186/cpu-core';
import {
  describeDiagnostic,
  explainStall,
  formatCallers,
  formatPlace,
  groupDiagnostics,
} from '@am186/debug';
import type { Diagnostic } from '@am186/device';
import type { Symbols } from '@am186/images';
import { exitStatus } from '@am186/monitor';
import type { Machine, RunResult } from '@am186/system';
import type { CallStacks } from './call-stacks.js';
import type { Printout } from './printout.js';

const LINES_SHOWN = 12;
const CHARACTERS_SHOWN = 1000;
const DIAGNOSTICS_SHOWN = 10;

/** A wait that failed, and the machine in its state at the end of the wait. */
export interface Failure {
  readonly wanted: string;
  readonly result: RunResult;
  readonly seconds: number;
  readonly clocks: number;
  readonly machine: Machine;
  readonly printout: Printout;
  readonly symbols: Symbols | undefined;
  /** Warnings that the symbols are not those of the firmware, or may be cut off. */
  readonly symbolWarnings?: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  /** Or the reason why they are not known. */
  readonly stacks: CallStacks | string;
  /** Replaces `explainStall`, for a caller that has recorded the history and can say more. */
  readonly explain?: () => string[];
}

/** Whether the processor is in a HLT that only NMI or a reset would end. */
export function isHaltedWithInterruptsOff(machine: Machine): boolean {
  return machine.cpu.isHalted && !machine.cpu.allowsInterrupts;
}

export function describeFailure(failure: Failure): string {
  const { wanted, seconds, clocks, machine, printout, symbols, diagnostics, stacks } = failure;
  const { explain = () => explainStall(machine, { symbols }) } = failure;
  const { text, unread } = printout;
  const earlier = text.slice(0, text.length - unread.length);
  const { waiting } = machine.console;
  const hasExited = exitStatus(machine) !== undefined;
  const rows: [string, string[]][] = [
    ['Ran', [`${formatTime(seconds)} (${clocks} clocks), to ${formatTime(machine.seconds)}`]],
    ['Consumed', earlier === '' ? [] : quoteEnd(earlier, LINES_SHOWN / 4)],
    ['Printed', unread === '' ? [earlier ? 'nothing more' : 'nothing'] : quoteEnd(unread)],
    ['Input', waiting === 0 ? [] : [`${waiting} of the bytes sent still wait for the receiver`]],
    ['Symbols', [...(failure.symbolWarnings ?? [])]],
    ['CPU', [describeProcessor(machine, symbols)]],
    ['Doing', hasExited ? [] : explain()],
    ['Call stack', hasExited ? [] : listCallers(stacks, symbols)],
    ['Diagnostics', listDiagnostics(groupDiagnostics(diagnostics), stacks, symbols)],
  ];
  const lines = rows.flatMap(([title, items]) =>
    items.map((item, n) => `  ${(n === 0 ? title : '').padEnd(13)}${item}`),
  );
  return [`Waited for ${wanted}, but ${describeEnd(failure)}.`, ...lines].join('\n');
}

function describeEnd({ result, machine }: Failure): string {
  if (result === 'stopped') return 'a listener stopped the machine';
  if (!isHaltedWithInterruptsOff(machine)) return 'the time ran out';
  const status = exitStatus(machine);
  return status === undefined ? 'the firmware halted' : `the program ended with status ${status}`;
}

function describeProcessor(machine: Machine, symbols: Symbols | undefined): string {
  const { cs, ip } = machine.cpu.regs;
  const place = formatPlace({ cs, ip }, symbols);
  const interrupts = `with interrupts ${machine.cpu.allowsInterrupts ? 'on' : 'off'}`;
  if (machine.cpu.isHalted) return `halted before ${place}, ${interrupts}`;
  const { text } = disassemble((address) => machine.bus.peekByte('memory', address), cs, ip);
  return `at ${place}: ${text}, ${interrupts}`;
}

/** The last lines of `text`, quoted so that a missing CR or a stray control character shows. */
function quoteEnd(text: string, count: number = LINES_SHOWN): string[] {
  const lines = text
    .slice(-CHARACTERS_SHOWN)
    .split(/(?<=\n)/)
    .slice(-count);
  const hidden = text.length - lines.join('').length;
  const quoted = lines.map((line) => JSON.stringify(line));
  return hidden === 0 ? quoted : [`(${hidden} characters, and then)`, ...quoted];
}

function listCallers(stacks: Failure['stacks'], symbols?: Symbols): string[] {
  return typeof stacks === 'string' ? [stacks] : formatCallers(stacks.now(), symbols);
}

function listDiagnostics(
  diagnostics: readonly Diagnostic[],
  stacks: Failure['stacks'],
  symbols?: Symbols,
): string[] {
  if (diagnostics.length === 0) return ['none'];
  const shown = diagnostics.slice(0, DIAGNOSTICS_SHOWN);
  const lines = shown.flatMap((one) => {
    const callers = typeof stacks === 'string' ? [] : formatCallers(stacks.of(one), symbols);
    return [describeDiagnostic(one, symbols), ...callers.map((line) => `  ${line}`)];
  });
  const hidden = diagnostics.length - shown.length;
  return hidden === 0 ? lines : [...lines, `and ${hidden} more`];
}

function formatTime(seconds: number): string {
  const [scale, unit] = seconds >= 1 ? [1, 's'] : seconds >= 1e-3 ? [1e3, 'ms'] : [1e6, 'us'];
  return `${Number((seconds * scale).toPrecision(4))} ${unit}`;
}
