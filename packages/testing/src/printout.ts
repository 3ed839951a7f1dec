import { Emitter, type Unsubscribe } from '@am186/device';

// Browsers and Node both have this, but the ECMAScript library's types do not.
declare const TextDecoder: new (
  encoding: 'utf-8',
  options: { ignoreBOM: boolean },
) => { decode(bytes: Uint8Array, options: { stream: boolean }): string };

/** How many characters are always kept. */
const KEPT = 1 << 20;

/**
 * The search after each byte covers only this many characters, so that a long wait is not
 * quadratic.
 */
const LOOK_BACK = 4096;

/** What the console has printed, as text, and how much of it the waits have consumed. */
export class Printout {
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  /** The last three bytes, which bring another decoder to the same state. */
  readonly #lastBytes = new Uint8Array(3);
  readonly #added = new Emitter<void>();
  #text = '';
  #consumed = 0;
  /**
   * The end of the unread text. It is kept separately because searching a string that was just
   * appended to copies all of it.
   */
  #recent = '';

  get text(): string {
    return this.#text;
  }

  get unread(): string {
    return this.#text.slice(this.#consumed);
  }

  add(byte: number): void {
    this.#lastBytes.copyWithin(0, 1)[2] = byte;
    const characters = this.#decoder.decode(this.#lastBytes.subarray(2), { stream: true });
    this.#text += characters;
    this.#recent += characters;
    if (this.#recent.length > 2 * LOOK_BACK) this.#recent = this.#recent.slice(-LOOK_BACK);
    if (this.#text.length > 2 * KEPT) {
      this.#consumed = Math.max(0, this.#consumed - (this.#text.length - KEPT));
      this.#text = this.#text.slice(-KEPT);
    }
    this.#added.emit();
  }

  /** Calls `listener` after each byte is added. */
  onAdd(listener: () => void): Unsubscribe {
    return this.#added.on(listener);
  }

  /** Whether a global `pattern` matches near the end of the unread text. */
  hasRecent(pattern: RegExp): boolean {
    // If `#recent` is only a suffix of the unread text, `^` must not match at its start.
    pattern.lastIndex = this.#recent.length < this.#text.length - this.#consumed ? 1 : 0;
    return pattern.test(this.#recent) && this.#find(pattern) !== undefined;
  }

  /** Finds a global `pattern` in the unread text, and consumes up to the end of the match. */
  consume(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.#find(pattern);
    if (match === undefined) return undefined;
    this.#consumed += match.index + match[0].length;
    this.#recent = this.unread.slice(-LOOK_BACK);
    return match;
  }

  copyFrom(other: Printout): void {
    this.#text = other.#text;
    this.#consumed = other.#consumed;
    this.#recent = other.#recent;
    this.#lastBytes.set(other.#lastBytes);
    this.#decoder.decode(this.#lastBytes, { stream: true });
  }

  #find(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = 0;
    return pattern.exec(this.unread) ?? undefined;
  }
}

/** Makes a new global pattern, so that the caller's `lastIndex` is neither used nor changed. */
export function toPattern(wanted: string | RegExp): RegExp {
  if (typeof wanted === 'string') {
    return new RegExp(wanted.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'g');
  }
  return new RegExp(wanted, `${wanted.flags.replace(/[gy]/g, '')}g`);
}
