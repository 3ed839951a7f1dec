// The call stack that is shown under a diagnostic or in a report.
import type { Diagnostic } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import { formatCallStack } from './call-stack/format.js';
import type { StackFrame } from './call-stack/stack-frame.js';

/**
 * Whether the call stack at this moment is that of the diagnostic's instruction. Call it from
 * `onDiagnostic`. It is false for DMA, and for a deferred check, which names an earlier write.
 */
export function isAtCause(machine: Machine, { isDeferred, location }: Diagnostic): boolean {
  const { cs, ip } = machine.cpu.location;
  return location?.cs === cs && location.ip === ip && !isDeferred;
}

/** As `formatCallStack`, but with no lines if there is no caller. */
export function formatCallers(frames: readonly StackFrame[], symbols?: Symbols): string[] {
  return frames.length > 1 ? formatCallStack(frames, symbols) : [];
}
