import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** The board held both clock straps low at reset. */
export const RESERVED_CLOCK_MODE: DiagnosticRule = diagnosticRule({
  code: 'reserved-clock-mode',
  kind: 'firmware',
  hint: 'Hold only CLKSEL1 low for divide by two, only CLKSEL2 for times one, or neither for times four.',
});

/** A 1 was written to a reserved bit of PDCON. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bits 14-12 and 7-3.',
});

/** The same rule for `powerSave: 'basic'`. */
export const BASIC_RESERVED_BITS: DiagnosticRule = diagnosticRule({
  ...RESERVED_BITS,
  hint: 'Write 0 to bits 14-2.',
});
