import type { DiagnosticRule } from '@am186/device';

/** THR was written with no room for the byte. */
export const TRANSMIT_OVERRUN: DiagnosticRule = {
  code: 'transmit-overrun',
  kind: 'firmware',
  mend: 'Wait for THRE in LSR, then write one byte, or up to 16 with the FIFOs on.',
};

/** THR was written while the baud generator stands still. */
export const NO_DIVISOR: DiagnosticRule = {
  code: 'undefined-register',
  kind: 'firmware',
  mend: 'Set DLAB in LCR, and write crystal / (16 × baud) to DLL and DLM first.',
};
