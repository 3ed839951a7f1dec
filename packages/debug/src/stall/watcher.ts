// Keeps just enough of a run's past to find a wild jump, for runs with no debugger.
import type { Machine } from '@am186/system';
import { Player } from '../player.js';
import { type Change, Recording } from '../recording.js';
import { isAstray } from './blank.js';
import { explainWithPast, type StallOptions } from './explain.js';
import { Sampler } from './sampler.js';

/** About a second of host time, which is then about what a replay takes. */
const SAMPLES_A_CHECKPOINT = 50;
/** A new checkpoint may have caught a handler in mid-slide, so the old one outlives it by this. */
const SAMPLES_ON_TRIAL = 8;
const MOST_INPUT_BYTES = 1 << 20;

/** One snapshot, and the input since. */
interface Past {
  readonly recording: Recording;
  /** The recording's size at which it takes no more input. */
  readonly fullAt: number;
}

/** Watches over a run, so that it can say why that is stuck. It changes nothing in the run. */
export class StallWatcher {
  readonly #machine: Machine;
  readonly #sampler: Sampler;
  #kept: Past;
  #onTrial: Past | undefined;
  /** How many samples in a row have found the firmware in its code, since the last snapshot. */
  #soundSamples = 0;
  #wasAstray = false;

  /** Takes one snapshot, so make it once the machine is loaded and its start is set. */
  constructor(machine: Machine) {
    this.#machine = machine;
    this.#sampler = new Sampler(machine);
    this.#kept = this.#beginPast();
  }

  /** How many bytes that were sent still wait for the receiver. */
  get waiting(): number {
    return this.#machine.console.waiting;
  }

  /** Types at the console, between runs. Input that goes round this cannot be replayed. */
  send(data: string | Uint8Array): void {
    const copy = typeof data === 'string' ? data : new Uint8Array(data);
    this.#record(({ console }) => console.send(copy), copy.length);
  }

  /** Does anything else to the machine between runs, such as `setPin`, so that it can be replayed. */
  change(change: Change): void {
    this.#record(change, 0);
  }

  /** Call it between the slices of a run, about every 20 ms of host time. */
  sample(): void {
    if (this.#sampler.sample()) {
      this.#wasAstray = true;
      this.#onTrial = undefined;
      this.#soundSamples = 0;
    } else if (++this.#soundSamples === SAMPLES_A_CHECKPOINT) {
      this.#onTrial = this.#beginPast();
      this.#soundSamples = 0;
    } else if (this.#onTrial !== undefined && this.#soundSamples === SAMPLES_ON_TRIAL) {
      this.#kept = this.#onTrial;
      this.#onTrial = undefined;
      this.#wasAstray = false;
    }
  }

  /** As `explainStall`, and for blank memory also the instruction that led there. */
  explain(options?: StallOptions): string[] {
    return explainWithPast(this.#machine, this.#kept.recording, options);
  }

  #record(change: Change, bytes: number): void {
    const { recording, fullAt } = this.#kept;
    if (recording.bytes + bytes <= fullAt) {
      new Player(this.#machine, recording).record(change, bytes);
      this.#onTrial?.recording.addInput(this.#machine.clocks, change, bytes);
      return;
    }
    change(this.#machine);
    this.#onTrial = undefined;
    // Input that comes after a wild jump is not needed to find it.
    if (!this.#wasAstray && !isAstray(this.#machine)) this.#kept = this.#beginPast();
  }

  #beginPast(): Past {
    const recording = new Recording(this.#machine, Infinity);
    return { recording, fullAt: recording.bytes + MOST_INPUT_BYTES };
  }
}
