// GDB's `load` has no packet of its own. It opens its file, writes the sections, and sets the PC to
// the file's entry address, with no other packet between. That address is seldom right in real mode:
// it has no segment, and the chip is not reset. `restore` and then `set $pc` send the same packets,
// so a PC that can be a physical address of code is taken literally.
import { MEMORY_SIZE, SEGMENT_SIZE } from '@am186/device';
import { MachineError } from '@am186/system';
import type { Debugger } from '../debugger/debugger.js';

const RESET_VECTOR = 0xffff0;
/** A longer write is not an assignment to a variable. */
const MAX_SCALAR_SIZE = 8;

export class LoadDetector {
  readonly #target: Debugger;
  readonly #restart: () => void;
  #written: { readonly address: number; readonly end: number }[] = [];
  #hasOpened = false;

  /** `restart` loads the session's own firmware again. */
  constructor(target: Debugger, restart: () => void) {
    this.#target = target;
    this.#restart = restart;
  }

  /** Call it after each packet. */
  notePacket(packet: string): void {
    if (/^(?:X|vFile:)/.test(packet)) return;
    this.#written = [];
    this.#hasOpened = false;
  }

  noteOpen(): void {
    this.#hasOpened = true;
  }

  /** Calls `write`. If a section lies where no select is programmed yet, it is loaded as an image is. */
  write(address: number, bytes: Uint8Array, write: () => void): void {
    try {
      write();
    } catch (error) {
      const isSection = bytes.length > MAX_SCALAR_SIZE || this.#written.length > 0;
      const isInside = address + bytes.length <= MEMORY_SIZE;
      if (!(error instanceof MachineError && isSection && isInside)) throw error;
      const image = { format: 'elf', segments: [{ address, bytes }], entry: undefined } as const;
      this.#target.change((machine) => machine.load(image, { address: 0 }));
    }
    if (bytes.length > 0) this.#written.push({ address, end: address + bytes.length });
  }

  /** If a write of the PC ends a load that needs a reset, makes it and returns true. */
  finish(entry: number): boolean {
    const wrote = (inner: number) =>
      this.#written.some(({ address, end }) => inner >= address && inner < end);
    if (this.#written.length === 0) {
      // The server's own file has no contents, and the reset vector is its entry.
      const isOwnFile = this.#hasOpened && entry === RESET_VECTOR;
      if (isOwnFile) this.#restart();
      return isOwnFile;
    }
    const codeSegment = 16 * this.#target.machine.cpu.regs.cs;
    const isPhysical = wrote(entry) || entry >= Math.min(SEGMENT_SIZE, codeSegment);
    if (isPhysical && !wrote(RESET_VECTOR)) return false;
    this.#target.reset();
    return true;
  }
}
