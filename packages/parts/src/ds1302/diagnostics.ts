import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A write came while the control register's WP bit was set. */
export const WRITE_PROTECTED: DiagnosticRule = diagnosticRule({
  code: 'clock-write-protected',
  kind: 'firmware',
  hint: 'First clear WP: send the command 8Eh and then 00h.',
});

/** CE fell before a burst had written all eight clock registers. */
export const SHORT_BURST: DiagnosticRule = diagnosticRule({
  code: 'clock-burst-short',
  kind: 'firmware',
  hint: 'Send all eight bytes, the control register last, before CE falls.',
});
