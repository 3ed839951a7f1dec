import { PAGE_SIZE, type ProcessorBus } from '@am186/device';
import type { AddressMap } from '../decode/address-map.js';
import type { PageTables } from '../decode/page-tables.js';
import { lastAddress } from '../decode/ranges.js';

/** Reads and writes memory with no bus cycle, for debuggers and loaders. `Bus` documents the methods. */
export class DebugAccess {
  readonly #map: AddressMap;
  readonly #pageTables: PageTables;
  readonly #processor: ProcessorBus;

  constructor(map: AddressMap, pageTables: PageTables, processor: ProcessorBus) {
    this.#map = map;
    this.#pageTables = pageTables;
    this.#processor = processor;
  }

  pokeByte(address: number, value: number): boolean {
    const wrapped = address & lastAddress('memory');
    let isStored = false;
    for (const mapping of this.#map.find('memory', wrapped).mappings) {
      const { memory } = mapping.part;
      if (memory === undefined || !mapping.carries(wrapped)) continue;
      if (!isStored) this.#processor.beforeChange(wrapped);
      this.#pageTables.announceStore(mapping, wrapped);
      memory.bytes[mapping.offsetOf(wrapped)] = value;
      isStored = true;
    }
    return isStored;
  }

  peekBytes(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const at = (address + done) & lastAddress('memory');
      if (this.#pageTables.canRead(at)) {
        const piece = this.#pageTables.restOfPage(at).subarray(0, length - done);
        bytes.set(piece, done);
        done += piece.length;
      } else bytes[done++] = this.#processor.peek('memory', at);
    }
    return bytes;
  }

  pokeBytes(address: number, bytes: Uint8Array): number {
    let done = 0;
    while (done < bytes.length) {
      const at = (address + done) & lastAddress('memory');
      const { mappings, last } = this.#map.find('memory', at);
      const [mapping] = mappings;
      const memory = mappings.length === 1 && mapping.lane === undefined && mapping.part.memory;
      if (memory) {
        const offset = mapping.offsetOf(at);
        const restOfPage = PAGE_SIZE - (offset % PAGE_SIZE);
        const room = Math.min(restOfPage, mapping.part.size - offset, last + 1 - at);
        const piece = bytes.subarray(done, done + room);
        this.#processor.beforeChange(at, piece.length);
        this.#pageTables.announceStore(mapping, at, piece.length);
        memory.bytes.set(piece, offset);
        done += piece.length;
      } else if (this.pokeByte(at, bytes[done])) done++;
      else break;
    }
    return done;
  }
}
