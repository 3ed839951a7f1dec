import type { Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import type { Instrument } from '../instrument.js';
import { VcdText } from './vcd-text.js';
import { Waveform, type WaveformOptions } from './waveform.js';

/** Which pins are written, and where to. */
export interface VcdOptions extends WaveformOptions {
  /** Takes the next piece of the file. It is never called during a run. */
  write(text: string): void;
}

const LONGEST_PIECE = 1 << 16;

/** Writes a machine's pins as a VCD file. The same run gives the same file. */
export class VcdWriter implements Instrument {
  readonly #machine: Machine;
  readonly #waveform: Waveform;
  readonly #write: (text: string) => void;
  readonly #file: VcdText;
  /** The emulated time of the last detach. This and `#shift` are in the file's units. */
  #detachedAt: number | undefined;
  /** How far the file's time is ahead of emulated time. */
  #shift = 0;
  #isDumping = false;

  /** Throws a MachineError for a pin that the chip does not have. Writes nothing yet. */
  constructor(machine: Machine, options: VcdOptions) {
    this.#machine = machine;
    this.#write = (text) => options.write(text);
    this.#waveform = new Waveform(machine, options);
    this.#file = new VcdText(machine, this.#waveform);
    this.#waveform.onChange((tick, index, value) => this.#change(tick, index, value));
  }

  /**
   * Starts writing, and returns the function that detaches and ends the file. Attaching again
   * continues the same file.
   */
  attach(): Unsubscribe {
    const detach = this.#beginDump();
    this.#send();
    let isAttached = true;
    return () => {
      if (!isAttached) return;
      isAttached = false;
      detach();
      this.#isDumping = false;
      this.#detachedAt = this.#now;
      this.#file.endAt(this.#now + this.#shift);
      this.#send();
    };
  }

  /** Writes the changes that are final. Call it between runs, or changes accumulate in memory. */
  flush(): void {
    this.#waveform.flush();
    this.#send();
  }

  get #now(): number {
    return this.#file.unitsAt(this.#machine.boardClock.now);
  }

  #beginDump(): Unsubscribe {
    const detach = this.#waveform.attach();
    const [file, now] = [this.#file, this.#now];
    if (this.#detachedAt === undefined) {
      file.advanceTo(now);
      file.dump('$dumpvars');
    } else if (now === this.#detachedAt) {
      file.dump('$dumpall');
    } else {
      file.dump('$dumpoff');
      this.#resumeAt(now, now < this.#detachedAt);
      file.dump('$dumpon');
    }
    this.#isDumping = true;
    return detach;
  }

  #resumeAt(now: number, hasGoneBack: boolean): void {
    const file = this.#file;
    const previous = this.#shift;
    if (now > file.stamp) this.#shift = 0;
    else if (hasGoneBack) this.#shift = file.stamp + 1 - now;
    file.stamp = Math.max(file.stamp + 1, now + this.#shift);
    const cause = hasGoneBack ? 'The machine went back in time. ' : '';
    const comment = ` $comment ${cause}From here, emulated time is file time less ${this.#shift}. $end`;
    // libsigrok 0.5 drops what follows a comment. So the comment's spaces become form feeds: other
    // readers treat those as white space, and libsigrok ignores the comment as the tail of the
    // stamp.
    const tail = this.#shift === previous ? '' : comment.replaceAll(' ', '\f');
    file.text += `#${file.stamp}${tail}\n`;
  }

  #change(tick: number, index: number, value: string): void {
    const file = this.#file;
    if (this.#isDumping) file.change(file.unitsAt(tick) + this.#shift, index, value);
    else file.values[index] = value;
    if (file.text.length >= LONGEST_PIECE) this.#send();
  }

  #send(): void {
    const { text } = this.#file;
    this.#file.text = '';
    if (text !== '') this.#write(text);
  }
}
