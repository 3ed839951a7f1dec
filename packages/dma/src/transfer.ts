import type { Size, Space } from '@am186/device';

/** One fetch and its deposit, as observers receive them. */
export interface DmaTransfer {
  /** The channel that made it. */
  readonly channel: 0 | 1;
  /** The clock at which the channel was granted the bus. */
  readonly start: number;
  /** The space of the fetch. */
  readonly fromSpace: Space;
  /** The address of the fetch: 20 bits in memory, 16 in I/O. */
  readonly from: number;
  /** The space of the deposit. */
  readonly toSpace: Space;
  /** The address of the deposit. */
  readonly to: number;
  /** In bytes. */
  readonly size: Size;
  /** The byte or word that was moved. */
  readonly data: number;
}
