// A machine's position in its recorded history. The "present" is the end of the history, and the
// "past" is any earlier time.
import type { Unsubscribe } from '@am186/device';
import type { Machine, RunLimits, RunResult } from '@am186/system';
import { framesOf, innermostFrameOf } from '../call-stack/frames.js';
import { StackReplay } from '../call-stack/replay.js';
import type { StackFrame } from '../call-stack/stack-frame.js';
import { Tracker } from '../call-stack/tracker.js';
import type { Instrument } from '../instrument.js';
import { Player } from '../player.js';
import { type Change, Recording } from '../recording.js';
import { isSame } from '../same-state.js';

/** The clocks between checkpoints near the current position: 0.1 s at 40 MHz. */
const SPACING = 2 ** 22;

/** How many clocks before the present a replay begins to observe the bus. */
const WARM_UP = 2 ** 10;

/**
 * In the present, the machine runs live and is recorded. In the past it replays: its console is
 * muted, instruments are detached, and new console input is held until the present.
 */
export class Timeline {
  readonly machine: Machine;
  readonly recording: Recording;
  readonly #player: Player;
  readonly #instruments = new Set<{ instrument: Instrument; detach: Unsubscribe | undefined }>();
  #past: { readonly latest: number; readonly unmute: Unsubscribe } | undefined;
  #stopObserving: Unsubscribe | undefined;
  #heldInput: (string | Uint8Array)[] = [];
  #isRunning = false;
  /** Whether the call stack was first asked for during a run, so that tracking must start later. */
  #isTrackerDue = false;

  constructor(machine: Machine, historyBytes: number) {
    this.machine = machine;
    this.recording = new Recording(machine, historyBytes);
    this.#player = new Player(machine, this.recording);
  }

  get isInPast(): boolean {
    return this.#past !== undefined;
  }

  /** The latest clock that the machine has reached. */
  get latest(): number {
    return this.#past?.latest ?? this.machine.clocks;
  }

  get waiting(): number {
    return this.#heldInput.reduce((sum, { length }) => sum + length, this.machine.console.waiting);
  }

  get calledAddresses(): ReadonlySet<number> {
    return this.#tracker()?.routines.entries ?? new Set();
  }

  callStack(): StackFrame[] {
    const { machine } = this;
    const tracker = this.#tracker();
    if (tracker !== undefined) return framesOf(tracker, machine);
    this.#isTrackerDue = true;
    return StackReplay.of(machine, this.recording)?.catchUp() ?? innermostFrameOf(machine);
  }

  attach(instrument: Instrument): Unsubscribe {
    const entry = { instrument, detach: this.isInPast ? undefined : instrument.attach() };
    this.#instruments.add(entry);
    return () => {
      if (this.#instruments.delete(entry)) entry.detach?.();
    };
  }

  send(data: string | Uint8Array): void {
    // Throws now if the board has no console, even when the input is to be held.
    this.machine.console.send('');
    if (data.length === 0) return;
    const copy = typeof data === 'string' ? data : new Uint8Array(data);
    if (this.isInPast) this.#heldInput.push(copy);
    else this.#player.record(({ console }) => console.send(copy), copy.length);
  }

  /** In the past, this discards the later history. If `change` throws, nothing has changed. */
  change(change: Change, bytes: number): void {
    const { machine } = this;
    const before = machine.save();
    const calls = this.#player.tracker?.save();
    try {
      this.#player.record(change, bytes);
    } catch (error) {
      // A restore makes instruments lose the current step, so skip it if nothing was changed.
      if (!isSame(before, machine.save())) {
        this.#detachInstruments();
        machine.restore(before);
        this.#player.tracker?.restore(calls);
        if (!this.isInPast) this.#attachInstruments();
      }
      throw error;
    }
    this.#becomePresent();
  }

  /** Runs forwards as `Machine.run` does: it replays up to the present, and then runs live. */
  run(limits: RunLimits): RunResult {
    if (this.#isTrackerDue) this.#tracker();
    return this.#whileRunning(() => this.#run(limits));
  }

  #run({ clocks = Infinity, seconds = Infinity, ...others }: RunLimits): RunResult {
    const { machine } = this;
    const goal = { clocks: machine.clocks + clocks, seconds: machine.seconds + seconds };
    for (;;) {
      const left = {
        clocks: Math.max(0, goal.clocks - machine.clocks),
        seconds: Math.max(0, goal.seconds - machine.seconds),
      };
      const interval = machine.isIdle ? left.clocks : Math.min(left.clocks, SPACING);
      const result = this.isInPast
        ? this.#replay(Math.min(interval, Math.ceil(left.seconds * machine.cpu.clock.hertz)))
        : machine.run({ ...others, ...left, clocks: interval });
      this.#checkpoint();
      const ticksLeft = Math.round((goal.seconds - machine.seconds) * machine.boardClock.hertz);
      if (result !== 'limit' || machine.clocks >= goal.clocks || ticksLeft <= 0) return result;
    }
  }

  /**
   * Goes to the first point at or after `clocks` at which a run can stop. It must be in the
   * history.
   */
  seek(clocks: number): void {
    const { machine } = this;
    this.#becomePast();
    const { clocks: nearest } = this.recording.checkpointAt(clocks);
    if (machine.clocks > clocks || machine.clocks < nearest) {
      this.#endWarmUp();
      this.#player.rewind(clocks);
    }
    while (machine.clocks < clocks) {
      const interval = machine.isIdle ? Infinity : SPACING;
      this.replayTo(Math.min(clocks, machine.clocks + interval));
      this.#checkpoint();
    }
  }

  /** Replays after a `seek`, up to a clock or until a listener stops the machine. */
  replayTo(clocks: number): RunResult {
    // A snapshot does not record which fetches have been reported, or when the last bus cycle
    // ended. Observing the bus for a short warm-up rebuilds that state, so that the instruments
    // continue where they left off.
    const warmUp = this.latest - WARM_UP;
    if (clocks > warmUp && this.#instruments.size > 0 && this.#stopObserving === undefined) {
      const result = this.#whileRunning(() => this.#player.runTo(warmUp));
      if (result !== 'limit') return result;
      this.#stopObserving = this.machine.bus.observe(() => {});
    }
    return this.#whileRunning(() => this.#player.runTo(clocks));
  }

  /** Returns to live running if a seek or a replay has ended in the present. */
  settle(): void {
    if (this.machine.clocks >= this.latest) this.#becomePresent();
  }

  #whileRunning(run: () => RunResult): RunResult {
    const wasRunning = this.#isRunning;
    this.#isRunning = true;
    try {
      return run();
    } finally {
      this.#isRunning = wasRunning;
    }
  }

  /** Calls are tracked from the first question on. A tracker cannot be attached during a run. */
  #tracker(): Tracker | undefined {
    if (this.#player.tracker === undefined && !this.#isRunning) {
      const tracker = new Tracker(this.machine);
      tracker.attach();
      this.#player.tracker = tracker;
      StackReplay.of(this.machine, this.recording)?.handOver(tracker);
    }
    return this.#player.tracker;
  }

  #checkpoint(): void {
    // Idle time costs nothing to replay, and checkpoints in it would evict the oldest ones.
    if (!this.isInPast || !this.machine.isIdle) this.#player.checkpoint(SPACING);
  }

  #replay(clocks: number): RunResult {
    const result = this.replayTo(Math.min(this.latest, this.machine.clocks + clocks));
    this.settle();
    return result;
  }

  #becomePast(): void {
    if (this.isInPast) return;
    this.#detachInstruments();
    this.#past = { latest: this.machine.clocks, unmute: this.machine.console.mute() };
  }

  #becomePresent(): void {
    if (this.#past === undefined) return;
    this.#past.unmute();
    this.#past = undefined;
    this.#attachInstruments();
    this.#endWarmUp();
    for (const data of this.#heldInput.splice(0)) this.send(data);
  }

  #endWarmUp(): void {
    this.#stopObserving?.();
    this.#stopObserving = undefined;
  }

  #attachInstruments(): void {
    for (const entry of this.#instruments) entry.detach = entry.instrument.attach();
  }

  #detachInstruments(): void {
    for (const entry of this.#instruments) {
      entry.detach?.();
      entry.detach = undefined;
    }
  }
}
