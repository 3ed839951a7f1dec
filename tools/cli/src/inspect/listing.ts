// Disassembles the loaded bytes. Nothing runs, so the chip selects do not affect the listing.

import { disassemble } from '@am186/cpu-core';
import { describeCodeAt } from '@am186/debug';
import {
  formatLocation,
  hexDigits,
  MEMORY_SIZE,
  physicalAddress,
  SEGMENT_SIZE,
} from '@am186/device';
import { type Entry, type LineRange, type Symbols, sourceLineAt } from '@am186/images';
import { RESET_VECTOR } from '@am186/launch';
import type { LoadedPiece } from '@am186/system';
import { SourceText } from './sources.js';

const RESET: Entry = { cs: 0xffff, ip: 0 };
/** Room for the longest instruction with one prefix. */
const BYTES_WIDTH = 14;

/** What a listing needs of a file. */
export interface Listed {
  readonly name: string;
  readonly pieces: readonly Pick<LoadedPiece, 'address' | 'bytes'>[];
  readonly entry: Entry | undefined;
}

/** The address space as the images fill it. */
export class Listing {
  readonly #memory = new Uint8Array(MEMORY_SIZE).fill(0xff);
  readonly #isLoaded = new Uint8Array(MEMORY_SIZE);

  constructor(pieces: Listed['pieces']) {
    for (const { address, bytes } of pieces) {
      if (address === undefined) continue;
      this.#memory.set(bytes, address);
      this.#isLoaded.fill(1, address, address + bytes.length);
    }
  }

  /** The address of the lowest loaded byte, if there is one. */
  get first(): Entry | undefined {
    const address = this.#isLoaded.indexOf(1);
    return address < 0 ? undefined : { cs: address >> 4, ip: address & 0xf };
  }

  /**
   * The target of the reset code's jump, or the reset vector if there is no jump. Undefined if the
   * reset vector is blank.
   */
  get resetTarget(): Entry | undefined {
    const code = this.#memory.subarray(RESET_VECTOR);
    const isErased = code[0] === 0xff && code[1] === 0xff;
    if (isErased || code.every((byte) => byte === 0)) return undefined;
    for (let ip = 0; ip < code.length; ) {
      const { bytes, text, target } = disassemble(this.#memory, RESET.cs, ip);
      if (target && text.startsWith('jmp')) return this.has(target) ? target : RESET;
      ip += bytes.length;
    }
    return RESET;
  }

  has(entry: Entry): boolean {
    return this.#isLoaded[physicalAddress(entry)] === 1;
  }

  /**
   * Yields a line for each instruction, until `count`, `last` or the end of the loaded bytes. A
   * symbol and a change of source line each get a line before it.
   */
  *lines(from: Entry, count: number, last: number, symbols?: Symbols): Generator<string> {
    const sources = new SourceText();
    let previous: LineRange | undefined;
    let { cs, ip } = from;
    let address = physicalAddress(from);
    for (let shown = 0; shown < count && address <= last && this.#isLoaded[address]; shown++) {
      const { bytes, text, target } = disassemble(this.#memory, cs, ip);
      const label = symbols?.labelAt(address);
      if (label && (shown === 0 || symbols?.nameAt(address)?.offset === 0)) yield `${label}:`;
      const range = symbols?.lines?.rangeAt(address);
      if (range && (range.file !== previous?.file || range.line !== previous.line)) {
        yield `; ${sourceLineAt(symbols, address)}  ${sources.of(range)}`.trimEnd();
      }
      previous = range;
      const goesTo = target && describeCodeAt(symbols, target.address);
      const code = bytes.map((byte) => hexDigits(byte, 2)).join('');
      yield `${formatLocation({ cs, ip })}  ${code.padEnd(BYTES_WIDTH)}  ${text}${goesTo ? `  ; ${goesTo}` : ''}`;
      address += bytes.length;
      ip += bytes.length;
      if (ip < SEGMENT_SIZE) continue;
      // The listing continues into the next 64 KB, although the processor would wrap IP.
      ip -= SEGMENT_SIZE;
      cs = (cs + SEGMENT_SIZE / 16) % SEGMENT_SIZE;
    }
  }
}
