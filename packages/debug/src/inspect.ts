// Reads the current state of a machine's registers and pins, with no side effects.
import type { Level, PeripheralDevice, Pin, Register } from '@am186/device';
import type { Machine } from '@am186/system';

/** A register, and what a read of it would give. */
export interface RegisterValue {
  /** Its declaration, with its name and fields. */
  readonly register: Register;
  /** All of its bits. */
  readonly value: number;
}

/** The mode that PIOMODE and PDIR give a shared pin. `pulled-input` has the chip's weak pull. */
export type PioMode = 'normal' | 'pulled-input' | 'output' | 'input';

/** One pin of the package. */
export interface PinState {
  /** A PIO's own name comes first. */
  readonly names: readonly string[];
  /** The level that results from the chip's and the board's drivers and resistors. */
  readonly level: Level;
  /** Undefined for a pin that is not a PIO. */
  readonly mode: PioMode | undefined;
}

/** Indexed by 2 * the PIOMODE bit + the PDIR bit. */
const PIO_MODES: readonly PioMode[] = ['normal', 'pulled-input', 'output', 'input'];
const PIOS_IN_A_BANK = 16;

/**
 * A device's registers. Where several share an offset, only the one for the current mode is listed.
 */
export function registerValues(device: PeripheralDevice): RegisterValue[] {
  const selected = ({ offset }: Register) =>
    device.registerAt?.(offset) ?? device.registers.find((other) => other.offset === offset);
  return device.registers
    .filter((register) => register.mode === undefined || selected(register) === register)
    .map((register) => ({ register, value: device.peek(register.offset) }));
}

/** Each pin of the chip once, with all its names. */
export function pinStates(machine: Machine): PinState[] {
  const byPin = new Map<Pin, string[]>();
  for (const [name, pin] of Object.entries(machine.pins)) {
    byPin.set(pin, [...(byPin.get(pin) ?? []), name]);
  }
  return [...byPin].map(([{ level }, names]) => ({
    names,
    level,
    mode: modeOf(machine, names[0]),
  }));
}

function modeOf(machine: Machine, name: string): PioMode | undefined {
  if (!/^PIO\d+$/.test(name)) return undefined;
  const number = Number(name.slice(3));
  const bank = Math.floor(number / PIOS_IN_A_BANK);
  // Not `machine.register`, which refuses the name on a user's chip with two PIO units.
  const pio = machine.devices.findLast(({ registers }) =>
    registers.some((register) => register.name === `PIOMODE${bank}`),
  );
  if (pio === undefined) return undefined;
  const bit = (register: string) =>
    (machine.register(`chip.${pio.name}.${register}${bank}`) >> (number % PIOS_IN_A_BANK)) & 1;
  return PIO_MODES[2 * bit('PIOMODE') + bit('PDIR')];
}
