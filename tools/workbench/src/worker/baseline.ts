import { registerValues } from '@am186/debug';
import type { PeripheralDevice, Register } from '@am186/device';
import type { Machine } from '@am186/system';

/** A range of memory, and the names of the parts mapped there. */
export interface MappedRange {
  readonly first: number;
  readonly last: number;
  readonly by: string;
}

/** The ranges of memory in which a part or the control block is mapped. */
export function mappedRanges({ bus }: Machine): MappedRange[] {
  return bus
    .ranges('memory')
    .map(({ first, last, parts, isControlBlock }) => {
      return { first, last, by: isControlBlock ? 'the control block' : parts.join() };
    })
    .filter(({ by }) => by !== '');
}

export function rangeAt<Range extends MappedRange>(
  ranges: readonly Range[],
  address: number,
): Range | undefined {
  return ranges.find(({ first, last }) => address >= first && address <= last);
}

/**
 * A copy of memory and registers from before the last step, run or reset, for highlighting changes.
 * It is complete, since the user may scroll anywhere afterwards.
 */
export class Baseline {
  readonly #memory: readonly (MappedRange & { readonly bytes: Uint8Array })[];
  readonly #registers = new Map<PeripheralDevice, Map<Register, number>>();

  constructor(machine: Machine) {
    this.#memory = mappedRanges(machine).map((range) => {
      return { ...range, bytes: machine.readMemory(range.first, range.last + 1 - range.first) };
    });
    for (const device of machine.devices) {
      const values = registerValues(device).map(
        ({ register, value }) => [register, value] as const,
      );
      this.#registers.set(device, new Map(values));
    }
  }

  /**
   * The old byte. Undefined if another part was mapped there, so that moving a select marks no
   * change.
   */
  byte(address: number, by: string): number | undefined {
    const range = rangeAt(this.#memory, address);
    return range?.by === by ? range.bytes[address - range.first] : undefined;
  }

  register(device: PeripheralDevice, register: Register): number | undefined {
    return this.#registers.get(device)?.get(register);
  }
}
