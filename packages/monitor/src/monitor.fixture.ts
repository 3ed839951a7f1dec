import { readFileSync } from 'node:fs';
import { type Program, readProgram } from '@am186/images';
import { Machine, type MachineOptions } from '@am186/system';
import { loadMonitor, loadProgram, type ProgramOptions } from './index.js';

export const CHIPS = ['am186er', 'am188er'];
export const CARRY = 0x001;
export const ZERO = 0x040;
const INTERRUPTS = 0x200;
const NAMES = ['ax', 'bx', 'cx', 'dx', 'si', 'di', 'bp', 'sp', 'ds', 'es', 'ss'] as const;
export type Registers = Record<(typeof NAMES)[number] | 'flags', number>;

/** Bytes from hex digits and spaces. */
export const code = (digits: string) =>
  Uint8Array.from(Buffer.from(digits.replace(/ /g, ''), 'hex'));

export function com(digits: string): Program {
  const bytes = code(digits);
  const sizes = { minParagraphs: Math.ceil(bytes.length / 16), maxParagraphs: 0xffff };
  const entry = { cs: 0xfff0, ip: 0x100 };
  return { format: 'com', bytes, relocations: [], entry, stack: undefined, ...sizes };
}

/** A .COM file from firmware/programs. */
export function assembled(name: string): Program {
  const file = readFileSync(new URL(`../firmware/programs/${name}.bin`, import.meta.url));
  return readProgram(file, { name: `${name}.com` }) as Program;
}

export function launch(program: Program, options: MachineOptions & ProgramOptions = {}) {
  const machine = new Machine(options);
  const { loadSegment } = loadProgram(machine, program, options);
  return { machine, loadSegment, psp: loadSegment - 0x10 };
}

export function textAt(machine: Machine, address: number, length: number): string {
  return String.fromCharCode(...machine.readMemory(address, length));
}

/** A .COM program that makes whatever call the test sets its registers for. */
export function caller(options: MachineOptions, hasInterrupts = true) {
  // cli; hlt; nop; then int N; pushf; cli; hlt
  const { machine, psp } = launch(com('FA F4 90 CD 00 9C FA F4'), options);
  machine.run({ seconds: 1 });
  const { regs } = machine.cpu;
  const base = psp * 16;

  function begin(type: number, { flags = 0, ...given }: Partial<Registers>): void {
    machine.writeMemory(base + 0x104, [type]);
    const marks = { bx: 0xb1b2, cx: 0xc1c2, dx: 0xd1d2, si: 0x5152, di: 0x6162, bp: 0x7172 };
    const start = { ...marks, ds: psp, es: 0x1234, sp: 0x4000, ip: 0x103 };
    Object.assign(regs, start, given, { flags: 0xf002 | flags | (hasInterrupts ? INTERRUPTS : 0) });
  }

  const read = () => Object.fromEntries(NAMES.map((name) => [name, regs[name]]));

  /** Returns the registers that the call changed, and CF and ZF if it changed those. */
  function call(type: number, given: Partial<Registers>): Partial<Registers> {
    begin(type, given);
    const before = { ...read(), flags: regs.flags };
    if (machine.run({ seconds: 1 }) !== 'halted') throw new Error('the call did not return');
    const flags = machine.readWord(base + regs.sp);
    const after: Record<string, number> = { ...read(), sp: regs.sp + 2 };
    const changed = Object.entries(after).filter(([name, value]) => value !== before[name]);
    if (flags !== before.flags) changed.push(['flags', flags & ~(0xf002 | INTERRUPTS)]);
    return Object.fromEntries(changed);
  }

  return {
    machine,
    psp,
    begin,
    call,
    dos: (given: Partial<Registers>) => call(0x21, given),
    put: (offset: number, text: string) =>
      machine.writeMemory(base + offset, Buffer.from(text, 'latin1')),
    get: (offset: number, length: number) => textAt(machine, base + offset, length),
    /** Types, and waits until the first byte is in the port. */
    type(text: string | Uint8Array): void {
      machine.console.send(text);
      machine.writeMemory(base + 0x110, code('B9 00 04 E2 FE F4')); // a delay, and hlt
      regs.ip = 0x110;
      machine.run({ seconds: 1 });
    },
  };
}

/** A monitor at its prompt. `ask` types a line, and returns what follows its echo. */
export function atPrompt(options: MachineOptions) {
  const machine = new Machine(options);
  loadMonitor(machine);
  machine.run({ until: '> ', seconds: 1 });
  const banner = machine.console.text;
  function paste(text: string): string {
    machine.console.clear();
    machine.console.send(text);
    if (machine.run({ until: '> ', seconds: 2 }) !== 'matched') throw new Error('no prompt');
    return machine.console.text.slice(0, -2).replaceAll('\r\n', '\n');
  }
  return {
    machine,
    banner,
    paste,
    ask: (line: string) => paste(`${line}\r`).slice(line.length + 1),
  };
}
