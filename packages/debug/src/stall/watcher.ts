// Records just enough history to find a bad jump, for runs with no debugger.
import type { Machine } from '@am186/system';
import { innermostFrameOf } from '../call-stack/frames.js';
import { StackReplay } from '../call-stack/replay.js';
import type { StackFrame } from '../call-stack/stack-frame.js';
import { Player } from '../player.js';
import { type Change, Recording } from '../recording.js';
import { isRunaway } from './blank.js';
import { explainWithHistory, type StallOptions } from './explain.js';
import { Sampler } from './sampler.js';

/** About a second of host time, which is therefore also about the length of a replay. */
const SAMPLES_PER_CHECKPOINT = 50;
/**
 * A new checkpoint may have been taken in a handler that interrupted a runaway. So it replaces the
 * old one only after this many more good samples.
 */
const SAMPLES_TO_CONFIRM = 8;
const MAX_INPUT_BYTES = 1 << 20;
/** The longest replay for a call stack, unless it starts at the recent checkpoint. */
const MAX_REPLAYED_INSTRUCTIONS = 2 ** 28;

/** One snapshot, and the input since. */
interface RecentHistory {
  readonly recording: Recording;
  /** The recording's size at which it takes no more input. */
  readonly fullAt: number;
  /** The processor's count of instructions at the snapshot. */
  readonly instructions: number;
}

/** Records a run, so that it can later explain why the run is stuck. It does not change the run. */
export class StallWatcher {
  readonly #machine: Machine;
  readonly #sampler: Sampler;
  #kept: RecentHistory;
  #candidate: RecentHistory | undefined;
  /** How many samples in a row have found the firmware in its code, since the last snapshot. */
  #goodSamples = 0;
  #wasRunaway = false;
  /** The history for call stacks. It starts with the run, until that is too long to replay. */
  #long: (RecentHistory & { replay?: StackReplay }) | undefined;

  /** Takes a snapshot, so create the watcher after loading the machine and setting its start. */
  constructor(machine: Machine) {
    this.#machine = machine;
    this.#sampler = new Sampler(machine);
    this.#kept = this.#beginHistory();
    this.#long = copyOf(this.#kept);
  }

  /** How many bytes of console input are still queued for the receiver. */
  get waiting(): number {
    return this.#machine.console.waiting;
  }

  /** Sends console input, between runs. Input sent directly to the machine cannot be replayed. */
  send(data: string | Uint8Array): void {
    const copy = typeof data === 'string' ? data : new Uint8Array(data);
    this.#record(({ console }) => console.send(copy), copy.length);
  }

  /** Applies and records any other change between runs, such as `setPin`. */
  change(change: Change): void {
    this.#record(change, 0);
  }

  /** Call it between the slices of a run, about every 20 ms of host time. */
  sample(): void {
    if (this.#sampler.sample()) {
      this.#wasRunaway = true;
      this.#candidate = undefined;
      this.#goodSamples = 0;
    } else if (++this.#goodSamples === SAMPLES_PER_CHECKPOINT) {
      this.#candidate = this.#beginHistory();
      this.#goodSamples = 0;
    } else if (this.#candidate !== undefined && this.#goodSamples === SAMPLES_TO_CONFIRM) {
      this.#kept = this.#candidate;
      this.#candidate = undefined;
      this.#wasRunaway = false;
    }
  }

  /** As `explainStall`, but for runaway execution it also names the instruction that caused it. */
  explain(options?: StallOptions): string[] {
    return explainWithHistory(this.#machine, this.#kept.recording, options);
  }

  /**
   * The call stack now, innermost first, found by replaying the run on a fork. In a diagnostic's
   * listener it is that of the current instruction. After a long run the outer frames may be missing.
   */
  callStack(): StackFrame[] {
    const { instructions } = this.#machine.cpu;
    const long = this.#long;
    const behind = long?.replay?.instructionsBehind ?? instructions - (long?.instructions ?? 0);
    const limit = Math.max(MAX_REPLAYED_INSTRUCTIONS, instructions - this.#kept.instructions);
    let frames = behind <= limit ? this.#replayCalls() : undefined;
    if (frames === undefined) {
      this.#long = copyOf(this.#kept);
      frames = this.#replayCalls();
    }
    return frames ?? innermostFrameOf(this.#machine);
  }

  #replayCalls(): StackFrame[] | undefined {
    const long = this.#long;
    if (long === undefined) return undefined;
    long.replay ??= StackReplay.of(this.#machine, long.recording);
    return long.replay?.catchUp();
  }

  #record(change: Change, bytes: number): void {
    this.#recordRecent(change, bytes);
    const long = this.#long;
    long?.recording.addInput(this.#machine.clocks, change, bytes);
    if (long && long.recording.bytes > long.fullAt) this.#long = undefined;
  }

  #recordRecent(change: Change, bytes: number): void {
    const { recording, fullAt } = this.#kept;
    if (recording.bytes + bytes <= fullAt) {
      new Player(this.#machine, recording).record(change, bytes);
      this.#candidate?.recording.addInput(this.#machine.clocks, change, bytes);
      return;
    }
    change(this.#machine);
    this.#candidate = undefined;
    // Input that comes after a bad jump is not needed to find it.
    if (!this.#wasRunaway && !isRunaway(this.#machine)) this.#kept = this.#beginHistory();
  }

  #beginHistory(): RecentHistory {
    const recording = new Recording(this.#machine, Infinity);
    const { instructions } = this.#machine.cpu;
    return { recording, fullAt: recording.bytes + MAX_INPUT_BYTES, instructions };
  }
}

function copyOf(history: RecentHistory): RecentHistory {
  return { ...history, recording: new Recording(history.recording, Infinity) };
}
