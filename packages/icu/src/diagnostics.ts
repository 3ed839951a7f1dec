import type { DiagnosticRule } from '@am186/device';

/** IMASK was written while IF was set. */
export const IMASK_WITH_INTERRUPTS_ON: DiagnosticRule = {
  code: 'imask-with-interrupts-on',
  kind: 'firmware',
  mend: "Put CLI before the write, or change MSK in the source's own control register.",
};

/** A handler returned and left its source in service. */
export const MISSING_EOI: DiagnosticRule = {
  code: 'missing-eoi',
  kind: 'firmware',
  mend: "Before IRET, write the interrupt's type or 8000h to EOI; in slave mode, its priority level.",
};

/** The only cascaded pin has too low a priority. */
export const CASCADE_PRIORITY: DiagnosticRule = {
  code: 'cascade-priority',
  kind: 'firmware',
  mend: 'Give the cascaded pin a lower PR than the other source.',
};

/** INTVEC made a type before firmware wrote it. */
export const UNDEFINED_VECTOR: DiagnosticRule = {
  code: 'undefined-register',
  kind: 'firmware',
  mend: 'Write INTVEC after selecting slave mode in RELREG, and before unmasking a source.',
};

/** POLL or POLLST was read in slave mode. */
export const POLL_IN_SLAVE_MODE: DiagnosticRule = {
  code: 'poll-in-slave-mode',
  kind: 'firmware',
  mend: 'Read REQST, or poll the external master.',
};

/** A 1 was written to bit 4 of WDCON. */
export const RESERVED_BITS: DiagnosticRule = {
  code: 'reserved-bits',
  kind: 'firmware',
  mend: 'Write 0 to bit 4 of WDCON.',
};

/** REQST, POLL or POLLST was written. */
export const READ_ONLY_REGISTER: DiagnosticRule = {
  code: 'read-only-register',
  kind: 'firmware',
  mend: "Read POLL to take a request, write INTSTS to drop a timer's, or write EOI to end a service.",
};
