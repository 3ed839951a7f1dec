import type { DiagnosticRule } from '@am186/device';

/** Firmware asked for the changes to and from summer time. */
export const DAYLIGHT_SAVING: DiagnosticRule = {
  code: 'daylight-saving',
  kind: 'not-modelled',
  mend: 'This matters only to a run that crosses 2 AM on a Sunday in April or October.',
};
