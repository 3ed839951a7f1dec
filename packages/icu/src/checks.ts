// The unit's diagnostics. Nothing here changes what firmware sees.

import { hex, type Log, type Pin, type Register, type RegisterFile } from '@am186/device';
import {
  CASCADE_PRIORITY,
  IMASK_WITH_INTERRUPTS_ON,
  MISSING_EOI,
  POLL_IN_SLAVE_MODE,
  READ_ONLY_REGISTER,
  RESERVED_BITS,
  UNDEFINED_VECTOR,
} from './diagnostics.js';
import { firstOf, indexOf, MASTER, nameOf, SLAVE } from './modes.js';
import type { Priorities } from './priorities.js';
import { EOI, I0CON, I1CON, IMASK, POLL, POLLST, REQST, WDCON } from './registers.js';
import { INTVEC } from './slave-registers.js';
import { type IcuState, NONE } from './state.js';

/** Bit 4, which is LTM in the pins' control registers, is reserved in WDCON. */
const WDCON_RESERVED = I0CON.LTM.mask;

/** Checks a write to any register but EOI. `flag` is the processor's interrupt flag. */
export function checkWrite(log: Log, register: Register, value: number, flag: Pin): void {
  const { name } = register;
  if (register.offset === IMASK.offset && flag.isHigh) {
    const message = 'IMASK is written while interrupts are enabled';
    log.report(IMASK_WITH_INTERRUPTS_ON, message, { register: name });
  } else if (register === WDCON && value & WDCON_RESERVED) {
    const message = () => `WDCON was written with ${hex(value)}, which sets a reserved bit`;
    log.report(RESERVED_BITS, message, { register: name });
  } else if (register.masks['read-only'] !== 0 && register.masks['read-write'] === 0) {
    log.report(READ_ONLY_REGISTER, () => `A write to ${name} does nothing`, { register: name });
  }
}

/** Checks a read in slave mode. */
export function checkSlaveRead(log: Log, offset: number): void {
  if (offset !== POLL.offset && offset !== POLLST.offset) return;
  const { name } = offset === POLL.offset ? POLL : POLLST;
  const message = () => `${name} is read in slave mode, which has no polling`;
  log.report(POLL_IN_SLAVE_MODE, message, { register: name });
}

/** Checks INTVEC when it is used to form an interrupt type. */
export function checkVector(log: Log, regs: RegisterFile): void {
  if (regs.wasWritten(INTVEC)) return;
  const message = 'INTVEC gives a type, but it is undefined after reset and was never written';
  log.report(UNDEFINED_VECTOR, message, { register: INTVEC.name });
}

/**
 * Checks the priority of a pin that is the only cascaded one. INT0 must outrank INT1, and INT1 must
 * outrank every other source. Masked sources do not count.
 */
export function checkCascade(log: Log, priorities: Priorities, source: number): void {
  if (priorities.cascaded !== source) return;
  const isInt0 = source === REQST.I0.mask;
  const rivals = priorities.enabled & (isInt0 ? REQST.I1.mask : ~source);
  const best = firstOf(priorities.highestOf(rivals | source));
  if (best === source) return;
  const { name } = isInt0 ? I0CON : I1CON;
  const message = () =>
    `${name} makes ${nameOf(MASTER, source)} the only cascaded pin, so it must outrank ${nameOf(MASTER, best)}`;
  log.report(CASCADE_PRIORITY, message, { register: name });
}

/** Checks an IRET to `stackTop`, which may end a handler that has not written its EOI. */
export function checkReturn(log: Log, state: IcuState, inService: number, stackTop: number): void {
  for (let rest = inService; rest !== 0; rest ^= firstOf(rest)) {
    const source = firstOf(rest);
    if (state.stackTops[indexOf(source)] !== stackTop) continue;
    state.stackTops[indexOf(source)] = NONE;
    reportMissingEoi(log, state, source);
  }
}

/** Turns off the missing-EOI check for the running handlers of a set of sources. */
export function cancelEoiChecks({ stackTops }: IcuState, sources: number): void {
  for (let rest = sources; rest !== 0; rest ^= firstOf(rest))
    stackTops[indexOf(firstOf(rest))] = NONE;
}

function reportMissingEoi(log: Log, { isSlave, idleEoi }: IcuState, source: number): void {
  const message = () => {
    const name = nameOf(isSlave ? SLAVE : MASTER, source);
    const cause = idleEoi === NONE ? '' : `: writing ${hex(idleEoi)} to EOI ended nothing`;
    return `IRET ends the handler of ${name} with its bit in INSERV still set${cause}`;
  };
  log.report(MISSING_EOI, message, { register: EOI.name });
}
