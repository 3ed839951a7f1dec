import { type AddressDecoder, CYCLE_CLOCKS, type Size } from '@am186/device';
import type { ControlBlock } from '../control-block/control-block.js';
import type { Slot } from '../control-block/slots.js';
import type { AddressMap } from '../decode/address-map.js';
import type { AddressRegion } from '../decode/address-region.js';
import { lastAddress } from '../decode/ranges.js';
import type { Watches } from '../observation/watches.js';
import { beginCycle, endCycle } from './selects.js';

/** All that an access of one size to one port needs, worked out once for each map. */
export interface Port {
  readonly address: number;
  readonly region: AddressRegion;
  /** The register, if the port is in the control block. */
  readonly slot: Slot | undefined;
  /** What asserts the selects, if anything does. */
  readonly decoder: Pick<AddressDecoder, 'beginCycle' | 'endCycle'> | undefined;
  /** The length of the whole access. */
  readonly clocks: number;
}

/** What the cache asks of `Cycles`. */
interface CycleRules {
  readonly isObserved: boolean;
  takesTwoCycles(region: AddressRegion, address: number, size: Size): boolean;
  waitsAt(region: AddressRegion, address: number): number;
}

/** The other pieces of the bus that decide what a port is. */
interface PortContext {
  readonly map: AddressMap;
  readonly block: ControlBlock;
  readonly watches: Watches;
  readonly decoders: readonly AddressDecoder[];
}

const PLACES = 0x400;

/** A direct-mapped cache of the ports that have a fast path. */
export class PortCache {
  readonly #cycles: CycleRules;
  readonly #context: PortContext;
  readonly #ports = new Array<Port | undefined>(PLACES).fill(undefined);

  constructor(cycles: CycleRules, context: PortContext) {
    this.#cycles = cycles;
    this.#context = context;
  }

  /** Returns undefined if an access of this size to this port must take the slow path. */
  find(address: number, size: Size): Port | undefined {
    const place = (2 * address + size) & (PLACES - 1);
    const port = this.#ports[place];
    if (port !== undefined && port.address === address) return port;
    this.#ports[place] = this.#resolve(address, size);
    return this.#ports[place];
  }

  clear(): void {
    this.#ports.fill(undefined);
  }

  /**
   * A port has a fast path if nothing observes it, the bus has nothing to report about it, and an
   * access calls its device once.
   */
  #resolve(address: number, size: Size): Port | undefined {
    const cycles = this.#cycles;
    const { map, block, watches } = this.#context;
    if (cycles.isObserved || address !== (address & lastAddress('io'))) return undefined;
    const region = map.find('io', address);
    const slot = region.isControlBlock ? block.slotAt(address) : undefined;
    const isSplit = cycles.takesTwoCycles(region, address, size);
    const isSimple = region.isControlBlock
      ? slot !== undefined && address % 2 === 0 && region.timedWindow === undefined
      : !isSplit && region.hasOnlyDevicesAt(address, size);
    if (!isSimple || watches.covers('io', address, size)) return undefined;
    const clocks = (CYCLE_CLOCKS + cycles.waitsAt(region, address)) << +isSplit;
    const isSelected = region.assertsSelects && region.selects.length > 0;
    const decoder = isSelected ? combine(this.#context.decoders) : undefined;
    return { address, region, slot, decoder, clocks };
  }
}

/** The decoders that drive pins, as one. There is usually only one, which is then called directly. */
function combine(all: readonly AddressDecoder[]): Port['decoder'] {
  const decoders = all.filter((decoder) => decoder.beginCycle ?? decoder.endCycle);
  if (decoders.length <= 1) return decoders[0];
  return {
    beginCycle: (space, address) => beginCycle(decoders, space, address),
    endCycle: () => endCycle(decoders),
  };
}
