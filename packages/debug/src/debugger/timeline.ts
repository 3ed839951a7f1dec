// Where a machine stands in its own history, and what the world outside hears from there.
import type { Unsubscribe } from '@am186/device';
import type { Machine, RunLimits, RunResult } from '@am186/system';
import type { Instrument } from '../instrument.js';
import { Player } from '../player.js';
import { type Change, Recording } from '../recording.js';

/** The clocks between checkpoints near the machine: a tenth of a second at 40 MHz. */
const SPACING = 2 ** 22;

/** How many clocks before the present a replay begins to observe the bus. */
const RUN_UP = 2 ** 10;

/**
 * In the present the machine runs live, and is recorded. In the past it replays: its console is
 * muted, instruments are off, and new console input waits for the present.
 */
export class Timeline {
  readonly machine: Machine;
  readonly recording: Recording;
  readonly #player: Player;
  readonly #instruments = new Set<{ instrument: Instrument; detach: Unsubscribe | undefined }>();
  #past: { readonly latest: number; readonly unmute: Unsubscribe } | undefined;
  #stopObserving: Unsubscribe | undefined;
  #heldInput: (string | Uint8Array)[] = [];

  constructor(machine: Machine, historyBytes: number) {
    this.machine = machine;
    this.recording = new Recording(machine, historyBytes);
    this.#player = new Player(machine, this.recording);
  }

  get isInPast(): boolean {
    return this.#past !== undefined;
  }

  /** The furthest clock that the machine has reached. */
  get latest(): number {
    return this.#past?.latest ?? this.machine.clocks;
  }

  get waiting(): number {
    return this.#heldInput.reduce((sum, { length }) => sum + length, this.machine.console.waiting);
  }

  attach(instrument: Instrument): Unsubscribe {
    const entry = { instrument, detach: this.isInPast ? undefined : instrument.attach() };
    this.#instruments.add(entry);
    return () => {
      if (this.#instruments.delete(entry)) entry.detach?.();
    };
  }

  send(data: string | Uint8Array): void {
    // A board with no console refuses even this.
    this.machine.console.send('');
    if (data.length === 0) return;
    const copy = typeof data === 'string' ? data : new Uint8Array(data);
    if (this.isInPast) this.#heldInput.push(copy);
    else this.#player.record(({ console }) => console.send(copy), copy.length);
  }

  /** The future is lost if this is the past. If `change` throws, nothing has changed. */
  change(change: Change, bytes: number): void {
    const { machine } = this;
    const before = machine.save();
    try {
      this.#player.record(change, bytes);
    } catch (error) {
      // A restore costs the instruments the step under way, so a mere refusal gets none.
      if (!isSame(before, machine.save())) {
        this.#detachInstruments();
        machine.restore(before);
        if (!this.isInPast) this.#attachInstruments();
      }
      throw error;
    }
    this.#becomePresent();
  }

  /** Runs forwards as `Machine.run` does, out of the past and on. */
  run({ clocks = Infinity, seconds = Infinity, ...others }: RunLimits): RunResult {
    const { machine } = this;
    const goal = { clocks: machine.clocks + clocks, seconds: machine.seconds + seconds };
    for (;;) {
      const left = {
        clocks: Math.max(0, goal.clocks - machine.clocks),
        seconds: Math.max(0, goal.seconds - machine.seconds),
      };
      const stretch = machine.isIdle ? left.clocks : Math.min(left.clocks, SPACING);
      const result = this.isInPast
        ? this.#replay(Math.min(stretch, Math.ceil(left.seconds * machine.cpu.clock.hertz)))
        : machine.run({ ...others, ...left, clocks: stretch });
      this.#checkpoint();
      const ticksLeft = Math.round((goal.seconds - machine.seconds) * machine.boardClock.hertz);
      if (result !== 'limit' || machine.clocks >= goal.clocks || ticksLeft <= 0) return result;
    }
  }

  /** Goes to the first moment at or after a clock of the past at which a run can stop. */
  seek(clocks: number): void {
    const { machine } = this;
    this.#becomePast();
    const { clocks: nearest } = this.recording.checkpointAt(clocks);
    if (machine.clocks > clocks || machine.clocks < nearest) {
      this.#endRunUp();
      this.#player.rewind(clocks);
    }
    while (machine.clocks < clocks) {
      const stretch = machine.isIdle ? Infinity : SPACING;
      this.replayTo(Math.min(clocks, machine.clocks + stretch));
      this.#checkpoint();
    }
  }

  /** Replays after a `seek`, up to a clock or until a listener stops the machine. */
  replayTo(clocks: number): RunResult {
    // No snapshot says which fetches have been reported, or where the last cycle was placed. An
    // observed run-up finds that again, so that the instruments go on where they left off.
    const runUp = this.latest - RUN_UP;
    if (clocks > runUp && this.#instruments.size > 0 && this.#stopObserving === undefined) {
      const result = this.#player.runTo(runUp);
      if (result !== 'limit') return result;
      this.#stopObserving = this.machine.bus.observe(() => {});
    }
    return this.#player.runTo(clocks);
  }

  /** Call it when a search of the past is over, since that may have ended in the present. */
  settle(): void {
    if (this.machine.clocks >= this.latest) this.#becomePresent();
  }

  #checkpoint(): void {
    // Idle time costs nothing to replay, and checkpoints all through it would push out the oldest.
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
    this.#endRunUp();
    for (const data of this.#heldInput.splice(0)) this.send(data);
  }

  #endRunUp(): void {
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

/** Whether two pieces of saved state are equal. */
function isSame(a: unknown, b: unknown): boolean {
  if (a instanceof Uint8Array && b instanceof Uint8Array) {
    return a.length === b.length && a.every((byte, n) => byte === b[n]);
  }
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  const [ours, theirs] = [Object.entries(a), Object.entries(b)];
  return (
    ours.length === theirs.length &&
    ours.every(([key, value], n) => key === theirs[n][0] && isSame(value, theirs[n][1]))
  );
}
