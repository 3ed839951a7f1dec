import type { DiagnosticRule } from '@am186/device';

/** A unit needed a pin that firmware has not given its normal function. */
export const PIN_IS_PIO: DiagnosticRule = {
  code: 'pin-is-pio',
  kind: 'firmware',
  mend: 'Give the pin its normal function before the unit is used.',
};
