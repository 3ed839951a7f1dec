// Asynchronous modes 1 to 4, which are the same on the Am186ES and the 80C186EB.

import {
  type DiagnosticRule,
  diagnosticRule,
  type Field,
  NEVER,
  type RegisterFile,
} from '@am186/device';
import {
  dataOf,
  type Frame,
  type FrameFormat,
  fill,
  isUnderWay,
  lengthOf,
  type Parity,
  TimedBreakReceiver,
  type TimedBreakSpec,
  type TimedBreakState,
} from '@am186/device/serial';

/** The ninth data bit's place in a frame's data. */
export const NINTH_BIT = 0x100;
/** The largest data that a frame carries. */
export const NINE_BITS = 0x1ff;

/** Firmware selected a mode that the port does not have. */
export const RESERVED_MODE: DiagnosticRule = diagnosticRule({
  code: 'reserved-mode',
  kind: 'firmware',
  hint: 'Select mode 1 for 8 bits, mode 2 or 3 for 9 bits, or mode 4 for 7 bits.',
});

/** Firmware enabled parity in a mode that has none. */
export const PARITY_IGNORED: DiagnosticRule = diagnosticRule({
  code: 'parity-ignored',
  kind: 'firmware',
  hint: 'Use mode 1 for 7 data bits and parity, or mode 3 for 8 data bits and parity.',
});

/** The fields and the bit time that select a format. */
interface FormatControls {
  readonly mode: Field;
  readonly parityEnable: Field;
  readonly even: Field;
  bitClocks(): number;
}

/** The frame format that a port's registers currently select. */
export class ModeFormat implements FrameFormat {
  readonly stopBits = 1;
  readonly #regs: RegisterFile;
  readonly #controls: FormatControls;

  constructor(regs: RegisterFile, controls: FormatControls) {
    this.#regs = regs;
    this.#controls = controls;
  }

  get mode(): number {
    return this.#regs.get(this.#controls.mode);
  }

  /** True in modes 1 to 4. The frame's properties mean nothing in any other mode. */
  get isAsynchronous(): boolean {
    return this.mode >= 1 && this.mode <= 4;
  }

  /** True if parity is enabled in mode 2 or 4, which have none. */
  get ignoresParity(): boolean {
    return this.#regs.isSet(this.#controls.parityEnable) && (this.mode === 2 || this.mode === 4);
  }

  get bitClocks(): number {
    return this.#controls.bitClocks();
  }

  /** A parity bit replaces the last data bit. */
  get dataBits(): number {
    if (this.mode === 4) return 7;
    return (this.mode === 1 ? 8 : 9) - +(this.parity !== 'none');
  }

  get parity(): Parity {
    if (!this.#regs.isSet(this.#controls.parityEnable) || this.ignoresParity) return 'none';
    return this.#regs.isSet(this.#controls.even) ? 'even' : 'odd';
  }

  /** False if the receiver drops a frame with this data. Mode 2 takes only address frames. */
  accepts(data: number): boolean {
    return this.mode !== 2 || (data & NINTH_BIT) !== 0;
  }
}

/** TB8 has no buffer, so a frame's ninth bit follows it until that bit goes out. */
export function followTb8(shifter: Frame, isSet: boolean, now: number): void {
  if (!isUnderWay(shifter) || now >= shifter.start + 9 * shifter.bitClocks) return;
  fill(shifter, (dataOf(shifter) & 0xff) | (isSet ? NINTH_BIT : 0));
}

/** A LongBreakReceiver's part of a port's saved state. */
export interface LongBreakState extends TimedBreakState {
  /** When the line will have been low for two frames and three bits, or `NEVER`. */
  longBreakAt: number;
}

interface LongBreakSpec extends TimedBreakSpec {
  state(): LongBreakState;
  onLongBreak(): void;
}

/** A receiver that also detects a long break: a line that is low for two frames and three bits. */
export class LongBreakReceiver extends TimedBreakReceiver {
  readonly #spec: LongBreakSpec;

  constructor(spec: LongBreakSpec) {
    super(spec);
    this.#spec = spec;
  }

  override get deadline(): number {
    return Math.min(super.deadline, this.#spec.state().longBreakAt);
  }

  override runDisabled(isLineHigh: boolean): void {
    super.runDisabled(isLineHigh);
    this.#spec.state().longBreakAt = NEVER;
  }

  protected override onEdge(now: number, isStartBit: boolean): void {
    super.onEdge(now, isStartBit);
    const state = this.#spec.state();
    const { frame } = state;
    state.longBreakAt = state.isLineHigh ? NEVER : now + 2 * lengthOf(frame) + 3 * frame.bitClocks;
  }

  protected override onDeadline(now: number): boolean {
    const state = this.#spec.state();
    if (now < state.longBreakAt) return super.onDeadline(now);
    state.longBreakAt = NEVER;
    this.#spec.onLongBreak();
    return true;
  }
}
