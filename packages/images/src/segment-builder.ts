import { MEMORY_SIZE } from './address.js';
import type { Segment } from './image.js';
import { type Fail, hex } from './image-error.js';

/** Gathers the data of records, in any order, into sorted and merged segments. */
export class SegmentBuilder {
  readonly #fail: Fail;
  readonly #bytes = new Uint8Array(MEMORY_SIZE);
  /** The line that gave each byte, or 0. */
  readonly #lines = new Uint32Array(MEMORY_SIZE);
  #start = MEMORY_SIZE;
  #end = 0;

  constructor(fail: Fail) {
    this.#fail = fail;
  }

  /** Fails if the byte is outside memory, or if an earlier line gave another value for it. */
  put(address: number, byte: number, line: number): void {
    if (address >= MEMORY_SIZE) this.#fail(`address ${hex(address)} is past FFFFFh`, line);
    const earlier = this.#lines[address];
    if (earlier !== 0 && this.#bytes[address] !== byte) {
      const values = `${hex(byte, 2)} here and ${hex(this.#bytes[address], 2)} there`;
      this.#fail(`the record overlaps line ${earlier}: ${hex(address)} is ${values}`, line);
    }
    this.#bytes[address] = byte;
    this.#lines[address] ||= line;
    this.#start = Math.min(this.#start, address);
    this.#end = Math.max(this.#end, address + 1);
  }

  /** For a file that has no lines. The bytes must lie within memory. */
  overwrite(address: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#bytes.set(bytes, address);
    this.#lines.fill(1, address, address + bytes.length);
    this.#start = Math.min(this.#start, address);
    this.#end = Math.max(this.#end, address + bytes.length);
  }

  /** Fails if there was no data. */
  finish(): Segment[] {
    if (this.#end === 0) this.#fail('the file has no data in its records');
    const segments: Segment[] = [];
    for (let address = this.#start; address < this.#end; address++) {
      if (this.#lines[address] === 0) continue;
      const gap = this.#lines.indexOf(0, address);
      const end = gap < 0 ? MEMORY_SIZE : gap;
      segments.push({ address, bytes: this.#bytes.slice(address, end) });
      address = end;
    }
    return segments;
  }
}
