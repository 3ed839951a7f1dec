import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A write ended while the WP pin was high. */
export const WRITE_PROTECTED: DiagnosticRule = diagnosticRule({
  code: 'eeprom-write-protected',
  kind: 'firmware',
  hint: 'Hold WP low until after the stop condition.',
});
