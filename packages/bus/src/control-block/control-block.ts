// The peripheral control block: 256 bytes of 16-bit registers that belong to the on-chip units
// (chapter 4 of the User's Manual). RELREG, which places the block, is handled in bus.ts.
import {
  hex,
  type Log,
  PAGE_SIZE,
  type PeripheralDevice,
  type Register,
  type Size,
} from '@am186/device';
import { checkWhole } from '../checks.js';
import {
  BYTE_WRITE_TO_REGISTER,
  READ_ONLY_REGISTER,
  UNALIGNED_CONTROL_BLOCK,
  UNASSIGNED_REGISTER,
  UNDEFINED_REGISTER,
} from '../diagnostics.js';
import { type BlockState, NO_SLOT } from '../state.js';

/** The options of `Bus.addUnit`. */
export interface UnitOptions {
  /** Added to each declared offset, for a second unit of a kind. Default: 0. */
  readonly offset?: number;
  /** The wait states of each cycle to the unit's registers. Default: 0. */
  readonly waitStates?: number;
}

/** A register in the control block, and its unit. */
export interface BlockRegister {
  /** The unit that `addUnit` put there. */
  readonly unit: PeripheralDevice;
  /** The register as the unit declares it. Its offset does not include `UnitOptions.offset`. */
  readonly register: Register;
}

/** One word of the block. It holds a register, or several of which the unit's mode selects one. */
interface Slot {
  readonly unit: PeripheralDevice;
  /** The offset as the unit declared it. */
  readonly offset: number;
  readonly name: string;
  readonly waits: number;
  readonly isReadOnly: boolean;
  /** The bits of the high half that a write can clear. */
  readonly highBits: number;
  /**
   * What a read stores in `suspectSlot`: this slot's index if it has no reset value, or `NO_SLOT`.
   */
  readonly suspectSlotAfterRead: number;
}

const UNASSIGNED_VALUE = 0;

/**
 * Routes each access to its unit, applies the rules for byte and odd accesses, and reports misuse.
 */
export class ControlBlock {
  readonly #log: Log;
  readonly #slots = new Array<Slot | undefined>(PAGE_SIZE / 2).fill(undefined);
  #state: BlockState;

  constructor(log: Log, state: BlockState) {
    this.#log = log;
    this.#state = state;
  }

  /** Switches to a new state object, after a reset or a restore. */
  setState(state: BlockState): void {
    this.#state = state;
  }

  add(unit: PeripheralDevice, { offset: shift = 0, waitStates = 0 }: UnitOptions): void {
    const waits = checkWhole(`The wait states of ${unit.name}`, waitStates, 0, 0xff);
    for (const register of unit.registers) this.#checkFree(unit, register, register.offset + shift);
    for (const { offset } of unit.registers) {
      const sharing = unit.registers.filter((register) => register.offset === offset);
      const name = [...new Set(sharing.map((register) => register.name))].join('/');
      const isReadOnly = sharing.every(hasOnlyReadOnlyFields);
      const highBits = sharing.reduce((all, register) => all | clearableBits(register), 0) & 0xff00;
      const index = indexOf(offset + shift);
      const suspectSlotAfterRead = sharing.some(comesUpUndefined) ? index : NO_SLOT;
      this.#slots[index] = {
        unit,
        offset,
        name,
        waits,
        isReadOnly,
        highBits,
        suspectSlotAfterRead,
      };
    }
  }

  registerAt(address: number): BlockRegister | undefined {
    const slot = this.#slots[indexOf(address)];
    if (slot === undefined) return undefined;
    const { unit, offset } = slot;
    const register = unit.registerAt
      ? unit.registerAt(offset)
      : unit.registers.find((declared) => declared.offset === offset);
    return register && { unit, register };
  }

  waitsAt(address: number): number {
    return this.#slots[indexOf(address)]?.waits ?? 0;
  }

  /** Reads the whole register once, whatever the size. An odd address swaps its bytes. */
  read(address: number, size: Size): number {
    const slot = this.#slots[indexOf(address)];
    if (isOdd(address) && size === 2) this.#reportUnaligned(slot, address, 'read');
    if (slot === undefined) this.#reportUnassigned(address, 'read');
    this.#state.suspectSlot = slot ? slot.suspectSlotAfterRead : NO_SLOT;
    const word = swapIfOdd(address, slot ? slot.unit.read(slot.offset) : UNASSIGNED_VALUE);
    return size === 1 ? word & 0xff : word;
  }

  /** Writes all 16 bits, whatever the size. An odd address swaps them. */
  write(address: number, value: number): void {
    const slot = this.#slots[indexOf(address)];
    // Only a read followed at once by a write counts as a read-modify-write of an undefined value.
    // Any other read may be a monitor's register dump.
    const wasJustRead = this.#state.suspectSlot === indexOf(address);
    this.#state.suspectSlot = NO_SLOT;
    if (isOdd(address)) this.#reportUnaligned(slot, address, 'written');
    if (slot === undefined) {
      this.#reportUnassigned(address, 'written');
      return;
    }
    if (slot.isReadOnly) this.#reportReadOnly(slot, address);
    if (wasJustRead && slot.unit.readsUndefined?.(slot.offset))
      this.#reportUndefined(slot, address);
    slot.unit.write(slot.offset, swapIfOdd(address, value));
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
    return swapIfOdd(address, slot ? slot.unit.peek(slot.offset) : UNASSIGNED_VALUE) & 0xff;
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

  #checkFree(unit: PeripheralDevice, register: Register, offset: number): void {
    const label = `${register.name} of ${unit.name}`;
    if (!Number.isInteger(offset) || isOdd(offset) || offset < 0 || offset >= PAGE_SIZE) {
      throw new RangeError(`${label} needs an even offset from 00h to FEh, not ${hex(offset, 2)}`);
    }
    const slot = this.#slots[indexOf(offset)];
    const duplicate = unit.registers.find(
      (other) => other.offset === register.offset && other.mode === register.mode,
    );
    const occupant =
      slot ?? (duplicate && duplicate !== register ? { name: duplicate.name, unit } : undefined);
    if (occupant !== undefined) {
      throw new RangeError(
        `${label} clashes with ${occupant.name} of ${occupant.unit.name} at offset ${hex(offset, 2)}`,
      );
    }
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

function indexOf(address: number): number {
  return (address & 0xff) >> 1;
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

function clearableBits({ masks }: Register): number {
  return masks['read-write'] | masks['write-0-to-clear'];
}

function comesUpUndefined({ reset, masks }: Register): boolean {
  return reset === undefined && masks['read-write'] !== 0;
}

function hasOnlyReadOnlyFields({ fields }: Register): boolean {
  return fields.length > 0 && fields.every(({ access }) => access === 'read-only');
}
