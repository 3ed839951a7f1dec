import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** An enabled select covers no address. */
export const EMPTY_SELECT: DiagnosticRule = diagnosticRule({
  code: 'empty-select',
  kind: 'firmware',
  hint: 'The stop address is the first one beyond the window. To reach the top of the space, set ISTOP.',
});

/** A write sets bit 5 or 4 of a start or stop register. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bits 5-4. A window starts and stops at a multiple of 1K in memory, or of 64 ports.',
});
