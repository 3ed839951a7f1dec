import type { Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import type { Instrument } from '../instrument.js';
import type { WaveformSignal } from './signals.js';
import { VcdText } from './vcd-text.js';
import { Waveform, type WaveformOptions } from './waveform.js';

/** One value of a signal, and the ticks between which it held. */
export interface WaveformStretch {
  /** One of `0`, `1`, `z` and `x` for each pin, the highest first. */
  readonly value: string;
  /** Undefined if it began before the record. */
  readonly from: number | undefined;
  /** Undefined if it lasts to the end of the record. */
  readonly to: number | undefined;
}

/** With this many changes, the older part is dropped. */
const MAX_CHANGES = 2 ** 19;

interface Track {
  readonly ticks: number[];
  readonly values: string[];
}

/** Keeps the latest changes of a machine's pins, as a logic analyser does. Times are the board's ticks. */
export class WaveformRecord implements Instrument {
  /** What the names and groups in `pins` stand for, in the order asked for. */
  readonly signals: readonly WaveformSignal[];
  readonly #machine: Machine;
  readonly #waveform: Waveform;
  /** Each begins with the value that its signal had at `start`. */
  readonly #tracks: readonly Track[];
  #start = Infinity;
  #detachedAt: number | undefined = 0;
  #count = 0;
  /** The track of each provisional change, which `flush` added before it was final. */
  readonly #unsettled: Track[] = [];
  /**
   * True while reattaching at the tick of the last detach. The record's own values are then better
   * than the waveform's initial ones, which include unknowns.
   */
  #isResuming = false;

  /** Throws a MachineError for a pin that the chip does not have. */
  constructor(machine: Machine, options?: WaveformOptions) {
    this.#machine = machine;
    this.#waveform = new Waveform(machine, options);
    this.signals = this.#waveform.signals;
    this.#tracks = this.signals.map(() => ({ ticks: [], values: [] }));
    this.#waveform.onChange((tick, index, value) => this.#add(tick, this.#tracks[index], value));
  }

  /** The first tick that it holds, or Infinity if it was never attached. */
  get start(): number {
    return this.#start;
  }

  /** The present tick, or the one at which it was detached. */
  get end(): number {
    return this.#detachedAt ?? this.#machine.boardClock.now;
  }

  /**
   * Starts recording, and returns the function that detaches. If the machine has gone back in time,
   * the changes after the current tick are dropped.
   */
  attach(): Unsubscribe {
    const { now } = this.#machine.boardClock;
    this.#start = Math.min(this.#start, now);
    this.#isResuming = now === this.#detachedAt;
    // The last cycles are drawn ahead of the clock, and are not reported again.
    if (!this.#isResuming) for (const track of this.#tracks) this.#dropFrom(track, now);
    const detach = this.#waveform.attach();
    this.#isResuming = false;
    this.#detachedAt = undefined;
    return () => {
      this.#dropUnsettled();
      detach();
      this.#detachedAt ??= this.#machine.boardClock.now;
    };
  }

  /**
   * Adds the changes up to now. Call it between runs, before reading the record. The last clocks of
   * a bus signal are provisional, and the next call may add changes to them.
   */
  flush(): void {
    this.#dropUnsettled();
    this.#waveform.flush();
    this.#waveform.peek((tick, index, value) => {
      const track = this.#tracks[index];
      // A clock's edges may be there already, from before the machine went back.
      if (tick < (track.ticks.at(-1) ?? 0) || value === track.values.at(-1)) return;
      track.ticks.push(tick);
      track.values.push(value);
      this.#unsettled.push(track);
    });
  }

  /** What a signal, by its index in `signals`, was at a tick from `start` to `end`. */
  at(index: number, tick: number): WaveformStretch | undefined {
    const track = this.#tracks[index];
    if (tick < this.#start || tick > this.end) return undefined;
    const count = countUpTo(track, tick);
    const from = count > 1 ? track.ticks[count - 1] : undefined;
    return { value: track.values[count - 1], from, to: track.ticks.at(count) };
  }

  /** All that it holds, as `VcdWriter` would have written it. */
  toVcd(): string {
    const file = new VcdText(this.#machine, this.#waveform);
    if (this.#start === Infinity) return file.text;
    const changes = this.#tracks.flatMap(({ ticks, values }, index) => {
      file.values[index] = values[0];
      return ticks.map((tick, n) => ({ tick, index, value: values[n] })).slice(1);
    });
    file.advanceTo(file.unitsAt(this.#start));
    file.dump('$dumpvars');
    for (const { tick, index, value } of changes.sort((a, b) => a.tick - b.tick)) {
      file.change(file.unitsAt(tick), index, value);
    }
    file.endAt(file.unitsAt(this.end));
    return file.text;
  }

  #add(tick: number, track: Track, value: string): void {
    const lastTick = track.ticks.at(-1);
    if (lastTick !== undefined) {
      if (this.#isResuming && (lastTick > tick || value.includes('x'))) return;
      if (lastTick >= tick) this.#dropFrom(track, tick);
    }
    if (value === track.values.at(-1)) return;
    track.ticks.push(tick);
    track.values.push(value);
    if (++this.#count < MAX_CHANGES) return;
    const { ticks } = this.#tracks.reduce((a, b) => (b.ticks.length > a.ticks.length ? b : a));
    this.#start = ticks[ticks.length >> 1];
    for (const other of this.#tracks) this.#remove(other, 0, countUpTo(other, this.#start) - 1);
  }

  #dropFrom(track: Track, tick: number): void {
    this.#remove(track, countUpTo(track, tick - 1), Infinity);
  }

  #dropUnsettled(): void {
    for (const { ticks, values } of this.#unsettled.splice(0)) {
      ticks.pop();
      values.pop();
    }
  }

  #remove({ ticks, values }: Track, first: number, count: number): void {
    ticks.splice(first, count);
    this.#count -= values.splice(first, count).length;
  }
}

/** How many of a track's changes are at or before a tick. */
function countUpTo({ ticks }: Track, tick: number): number {
  let [low, high] = [0, ticks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ticks[middle] <= tick) low = middle + 1;
    else high = middle;
  }
  return low;
}
