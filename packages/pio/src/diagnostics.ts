import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A unit needed a pin that firmware has not given its normal function. */
export const PIN_IS_PIO: DiagnosticRule = diagnosticRule({
  code: 'pin-is-pio',
  kind: 'firmware',
  hint: 'Give the pin its normal function before the unit is used.',
});
