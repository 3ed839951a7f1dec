import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** Firmware enabled a RAM that the board has strapped off. */
export const INTERNAL_RAM_DISABLED: DiagnosticRule = diagnosticRule({
  code: 'internal-ram-disabled',
  kind: 'firmware',
  hint: 'Leave S1/IMDIS high or open during reset, or use external memory.',
});
