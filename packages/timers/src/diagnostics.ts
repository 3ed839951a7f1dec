import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A timer was turned on, and its count or a maximum that it uses was never written. */
export const UNDEFINED_REGISTER: DiagnosticRule = diagnosticRule({
  code: 'undefined-register',
  kind: 'firmware',
  hint: 'Clear the count and write each maximum in use before setting EN.',
});

/** EN was written as 1 without INH, to a timer that is off. */
export const ENABLE_WITHOUT_INH: DiagnosticRule = diagnosticRule({
  code: 'enable-without-inh',
  kind: 'firmware',
  hint: 'Set INH (4000h) in the same write as EN.',
});

/** 0000h was written to a running timer that had mode bits set, probably to stop it. */
export const DISABLE_WITHOUT_INH: DiagnosticRule = diagnosticRule({
  code: 'disable-without-inh',
  kind: 'firmware',
  hint: 'Write INH (4000h) to stop the timer.',
});

/** A timer is prescaled by timer 2, which was never turned on. */
export const PRESCALER_OFF: DiagnosticRule = diagnosticRule({
  code: 'prescaler-off',
  kind: 'firmware',
  hint: 'Start timer 2 with EN, INH and CONT in T2CON, or clear P.',
});

/** A 1 was written to a reserved bit of a control register. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bits 11-6; T2CON also lacks RIU, RTG, P, EXT and ALT.',
});
