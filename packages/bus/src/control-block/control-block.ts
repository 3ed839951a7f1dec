// The peripheral control block: 256 bytes of 16-bit registers that belong to the on-chip units
// (chapter 4 of the User's Manual). RELREG, which places the block, is handled in bus.ts.
import { hex, type Log, type PeripheralDevice, type Size } from '@am186/device';
import {
  BYTE_WRITE_TO_REGISTER,
  READ_ONLY_REGISTER,
  UNALIGNED_CONTROL_BLOCK,
  UNASSIGNED_REGISTER,
  UNDEFINED_REGISTER,
} from '../diagnostics.js';
import { type BlockState, NO_SLOT } from '../state.js';
import {
  addSlots,
  type BlockRegister,
  emptySlots,
  indexOf,
  type Slot,
  type UnitOptions,
} from './slots.js';

/**
 * Routes each access to its unit, applies the rules for byte and odd accesses, and reports misuse.
 */
export class ControlBlock {
  /** The most wait states that any register has. */
  mostWaits = 0;
  readonly #log: Log;
  readonly #slots = emptySlots();
  readonly #readUnassigned: (offset: number) => number;
  #state: BlockState;

  constructor(log: Log, state: BlockState, readUnassigned: (offset: number) => number) {
    this.#log = log;
    this.#readUnassigned = readUnassigned;
    this.#state = state;
  }

  /** Switches to a new state object, after a reset or a restore. */
  setState(state: BlockState): void {
    this.#state = state;
  }

  add(unit: PeripheralDevice, options: UnitOptions): void {
    addSlots(this.#slots, unit, options);
    this.mostWaits = Math.max(this.mostWaits, options.waitStates ?? 0);
  }

  get registers(): BlockRegister[] {
    return this.#slots.flatMap((slot, index) =>
      slot
        ? slot.registers.map((register) => ({ unit: slot.unit, register, offset: 2 * index }))
        : [],
    );
  }

  registerAt(address: number): BlockRegister | undefined {
    const slot = this.#slots[indexOf(address)];
    if (slot === undefined) return undefined;
    const { unit, offset } = slot;
    const register = unit.registerAt
      ? unit.registerAt(offset)
      : unit.registers.find((declared) => declared.offset === offset);
    return register && { unit, register, offset: address & 0xfe };
  }

  waitsAt(address: number): number {
    return this.#slots[indexOf(address)]?.waits ?? 0;
  }

  /** Reads the whole register once, whatever the size. An odd address swaps its bytes. */
  read(address: number, size: Size): number {
    const slot = this.#slots[indexOf(address)];
    if (isOdd(address) && size === 2) this.#reportUnaligned(slot, address, 'read');
    if (slot === undefined) {
      this.#reportUnassigned(address, 'read');
      this.#state.suspectSlot = NO_SLOT;
    }
    const word = swapIfOdd(address, slot ? this.readSlot(slot) : this.#unassigned(address));
    return size === 1 ? word & 0xff : word;
  }

  /** Writes all 16 bits, whatever the size. An odd address swaps them. */
  write(address: number, value: number): void {
    const slot = this.#slots[indexOf(address)];
    if (isOdd(address)) this.#reportUnaligned(slot, address, 'written');
    if (slot === undefined) {
      this.#reportUnassigned(address, 'written');
      this.#state.suspectSlot = NO_SLOT;
    } else {
      this.writeSlot(slot, address, swapIfOdd(address, value));
    }
  }

  slotAt(address: number): Slot | undefined {
    return this.#slots[indexOf(address)];
  }

  readSlot(slot: Slot): number {
    this.#state.suspectSlot = slot.suspectSlotAfterRead;
    return slot.unit.read(slot.offset);
  }

  writeSlot(slot: Slot, address: number, value: number): void {
    const state = this.#state;
    // Only a read followed at once by a write counts as a read-modify-write of an undefined value.
    // Any other read may be a monitor's register dump.
    const wasJustRead = state.suspectSlot === indexOf(address);
    state.suspectSlot = NO_SLOT;
    if (slot.isReadOnly) this.#reportReadOnly(slot, address);
    if (wasJustRead && slot.unit.readsUndefined?.(slot.offset))
      this.#reportUndefined(slot, address);
    slot.unit.write(slot.offset, value);
  }

  /**
   * Writes a lone byte, as any byte write but `out dx, al` does. The register's high half gets
   * zeros, which is reported if it clears a bit.
   */
  writeByte(address: number, value: number): void {
    const slot = this.#slots[indexOf(address)];
    if (slot === undefined || slot.highBits === 0 || isOdd(address)) {
      this.write(address, value);
      return;
    }
    const before = slot.unit.peek(slot.offset);
    this.write(address, value);
    // Not every zero clears its bit: a timer's EN stays unless INH is written too.
    const lost = before & ~slot.unit.peek(slot.offset) & slot.highBits;
    if (lost !== 0) this.#reportLostBits(slot, address, lost);
  }

  peek(address: number): number {
    const slot = this.#slots[indexOf(address)];
    return (
      swapIfOdd(address, slot ? slot.unit.peek(slot.offset) : this.#unassigned(address)) & 0xff
    );
  }

  /**
   * See `PeripheralDevice.steadyUntil`. A read that would change `suspectSlot` has a side effect,
   * so it cannot be skipped.
   */
  steadyUntil(address: number): number {
    const slot = this.#slots[indexOf(address)];
    if (slot === undefined || slot.suspectSlotAfterRead !== this.#state.suspectSlot) return 0;
    return slot.unit.steadyUntil?.(slot.offset) ?? 0;
  }

  #unassigned(address: number): number {
    return this.#readUnassigned(address & 0xfe) & 0xffff;
  }

  #reportUnaligned(slot: Slot | undefined, address: number, verb: string): void {
    const register = slot?.name;
    const message = () =>
      `${register ?? 'the control block'} is ${verb} at the odd offset ${formatOffset(address)}, which is unpredictable on the chip`;
    this.#log.report(UNALIGNED_CONTROL_BLOCK, message, { register, address });
  }

  #reportUnassigned(address: number, verb: string): void {
    const message = () =>
      `offset ${formatOffset(address)} of the control block is ${verb}, but has no register`;
    this.#log.report(UNASSIGNED_REGISTER, message, { address, group: address & 0xfe });
  }

  #reportLostBits({ name }: Slot, address: number, lost: number): void {
    const message = () =>
      `${name} is written as a byte, which clears bits ${hex(lost)} of its high half`;
    this.#log.report(BYTE_WRITE_TO_REGISTER, message, { register: name, address });
  }

  #reportUndefined({ name }: Slot, address: number): void {
    const message = `${name} is read and then written, but it is undefined after reset and was never written before`;
    this.#log.report(UNDEFINED_REGISTER, message, { register: name, address });
  }

  #reportReadOnly({ name }: Slot, address: number): void {
    const message = () => `${name} is written, but is read-only`;
    this.#log.report(READ_ONLY_REGISTER, message, { register: name, address });
  }
}

function isOdd(address: number): boolean {
  return (address & 1) === 1;
}

function swapIfOdd(address: number, word: number): number {
  return (isOdd(address) ? (word << 8) | (word >> 8) : word) & 0xffff;
}

function formatOffset(address: number): string {
  return hex(address & 0xff, 2);
}
