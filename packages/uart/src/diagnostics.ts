import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A frame was timed by SPBAUD before firmware wrote it. */
export const UNDEFINED_DIVISOR: DiagnosticRule = diagnosticRule({
  code: 'undefined-register',
  kind: 'firmware',
  hint: 'Write SPBAUD first: clock / (32 × baud) - 1.',
});

/** SPTD was written while it still held a byte. */
export const TRANSMIT_OVERRUN: DiagnosticRule = diagnosticRule({
  code: 'transmit-overrun',
  kind: 'firmware',
  hint: 'Set TMODE in SPCT, and wait for THRE in SPSTS before each write to SPTD.',
});

/** A byte waits for a transmitter that firmware never turned on. */
export const TRANSMITTER_OFF: DiagnosticRule = diagnosticRule({
  code: 'transmitter-off',
  kind: 'firmware',
  hint: 'Set TMODE in SPCT.',
});

/** A 1 was written to a reserved bit of SPCT. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bits 15-12; the Am186ES and Am186ED lay this register out differently.',
});

/** SPRD was written. */
export const READ_ONLY_REGISTER: DiagnosticRule = diagnosticRule({
  code: 'read-only-register',
  kind: 'firmware',
  hint: 'Write to SPTD to send a byte; read SPRD to clear RDR.',
});
