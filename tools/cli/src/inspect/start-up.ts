// Runs the firmware's start-up code, and reports its writes to the control block.

import { describeCodeAt, formatPlace, hasCrashed, StallWatcher } from '@am186/debug';
import { formatLocation, hex, physicalAddress, type Space } from '@am186/device';
import type { Entry, Symbols } from '@am186/images';
import { RESET_VECTOR } from '@am186/launch';
import type { Machine } from '@am186/system';
import type { Limit } from '../run/limit.js';
import { describeWrite, windowsOf } from './describe-write.js';
import { counted } from './text.js';

/** How many writes to each register are listed. Firmware writes some registers constantly. */
const WRITES_SHOWN = 4;
const NO_REGISTER = 'no register is at this offset';
const WRITE_SPACES: Readonly<Record<string, Space | undefined>> = {
  write: 'memory',
  'io-write': 'io',
};

/** Runs a started machine to the limit, a HLT or a crash, and returns the lines of the report. */
export function followStartUp(machine: Machine, limit: Limit, symbols?: Symbols): string[] {
  const { cpu, bus } = machine;
  const here = (): Entry => ({ cs: cpu.regs.cs, ip: cpu.regs.ip });
  const place = () => formatPlace(here(), symbols);
  let isInResetCode = physicalAddress(here()) === RESET_VECTOR;
  const lines = [`Start-up, from ${isInResetCode ? 'the reset vector' : place()}`];
  const add = (at: Entry, text: string) => {
    const source = describeCodeAt(symbols, physicalAddress(at));
    lines.push(`  ${formatLocation(at)}  ${text}${source ? `  ; ${source}` : ''}`);
  };

  const watcher = new StallWatcher(machine);
  let windows = windowsOf(machine);
  let block = bus.controlBlock;
  /** The values that the current instruction has written, by offset in the control block. */
  const written = new Map<number, number>();
  const counts = new Map<string, number>();
  const stopObserving = bus.observe(({ kind, address, data, master }) => {
    if (master !== 'cpu' || WRITE_SPACES[kind] !== block.space) return;
    if (address < block.first || address > block.last) return;
    const offset = (address - block.first) & ~1;
    // On an 8-bit bus a word is two cycles, low byte first.
    const low = address % 2 === 1 ? written.get(offset) : undefined;
    written.set(offset, low === undefined ? data : (low & 0xff) | ((data & 0xff) << 8));
  });

  const isOver = () => machine.clocks >= limit.clocks || machine.seconds >= limit.seconds;
  while (!isOver() && !cpu.isHalted && !machine.isIdle && !hasCrashed(machine)) {
    const at = here();
    machine.step();
    for (const [offset, value] of written) {
      const found = bus.blockRegister(offset);
      const name = found?.register.name ?? hex(offset, 2);
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      if (name === 'RELREG') block = bus.controlBlock;
      if (count > WRITES_SHOWN) continue;
      const effect = found ? describeWrite(machine, found, value, windows) : NO_REGISTER;
      add(at, `${name.padEnd(8)} ${hex(value)}  ${effect}`);
    }
    if (written.size > 0) windows = windowsOf(machine);
    written.clear();
    if (isInResetCode && physicalAddress(here()) < RESET_VECTOR) {
      isInResetCode = false;
      add(at, `goes to ${place()}, the entry point`);
    }
  }
  stopObserving();

  for (const [name, count] of counts) {
    if (count > WRITES_SHOWN)
      lines.push(`  and ${counted(count - WRITES_SHOWN, 'more write')} to ${name}`);
  }
  if (counts.size === 0) lines.push('  No register of the control block is written.');
  const time = `${Number((machine.seconds * 1e3).toPrecision(3))} ms`;
  lines.push(`  After ${time} it ${describeEnd(machine)} ${place()}.`);
  if (cpu.isHalted) return lines;
  return [...lines, ...watcher.explain({ symbols }).map((line) => `    ${line}`)];
}

function describeEnd(machine: Machine): string {
  const { cpu, isIdle } = machine;
  if (hasCrashed(machine)) return 'has crashed, at';
  if (cpu.isHalted) return 'waits in HLT, before';
  return isIdle ? 'waits for a bus cycle that never ends, at' : 'is still running, at';
}
