import type { DiagnosticRule } from '@am186/device';

/** A write ended while the WP pin was high. */
export const WRITE_PROTECTED: DiagnosticRule = {
  code: 'eeprom-write-protected',
  kind: 'firmware',
  mend: 'Hold WP low until after the stop condition.',
};
