// Computes IIR and LSR from the state. Neither register is stored.
import type { RegisterFile } from '@am186/device';
import { isUnderWay } from '@am186/device/serial';
import { MODEM_CHANGES } from './modem.js';
import { holdsError } from './receive-queue.js';
import { IER, LSR, MSR } from './registers.js';
import type { Uart16550State } from './state.js';

/** The codes in IIR's low bits, highest priority first. */
export const CAUSE = {
  line: 0x06,
  timeout: 0x0c,
  data: 0x04,
  empty: 0x02,
  modem: 0x00,
  none: 0x01,
} as const;

/** The highest-priority interrupt that is enabled and pending at `now`. */
export function interruptCause(
  regs: RegisterFile,
  { queue, transmitter }: Uart16550State,
  now: number,
): number {
  if (regs.isSet(IER.ELSI) && queue.errors !== 0) return CAUSE.line;
  if (regs.isSet(IER.ERBFI) && now >= queue.timeoutAt) return CAUSE.timeout;
  if (regs.isSet(IER.ERBFI) && queue.characters.length >= queue.trigger) return CAUSE.data;
  if (regs.isSet(IER.ETBEI) && now >= transmitter.requestAt) return CAUSE.empty;
  return regs.isSet(IER.EDSSI) && regs.value(MSR) & MODEM_CHANGES ? CAUSE.modem : CAUSE.none;
}

/** What LSR reads. */
export function lineStatus({ queue, transmitter }: Uart16550State): number {
  let status = queue.errors;
  if (queue.characters.length > 0) status |= LSR.DR.mask;
  if (holdsError(queue)) status |= LSR.FIFOERR.mask;
  if (transmitter.bytes.length > 0) return status;
  return status | LSR.THRE.mask | (isUnderWay(transmitter.frame) ? 0 : LSR.TEMT.mask);
}
