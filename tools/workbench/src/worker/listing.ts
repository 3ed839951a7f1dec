import { disassemble } from '@am186/cpu-core';
import { type CodeLocation, physicalAddress, SEGMENT_SIZE } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import type { CodeLine } from '../protocol.js';

const BYTES_BEFORE = 64;
const LINES_AFTER = 64;
/** The listing moves when the processor comes this near to its end. */
const LINES_TO_SPARE = 8;

/** Disassembles around an address. The listing stays in place while CS:IP is within it. */
export class Listing {
  readonly #machine: Machine;
  #anchor: CodeLocation | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  lines(
    pinned: CodeLocation | undefined,
    symbols: Symbols | undefined,
    breakpoints: { has(address: number): boolean },
  ): CodeLine[] {
    const next = this.#machine.cpu.location;
    let places = this.#around(pinned ?? this.#anchor ?? next);
    const row = places.findIndex(({ cs, ip }) => cs === next.cs && ip === next.ip);
    const isInSight = row >= 0 && row < places.length - LINES_TO_SPARE;
    if (pinned === undefined && !isInSight) places = this.#around(next);
    return places.map((place) => {
      const address = physicalAddress(place);
      const { bytes, text, target } = this.#read(place);
      return {
        ...place,
        address,
        label: symbols?.nameAt(address)?.offset === 0 ? symbols.labelAt(address) : undefined,
        bytes,
        text,
        target: target && symbols?.labelAt(target.address),
        isNext: address === physicalAddress(next),
        hasBreakpoint: breakpoints.has(address),
      };
    });
  }

  /**
   * x86 code cannot be decoded backwards, so use the earliest start from which decoding lands
   * exactly on `anchor`.
   */
  #around(anchor: CodeLocation): CodeLocation[] {
    const { cs } = anchor;
    this.#anchor = anchor;
    for (let start = Math.max(0, anchor.ip - BYTES_BEFORE); ; start++) {
      const places: CodeLocation[] = [];
      let ip = start;
      const take = () => {
        places.push({ cs, ip });
        ip += this.#read({ cs, ip }).bytes.length;
      };
      while (ip < anchor.ip) take();
      if (ip > anchor.ip) continue;
      for (let n = 0; n < LINES_AFTER && ip < SEGMENT_SIZE; n++) take();
      return places;
    }
  }

  #read({ cs, ip }: CodeLocation) {
    return disassemble((address) => this.#machine.bus.peekByte('memory', address), cs, ip);
  }
}
