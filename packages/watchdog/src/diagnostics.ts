import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** The count ran out. */
export const TIMEOUT: DiagnosticRule = diagnosticRule({
  code: 'watchdog-timeout',
  kind: 'firmware',
  hint: 'Write AAAAh and 5555h to WDTCON more often, or stop the watchdog at start-up with 3333h, CCCCh and 0000h.',
});

/** A write belongs to no key, or an access interrupts one. */
export const BAD_KEY: DiagnosticRule = diagnosticRule({
  code: 'watchdog-bad-key',
  kind: 'firmware',
  hint: 'Write 3333h, CCCCh and the value to set WDTCON, or AAAAh and 5555h to restart it, with no other access to it in between.',
});

/** A keyed write tries to change settings that are locked. */
export const LOCKED: DiagnosticRule = diagnosticRule({
  code: 'watchdog-locked',
  kind: 'firmware',
  hint: 'Choose the final settings in the first write to WDTCON that sets ENA.',
});

/** A keyed write sets TEST or a bit that WDTCON lacks. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bits 11-8 of WDTCON.',
});
