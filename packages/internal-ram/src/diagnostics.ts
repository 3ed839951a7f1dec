import type { DiagnosticRule } from '@am186/device';

/** Firmware enabled a RAM that the board has strapped off. */
export const INTERNAL_RAM_DISABLED: DiagnosticRule = {
  code: 'internal-ram-disabled',
  kind: 'firmware',
  mend: 'Leave S1/IMDIS high or open during reset, or use external memory.',
};
