import { MEMORY_SIZE, type Unsubscribe } from '@am186/device';
import { type Machine, MachineError } from '@am186/system';
import { Catchpoints, type Caught } from './catchpoints.js';
import type { Stop, Watchpoint } from './stop.js';

/** A stop at a breakpoint, a watchpoint or a catchpoint. */
export type Hit = Extract<Stop, { readonly address: number }> | Caught;

const SPACE_SIZES = { memory: MEMORY_SIZE, io: 0x10000 };

/** The breakpoints, watchpoints and catchpoints. Only the `listenFor` methods install them in the machine. */
export class Points {
  readonly catchpoints: Catchpoints;
  readonly #machine: Machine;
  readonly #breakpoints = new Set<{ readonly address: number }>();
  readonly #watchpoints = new Set<{ readonly watchpoint: Watchpoint }>();

  constructor(machine: Machine) {
    this.#machine = machine;
    this.catchpoints = new Catchpoints(machine);
  }

  addBreakpoint(address: number): Unsubscribe {
    checkRange({ address });
    return keepIn(this.#breakpoints, { address });
  }

  addWatchpoint(watchpoint: Watchpoint): Unsubscribe {
    const { on = 'write', space = 'memory' } = watchpoint;
    if (!['write', 'read', 'access'].includes(on)) {
      throw new RangeError(`on must be write, read or access, not "${on}"`);
    }
    if (!Object.hasOwn(SPACE_SIZES, space)) {
      throw new RangeError(`space must be memory or io, not "${space}"`);
    }
    checkRange(watchpoint);
    return keepIn(this.#watchpoints, { watchpoint });
  }

  listenForBreakpoints(onHit: (hit: Hit) => void): Unsubscribe[] {
    return [...this.#breakpoints].map(({ address }) =>
      this.#machine.cpu.onExecute(address, () => onHit({ why: 'breakpoint', address })),
    );
  }

  /** Listens for the hits that happen during a step: those of watchpoints and catchpoints. */
  listenForEvents(onHit: (hit: Hit) => void): Unsubscribe[] {
    const watches = [...this.#watchpoints].map(({ watchpoint }) => {
      const { address: first, length = 1, on = 'write', space = 'memory' } = watchpoint;
      const range = { space, first, last: first + length - 1 };
      return this.#machine.bus.watch(range, ({ kind, address }) => {
        if (on !== 'access' && on !== kind) return;
        onHit({ why: 'watchpoint', address: Math.max(first, address), watchpoint });
      });
    });
    return [...watches, ...this.catchpoints.listen(onHit)];
  }
}

/** Runs `action`, and then unsubscribes, even if it throws. */
export function during<Result>(subscriptions: Unsubscribe[], action: () => Result): Result {
  try {
    return action();
  } finally {
    for (const unsubscribe of subscriptions) unsubscribe();
  }
}

function keepIn<Item>(items: Set<Item>, item: Item): Unsubscribe {
  items.add(item);
  return () => void items.delete(item);
}

function checkRange({ address, length = 1, space = 'memory' }: Watchpoint): void {
  const isWhole = Number.isInteger(address) && Number.isInteger(length);
  if (isWhole && address >= 0 && length > 0 && address + length <= SPACE_SIZES[space]) return;
  throw new MachineError(`${length} bytes at ${address} do not lie within the ${space} space`);
}
