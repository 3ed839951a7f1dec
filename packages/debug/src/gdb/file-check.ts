// Notices that GDB has read a file of the user's, as after `gdb fw.elf`, in place of the server's.
// GDB sends qSymbol each time that it has read symbols, and offers to look up names in them.
import type { Symbols } from '@am186/images';
import { toBytes, toHex } from './link.js';
import { number, OK, type PacketHandlers } from './packet.js';

export class FileCheck {
  readonly #symbols: Symbols | undefined;
  #hasOpened = false;
  #isReplacing = false;
  #isWarningDue = false;
  #isMisplaced = false;

  constructor(symbols: Symbols | undefined) {
    this.#symbols = symbols;
  }

  get packets(): PacketHandlers {
    return {
      qSymbol: [
        /^:([\da-f]*):([\da-f]*)$/i,
        (address, name) => (name === '' ? this.#begin() : this.#compare(address)),
      ],
    };
  }

  /** Whether the addresses in GDB's file are not physical, so that its breakpoints never hit. */
  get isMisplaced(): boolean {
    return this.#isMisplaced;
  }

  /** Call it when GDB opens the server's file. */
  noteOpen(): void {
    this.#hasOpened = true;
  }

  /** Call it when GDB resumes. Returns whether it has read a file of the user's since it last did. */
  noteResume(): boolean {
    const isWarningDue = this.#isWarningDue;
    this.#isWarningDue = this.#hasOpened = this.#isReplacing = false;
    return isWarningDue;
  }

  /** Call it when GDB is made to read the server's file. It then sends qSymbol more than once. */
  noteReplacement(): void {
    this.#isReplacing = true;
    this.#isMisplaced = false;
  }

  #begin(): string {
    const isForeign = !this.#hasOpened && !this.#isReplacing;
    this.#isWarningDue = isForeign;
    this.#hasOpened = this.#isMisplaced = false;
    const name = isForeign ? this.#probe?.name : undefined;
    return name === undefined ? OK : `qSymbol:${toHex(toBytes(name))}`;
  }

  /** `address` is empty if GDB does not know the name. */
  #compare(address: string): string {
    this.#isMisplaced = address !== '' && number(address) !== this.#probe?.address;
    return OK;
  }

  /** The symbol that GDB is asked for. */
  get #probe() {
    const entries = this.#symbols?.entries ?? [];
    return (
      entries.find(({ isFunction }) => isFunction) ??
      entries.find(({ isAbsolute, isVariable }) => !isAbsolute && !isVariable)
    );
  }
}
