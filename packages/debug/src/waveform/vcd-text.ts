// Value Change Dump files (IEEE 1364), limited to what libsigrok 0.5 can read. That reader stops at
// the first vector, and fills only the first variable of an identifier. So each pin of a bus is a
// separate variable, and so is each name of a pad.
import type { Machine } from '@am186/system';
import type { WaveformSignal } from './signals.js';
import { type TimeScale, timeScaleFor } from './time-scale.js';
import type { Waveform } from './waveform.js';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** The text of a VCD file as it grows. It begins with the definitions. */
export class VcdText {
  /** The text that has not been written out yet. */
  text: string;
  /** The last time stamp, in the file's units. */
  stamp = -1;
  /** Each signal's present value. */
  readonly values: string[] = [];
  readonly #scale: TimeScale;
  readonly #hertz: number;
  /** For each signal, the identifiers of its bits, the highest first. */
  readonly #identifiers: readonly (readonly string[])[];

  constructor({ boardClock, names }: Machine, { signals, resolution }: Waveform) {
    this.#hertz = boardClock.hertz;
    this.#scale = timeScaleFor(resolution, boardClock.hertz);
    let count = 0;
    this.#identifiers = signals.map(({ width }) =>
      Array.from({ length: width }, () => identifier(count++)),
    );
    const variables = signals.flatMap((signal, index) =>
      this.#identifiers[index].map((id, bit) => `$var wire 1 ${id} ${reference(signal, bit)} $end`),
    );
    this.text = [
      '$version am186 $end',
      `$timescale ${this.#scale.text} $end`,
      `$scope module ${toIdentifier(names.chip)} $end`,
      ...variables,
      '$upscope $end',
      '$enddefinitions $end\n',
    ].join('\n');
  }

  unitsAt(tick: number): number {
    return Math.round((tick * this.#scale.unitsPerSecond) / this.#hertz);
  }

  advanceTo(time: number): void {
    if (time <= this.stamp) return;
    this.stamp = time;
    this.text += `#${time}\n`;
  }

  /** A reader shows a level only up to the next time stamp, so a file must end with a stamp. */
  endAt(time: number): void {
    this.advanceTo(Math.max(time, this.stamp + 1));
  }

  /** Lists every variable. */
  dump(command: '$dumpvars' | '$dumpall' | '$dumpoff' | '$dumpon'): void {
    const lines = this.#identifiers.flatMap((ids, index) =>
      ids.map((id, bit) => `${command === '$dumpoff' ? 'x' : this.values[index][bit]}${id}\n`),
    );
    this.text += `${command}\n${lines.join('')}$end\n`;
  }

  change(time: number, index: number, value: string): void {
    const previous = this.values[index];
    const ids = this.#identifiers[index];
    this.values[index] = value;
    this.advanceTo(time);
    for (let bit = 0; bit < ids.length; bit++) {
      if (value[bit] !== previous[bit]) this.text += `${value[bit]}${ids[bit]}\n`;
    }
  }
}

/** Only letters, so that no reader takes one for a stamp or a keyword. */
function identifier(number: number): string {
  const rest = Math.floor(number / LETTERS.length);
  return (rest > 0 ? identifier(rest - 1) : '') + LETTERS[number % LETTERS.length];
}

/** GTKWave joins the bit selects of one name into a bus again. */
function reference({ name, width, lowestBit }: WaveformSignal, bit: number): string {
  return toIdentifier(name) + (width === 1 ? '' : ` [${lowestBit + width - 1 - bit}]`);
}

/** VCD names must be Verilog identifiers, which DT/R and 80c186 are not. */
function toIdentifier(name: string): string {
  return name.replace(/\W/g, '_').replace(/^\d/, '_$&');
}
