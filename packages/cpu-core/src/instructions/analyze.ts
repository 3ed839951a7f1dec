// Works out an instruction's bus clocks, and whether it jumps, by emitting its semantics through a
// backend that only counts.
import { CYCLE_CLOCKS } from '@am186/device';
import { Code } from '../code/code.js';
import type { Helper } from '../code/symbols.js';
import type { Input, Value } from '../code/value.js';
import type { Backend } from '../model/backend.js';
import { INTERRUPT_CLOCKS } from '../model/timing.js';
import type { Variant } from './decode.js';
import { emitInstruction } from './emit.js';

export interface Analysis {
  /** The documented clocks less `ownClocks`, on a 16-bit bus. */
  readonly idleClocks: number;
  /** The clocks of its bus cycles and of any handler entry, with no wait states. */
  readonly ownClocks: number;
  readonly alwaysJumps: boolean;
}

/** Counts only what happens on every path through the semantics. */
class Analyzer implements Backend {
  readonly code: Code = new Code();
  clocks = 0;
  jumps = false;

  get(slot: Input): Value {
    return this.code.load('slots', slot);
  }

  set(): void {}

  read(address: Value): Value {
    this.clocks += CYCLE_CLOCKS;
    return address;
  }

  write(): void {
    this.clocks += CYCLE_CLOCKS;
  }

  call(helper: Helper): Value {
    if (helper === 'readPort' || helper === 'writePort') this.clocks += CYCLE_CLOCKS;
    if (helper === 'interrupt') {
      this.clocks += INTERRUPT_CLOCKS;
      this.jumped();
    }
    return this.code.call(helper, []);
  }

  when(_condition: Value, then: () => void, otherwise: () => void = () => {}): void {
    const before = { clocks: this.clocks, jumps: this.jumps };
    then();
    const { clocks, jumps } = this;
    Object.assign(this, before);
    otherwise();
    this.clocks = Math.min(this.clocks, clocks);
    this.jumps &&= jumps;
  }

  jumped(): void {
    this.jumps = true;
  }
}

export function analyze(variant: Variant): Analysis {
  const analyzer = new Analyzer();
  const unknown = analyzer.code.parameter('bytes');
  emitInstruction(analyzer, variant, { head: unknown, tail: () => unknown, descriptor: unknown });
  const { clocks } = variant.form;
  const documented = typeof clocks === 'number' ? clocks : clocks[+variant.isMemory];
  return {
    idleClocks: documented - analyzer.clocks,
    ownClocks: analyzer.clocks,
    alwaysJumps: analyzer.jumps,
  };
}
