import { Pin, type RegisterFile } from '@am186/device';
import { MCR, MSR } from './registers.js';

/** The modem lines, all active low. */
export type ModemPins = Readonly<
  Record<'CTS' | 'DSR' | 'DCD' | 'RI' | 'RTS' | 'DTR' | 'OUT1' | 'OUT2', Pin>
>;

/** The modem lines that are inputs. */
export const MODEM_INPUTS = ['CTS', 'DSR', 'DCD', 'RI'] as const;

/** The bits of MSR that a read clears. */
export const MODEM_CHANGES: number = MSR.DCTS.mask | MSR.DDSR.mask | MSR.TERI.mask | MSR.DDCD.mask;

const LINES = [
  { input: 'CTS', output: 'RTS', change: MSR.DCTS },
  { input: 'DSR', output: 'DTR', change: MSR.DDSR },
  { input: 'RI', output: 'OUT1', change: MSR.TERI },
  { input: 'DCD', output: 'OUT2', change: MSR.DDCD },
] as const;

/** Makes the modem pins. An unconnected input is inactive. */
export function modemPins(): ModemPins {
  const input = () => new Pin({ floatsHigh: true });
  const inputs = { CTS: input(), DSR: input(), DCD: input(), RI: input() };
  return { ...inputs, RTS: new Pin(), DTR: new Pin(), OUT1: new Pin(), OUT2: new Pin() };
}

/** Brings MSR up to date with the inputs, or in loopback with MCR. */
export function senseModem(regs: RegisterFile, pins: ModemPins): void {
  for (const { input, output, change } of LINES) {
    const isActive = regs.isSet(MCR.LOOP) ? regs.isSet(MCR[output]) : !pins[input].isHigh;
    if (isActive === regs.isSet(MSR[input])) continue;
    regs.set(MSR[input], isActive);
    if (change !== MSR.TERI || !isActive) regs.set(change, true);
  }
}

/** Drives the outputs from MCR. Loopback holds them inactive. */
export function driveModem(regs: RegisterFile, pins: ModemPins): void {
  for (const { output } of LINES)
    pins[output].set(regs.isSet(MCR.LOOP) || !regs.isSet(MCR[output]));
}
