// Finds the call stack of a run that was not tracked, by replaying its recording on a fork.
import type { Machine } from '@am186/system';
import { Player } from '../player.js';
import type { Checkpoint, Recording } from '../recording.js';
import { framesOf } from './frames.js';
import type { StackFrame } from './stack-frame.js';
import { Tracker, type TrackerState } from './tracker.js';

/** The replay goes one instruction at a time for this many clocks before its goal. */
const APPROACH = 1024;

/** A fork with a tracker. It only goes forwards, so each question pays for the time since the last. */
export class StackReplay {
  readonly recording: Recording;
  readonly #tracker: Tracker;
  readonly #player: Player;
  readonly #original: Machine;
  #answer: { readonly moment: string; readonly frames: StackFrame[] } | undefined;

  /** Starts at the beginning of the recording. Undefined if the machine cannot be forked. */
  static of(original: Machine, recording: Recording): StackReplay | undefined {
    try {
      return new StackReplay(original, recording);
    } catch {
      return undefined;
    }
  }

  private constructor(original: Machine, recording: Recording) {
    this.recording = recording;
    const fork = original.fork(recording.checkpointAt(recording.start).snapshot);
    fork.console.mute();
    this.#original = original;
    this.#tracker = new Tracker(fork);
    this.#tracker.attach();
    this.#player = new Player(fork, recording);
    this.#player.tracker = this.#tracker;
    this.#player.rewind(recording.start);
  }

  /** How many instructions `catchUp` would have to run. */
  get instructionsBehind(): number {
    return this.#original.cpu.instructions - this.#player.machine.cpu.instructions;
  }

  /**
   * Replays the whole recording, between the original's runs. Gives each checkpoint its call stacks,
   * and gives the original's new tracker those of the original's position.
   */
  handOver(tracker: Tracker): void {
    const now = this.#original.clocks;
    const { checkpoints } = this.recording;
    const states = new Map<Checkpoint, TrackerState>();
    const stateAt = (clocks: number) => {
      this.#player.runTo(clocks);
      return this.#tracker.save();
    };
    for (const one of checkpoints) if (one.clocks <= now) states.set(one, stateAt(one.clocks));
    tracker.restore(stateAt(now));
    for (const one of checkpoints) if (one.clocks > now) states.set(one, stateAt(one.clocks));
    for (const address of this.#tracker.routines.entries) tracker.routines.entries.add(address);
    this.recording.addCalls(states, now);
  }

  /**
   * The stack at the start of the instruction that the original is in, or is about to run. Undefined
   * if the replay does not arrive there, because the original had input that was not recorded.
   */
  catchUp(): StackFrame[] | undefined {
    const player = this.#player;
    const { machine: fork } = player;
    const { clocks, cpu } = this.#original;
    const { cs, ip } = cpu.location;
    const moment = `${clocks} ${cs} ${ip}`;
    // In mid-instruction, the first question has taken the fork to the end of that instruction.
    if (fork.clocks > clocks)
      return this.#answer?.moment === moment ? this.#answer.frames : undefined;
    player.runTo(clocks - APPROACH);
    let frames: StackFrame[] | undefined;
    while (fork.clocks <= clocks) {
      const { location } = fork.cpu;
      if (location.cs === cs && location.ip === ip) frames = framesOf(this.#tracker, fork);
      if (fork.clocks === clocks) break;
      player.runTo(fork.clocks + 1);
    }
    this.#answer = frames && { moment, frames };
    return frames;
  }
}
