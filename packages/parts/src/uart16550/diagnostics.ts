import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** THR was written with no room for the byte. */
export const TRANSMIT_OVERRUN: DiagnosticRule = diagnosticRule({
  code: 'transmit-overrun',
  kind: 'firmware',
  hint: 'Wait for THRE in LSR, then write one byte, or up to 16 with the FIFOs on.',
});

/** THR was written while the baud generator is stopped. */
export const NO_DIVISOR: DiagnosticRule = diagnosticRule({
  code: 'undefined-register',
  kind: 'firmware',
  hint: 'Set DLAB in LCR, and write crystal / (16 × baud) to DLL and DLM first.',
});
