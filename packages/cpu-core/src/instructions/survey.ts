// Learns what a form does by writing its meaning out once and counting.
import { CYCLE_CLOCKS } from '@am186/device';
import { Code, type Helper } from '../code/code.js';
import type { Input, Value } from '../code/value.js';
import type { Backend } from '../model/backend.js';
import { INTERRUPT_CLOCKS } from '../model/timing.js';
import type { Variant } from './decode.js';
import { perform } from './perform.js';

export interface Survey {
  /** The documented count less the part that the meaning spends itself, on a 16-bit bus. */
  readonly idleClocks: number;
  /** The time that its bus cycles and any handler entry take, as the documented count has it. */
  readonly ownClocks: number;
  readonly alwaysJumps: boolean;
}

/** Counts only what happens on every path through the meaning. */
class Surveyor implements Backend {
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

export function survey(variant: Variant): Survey {
  const surveyor = new Surveyor();
  const unknown = surveyor.code.parameter('bytes');
  perform(surveyor, variant, { head: unknown, tail: () => unknown, entry: unknown });
  const { clocks } = variant.form;
  const documented = typeof clocks === 'number' ? clocks : clocks[+variant.isMemory];
  return {
    idleClocks: documented - surveyor.clocks,
    ownClocks: surveyor.clocks,
    alwaysJumps: surveyor.jumps,
  };
}
