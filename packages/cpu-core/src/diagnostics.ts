import { type DiagnosticRule, diagnosticRule, hex, type Log } from '@am186/device';

const UNDEFINED_INSTRUCTION: DiagnosticRule = diagnosticRule({
  code: 'undefined-instruction',
  kind: 'firmware',
  hint: 'Check for a jump into data or blank memory, or for code built for a later processor.',
});

const UNSET_VECTOR: DiagnosticRule = diagnosticRule({
  code: 'unset-vector',
  kind: 'firmware',
  hint: "Write the handler's offset and segment there before the interrupt can come.",
});

export function reportUndefinedInstruction(log: Log | undefined, head: number): void {
  const message = () => {
    const bytes = `${hex(head & 0xff, 2)} ${hex((head >> 8) & 0xff, 2)}`;
    return `the 80186 defines no instruction that begins ${bytes}`;
  };
  log?.report(UNDEFINED_INSTRUCTION, message, { group: head & 0xff });
}

export function reportUnsetVector(log: Log | undefined, type: number, word: number): void {
  const address = 4 * type;
  const message = () =>
    `interrupt type ${hex(type, 2)} went through its vector at ${hex(address, 5)}, ` +
    `which holds ${hex(word)} twice and so was never written`;
  log?.report(UNSET_VECTOR, message, { address, group: type });
}
