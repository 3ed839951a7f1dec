import { type Access, bits, type Register, register } from '@am186/device';

/** The four registers of a port. Each has one bit for each pin. */
export interface PortRegisters {
  readonly direction: Register;
  readonly levels: Register;
  readonly control: Register;
  readonly latch: Register;
}

/** The high half of every register reads as FFh. */
const HIGH_HALF = 0xff00;

/** Declares the registers of port `number`, which start at `base`. */
export function portRegisters(number: number, base: number): PortRegisters {
  const declare = (field: string, at: number, title: string, meaning: string, access?: Access) =>
    register(`P${number}${field}`, {
      offset: base + at,
      title: `Port ${number} ${title}`,
      reset: access === 'read-only' ? undefined : 0xffff,
      fixed: HIGH_HALF,
      fields: { [field]: bits(7, 0, meaning, access) },
    });
  return {
    direction: declare('DIR', 0, 'Direction', '1 = input, 0 = output, for a pin that can be both'),
    levels: declare(
      'PIN',
      2,
      'Pin State',
      'The levels of the pins, whoever owns them',
      'read-only',
    ),
    control: declare('CON', 4, 'Control', '1 = a unit owns the pin, 0 = the port does'),
    latch: declare('LTCH', 6, 'Data Latch', 'What the outputs drive'),
  };
}
