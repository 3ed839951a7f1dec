import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A write cycle reached a ROM, which has no write input. */
export const WRITE_TO_ROM: DiagnosticRule = diagnosticRule({
  code: 'write-to-rom',
  kind: 'firmware',
  hint: 'Keep variables and the stack in RAM, and check DS, ES and SS.',
  dmaHint: "Point the channel's destination registers at RAM, and check its count and direction.",
});
