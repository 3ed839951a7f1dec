import type { Frame, Parity } from '@am186/device/serial';
import { LCR } from './registers.js';

const CYCLES_PER_BIT = 16;

/** Sets `format` to the bit time and frame format that LCR and the divisor select. */
export function setFormat(format: Frame, lcr: number, divisor: number): void {
  format.bitClocks = CYCLES_PER_BIT * divisor;
  format.dataBits = 5 + LCR.WLS.of(lcr);
  format.parity = parityIn(lcr);
  const longStop = format.dataBits === 5 ? 1.5 : 2;
  format.stopBits = LCR.STB.of(lcr) ? longStop : 1;
}

/** Whether the baud generator runs. */
export function isClocked(format: Frame): boolean {
  return format.bitClocks > 0;
}

function parityIn(lcr: number): Parity {
  if (!LCR.PEN.of(lcr)) return 'none';
  if (LCR.STICK.of(lcr)) return LCR.EPS.of(lcr) ? 'low' : 'high';
  return LCR.EPS.of(lcr) ? 'even' : 'odd';
}
