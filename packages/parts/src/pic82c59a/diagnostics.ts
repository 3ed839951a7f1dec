import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** An acknowledge came while ICW4 had not chosen 8086 mode. */
export const NOT_8086_MODE: DiagnosticRule = diagnosticRule({
  code: 'pic-8080-mode',
  kind: 'firmware',
  hint: 'Set bit 0 of ICW1, and write an ICW4 with bit 0 set.',
});
