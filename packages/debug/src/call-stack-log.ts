import { type Diagnostic, formatDiagnostic } from '@am186/device';
import type { Machine } from '@am186/system';
import { framesOf } from './call-stack/frames.js';
import type { StackFrame } from './call-stack/stack-frame.js';
import { Tracker } from './call-stack/tracker.js';
import { isAtCause } from './callers.js';

/** Runaway firmware raises diagnostics by the thousand, so the frames that are kept are bounded. */
const MAX_KEPT_FRAMES = 100_000;

/** Follows calls for the rest of a machine's life, and keeps the call stack of each diagnostic. */
export class CallStackLog {
  readonly #machine: Machine;
  readonly #tracker: Tracker;
  /** By text, which a diagnostic shares with its copies in forks and replays. */
  #byDiagnostic = new Map<string, StackFrame[]>();
  #keptFrames = 0;

  /** Starts following. Call it between runs. */
  constructor(machine: Machine) {
    this.#machine = machine;
    this.#tracker = new Tracker(machine);
    this.#tracker.attach();
    machine.onDiagnostic((diagnostic) => {
      const text = formatDiagnostic(diagnostic);
      if (this.#keptFrames > MAX_KEPT_FRAMES || this.#byDiagnostic.has(text)) return;
      const frames = isAtCause(machine, diagnostic) ? this.now() : [];
      this.#byDiagnostic.set(text, frames);
      this.#keptFrames += frames.length;
    });
  }

  /** Takes over what `parent` knows. This machine must be a new fork of that one. */
  copyFrom(parent: CallStackLog): void {
    this.#tracker.restore(parent.#tracker.save());
    this.#byDiagnostic = new Map(parent.#byDiagnostic);
    this.#keptFrames = parent.#keptFrames;
  }

  /** The frames now, innermost first. */
  now(): StackFrame[] {
    return framesOf(this.#tracker, this.#machine);
  }

  /** The frames at a diagnostic's instruction. There are none for DMA or a deferred check. */
  of(diagnostic: Diagnostic): StackFrame[] {
    return this.#byDiagnostic.get(formatDiagnostic(diagnostic)) ?? [];
  }
}
