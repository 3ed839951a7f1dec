import { type Debugger, WaveformRecord } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { AnalyserFocus, AnalyserView, TraceView } from '../protocol.js';

/**
 * The logic analyser. It always records the peripheral pins, so that a pin added later has a
 * history. Bus signals and clocks are much slower to record, so they are recorded only while shown.
 */
export class Analyser {
  readonly #target: Debugger;
  readonly #peripherals: readonly string[];
  readonly #choices: readonly string[];
  #shown: readonly string[] = [];
  #extras: readonly string[] = [];
  #record: WaveformRecord;
  #detach: Unsubscribe;

  constructor(target: Debugger) {
    const { machine } = target;
    const namesIn = (...pins: string[]) =>
      new WaveformRecord(machine, { pins }).signals.map(({ name }) => name);
    this.#target = target;
    this.#peripherals = namesIn('peripherals');
    this.#choices = namesIn('peripherals', 'bus');
    this.#record = new WaveformRecord(machine);
    this.#detach = target.attach(this.#record);
  }

  get shown(): readonly string[] {
    return this.#shown;
  }

  get isSlow(): boolean {
    return this.#extras.length > 0;
  }

  /** Names that the chip lacks are left out. */
  show(names: readonly string[]): void {
    this.#shown = [...new Set(names)].filter((name) => this.#choices.includes(name));
    const extras = this.#shown.filter((name) => !this.#peripherals.includes(name));
    const isRecorded = extras.every((name) => this.#extras.includes(name));
    if (isRecorded && extras.length > 0 === this.isSlow) return;
    this.#detach();
    this.#extras = extras;
    this.#record = new WaveformRecord(this.#target.machine, { pins: ['peripherals', ...extras] });
    this.#detach = this.#target.attach(this.#record);
  }

  flush(): void {
    this.#record.flush();
  }

  toVcd(): string {
    this.#record.flush();
    return this.#record.toVcd();
  }

  /** The nearest change of a shown signal before or after a time, in seconds. */
  findEdge(seconds: number, way: -1 | 1): number | undefined {
    const record = this.#record;
    record.flush();
    const { hertz } = this.#target.machine.boardClock;
    const from = Math.round(seconds * hertz) + Math.min(0, way);
    const tick = Math.max(record.start, Math.min(from, record.end));
    const edges = this.#shown.flatMap(
      (name) => record.at(this.#indexOf(name), tick)?.[way < 0 ? 'from' : 'to'] ?? [],
    );
    return edges.length === 0 ? undefined : Math[way < 0 ? 'max' : 'min'](...edges) / hertz;
  }

  view(focus: AnalyserFocus): AnalyserView {
    this.#record.flush();
    const now = this.#target.machine.seconds;
    const end = focus.end ?? now;
    const traces = this.#shown.map((name) => this.#trace(name, { ...focus, end }));
    return { end, now, choices: this.#choices, traces };
  }

  #indexOf(name: string): number {
    return this.#record.signals.findIndex((signal) => signal.name === name);
  }

  #trace(name: string, { span, end, cursor, columns }: AnalyserFocus & { end: number }): TraceView {
    const record = this.#record;
    const { hertz } = this.#target.machine.boardClock;
    const index = this.#indexOf(name);
    const [left, perColumn] = [(end - span) * hertz, (span * hertz) / columns];
    const right = Math.min(end * hertz, record.end);
    const pieces: TraceView['pieces'][number][] = [];
    // At most one lookup for each column, however many changes there are.
    for (let tick = Math.max(left, record.start); tick < right; ) {
      const stretch = record.at(index, tick);
      const held = Math.min(stretch?.to ?? right, right);
      const isCrowded = held - (stretch?.from ?? -Infinity) < perColumn && held < right;
      const next = isCrowded ? Math.min(tick + perColumn, right) : held;
      const [from, to] = [tick, next].map((at) => (at - left) / perColumn);
      const value = isCrowded ? undefined : stretch?.value;
      const last = pieces.at(-1);
      if (last !== undefined && last.value === value) last.to = to;
      else pieces.push({ from, to, value });
      tick = next;
    }
    const { value, from, to } = record.at(index, Math.round((cursor ?? end) * hertz)) ?? {};
    const isWhole = cursor !== undefined && from !== undefined && to !== undefined;
    return { name, pieces, value, held: isWhole ? (to - from) / hertz : undefined };
  }
}
