// INT2 and INT4 share their pads with PIOs. Firmware never touches an input, so the only sign that
// it relies on one is that it unmasks the pin on purpose and leaves it so.

import { type Causes, NEVER, type Pin, type RegisterFile } from '@am186/device';
import { I0CON, I1CON, I2CON, I3CON, I4CON, IMASK, WDCON } from './registers.js';
import type { IcuState } from './state.js';

/** Start-up code has this long to hand a pin to the unit after unmasking it. */
const CLOCKS_IN_A_WAIT = 1_000_000;

// An IMASK of 0000h, or one meant for the 80186's eight bits, unmasks the neighbours as well.
const SHARED_PINS = [
  { name: 'INT2', control: I2CON, bit: IMASK.I2.mask, neighbours: [I0CON, I1CON, I3CON] },
  { name: 'INT4', control: I4CON, bit: IMASK.I4.mask, neighbours: [WDCON] },
] as const;

/** Starts the wait of each input that is unmasked on purpose, and ends the others'. */
export function planUse(
  { isSlave, needsPinAt }: IcuState,
  regs: RegisterFile,
  absent: number,
  now: number,
  causes: Causes,
): void {
  const inputs = isSlave ? 0 : ~absent & ~(regs.isSet(I0CON.C) ? IMASK.I2.mask : 0);
  for (const { name, control, bit, neighbours } of SHARED_PINS) {
    let isOnPurpose = regs.wasWritten(control);
    for (const neighbour of neighbours) isOnPurpose ||= regs.isSet(neighbour.MSK);
    const isWanted = isOnPurpose && (bit & inputs) !== 0 && !regs.isSet(control.MSK);
    if (!isWanted) needsPinAt[name] = NEVER;
    else if (needsPinAt[name] === NEVER) {
      needsPinAt[name] = now + CLOCKS_IN_A_WAIT;
      causes.note(name);
    }
  }
}

/** When the next wait ends. */
export function nextUse({ needsPinAt }: IcuState): number {
  return Math.min(needsPinAt.INT2, needsPinAt.INT4);
}

/** Whether a wait is under way whose end a multiplexer would report. */
export function awaitsCutOffPin(
  { needsPinAt }: IcuState,
  pins: Readonly<Record<'INT2' | 'INT4', Pin>>,
): boolean {
  return SHARED_PINS.some(({ name }) => needsPinAt[name] !== NEVER && pins[name].isCutOff);
}

/** Calls `use` on each pin whose wait is over. */
export function useDuePins(
  { needsPinAt }: IcuState,
  pins: Readonly<Record<'INT2' | 'INT4', Pin>>,
  now: number,
  causes: Causes,
): void {
  for (const { name } of SHARED_PINS) {
    if (needsPinAt[name] > now) continue;
    needsPinAt[name] = NEVER;
    causes.blame(name, () => pins[name].use());
  }
}
