import type { Machine } from '@am186/system';
import { BusSource } from './bus-source.js';
import { type ChipPins, isClockLine } from './chip-pins.js';
import { ClockSource } from './clock-source.js';
import { ChangeQueue, type Source } from './lines.js';
import { PadSource, padLine } from './pad-source.js';
import { needsCycles, type SignalDefinition } from './signals.js';

/** Receives a signal's new value: one of `0`, `1`, `z` and `x` for each bit, the highest first. */
export type WaveformListener = (tick: number, signalIndex: number, value: string) => void;

/**
 * The capture for one attachment. It merges its sources by time, and reports each signal change.
 */
export class Capture {
  readonly #machine: Machine;
  readonly #definitions: readonly SignalDefinition[];
  readonly #notify: WaveformListener;
  readonly #bus: BusSource | undefined;
  readonly #others: readonly (PadSource | ClockSource)[];
  readonly #sources: readonly Source[];
  /** The changes that `peek` has taken from the sources, and that `flush` has not reported yet. */
  readonly #peeked = new ChangeQueue();
  readonly #lines = new Map<string, string>();
  /** The signals that depend on each line. */
  readonly #readers = new Map<string, number[]>();
  readonly #values: string[] = [];
  /** Every change before this tick has been reported. */
  #settled: number;

  constructor(
    machine: Machine,
    chipPins: ChipPins,
    definitions: readonly SignalDefinition[],
    notify: WaveformListener,
  ) {
    const { boardClock } = machine;
    const { clock } = chipPins;
    this.#machine = machine;
    this.#definitions = definitions;
    this.#notify = notify;
    this.#settled = boardClock.now;
    for (const [index, { drawn, pads }] of definitions.entries()) {
      for (const line of [...pads.map(padLine), ...(drawn === undefined ? [] : [drawn])]) {
        this.#readers.set(line, [...(this.#readers.get(line) ?? []), index]);
      }
    }
    const clockLines = [...this.#readers.keys()].filter(isClockLine);
    this.#others = [
      new PadSource(boardClock, new Set(definitions.flatMap(({ pads }) => pads))),
      ...(clock ? clockLines.map((line) => new ClockSource(boardClock, clock, line)) : []),
    ];
    this.#bus = definitions.some(needsCycles) ? new BusSource(machine, chipPins) : undefined;
    const peeked = this.#peeked;
    const held = {
      get nextTick() {
        return peeked.nextAt;
      },
      take: () => peeked.take(),
    };
    this.#sources = [held, ...this.#others, ...(this.#bus ? [this.#bus] : [])];
  }

  /** Reports the current value of every signal. */
  begin(): void {
    this.#apply(this.#settled);
    this.#notifyChanges(this.#settled, this.#definitions.keys());
  }

  flush(): void {
    this.#emitBefore(this.#bus?.settle() ?? this.#machine.boardClock.now);
    this.#bus?.forgetBefore(this.#settled);
  }

  /** Previews the changes up to now that are not final yet. `flush` still reports them later. */
  peek(notify: WaveformListener): void {
    const { now } = this.#machine.boardClock;
    for (const source of this.#sources.slice(1)) {
      for (let tick = source.nextTick; tick <= now; tick = source.nextTick) {
        const { line, value } = source.take();
        this.#peeked.add(Math.max(tick, this.#settled), line, value);
      }
    }
    const [lines, values] = [new Map(this.#lines), [...this.#values]];
    const { pending } = this.#peeked;
    const touched: number[] = [];
    for (const [n, { at, line, value }] of pending.entries()) {
      lines.set(line, value);
      touched.push(...(this.#readers.get(line) ?? []));
      if (pending.at(n + 1)?.at === at) continue;
      for (const index of touched.splice(0)) {
        const next = this.#definitions[index].read(lines);
        if (next !== values[index]) notify(at, index, next);
        values[index] = next;
      }
    }
  }

  /** Stops observing, and reports all remaining changes. */
  finish(): void {
    for (const source of this.#others) source.stop();
    this.#emitBefore(Math.max(this.#machine.boardClock.now, this.#bus?.stop() ?? 0) + 1);
  }

  #emitBefore(limit: number): void {
    for (;;) {
      let next = Infinity;
      for (const { nextTick } of this.#sources) next = Math.min(next, nextTick);
      // An edge from before the attachment happens at once.
      const tick = Math.max(next, this.#settled);
      if (tick >= limit) break;
      this.#notifyChanges(tick, this.#apply(tick));
    }
    this.#settled = Math.max(this.#settled, limit);
  }

  /**
   * Applies every change up to `tick` at once, so that a zero-width pulse disappears. Returns the
   * indices of the signals affected.
   */
  #apply(tick: number): number[] {
    const touched: number[] = [];
    for (const source of this.#sources) {
      while (source.nextTick <= tick) {
        const { line, value } = source.take();
        const readers = this.#readers.get(line);
        if (readers === undefined) continue;
        this.#lines.set(line, value);
        for (const index of readers) touched.push(index);
      }
    }
    return touched;
  }

  #notifyChanges(tick: number, indices: Iterable<number>): void {
    for (const index of indices) {
      const value = this.#definitions[index].read(this.#lines);
      if (value === this.#values[index]) continue;
      this.#values[index] = value;
      this.#notify(tick, index, value);
    }
  }
}
