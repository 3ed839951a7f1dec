import type { Machine, RunResult } from '@am186/system';
import type { Tracker } from './call-stack/tracker.js';
import type { Change, Recording } from './recording.js';

/** Replays a recording on a machine, applying each input at the clock at which it was recorded. */
export class Player {
  readonly machine: Machine;
  /** If set, its state is saved with each checkpoint, and restored with it. */
  tracker: Tracker | undefined;
  readonly #recording: Recording;
  /** How many of the recorded inputs have been applied. */
  #inputs: number;

  /** `machine` must be at the end of the recording. If it is not, call `rewind` before running. */
  constructor(machine: Machine, recording: Recording) {
    this.machine = machine;
    this.#recording = recording;
    this.#inputs = recording.inputCount;
  }

  /** Puts the machine at the latest checkpoint that is not after `clocks`. */
  rewind(clocks: number): void {
    const { snapshot, inputs, calls } = this.#recording.checkpointAt(clocks);
    this.machine.restore(snapshot);
    this.tracker?.restore(calls);
    this.#inputs = inputs;
    this.#applyDueInputs();
  }

  /**
   * Runs to the first point at or after `clocks` at which a run can stop. Returns `limit`, unless a
   * listener stopped the machine.
   */
  runTo(clocks: number): RunResult {
    const { machine } = this;
    // The recording may have grown since the last run.
    this.#applyDueInputs();
    while (machine.clocks < clocks) {
      const due = this.#recording.input(this.#inputs)?.clocks ?? Infinity;
      // The recorded run reached this clock, even if the firmware had halted by then.
      const left = Math.min(clocks, due) - machine.clocks;
      const result = machine.run({ clocks: left, ignoreHalt: true });
      this.#applyDueInputs();
      if (result === 'stopped') return result;
    }
    return 'limit';
  }

  /** Applies a change and records it. Anything recorded after this moment is discarded. */
  record(change: Change, bytes: number): void {
    const { clocks } = this.machine;
    this.#apply(change);
    this.#recording.cutAfter(clocks, this.#inputs++);
    this.#recording.addInput(clocks, change, bytes);
    if (this.#recording.isOverfull) this.checkpoint();
  }

  /** Adds a checkpoint, if the last is at least `spacing` clocks back. */
  checkpoint(spacing = 0): void {
    const { clocks } = this.machine;
    if (clocks - this.#recording.checkpointAt(clocks).clocks < spacing) return;
    this.#recording.addCheckpoint(this.machine, this.#inputs, this.tracker?.save());
  }

  #applyDueInputs(): void {
    for (;;) {
      const input = this.#recording.input(this.#inputs);
      if (input === undefined || input.clocks > this.machine.clocks) return;
      this.#apply(input.change);
      this.#inputs++;
    }
  }

  #apply(change: Change): void {
    const { clock } = this.machine.cpu;
    // Fire the alarms that an earlier input made due. In the recorded run, a run of no length
    // between the two inputs may have fired them.
    clock.advanceTo(clock.now);
    change(this.machine);
  }
}
