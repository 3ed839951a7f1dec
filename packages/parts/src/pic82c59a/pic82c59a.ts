// The 82C59A interrupt controller, after Intersil's data sheet, in 8086 mode. SELECT0-7 are not
// pins of the real part: they model a board's decoder on CAS0-2. 8080 mode and SP's other use, as a
// buffer enable, are left out.

import { Device, type DeviceContext, NEVER, type Part, Pin, type Register } from '@am186/device';
import { NOT_8086_MODE } from './diagnostics.js';
import { ICW1, ICW2, ICW4, IMR, IRR, ISR, OCW2, OCW3, POLLWORD, REGISTERS } from './registers.js';
import { IR7, NONE, type PicState, RESET_STATE } from './state.js';

/** The requests, the lines to the processor, and the cascade lines with their decoded selects. */
export type Pic82c59aPins = Readonly<
  Record<
    | `${'IR' | 'SELECT'}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}`
    | 'INT'
    | 'INTA'
    | 'SP'
    | `CAS${0 | 1 | 2}`,
    Pin
  >
>;

const LEVELS = 8;
const CASCADE_LINES = 3;

/** An 82C59A: alone, or as a master or a slave. */
export class Pic82c59a extends Device<PicState> implements Part {
  readonly size = 2;
  readonly pins: Pic82c59aPins;

  readonly #inputs = makePins(LEVELS);
  readonly #cascade = makePins(CASCADE_LINES);
  readonly #selects = makePins(LEVELS);

  constructor(context: DeviceContext) {
    super(context, { name: 'pic', version: 1, registers: REGISTERS, state: RESET_STATE });
    this.pins = {
      ...named('IR', this.#inputs),
      INT: new Pin(),
      INTA: new Pin({ floatsHigh: true }),
      SP: new Pin({ floatsHigh: true }),
      ...named('CAS', this.#cascade),
      ...named('SELECT', this.#selects),
    } as Pic82c59aPins;
    for (const pin of this.#inputs) pin.onEdge(() => this.#onInput());
    this.pins.INTA.onRise(() => this.#endAcknowledge());
    this.pins.SP.onEdge(() => this.#onStrap());
    this.reset();
  }

  /**
   * Runs an acknowledge cycle if INTA is low. The second cycle returns the interrupt type, unless
   * another controller in the cascade supplies it.
   */
  acknowledgeCycle(): number | undefined {
    const { state } = this;
    if (this.pins.INTA.isHigh || state.awaits !== 'nothing' || state.cycles === 2) return undefined;
    const isFirst = ++state.cycles === 1;
    if (isFirst) state.frozen = this.#winner();
    const level = state.frozen === NONE ? IR7 : state.frozen;
    // A slave reads CAS0-2 in the second cycle, by which time its master has driven them.
    if (this.#isSlave() ? !isFirst && this.#isSelectedByMaster() : isFirst) {
      state.isAddressed = true;
      // The master supplies the default IR7 itself, even if that input has a slave.
      if (state.frozen !== NONE && this.#slaves() & (1 << level)) state.slave = level;
      this.#serve();
    }
    if (isFirst || !state.isAddressed || state.slave !== NONE) return undefined;
    if (!ICW4.UPM.of(state.icw4)) {
      const message = `${this.name} is acknowledged in 8080 mode, where a real one gives no type`;
      this.log.report(NOT_8086_MODE, message, { register: ICW4.name });
    }
    return (state.icw2 & ICW2.T.mask) | level;
  }

  override write(offset: number, value: number): void {
    const byte = value & 0xff;
    if (offset === IMR.offset) this.#writeOddAddress(byte);
    else if (offset !== ICW1.offset) return;
    else if (ICW1.INIT.of(byte)) this.#initialise(byte);
    else if (OCW3.MARK.of(byte)) this.#writeOcw3(byte);
    else this.#writeOcw2(byte);
    this.update();
  }

  steadyUntil(): number {
    return this.state.isPolled ? 0 : NEVER;
  }

  override registerAt(offset: number): Register | undefined {
    const register = this.regs.at(offset);
    if (register !== undefined && this.state.isPolled) return POLLWORD;
    return register === IRR && this.state.readsInService ? ISR : register;
  }

  protected override readValue(register: Register): number {
    const { inService, frozen } = this.state;
    if (register === IRR) return this.#requests();
    if (register === ISR) return inService;
    if (register === IMR) return this.regs.value(IMR);
    return frozen === NONE ? 0 : POLLWORD.I.mask | POLLWORD.W.encode(frozen);
  }

  protected override onRead(register: Register): void {
    if (register !== POLLWORD) return;
    this.state.isPolled = false;
    this.#serve();
  }

  protected override onReset(): void {
    this.state.high = levelsOf(this.#inputs);
    this.state.isSpHigh = this.pins.SP.isHigh;
  }

  protected override update(): void {
    Pin.together(this.#drivePins);
  }

  readonly #drivePins = (): void => {
    const { slave } = this.state;
    const isMaster = this.#isMaster();
    for (let line = 0; line < CASCADE_LINES; line++) {
      if (isMaster) this.#cascade[line].set(slave !== NONE && (slave & (1 << line)) !== 0);
      else this.#cascade[line].drive('floating');
    }
    for (let level = 0; level < LEVELS; level++) this.#selects[level].set(level !== slave);
    // INT falls during an acknowledge, so that the next request makes a new edge.
    this.pins.INT.set(!this.state.isAddressed && this.#winner() !== NONE);
  };

  #isMaster(): boolean {
    const { icw1, icw4, isSpHigh } = this.state;
    if (!ICW1.INIT.of(icw1) || ICW1.SNGL.of(icw1)) return false;
    return ICW4.BUF.of(icw4) ? ICW4.MS.of(icw4) === 1 : isSpHigh;
  }

  #isSlave(): boolean {
    return !ICW1.SNGL.of(this.state.icw1) && !this.#isMaster();
  }

  /** The inputs that have slaves. */
  #slaves(): number {
    return this.#isMaster() ? this.state.icw3 : 0;
  }

  #isSelectedByMaster(): boolean {
    return levelsOf(this.#cascade) === this.state.icw3 % LEVELS;
  }

  #requests(): number {
    return ICW1.LTIM.of(this.state.icw1) ? this.state.high : this.state.risen;
  }

  /** The in-service levels that block requests. In special mask mode, masked levels do not. */
  #blockingLevels(): number {
    const { inService, isSpecialMask } = this.state;
    return isSpecialMask ? inService & ~this.regs.value(IMR) : inService;
  }

  #highestOf(levels: number): number {
    for (let rank = 1; rank <= LEVELS; rank++) {
      const level = (this.state.lowest + rank) % LEVELS;
      if (levels & (1 << level)) return level;
    }
    return NONE;
  }

  /** The request that may interrupt now. */
  #winner(): number {
    if (this.state.awaits !== 'nothing') return NONE;
    const requests = this.#requests() & ~this.regs.value(IMR);
    const services = this.#blockingLevels();
    const level = this.#highestOf(requests | services);
    const mayNest = ICW4.SFNM.of(this.state.icw4) ? this.#slaves() : 0;
    return level !== NONE && requests & (~services | mayNest) & (1 << level) ? level : NONE;
  }

  #serve(): void {
    const { state } = this;
    if (state.frozen !== NONE) {
      state.inService |= 1 << state.frozen;
      state.risen &= ~(1 << state.frozen);
    }
    this.update();
  }

  #endService(level: number, rotates: boolean): void {
    if (level === NONE) return;
    this.state.inService &= ~(1 << level);
    if (rotates) this.state.lowest = level;
  }

  #endAcknowledge(): void {
    const { state } = this;
    if (state.cycles < 2) return;
    if (state.isAddressed && ICW4.AEOI.of(state.icw4))
      this.#endService(state.frozen, state.rotatesOnAutoEoi);
    state.cycles = 0;
    state.isAddressed = false;
    state.slave = NONE;
    this.update();
  }

  /**
   * Samples all eight inputs, so that INT stays high if one request ends just as another begins.
   */
  #onInput(): void {
    const high = levelsOf(this.#inputs);
    const { state } = this;
    state.risen = (state.risen | ~state.high) & high;
    state.high = high;
    this.update();
  }

  #onStrap(): void {
    this.state.isSpHigh = this.pins.SP.isHigh;
    this.update();
  }

  #initialise(icw1: number): void {
    const { high, isSpHigh } = this.state;
    this.state = { ...RESET_STATE, awaits: 'ICW2', icw1, high, isSpHigh };
    this.regs.write(IMR, 0);
  }

  #writeOddAddress(byte: number): void {
    const { state } = this;
    const afterIcw3 = ICW1.IC4.of(state.icw1) ? 'ICW4' : 'nothing';
    if (state.awaits === 'ICW2') {
      state.icw2 = byte;
      state.awaits = ICW1.SNGL.of(state.icw1) ? afterIcw3 : 'ICW3';
    } else if (state.awaits === 'ICW3') {
      state.icw3 = byte;
      state.awaits = afterIcw3;
    } else if (state.awaits === 'ICW4') {
      state.icw4 = byte;
      state.awaits = 'nothing';
    } else this.regs.write(IMR, byte);
  }

  #writeOcw2(byte: number): void {
    const rotates = OCW2.R.of(byte) === 1;
    const isSpecific = OCW2.SL.of(byte) === 1;
    const level = isSpecific ? OCW2.L.of(byte) : this.#highestOf(this.#blockingLevels());
    if (OCW2.EOI.of(byte)) this.#endService(level, rotates);
    else if (!isSpecific) this.state.rotatesOnAutoEoi = rotates;
    else if (rotates) this.state.lowest = level;
  }

  #writeOcw3(byte: number): void {
    const { state } = this;
    if (OCW3.ESMM.of(byte)) state.isSpecialMask = OCW3.SMM.of(byte) === 1;
    if (OCW3.RR.of(byte)) state.readsInService = OCW3.RIS.of(byte) === 1;
    state.isPolled = OCW3.P.of(byte) === 1;
    if (state.isPolled) state.frozen = this.#winner();
  }
}

function makePins(count: number): readonly Pin[] {
  return Array.from({ length: count }, () => new Pin());
}

/** A bit for each pin, the first in bit 0. */
function levelsOf(pins: readonly Pin[]): number {
  let levels = 0;
  for (let bit = 0; bit < pins.length; bit++) levels |= +pins[bit].isHigh << bit;
  return levels;
}

function named(prefix: string, pins: readonly Pin[]): Record<string, Pin> {
  return Object.fromEntries(pins.map((pin, index) => [`${prefix}${index}`, pin]));
}
