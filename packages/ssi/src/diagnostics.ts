import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** SSD0 or SSD1 was written, or SSR read, during a transfer. */
export const SSI_BUSY: DiagnosticRule = diagnosticRule({
  code: 'ssi-busy',
  kind: 'firmware',
  hint: 'Wait until PB in SSS is 0 before each write to SSD0 or SSD1 and each read of SSR.',
});

/** SSD0 or SSD1 was written with both enables off. */
export const SSI_NOT_ENABLED: DiagnosticRule = diagnosticRule({
  code: 'ssi-not-enabled',
  kind: 'firmware',
  hint: 'Set DE0 or DE1 in SSC first, even where a PIO selects the slave.',
});

/** SSS or SSR was written. */
export const READ_ONLY_REGISTER: DiagnosticRule = diagnosticRule({
  code: 'read-only-register',
  kind: 'firmware',
  hint: 'Write to SSD0 or SSD1 to send a byte; clear DE0 and DE1 in SSC to clear the flags.',
});

/** A 1 was written to a reserved bit of SSC. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bits 15-6 and 3-2.',
});
