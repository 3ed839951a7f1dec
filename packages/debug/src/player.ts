import type { Machine, RunResult } from '@am186/system';
import type { Change, Recording } from './recording.js';

/** Takes a machine through a recording, and gives it each input at the clock at which it came. */
export class Player {
  readonly machine: Machine;
  readonly #recording: Recording;
  /** How many of the inputs the machine has had. */
  #inputs: number;

  /** The machine must be the recorded one at its latest, or else be rewound before it is run. */
  constructor(machine: Machine, recording: Recording) {
    this.machine = machine;
    this.#recording = recording;
    this.#inputs = recording.inputCount;
  }

  /** Puts the machine at the latest checkpoint that is not after `clocks`. */
  rewind(clocks: number): void {
    const { snapshot, inputs } = this.#recording.checkpointAt(clocks);
    this.machine.restore(snapshot);
    this.#inputs = inputs;
    this.#giveDueInputs();
  }

  /**
   * Runs to the first moment at or after `clocks` at which a run can stop. Gives `limit`, unless a
   * listener stopped the machine.
   */
  runTo(clocks: number): RunResult {
    const { machine } = this;
    while (machine.clocks < clocks) {
      const due = this.#recording.input(this.#inputs)?.clocks ?? Infinity;
      // The recorded run reached this clock, even if the firmware had halted by then.
      const left = Math.min(clocks, due) - machine.clocks;
      const result = machine.run({ clocks: left, ignoreHalt: true });
      this.#giveDueInputs();
      if (result === 'stopped') return result;
    }
    return 'limit';
  }

  /** Changes the machine, and records that in place of all that came later. */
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
    this.#recording.addCheckpoint(this.machine, this.#inputs);
  }

  #giveDueInputs(): void {
    for (;;) {
      const input = this.#recording.input(this.#inputs);
      if (input === undefined || input.clocks > this.machine.clocks) return;
      this.#apply(input.change);
      this.#inputs++;
    }
  }

  #apply(change: Change): void {
    const { clock } = this.machine.cpu;
    // A run that stopped at once may have rung what an earlier input set off, so a replay must too.
    clock.advanceTo(clock.now);
    change(this.machine);
  }
}
