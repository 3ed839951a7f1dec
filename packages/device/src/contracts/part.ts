import type { Unsubscribe } from '../emitter.js';
import type { PeripheralDevice } from '../peripheral-device.js';

/** Storage that the bus may use without calling the part. */
export interface DirectMemory {
  /**
   * All `size` bytes of the part. Take them from `MemoryPool.forMemory(context)`, or access is
   * slow.
   */
  readonly bytes: Uint8Array;
  /**
   * Which accesses may bypass `read` and `write`: all for a RAM, reads for a ROM, none for a busy
   * flash.
   */
  readonly access: 'read-write' | 'read-only' | 'none';
  /** Calls `listener` when `access` changes. */
  onAccessChange?(listener: () => void): Unsubscribe;
}

/** A device on the external bus, mapped under a chip select or at a fixed address. */
export interface Part extends PeripheralDevice {
  /** The number of bytes that it decodes. It is mirrored through a larger window. */
  readonly size: number;
  /** The storage of a RAM, a ROM or a flash. */
  readonly memory?: DirectMemory;
  /**
   * By default `read`, `peek` and `write` move one byte, and a word is two calls, low byte first. A
   * part that must see a word as one access adds these. They get aligned words on a 16-bit bus.
   */
  readWord?(offset: number): number;
  /** Writes a word as one access; see `readWord`. */
  writeWord?(offset: number, value: number): void;
  /** Called in each interrupt acknowledge cycle. Returns the byte that the part drives, if any. */
  acknowledgeCycle?(): number | undefined;
}
