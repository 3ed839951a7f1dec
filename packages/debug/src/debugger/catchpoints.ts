// Stops on events that have no address: the entry into an interrupt handler, and a diagnostic.
import type { BranchKind } from '@am186/cpu-core';
import type { Diagnostic, Unsubscribe } from '@am186/device';
import { type Machine, MachineError } from '@am186/system';
import type { Catchpoint, Stop } from './stop.js';

export type Caught = Extract<Stop, { readonly catchpoint: Catchpoint }>;

/** A diagnostic, and the first clock at which a run can stop after it. */
interface TimedHit {
  readonly hit: Caught;
  readonly clocks: number;
}

const VECTOR_SIZE = 4;
const HANDLER_ENTRIES = new Set<BranchKind>(['int', 'exception', 'request', 'nmi', 'trace']);

export class Catchpoints {
  readonly #machine: Machine;
  readonly #all = new Set<{ readonly catchpoint: Catchpoint }>();
  /** A machine reports each diagnostic once, and not again in a replay, so their times are kept. */
  #reported: { readonly diagnostic: Diagnostic; readonly clocks: number }[] = [];
  #onHit: ((hit: Caught) => void) | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
    machine.onDiagnostic((diagnostic) => {
      this.#reported.push({ diagnostic, clocks: machine.clocks + 1 });
      const hit = this.#hitFor(diagnostic);
      if (hit !== undefined) this.#onHit?.(hit);
    });
  }

  add(catchpoint: Catchpoint): Unsubscribe {
    if (!['interrupt', 'diagnostic'].includes(catchpoint.on)) {
      throw new RangeError(`on must be interrupt or diagnostic, not "${catchpoint.on}"`);
    }
    const stopTracing = catchpoint.on === 'interrupt' ? this.#trace(catchpoint) : undefined;
    const item = { catchpoint };
    this.#all.add(item);
    return () => {
      if (this.#all.delete(item)) stopTracing?.();
    };
  }

  /** Calls `onHit` for interrupts, and for diagnostics that the machine has not reported before. */
  listen(onHit: (hit: Caught) => void): Unsubscribe[] {
    if (this.#all.size === 0) return [];
    const { bus, cpu } = this.#machine;
    this.#onHit = onHit;
    // Branches are reported only when a slice ends, so it must end with the entry into the handler.
    // After INT, a change of observers at the read of the vector ends it. After a request, it ends
    // if there is any breakpoint.
    const watches = [...this.#all].flatMap(({ catchpoint }) => {
      if (catchpoint.on !== 'interrupt') return [];
      const first = catchpoint.type * VECTOR_SIZE;
      const endSlice = () => cpu.observe(() => {})();
      return [
        bus.watch({ space: 'memory', first, last: first }, endSlice),
        cpu.onExecute(first, () => {}),
      ];
    });
    const stopListening = () => {
      this.#onHit = undefined;
    };
    return [...watches, stopListening];
  }

  /** The hits of the diagnostics reported after `start` and up to `end`, oldest first. */
  between(start: number, end: number): TimedHit[] {
    if (this.#all.size === 0) return [];
    return this.#reported.flatMap(({ diagnostic, clocks }) => {
      const hit = clocks > start && clocks <= end ? this.#hitFor(diagnostic) : undefined;
      return hit === undefined ? [] : { hit, clocks };
    });
  }

  /** Call it when the history after the present moment has been discarded. */
  forgetFuture(): void {
    this.#reported = this.#reported.filter(({ clocks }) => clocks <= this.#machine.clocks + 1);
  }

  /** Tracing drops translated code when it starts or ends, so it lasts as long as the catchpoint. */
  #trace(catchpoint: Catchpoint & { readonly on: 'interrupt' }): Unsubscribe {
    const { type } = catchpoint;
    if (type !== (type & 0xff))
      throw new MachineError(`${type} is no interrupt type from 0 to 255`);
    return this.#machine.cpu.traceBranches(
      (branch) => {
        if (branch.type !== type || !HANDLER_ENTRIES.has(branch.kind)) return;
        const from = { cs: branch.fromCs, ip: branch.fromIp };
        this.#onHit?.({ why: 'interrupt', from, catchpoint });
      },
      { jumps: false },
    );
  }

  #hitFor(diagnostic: Diagnostic): Caught | undefined {
    for (const { catchpoint } of this.#all) {
      if (catchpoint.on !== 'diagnostic') continue;
      const { code = diagnostic.code } = catchpoint;
      if (code === diagnostic.code) return { why: 'diagnostic', diagnostic, catchpoint };
    }
    return undefined;
  }
}
