import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** Firmware asked for the changes to and from summer time. */
export const DAYLIGHT_SAVING: DiagnosticRule = diagnosticRule({
  code: 'daylight-saving',
  kind: 'not-modelled',
  hint: 'This matters only to a run that crosses 2 AM on a Sunday in April or October.',
});
