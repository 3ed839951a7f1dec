import { type DiagnosticRule, diagnosticRule } from '@am186/device';

/** A stub was written, or was read at an offset that is not in its `answers`. */
export const STUB_ACCESS: DiagnosticRule = diagnosticRule({
  code: 'stub-access',
  kind: 'not-modelled',
  hint: 'Give the stub an answer for what firmware reads, or put a model of the part in its place.',
});
