// Hints that only the command can give, since the unit that reports a fault knows nothing of DOS programs.
import type { Diagnostic } from '@am186/device';
import { pcHardware } from '@am186/monitor';
import type { Machine } from '@am186/system';

/** The BIOS's video and keyboard calls, and DOS's. */
const MONITOR_INTERRUPTS = [0x10, 0x16, 0x20, 0x21];

/** `diagnostic`, with a better hint if there is one. Call it as the diagnostic is reported. */
export function withProgramHint(machine: Machine, diagnostic: Diagnostic): Diagnostic {
  const { code, address, mend } = diagnostic;
  const part = pcHardware(machine, diagnostic);
  if (part !== undefined) {
    return { ...diagnostic, mend: `The program needs a PC's ${part}, which this board lacks.` };
  }
  if (code === 'unset-vector' && MONITOR_INTERRUPTS.some((type) => 4 * type === address)) {
    return { ...diagnostic, mend: `${mend} If this is a DOS or BIOS call, run with --monitor.` };
  }
  return diagnostic;
}
