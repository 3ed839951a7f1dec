import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** IMASK was written while IF was set. */
export const IMASK_WITH_INTERRUPTS_ON: DiagnosticRule = diagnosticRule({
  code: 'imask-with-interrupts-on',
  kind: 'firmware',
  hint: "Put CLI before the write, or change MSK in the source's own control register.",
});

/** A handler returned and left its source in service. */
export const MISSING_EOI: DiagnosticRule = diagnosticRule({
  code: 'missing-eoi',
  kind: 'firmware',
  hint: "Before IRET, write the interrupt's type or 8000h to EOI; in slave mode, its priority level.",
});

/** The only cascaded pin has too low a priority. */
export const CASCADE_PRIORITY: DiagnosticRule = diagnosticRule({
  code: 'cascade-priority',
  kind: 'firmware',
  hint: 'Give the cascaded pin a lower PR than the other source.',
});

/** INTVEC was used to form an interrupt type before firmware wrote it. */
export const UNDEFINED_VECTOR: DiagnosticRule = diagnosticRule({
  code: 'undefined-register',
  kind: 'firmware',
  hint: 'Write INTVEC after selecting slave mode in RELREG, and before unmasking a source.',
});

/** POLL or POLLST was read in slave mode. */
export const POLL_IN_SLAVE_MODE: DiagnosticRule = diagnosticRule({
  code: 'poll-in-slave-mode',
  kind: 'firmware',
  hint: 'Read REQST, or poll the external master.',
});

/** A 1 was written to bit 4 of WDCON. */
export const RESERVED_BITS: DiagnosticRule = diagnosticRule({
  code: 'reserved-bits',
  kind: 'firmware',
  hint: 'Write 0 to bit 4 of WDCON.',
});

/** REQST, POLL or POLLST was written. */
export const READ_ONLY_REGISTER: DiagnosticRule = diagnosticRule({
  code: 'read-only-register',
  kind: 'firmware',
  hint: "Read POLL to take a request, write INTSTS to drop a timer's, or write EOI to end a service.",
});
