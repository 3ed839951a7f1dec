import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** The unit was enabled before firmware wrote CDRAM. */
export const UNDEFINED_INTERVAL: DiagnosticRule = diagnosticRule({
  code: 'undefined-register',
  kind: 'firmware',
  hint: 'Write CDRAM before setting E in EDRAM.',
});

/** The unit runs with CDRAM below 18. */
export const INTERVAL_TOO_SHORT: DiagnosticRule = diagnosticRule({
  code: 'refresh-too-fast',
  kind: 'firmware',
  hint: 'Write 18 or more to CDRAM, so that the processor gets bus cycles too.',
});

/** The unit runs in PSRAM mode with MDRAM other than 0. */
export const PARTITION_IN_PSRAM_MODE: DiagnosticRule = diagnosticRule({
  code: 'psram-refresh-address',
  kind: 'firmware',
  hint: 'Write 0 to MDRAM, or clear PSE in LMCS.',
});

/** An interval that does not fit was written to CDRAM. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write at most 511 to CDRAM.',
});

/** PSRAM mode has been on for the whole grace period, and the unit was never enabled. */
export const PSRAM_WITHOUT_REFRESH: DiagnosticRule = diagnosticRule({
  code: 'psram-without-refresh',
  kind: 'firmware',
  hint: 'Write CDRAM and set E in EDRAM before using the PSRAM, or clear PSE in LMCS.',
});
