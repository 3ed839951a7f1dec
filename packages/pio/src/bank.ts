import { hex, type Log, type Register, type RegisterFile } from '@am186/device';
import { PIN_IS_PIO } from './diagnostics.js';
import { ENABLED_BY_ADEN, PIO_FUNCTIONS, type PioFunction } from './pin-table.js';
import { SharedPin } from './shared-pin.js';

const PINS_PER_BANK = 16;

export interface BankSpec {
  /** The PIO number of bit 0 of the registers. */
  readonly firstPio: number;
  readonly mode: Register;
  readonly direction: Register;
  readonly data: Register;
}

/** Sixteen shared pins, and the three registers that have a bit for each of them. */
export class Bank {
  readonly pins: readonly SharedPin[];
  readonly #spec: BankSpec;
  readonly #regs: RegisterFile;
  // The register values last applied to the pins. All zeros matches a new SharedPin.
  #mode = 0;
  #direction = 0;
  #data = 0;

  constructor(spec: BankSpec, regs: RegisterFile, log: Log) {
    this.#spec = spec;
    this.#regs = regs;
    const names = PIO_FUNCTIONS.slice(spec.firstPio, spec.firstPio + PINS_PER_BANK);
    this.pins = names.map((name, bit) => {
      const message = () => this.#describeCutOff(name, bit);
      const subject = { pin: name };
      return new SharedPin(name, () => log.report(PIN_IS_PIO, message, subject));
    });
  }

  /** The levels of the pads, whatever their modes, as the data register shows them. */
  readLevels(): number {
    let levels = 0;
    for (let bit = 0; bit < PINS_PER_BANK; bit++) {
      if (this.pins[bit].pad.isHigh) levels |= 1 << bit;
    }
    return levels;
  }

  /** Changes the reset values as a low ADEN does. */
  applyAden(): void {
    const { direction } = this.#spec;
    for (const [bit, { name }] of this.pins.entries()) {
      if (!ENABLED_BY_ADEN.includes(name)) continue;
      this.#regs.setValue(direction, this.#regs.value(direction) & ~(1 << bit));
    }
  }

  /** Applies the registers to the pins. Only the pins that change are touched. */
  update(): void {
    const mode = this.#regs.value(this.#spec.mode);
    const direction = this.#regs.value(this.#spec.direction);
    const data = this.#regs.value(this.#spec.data);
    const outputs = mode & ~direction;
    const changed =
      (mode ^ this.#mode) | (direction ^ this.#direction) | ((data ^ this.#data) & outputs);
    this.#mode = mode;
    this.#direction = direction;
    this.#data = data;
    for (let bit = 0; changed >> bit !== 0; bit++) {
      if (isSet(changed, bit)) this.#updatePin(bit);
    }
  }

  #updatePin(bit: number): void {
    const pin = this.pins[bit];
    const modeIsSet = isSet(this.#mode, bit);
    if (isSet(this.#direction, bit)) pin.driveAsPio(modeIsSet ? 'floating' : pin.pull);
    else if (modeIsSet) pin.driveAsPio(isSet(this.#data, bit) ? 'high' : 'low');
    else pin.takeNormalFunction();
  }

  #describeCutOff(name: PioFunction, bit: number): string {
    const { firstPio, mode, direction } = this.#spec;
    const registers = [mode, direction]
      .filter((register) => isSet(this.#regs.value(register), bit))
      .map((register) => register.name)
      .join(' and ');
    const hint = `clear bit ${bit} (${hex(1 << bit)}) of ${registers}`;
    return `${name} is used while its pin is PIO${firstPio + bit}: ${hint}`;
  }
}

function isSet(value: number, bit: number): boolean {
  return (value & (1 << bit)) !== 0;
}
