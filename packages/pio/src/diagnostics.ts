import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A unit needed a pin that firmware has not given its normal function. */
export const PIN_IS_PIO: DiagnosticRule = diagnosticRule({
  code: 'pin-is-pio',
  kind: 'firmware',
  hint: 'Give the pin its normal function before the unit is used.',
});

/** A unit needed a pin that a select line has given to another of the pin's functions. */
export const PIN_HAS_OTHER_FUNCTION: DiagnosticRule = diagnosticRule({
  code: 'pin-has-other-function',
  kind: 'firmware',
  hint: 'The pin carries one function at a time. Select this function before the unit is used.',
});
