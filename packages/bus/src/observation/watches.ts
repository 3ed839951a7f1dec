import type { Size, Space, Unsubscribe } from '@am186/device';
import type { MasterKind } from '../arbitration/arbiter.js';
import type { AddressRange } from '../decode/ranges.js';

/** A read or a write of data, as it happens. Fetches and refresh cycles are neither. */
export interface BusAccess {
  /** The direction, in memory or I/O space alike. */
  readonly kind: 'read' | 'write';
  /** The address or port of its first byte. */
  readonly address: number;
  /** In bytes. A word that takes two cycles is two accesses, except to a register. */
  readonly size: Size;
  /** A byte written to the control block shows all 16 bits that the register takes. */
  readonly data: number;
  /** The master that makes the access. */
  readonly master: 'cpu' | MasterKind;
}

interface Watch extends AddressRange {
  readonly listener: (access: BusAccess) => void;
}

/** The listeners of `Bus.watch`, each with its address range. None of this state is saved. */
export class Watches {
  isEmpty = true;
  #watches: readonly Watch[] = [];

  add({ space, first, last }: AddressRange, listener: Watch['listener']): Unsubscribe {
    const watch = { space, first, last, listener };
    this.#set([...this.#watches, watch]);
    return () => this.#set(this.#watches.filter((other) => other !== watch));
  }

  covers(space: Space, address: number, size: Size): boolean {
    return this.#watches.some((watch) => touches(watch, space, address, size));
  }

  notify(space: Space, access: BusAccess): void {
    for (const watch of this.#watches) {
      if (touches(watch, space, access.address, access.size)) watch.listener(access);
    }
  }

  #set(watches: readonly Watch[]): void {
    this.#watches = watches;
    this.isEmpty = watches.length === 0;
  }
}

function touches(range: AddressRange, space: Space, address: number, size: Size): boolean {
  return range.space === space && address <= range.last && address + size > range.first;
}
