// The call stack that is shown under a diagnostic or in a report.
import type { Diagnostic } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import { formatCallStack } from './call-stack/format.js';
import type { StackFrame } from './call-stack/stack-frame.js';

/**
 * The codes that a unit may report after the write that they name. Firmware often makes all its
 * writes in one routine, so the same CS:IP does not show that the callers are the same.
 */
const DEFERRED_CODES: ReadonlySet<string> = new Set([
  'bad-divisor',
  'dma-drq-hidden',
  'dma-halted',
  'dma-start-without-chg',
  'dma-timer-off',
  'empty-select',
  'illegal-mcs-base',
  'illegal-pcs-base',
  'mcs-overlap',
  'pin-has-other-function',
  'pin-is-pio',
  'prescaler-off',
  'psram-without-refresh',
  'select-under-internal-ram',
  'show-read-conflict',
  'transmitter-off',
  'undefined-register',
  'watchdog-timeout',
]);

/**
 * Whether the call stack at this moment is that of the diagnostic's instruction. Call it from
 * `onDiagnostic`. It is false for DMA, and for a deferred check, which names an earlier write.
 */
export function isAtCause(machine: Machine, { code, location }: Diagnostic): boolean {
  const { cs, ip } = machine.cpu.location;
  return location?.cs === cs && location.ip === ip && !DEFERRED_CODES.has(code);
}

/** As `formatCallStack`, but with no lines if there is no caller. */
export function formatCallers(frames: readonly StackFrame[], symbols?: Symbols): string[] {
  return frames.length > 1 ? formatCallStack(frames, symbols) : [];
}
