import type { Unsubscribe } from '../emitter.js';
import type { Size, Space } from './address-space.js';

/** The bus as a master sees it during its turn. The clock stands at the start of the turn. */
export interface MasterBus {
  /** Runs the cycles of one read, and gives its data. */
  read(space: Space, address: number, size: Size): number;
  /** Runs the cycles of one write. */
  write(space: Space, address: number, size: Size, value: number): void;
  /**
   * A memory read whose data nobody takes. It has the selects and waits of its address, unless
   * `waitStates` is given: then it asserts no select and ignores ready, as a PSRAM refresh does.
   */
  refresh(address: number, waitStates?: number): void;
  /**
   * A short cut for a master that would ask again at once: runs up to `count` transfers from memory
   * to memory, for as long as both are plain and nothing else could happen. Gives how many it ran.
   */
  copy?(
    from: number,
    fromStep: number,
    to: number,
    toStep: number,
    size: Size,
    count: number,
  ): number;
  /** When the cycles of this turn so far end, unless one of them must wait for ready. */
  readonly end: number;
  /** Whether a cycle of this turn waits for ready, and so will end after `end`. Default: false. */
  readonly isWaiting?: boolean;
  /** Whether the processor would use the bus if it were left free: it is not halted. */
  readonly isProcessorRunning: boolean;
}

/** A unit that takes the bus from the processor, as DMA and refresh do. It needs no alarm for that. */
export interface BusMaster {
  /** The clock from which it wants a turn, which may be past or still to come, or `NEVER`. */
  readonly requestAt: number;
  /** Tells of a change in `requestAt`, except one that `useBus` makes: the bus looks after each turn. */
  onRequestChange(listener: () => void): Unsubscribe;
  /** One turn, which nothing splits. */
  useBus(bus: MasterBus): void;
  /** During a turn of DMA, what diagnostics call the access under way: `a read by DMA channel 0`. */
  readonly accessName?: string;
}
