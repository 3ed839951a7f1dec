// Turns one machine's branches into counts. Between one branch's destination and the next branch, the
// code ran in address order.
import type { Branch, BranchBatch } from '@am186/cpu-core';
import { MEMORY_SIZE, type Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import type { Instrument } from '../instrument.js';
import { type Counters, newCounterPage, PAGES, TAKEN } from './counters.js';
import type { Program } from './program.js';

const SEGMENT_SIZE = 0x10000;

/** Adds what one machine runs to the counters of a program. */
export class Recorder implements Instrument {
  readonly #machine: Machine;
  readonly #program: Program;
  readonly #onActive: () => void;
  /** The program's pages of counters that this machine has used. */
  readonly #pages: Counters = new Array(PAGES).fill(undefined);
  #unsubscribe: Unsubscribe | undefined;
  #stopWaiting: Unsubscribe | undefined;
  /** The version of the page table when the code was last copied. */
  #mapVersion = -1;
  /** Where the straight-line code that is not counted yet begins. */
  #cs = 0;
  #ip = 0;

  /** `onActive` is called on each attach, and when the machine runs again after `release`. */
  constructor(machine: Machine, program: Program, onActive: () => void) {
    this.#machine = machine;
    this.#program = program;
    this.#onActive = onActive;
  }

  attach(): Unsubscribe {
    const { cpu } = this.#machine;
    if (this.#unsubscribe === undefined) {
      this.#unsubscribe = cpu.traceBranches(this.#onBranch, { onBatch: this.#onBatch });
      this.#cs = cpu.regs.cs;
      this.#ip = cpu.regs.ip;
      this.#onActive();
    }
    return () => {
      this.settle();
      this.#stopWaiting?.();
      this.#unsubscribe?.();
      this.#unsubscribe = undefined;
    };
  }

  /** Counts the code since the last branch, and copies the code. Call it between runs. */
  settle(): void {
    if (this.#unsubscribe === undefined) return;
    const { cpu } = this.#machine;
    cpu.flushBranches();
    this.#countUpTo(cpu.regs.cs, cpu.regs.ip, 0);
    this.#cs = cpu.regs.cs;
    this.#ip = cpu.regs.ip;
    this.#program.copyCode(this.#machine, (page) => this.#pages[page] !== undefined);
  }

  /** Settles, so that nothing need hold this recorder unless its machine runs again. */
  release(): void {
    this.settle();
    if (this.#unsubscribe === undefined) return;
    this.#stopWaiting = this.#machine.cpu.observe(() => {
      this.#stopWaiting?.();
      this.#onActive();
    });
  }

  /** The fast path, for code that lies within one page of counters that is already open. */
  readonly #onBatch = (batch: BranchBatch): void => {
    const pages = this.#pages;
    let start = (this.#cs << 16) | this.#ip;
    for (let n = 0, { count } = batch; n < count; n++) {
      const from = batch.from(n);
      const before = (from - start) | 0;
      const first = ((start >>> 16) << 4) + (start & 0xffff);
      const at = first & 0xff;
      const length = batch.length(n);
      const page = pages[(first >> 8) & 0xfff];
      const fits = before >= 0 && at + before + length <= 0xff && (start & 0xffff) < 0xff00;
      if (fits && page !== undefined) {
        page[at]++;
        page[at + before + length]--;
        if (batch.kind(n) === 'jump') page[TAKEN + at + before]++;
      } else {
        this.#moveTo(start);
        batch.report(n);
      }
      start = batch.to(n);
    }
    this.#moveTo(start);
  };

  #moveTo(packed: number): void {
    this.#cs = packed >>> 16;
    this.#ip = packed & 0xffff;
  }

  readonly #onBranch = (branch: Branch): void => {
    const { fromCs, fromIp } = branch;
    this.#countUpTo(fromCs, fromIp, branch.length);
    if (branch.kind === 'jump') {
      const address = ((fromCs << 4) + fromIp) & 0xfffff;
      this.#pageAt(address)[TAKEN + (address & 0xff)]++;
    }
  };

  /** Counts the code up to CS:IP, and `length` bytes more. */
  #countUpTo(cs: number, ip: number, length: number): void {
    const base = cs << 4;
    const start = this.#ip;
    const end = ip + length;
    // Only a move to CS changes it with no branch. Where that happened is not known.
    if (cs !== this.#cs) this.#count(base + ip, base + end);
    else if (ip >= start && end <= SEGMENT_SIZE) this.#count(base + start, base + end);
    else {
      this.#count(base + start, base + SEGMENT_SIZE);
      this.#count(base, base + (ip < start ? end : end - SEGMENT_SIZE));
    }
  }

  /** Counts the bytes from `start` up to `end`, which may lie past 1 MB, where addresses wrap. */
  #count(start: number, end: number): void {
    if (start === end) return;
    if (start < MEMORY_SIZE && end >= MEMORY_SIZE) this.#pageAt(0)[0]++;
    this.#pageAt(start & 0xfffff)[start & 0xff]++;
    this.#pageAt(end & 0xfffff)[end & 0xff]--;
  }

  #pageAt(address: number): Float64Array {
    return this.#pages[address >> 8] ?? this.#openPage(address >> 8);
  }

  #openPage(page: number): Float64Array {
    const { counters } = this.#program;
    const opened = counters[page] ?? newCounterPage();
    counters[page] = opened;
    this.#pages[page] = opened;
    const { version } = this.#machine.bus.processor.pages;
    if (version !== this.#mapVersion) this.#program.copyCode(this.#machine, () => false);
    this.#mapVersion = version;
    return opened;
  }
}
