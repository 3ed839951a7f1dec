// A machine's history: checkpoints (snapshots), and the external inputs between them.
import type { Machine, Snapshot } from '@am186/system';
import type { TrackerState } from './call-stack/tracker.js';

/** An action on a machine between runs. It must have the same effect every time, on any fork. */
export type Change = (machine: Machine) => void;

export interface Input {
  readonly clocks: number;
  readonly change: Change;
  readonly bytes: number;
}

export interface Checkpoint {
  readonly clocks: number;
  readonly snapshot: Snapshot;
  /** How many inputs precede it, counted from the first that was ever recorded. */
  readonly inputs: number;
  /** The call stacks, if they were being tracked. */
  readonly calls: TrackerState | undefined;
  readonly bytes: number;
}

/** Thinning leaves checkpoints at most this many clocks apart, which bounds the time of a seek. */
const WIDEST_GAP = 2 ** 28;

/** The approximate memory use of an input's closure, and of a snapshot's small fields. */
const INPUT_BYTES = 256;
const SNAPSHOT_BYTES = 32 * 1024;

/**
 * Stays within its limit in bytes, unless the newest checkpoint and the inputs after it exceed the
 * limit by themselves.
 */
export class Recording {
  readonly #limit: number;
  /** Oldest first, and never empty. */
  #checkpoints: Checkpoint[] = [];
  #inputs: Input[] = [];
  #inputsDropped = 0;
  #bytes = 0;

  /** Begins with a snapshot of a machine, or as a copy of a recording that shares its snapshots. */
  constructor(source: Machine | Recording, limit: number) {
    this.#limit = limit;
    if (source instanceof Recording) {
      this.#checkpoints = [...source.#checkpoints];
      this.#inputs = [...source.#inputs];
      this.#inputsDropped = source.#inputsDropped;
      this.#bytes = source.#bytes;
    } else this.addCheckpoint(source, 0);
  }

  /** Oldest first. */
  get checkpoints(): readonly Checkpoint[] {
    return this.#checkpoints;
  }

  /** The earliest clock that can be returned to. */
  get start(): number {
    return this.#checkpoints[0].clocks;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /**
   * Whether the recording is over its limit, and needs a new checkpoint before it can drop inputs.
   */
  get isOverfull(): boolean {
    return this.#bytes > this.#limit && this.#inputs.length > 0;
  }

  /** How many inputs have ever been recorded. */
  get inputCount(): number {
    return this.#inputsDropped + this.#inputs.length;
  }

  input(index: number): Input | undefined {
    return this.#inputs[index - this.#inputsDropped];
  }

  /** The latest checkpoint at or before a clock, or else the first. */
  checkpointAt(clocks: number): Checkpoint {
    return this.#checkpoints.findLast((other) => other.clocks <= clocks) ?? this.#checkpoints[0];
  }

  /** `inputs` is how many of the recorded inputs the machine has had. */
  addCheckpoint(machine: Machine, inputs: number, calls?: TrackerState): void {
    const { clocks } = machine;
    const snapshot = machine.save();
    const bytes = SNAPSHOT_BYTES + bytesIn(snapshot) + (calls ? bytesIn(calls) : 0);
    const place = this.#checkpoints.findLastIndex((other) => other.clocks <= clocks) + 1;
    this.#checkpoints.splice(place, 0, { clocks, snapshot, inputs, calls, bytes });
    this.#bytes += bytes;
    this.#shrink(clocks);
  }

  /** Gives call stacks to the checkpoints that were taken without them. `now` is the machine's clock. */
  addCalls(states: ReadonlyMap<Checkpoint, TrackerState>, now: number): void {
    this.#checkpoints = this.#checkpoints.map((checkpoint) => {
      const calls = states.get(checkpoint);
      if (calls === undefined) return checkpoint;
      this.#bytes += bytesIn(calls);
      return { ...checkpoint, calls, bytes: checkpoint.bytes + bytesIn(calls) };
    });
    this.#shrink(now);
  }

  addInput(clocks: number, change: Change, size: number): void {
    const bytes = INPUT_BYTES + size;
    this.#inputs.push({ clocks, change, bytes });
    this.#bytes += bytes;
    this.#shrink(clocks);
  }

  /** Discards the checkpoints after `clocks`, and all inputs but the first `inputs`. */
  cutAfter(clocks: number, inputs: number): void {
    const lost = [
      ...this.#checkpoints.filter((other) => other.clocks > clocks),
      ...this.#inputs.splice(inputs - this.#inputsDropped),
    ];
    this.#checkpoints = this.#checkpoints.filter((other) => other.clocks <= clocks);
    this.#bytes -= total(lost);
  }

  /** Keeps checkpoints close together near `now`, and further apart with distance from it. */
  #shrink(now: number): void {
    const checkpoints = this.#checkpoints;
    while (this.#bytes > this.#limit && checkpoints.length > 1) {
      const [dropped] = checkpoints.splice(this.#indexToEvict(now), 1);
      const [{ inputs }] = checkpoints;
      this.#bytes -= total([dropped, ...this.#inputs.splice(0, inputs - this.#inputsDropped)]);
      this.#inputsDropped = inputs;
    }
  }

  #indexToEvict(now: number): number {
    const checkpoints = this.#checkpoints;
    let best = { index: -1, loss: Infinity };
    for (let index = 1; index < checkpoints.length - 1; index++) {
      const gap = checkpoints[index + 1].clocks - checkpoints[index - 1].clocks;
      const loss = gap / (1 + Math.abs(checkpoints[index].clocks - now));
      if (gap <= WIDEST_GAP && loss < best.loss) best = { index, loss };
    }
    if (best.index > 0) return best.index;
    // Drop the oldest checkpoint, unless the machine's position depends on it. Then drop the
    // newest.
    return checkpoints[1].clocks <= now ? 0 : checkpoints.length - 1;
  }
}

function total(items: readonly { readonly bytes: number }[]): number {
  return items.reduce((sum, { bytes }) => sum + bytes, 0);
}

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((sum: number, item) => sum + bytesIn(item), 0);
}
