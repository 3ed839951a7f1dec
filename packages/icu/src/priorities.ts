import type { RegisterFile } from '@am186/device';
import { firstOf, type Mode, NO_SOURCE } from './modes.js';
import { I0CON, I1CON, I2CON, I3CON, I4CON, PRIMSK, REQST } from './registers.js';

const LEVELS = 8;
const PINS = [
  { bit: REQST.I0.mask, control: I0CON },
  { bit: REQST.I1.mask, control: I1CON },
  { bit: REQST.I2.mask, control: I2CON },
  { bit: REQST.I3.mask, control: I3CON },
  { bit: REQST.I4.mask, control: I4CON },
];
const CASCADE_PINS = [
  { bit: REQST.I0.mask, control: I0CON },
  { bit: REQST.I1.mask, control: I1CON },
];

/** The control registers as sets of sources, so that arbitration takes a few logical operations. */
export class Priorities {
  /** What IMASK reads. */
  masked = 0;
  /** The sources that neither MSK nor PRIMSK blocks. */
  enabled = 0;
  edgeTriggered = 0;
  cascaded = 0;
  /** The sources in special fully nested mode, which may interrupt their own handlers. */
  reentrant = 0;

  readonly #atLevel = new Uint16Array(LEVELS);
  /** The highest priority level (lowest number) that has a source. Every search starts there. */
  #topLevel = 0;

  /** Recomputes the sets from the control registers and PRIMSK. */
  load(regs: RegisterFile, mode: Mode): void {
    this.masked = this.enabled = this.edgeTriggered = this.cascaded = this.reentrant = 0;
    this.#atLevel.fill(0);
    this.#topLevel = LEVELS;
    for (const { bit, control } of mode.sources) {
      const level = regs.get(control.PR);
      this.#atLevel[level] |= bit;
      this.#topLevel = Math.min(this.#topLevel, level);
      if (regs.isSet(control.MSK)) this.masked |= bit;
      else if (level <= regs.get(PRIMSK.PRM)) this.enabled |= bit;
    }
    if (mode.isSlave) return;
    for (const { bit, control } of PINS) if (!regs.isSet(control.LTM)) this.edgeTriggered |= bit;
    for (const { bit, control } of CASCADE_PINS) {
      if (regs.isSet(control.C)) this.cascaded |= bit;
      if (regs.isSet(control.SFNM)) this.reentrant |= bit;
    }
  }

  /** The request that may interrupt now, or `NO_SOURCE`. */
  winner(requests: number, inService: number): number {
    const candidates = requests & this.enabled & (~inService | this.reentrant);
    if (candidates === 0) return NO_SOURCE;
    // A source in service blocks only the levels below its own.
    return firstOf(candidates & this.highestOf(candidates | inService));
  }

  /** The members of `set` that have the highest priority level in it. */
  highestOf(set: number): number {
    for (let level = this.#topLevel; level < LEVELS; level++) {
      const peers = set & this.#atLevel[level];
      if (peers !== 0) return peers;
    }
    return NO_SOURCE;
  }

  sourcesAt(level: number): number {
    return this.#atLevel[level];
  }

  levelOf(source: number): number {
    let level = this.#topLevel;
    while (level < LEVELS - 1 && (this.#atLevel[level] & source) === 0) level++;
    return level;
  }
}
