// Finds the call stack of a run that was not tracked, by replaying its recording on a fork.
import { type Diagnostic, physicalAddress } from '@am186/device';
import type { Machine, Snapshot } from '@am186/system';
import { Player } from '../player.js';
import type { Checkpoint, Recording } from '../recording.js';
import { isSame } from '../same-state.js';
import { framesOf } from './frames.js';
import type { StackFrame } from './stack-frame.js';
import { Tracker, type TrackerState } from './tracker.js';

/** The replay goes one instruction at a time for this many clocks before its goal. */
const APPROACH = 1024;
/** At least the most clocks that the processor runs without updating its clock. */
const LONGEST_SLICE = 2 ** 19;

/** A fork with a tracker. It only goes forwards, so each question pays for the time since the last. */
export class StackReplay {
  readonly #recording: Recording;
  readonly #tracker: Tracker;
  readonly #player: Player;
  readonly #original: Machine;
  /** Where the fork's last step began, with the frames there if that was at the goal. */
  #stepped: { clocks: number; goal: number; frames: StackFrame[] | undefined } | undefined;
  /** The last answer that was found by a diagnostic, with the original's clock then. */
  #diagnosed: { diagnostic: Diagnostic; clocks: number; frames: StackFrame[] } | undefined;

  /** Starts at the beginning of the recording. Undefined if the machine cannot be forked. */
  static of(original: Machine, recording: Recording): StackReplay | undefined {
    try {
      const fork = forkOf(original, recording.checkpoints[0].snapshot);
      return fork && new StackReplay(original, fork, recording);
    } catch {
      return undefined;
    }
  }

  private constructor(original: Machine, fork: Machine, recording: Recording) {
    fork.console.mute();
    this.#recording = recording;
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
    try {
      this.#handOver(tracker);
    } catch {
      // A user's part failed in the fork. The calls so far then stay unknown.
    }
  }

  #handOver(tracker: Tracker): void {
    const now = this.#original.clocks;
    const { checkpoints } = this.#recording;
    const states = new Map<Checkpoint, TrackerState>();
    const stateAt = (clocks: number) => {
      this.#player.runTo(clocks);
      return this.#tracker.save();
    };
    for (const one of checkpoints) if (one.clocks <= now) states.set(one, stateAt(one.clocks));
    tracker.restore(stateAt(now));
    for (const one of checkpoints) if (one.clocks > now) states.set(one, stateAt(one.clocks));
    for (const address of this.#tracker.routines.entries) tracker.routines.entries.add(address);
    this.#recording.addCalls(states, now);
  }

  /**
   * The stack at the start of the instruction that the original is in, or is about to run. Undefined
   * if the replay does not arrive there, because the original had input that was not recorded,
   * or because a user's part throws.
   */
  catchUp(): StackFrame[] | undefined {
    try {
      return this.#catchUp();
    } catch {
      return undefined;
    }
  }

  #catchUp(): StackFrame[] | undefined {
    const { machine: fork } = this.#player;
    const { clocks, cpu } = this.#original;
    const goal = physicalAddress(cpu.location);
    const framesAtGoal = () =>
      physicalAddress(fork.cpu.location) === goal ? framesOf(this.#tracker, fork) : undefined;
    this.#player.runTo(clocks - APPROACH);
    while (fork.clocks < clocks) {
      this.#stepped = { clocks: fork.clocks, goal, frames: framesAtGoal() };
      this.#player.runTo(fork.clocks + 1);
    }
    const isExact = fork.clocks === clocks && isSame({ ...fork.cpu.regs }, { ...cpu.regs });
    if (!isExact && this.#runToDiagnostic(goal)) return this.#diagnosed?.frames;
    if (fork.clocks === clocks) return framesAtGoal() ?? this.#framesBeforeStep(goal);
    // The original is in the instruction that the fork has just run. If an alarm is firing, CS:IP
    // is already that of the next one.
    if (clocks < (this.#stepped?.clocks ?? Infinity)) return undefined;
    return this.#framesBeforeStep(goal) ?? framesAtGoal();
  }

  /**
   * In a slice, the original's clock is brought up to date only by a bus cycle to a device. So an
   * instruction that traps is ahead of that clock, and is found by the diagnostic that it causes.
   */
  #runToDiagnostic(goal: number): boolean {
    const { machine: fork } = this.#player;
    const { clocks, diagnostics } = this.#original;
    const latest = diagnostics.at(-1);
    const isAtGoal = ({ location }: Diagnostic) => location && physicalAddress(location) === goal;
    if (latest === undefined || !isAtGoal(latest)) return false;
    if (this.#diagnosed?.diagnostic === latest) return this.#diagnosed.clocks === clocks;
    const isLatest = (one: Diagnostic) => one.code === latest.code && isAtGoal(one);
    if (fork.diagnostics.some(isLatest)) {
      // Two diagnostics of one instruction have the same stack.
      return this.#diagnosed?.clocks === clocks && Boolean(isAtGoal(this.#diagnosed.diagnostic));
    }
    this.#diagnosed = undefined;
    const stopListening = fork.onDiagnostic((one) => {
      if (!isLatest(one)) return;
      this.#diagnosed = { diagnostic: latest, clocks, frames: framesOf(this.#tracker, fork) };
      fork.stop();
    });
    this.#player.runTo(clocks + LONGEST_SLICE);
    stopListening();
    return this.#diagnosed !== undefined;
  }

  #framesBeforeStep(goal: number): StackFrame[] | undefined {
    return this.#stepped?.goal === goal ? this.#stepped.frames : undefined;
  }
}

/** The machines that have failed to fork. Each is tried once. */
const unforkable = new WeakSet<Machine>();

/**
 * Undefined if the board cannot be built again, or gives the fork a part of the original. Building
 * the fork resets such a part, so its state is put back.
 */
function forkOf(original: Machine, snapshot: Snapshot): Machine | undefined {
  if (unforkable.has(original)) return undefined;
  const parts = original.devices.filter(({ name }) => Object.hasOwn(snapshot.parts, name));
  const states = parts.map((part) => part.save());
  let fork: Machine | undefined;
  try {
    fork = original.fork(snapshot);
  } catch {
    // The stack is then reported as unknown.
  }
  if (fork?.devices.every((device) => !parts.includes(device))) return fork;
  unforkable.add(original);
  for (const [n, part] of parts.entries()) {
    if (!isSame(part.save(), states[n])) part.restore(states[n]);
  }
  return undefined;
}
